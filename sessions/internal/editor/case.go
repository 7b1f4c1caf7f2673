package editor

import (
	"context"
	"errors"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/overlay"
	"striate/internal/sessionapi"
)

// Case is a folder, and the graph that was made of it.
type Case struct {
	Folder casefile.Folder
	Graph  overlay.Graph
	Fault  error // why the folder's files are not in the graph
}

// OpenCase lays a folder over a source.
func OpenCase(ctx context.Context, folder casefile.Folder, base engine.Source) Case {
	graph, err := overlay.Of(base).Read(ctx, folder)
	return Case{folder, graph, err}
}

// Keep implements sessionapi.Session.
func (m *Member) Keep(ctx context.Context, label string, change casefile.Change) error {
	if err := m.Write(func(Writer) error { return nil }); err != nil {
		return err
	}
	return m.editor.changeCase(m.person, label, func(c Case) (Case, error) {
		graph, err := c.Graph.Update(ctx, c.Folder, change)
		return Case{Folder: c.Folder, Graph: graph}, err
	})
}

// Reread implements sessionapi.Session.
func (m *Member) Reread(ctx context.Context) error {
	return m.editor.changeCase(sessionapi.Person{}, "", func(c Case) (Case, error) {
		graph, err := c.Graph.Read(ctx, c.Folder)
		return Case{Folder: c.Folder, Graph: graph}, err
	})
}

// changeCase shows everyone what a change makes of the case. The pattern can be edited while it is worked out.
// Without a label, the change is another program's.
func (e *Editor) changeCase(by sessionapi.Person, label string, change func(Case) (Case, error)) error {
	e.keeping.Lock()
	defer e.keeping.Unlock()
	before := e.kept
	after, err := change(before)
	if err != nil {
		return err
	}
	if before.Fault == nil && after.Graph.Source == before.Graph.Source && after.Graph.Files.Equal(before.Graph.Files) {
		return nil
	}
	e.writing.Lock()
	defer e.writing.Unlock()
	e.kept = after
	previous, w := e.State(), Writer{e, by}
	next := after.describe(previous)
	next.Kept = w.step(label)
	if label == "" {
		next.Kept.Label = "the case was changed by another program"
	} else {
		e.Storage.Kept(by, &next)
	}
	rematch := next.Source != previous.Source || before.Fault != nil
	if rematch {
		// The new graph may number its types and properties differently.
		e.history = e.history.ByName()
		next = describe(e.history, next, checkOn(next.Source, e.history.Version().Pattern))
		next.Latest, e.swapped = next.Kept, lastChange{next.Revision, next.Kept}
	}
	e.publish(next, rematch)
	return nil
}

func (c Case) describe(s sessionapi.State) sessionapi.State {
	s.Source, s.Base, s.Case, s.CaseFault = c.Graph.Source, c.Graph.Base, c.Graph.Files, c.Fault
	return s
}

// checkGraph refuses a move that was chosen on another graph, where its numbers may have meant something else.
func (e *Editor) checkGraph(base sessionapi.Revision) error {
	if e.swapped.revision > base {
		return e.swapped.refusal("the graph changed")
	}
	return nil
}

var errCaseFault = errors.New("nothing is matched until that is mended, since the answer could be wrong")
