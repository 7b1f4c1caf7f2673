// Package editor is one viewer's hold on a session's pattern: the state on show, the cursor in it, and the way back.
package editor

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
)

// Editor edits through a session. After each of its methods State is the session's newest, whether or not it failed.
type Editor struct {
	Session sessionapi.Session
	Source  engine.Source
	State   sessionapi.State
	Cursor  ast.ID

	undone []ast.ID // where the cursor was before each undo that redo can take back
	pivots []pivot
}

// New starts with the cursor at the pattern's first fault or entity.
func New(session sessionapi.Session) *Editor {
	e := &Editor{Session: session, State: session.State()}
	e.Source = e.State.Source
	e.Cursor = e.firstPlace()
	return e
}

// Pattern returns the pattern as the builder takes it.
func (e *Editor) Pattern() pattern.Pattern { return pattern.Pattern(ast.Seal(e.State.Pattern)) }

// Runnable reports whether there is a pattern to match.
func (e *Editor) Runnable() bool { return !e.State.Blank() && e.State.Report.Valid() }

// Name returns the pattern's name, or else its file's. It may be empty.
func (e *Editor) Name() string {
	if e.State.Path == "" {
		return e.State.Pattern.Name
	}
	return cmp.Or(e.State.Pattern.Name, strings.TrimSuffix(filepath.Base(e.State.Path), sessionapi.PatternSuffix))
}

// Check checks any pattern against the session's newest graph. It may be called from any goroutine.
func (e *Editor) Check(ctx context.Context, p *ast.Pattern) pattern.Checked {
	return engine.Check(ctx, e.Session.Source(), pattern.Pattern(ast.Seal(p)))
}

// Place puts the cursor on an element, if the pattern has it.
func (e *Editor) Place(id ast.ID) {
	if e.State.Pattern.Element(id) != nil {
		e.Cursor = id
	}
}

func (e *Editor) firstPlace() ast.ID {
	p := e.State.Pattern
	for _, problem := range e.State.Report.Problems {
		if !problem.Warning && p.Element(problem.Element) != nil {
			return problem.Element
		}
	}
	if i := slices.IndexFunc(p.Elements, func(element ast.Element) bool { return element.Kind.IsEntity() }); i >= 0 {
		return p.Elements[i].ID
	}
	return 0
}

// adopt takes the session's newest state, and reports whether the pattern is another.
func (e *Editor) adopt() bool {
	before := e.State
	e.State = e.Session.State()
	e.Source = e.State.Source
	if e.State.Revision == before.Revision {
		return false
	}
	e.Cursor = e.follow(pattern.Pattern(ast.Seal(before.Pattern)), e.Pattern(), e.Cursor)
	return true
}

// CatchUp takes what others have done, and reports whether they changed the pattern.
func (e *Editor) CatchUp() bool {
	changed := e.adopt()
	if changed {
		e.undone = nil
	}
	return changed
}

// Apply makes a move that was chosen on the pattern of an earlier revision.
func (e *Editor) Apply(move *builderapi.Move, base sessionapi.Revision) error {
	var outcome builderapi.Outcome
	err := e.Session.Edit(sessionapi.Edit{
		Label: move.Words, Base: base, Elements: move.Elements,
		Apply: func(newest *check.Report) (_ *ast.Pattern, err error) {
			outcome, err = move.Apply(pattern.Pattern(ast.Seal(newest.Pattern)))
			return ast.Of(outcome.Pattern), err
		},
	})
	e.adopt()
	if err == nil {
		e.Cursor, e.undone = e.follow(outcome.Pattern, e.Pattern(), outcome.Cursor), nil
	}
	return err
}

// Rename gives the pattern a name.
func (e *Editor) Rename(name string, base sessionapi.Revision) error {
	defer e.adopt()
	return e.Session.Edit(sessionapi.Edit{
		Label: "name it " + name, Base: base,
		Apply: func(newest *check.Report) (*ast.Pattern, error) {
			p := newest.Pattern.Clone()
			p.Name = name
			return p, nil
		},
	})
}

// Undo takes back the newest step, or returns a *sessionapi.ColleagueError.
func (e *Editor) Undo() error { return e.undid(e.Session.Undo()) }

// UndoAnyway takes back a colleague's step.
func (e *Editor) UndoAnyway(step *sessionapi.ColleagueError) error {
	return e.undid(e.Session.UndoAnyway(step))
}

func (e *Editor) undid(err error) error {
	cursor := e.Cursor
	e.adopt()
	if err != nil {
		return err
	}
	e.undone = append(e.undone, cursor)
	e.Cursor = e.firstPlace()
	if focus := e.State.Latest.Focus; focus != 0 {
		e.Place(focus)
	}
	return nil
}

// Redo makes the step that was undone again.
func (e *Editor) Redo() error {
	err := e.Session.Redo()
	e.adopt()
	if last := len(e.undone) - 1; err == nil && last >= 0 {
		e.Place(e.undone[last])
		e.undone = e.undone[:last]
	}
	return err
}

// Load replaces the pattern with an entry's or, given the zero Entry, with an empty one.
func (e *Editor) Load(entry sessionapi.Entry) error { return e.replaced(e.Session.Load(entry)) }

// Open replaces the pattern with a file's.
func (e *Editor) Open(path string) error { return e.replaced(e.Session.Open(path)) }

func (e *Editor) replaced(err error) error {
	e.adopt()
	if err == nil {
		e.Cursor, e.undone = e.firstPlace(), nil
	}
	return err
}

// Save writes the pattern to a file, as sessionapi.Session does.
func (e *Editor) Save(path string, overwrite bool) error {
	defer e.adopt()
	return e.Session.Save(path, overwrite)
}

func (e *Editor) follow(before, after pattern.Pattern, cursor ast.ID) ast.ID {
	return builderapi.Of(builder.New(e.Source)).Follow(before, after, cursor)
}
