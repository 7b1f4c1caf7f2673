package editor

import (
	"cmp"
	"context"
	"errors"
	"time"

	"striate/internal/cases/casefile"
	"striate/internal/cases/questions"
	"striate/internal/cases/runs"
	"striate/internal/sessionapi"
	"striate/sessions/internal/statedir"
)

var errCaseFault = errors.New("nothing is matched until that is mended, since the answer could be wrong")

// Keep implements sessionapi.Session.
func (m *Member) Keep(ctx context.Context, label string, change casefile.Change) error {
	if err := m.MayWrite(); err != nil {
		return err
	}
	return m.writer().changeCase(label, func(c *sessionapi.Case) (err error) {
		c.Graph, err = c.Graph.Update(ctx, c.Folder, change)
		c.Fault = nil
		return err
	})
}

// Reread implements sessionapi.Session.
func (m *Member) Reread(ctx context.Context) error { return Writer{editor: m.editor}.reread(ctx, "") }

func (w Writer) reread(ctx context.Context, label string) error {
	return w.changeCase(label, func(c *sessionapi.Case) (err error) {
		c.Graph, err = c.Graph.Read(ctx, c.Folder)
		c.Fault = nil
		return err
	})
}

// SetCase puts another graph, or another folder, in place of the editor's.
// Open is called once nobody else is changing it.
func (e *Editor) SetCase(by sessionapi.Person, label string, open func() sessionapi.Case) {
	_ = Writer{editor: e, by: by}.changeCase(label, func(c *sessionapi.Case) error {
		*c = open()
		return nil
	})
}

// changeCase shows everyone what a change makes of the case. The pattern can be edited while it is worked out.
// Without a label, the change is another program's.
func (w Writer) changeCase(label string, change func(*sessionapi.Case) error) error {
	e := w.editor
	e.keeping.Lock()
	defer e.keeping.Unlock()
	before, after := e.kept, e.kept
	if err := change(&after); err != nil {
		return err
	}
	rematch := after.Graph.Source != before.Graph.Source || after.Fault != nil || before.Fault != nil
	if label == "" && !rematch && after.Graph.Files.Equal(before.Graph.Files) {
		return nil
	}
	e.writing.Lock()
	defer e.writing.Unlock()
	e.kept = after
	next := withCase(e.State(), after)
	step := w.step(cmp.Or(label, "another program changed the case"))
	if rematch {
		// The new graph may number its types and properties differently.
		e.history = e.history.ByName()
		next = describe(e.history, next, checkOn(next.Source, e.history.Version().Pattern))
		next.Latest, e.swapped = step, lastChange{next.Revision, step}
	}
	e.Storage.Kept(w.by, step.Label, e.history, &next)
	w.publish(next, step, rematch)
	return nil
}

func withCase(s sessionapi.State, c sessionapi.Case) sessionapi.State {
	s.Source, s.Base, s.Case = c.Graph.Source, c.Graph.Base, c.Graph.Files
	s.Folder, s.Stamp, s.CaseFault = c.Folder, c.Stamp, c.Fault
	s.Verdicts, s.HasFolder = c.Graph.Notes, casefile.Is(c.Folder.Dir)
	return s
}

// checkGraph refuses a move that was chosen on another graph, where its numbers may have meant something else.
func (e *Editor) checkGraph(base sessionapi.Revision) error {
	if e.swapped.revision > base {
		return e.swapped.refusal("the graph changed")
	}
	return nil
}

// Ask implements sessionapi.Session.
func (m *Member) Ask(ctx context.Context, asking runs.Asking) ([]runs.Result, error) {
	if err := m.MayWrite(); err != nil {
		return nil, err
	}
	unlock, err := runs.Lock(ctx, m.State().Folder)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if err := m.Reread(ctx); err != nil {
		return nil, err
	}
	state := m.State()
	asker := runs.Asker{Folder: state.Folder, Graph: state.Opened().Graph, By: m.Viewer().Author(), Work: m.Work}
	results, err := asker.AskAll(ctx, asking)
	if err == nil && len(results) > 0 {
		err = m.writer().reread(ctx, "ran "+runs.Summary(results)) // a run also stores the measures that it took again
	}
	return results, err
}

// Questions lists the questions of a case that can be read, to be loaded.
func Questions(files casefile.Files) (entries []sessionapi.Entry) {
	for _, name := range files.Names(casefile.Questions) {
		if file, err := questions.Get(files, name); err == nil {
			entries = append(entries, statedir.Entry(sessionapi.KindQuestion, file, time.Time{}, ""))
		}
	}
	return entries
}
