package editor

import (
	"context"
	"fmt"
	"slices"
	"time"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/slots"
)

// Member is one person's hold on an editor: the part of a sessionapi.Session that is the same locally and in a room.
type Member struct {
	editor  *Editor
	person  sessionapi.Person
	number  int
	changed chan struct{}
	left    bool // guarded by editor.writing
}

// Source implements sessionapi.Session.
func (m *Member) Source() engine.Source { return m.State().Source }

// State implements sessionapi.Session.
func (m *Member) State() sessionapi.State { return m.editor.State() }

// Changed implements sessionapi.Session.
func (m *Member) Changed() <-chan struct{} { return m.changed }

// Viewer implements sessionapi.Session.
func (m *Member) Viewer() sessionapi.Viewer {
	room := m.editor.Room
	return sessionapi.Viewer{
		ID: m.number, Name: m.person.Name, Room: room, ReadOnly: m.person.ReadOnly, Files: room == "",
	}
}

func (m *Member) signal() {
	select {
	case m.changed <- struct{}{}:
	default:
	}
}

// SetCursor implements sessionapi.Session.
func (m *Member) SetCursor(cursor sessionapi.Cursor) {
	e := m.editor
	e.showing.Lock()
	defer e.showing.Unlock()
	i := slices.Index(e.members, m)
	if i < 0 || e.state.People[i].Cursor == cursor {
		return
	}
	e.state.People = slices.Clone(e.state.People)
	e.state.People[i].Cursor = cursor
	for _, other := range e.members {
		if other != m {
			other.signal()
		}
	}
}

// Leave reports whether the member had not left before.
func (m *Member) Leave() bool {
	e := m.editor
	e.writing.Lock()
	defer e.writing.Unlock()
	if m.left {
		return false
	}
	m.left = true
	e.show(func() {
		i := slices.Index(e.members, m)
		e.members = slices.Delete(e.members, i, i+1)
		e.state.People = slices.Delete(slices.Clone(e.state.People), i, i+1)
		m.announce("left")
	})
	close(m.changed)
	return true
}

// announce tells of the member's coming or going, unless they are here in another window. The caller is showing.
func (m *Member) announce(verb string) {
	isTheirs := func(p sessionapi.Presence) bool { return p.Name == m.person.Name }
	if !slices.ContainsFunc(m.editor.state.People, isTheirs) {
		m.editor.announce(m.number, sessionapi.Step{Label: m.person.Name + " " + verb, Time: time.Now()})
	}
}

// Match implements sessionapi.Session.
func (m *Member) Match(ctx context.Context, state sessionapi.State) (engine.Answer, error) {
	if state.CaseFault != nil {
		return nil, fmt.Errorf("%w; %w", state.CaseFault, errCaseFault)
	}
	if err := state.Report.Err(); err != nil {
		return nil, err
	}
	e := m.editor
	e.showing.Lock()
	shared, newest := e.match, e.state.Revision
	e.showing.Unlock()
	if state.Revision != newest {
		return nil, context.Canceled
	}
	return shared.wait(ctx, func(ctx context.Context) (answer engine.Answer, err error) {
		err = m.Work(ctx, func(ctx context.Context, options engine.Options) error {
			answer, err = state.Source.Match(state.Progress.Watch(ctx), state.Checked(), options)
			return err
		})
		if ctx.Err() == nil {
			ran := pattern.Pattern(ast.Seal(shared.pattern))
			file := pattern.File{Pattern: ran, Notes: state.Notes, Graph: state.Source.Catalog().Name}
			e.Storage.Ran(m.person, file, err)
		}
		return answer, err
	})
}

// Work implements sessionapi.Session.
func (m *Member) Work(ctx context.Context, work func(context.Context, engine.Options) error) error {
	return m.editor.Slots.Run(ctx, slots.Owner{Person: m.person.Name, Room: m.editor.Room}, work)
}
