package editor

import (
	"errors"
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/history"
)

// MaxNotes is the most bytes that the notes may hold.
const MaxNotes = 256 << 10

// Edit implements sessionapi.Session.
func (m *Member) Edit(edit sessionapi.Edit) error {
	return m.Write(func(w Writer) error {
		report, err := m.editor.attempt(edit)
		if err != nil {
			return err
		}
		step := w.step(edit.Label)
		if len(edit.Elements) > 0 {
			step.Focus = edit.Elements[0]
		}
		return w.commit(history.Change{Step: &step, Version: versionOf(report, w.History().Document())}, step, report)
	})
}

// attempt applies an edit to the newest pattern and checks the outcome.
func (e *Editor) attempt(edit sessionapi.Edit) (*check.Report, error) {
	now := e.State()
	if err := e.checkGraph(edit.Base); err != nil {
		return nil, err
	}
	if err := e.changes.checkElements(edit.Base, edit.Elements); err != nil {
		return nil, err
	}
	if err := e.changes.checkTags(edit.Base, now.Pattern); err != nil && len(edit.Elements) > 0 {
		return nil, err
	}
	report, err := e.apply(edit, now)
	switch {
	case err != nil && edit.Base != now.Revision:
		return nil, fmt.Errorf("not applied after the pattern changed (%s): %w", now.Latest.Credit(), err)
	case err != nil:
		return nil, err
	}
	return report, e.changes.checkElements(edit.Base, altered(now.Pattern, report.Pattern))
}

func (e *Editor) apply(edit sessionapi.Edit, now sessionapi.State) (*check.Report, error) {
	p, err := edit.Apply(now.Report)
	if err != nil {
		return nil, err
	}
	report := e.check(withoutStaleTypes(p))
	if !report.Valid() && !p.IsBlank() && (now.Report.Valid() || now.Blank()) {
		return nil, report.Err()
	}
	// A pattern that is past a limit could be written, but never read again.
	_, err = pattern.Read(pattern.Pattern(ast.Seal(p)).JSON())
	return report, err
}

// withoutStaleTypes forgets the saved types of the elements that have been edited, which accepts the present ones.
func withoutStaleTypes(p *ast.Pattern) *ast.Pattern {
	isStale := func(e ast.Element) bool { return e.Saved != nil && e.Saved.For != e.Fingerprint() }
	if !slices.ContainsFunc(p.Elements, isStale) {
		return p
	}
	p = p.Clone()
	for i, e := range p.Elements {
		if isStale(e) {
			p.Elements[i].Saved = nil
		}
	}
	return p
}

// Undo implements sessionapi.Session.
func (m *Member) Undo() error { return m.UndoAnyway(nil) }

// UndoAnyway implements sessionapi.Session.
func (m *Member) UndoAnyway(agreed *sessionapi.ColleagueError) error {
	return m.Write(func(w Writer) error {
		h := w.History()
		if !h.CanMove(-1) {
			return sessionapi.ErrNothingToUndo
		}
		step, revision := h.Steps[h.At-1], m.State().Revision
		if agreed != nil && agreed.Revision != revision {
			return errors.New("not undone: the pattern has changed again")
		}
		if agreed == nil && step.Author != m.person.Name {
			return &sessionapi.ColleagueError{Step: step, Revision: revision}
		}
		return w.move(-1, "undo", step)
	})
}

// Redo implements sessionapi.Session.
func (m *Member) Redo() error {
	return m.Write(func(w Writer) error {
		h := w.History()
		if !h.CanMove(1) {
			return sessionapi.ErrNothingToRedo
		}
		return w.move(1, "redo", h.Steps[h.At])
	})
}

func (w Writer) move(by int, verb string, over sessionapi.Step) error {
	if over.Author != w.by.Name {
		verb += " " + over.Author + "'s"
	}
	latest := w.step(verb + " " + over.Label)
	latest.Focus = over.Focus
	h := w.History()
	return w.commit(history.Change{Move: by}, latest, w.editor.check(h.Versions[h.At+by].Pattern))
}

// SetNotes implements sessionapi.Session.
func (m *Member) SetNotes(seen, notes string) error {
	return m.Write(func(w Writer) error {
		doc := w.History().Document()
		switch {
		case notes == doc.Notes:
			return nil
		case seen != doc.Notes:
			return sessionapi.ErrNotesChanged
		case len(notes) > MaxNotes:
			return fmt.Errorf("the notes are too long: the limit is %d KiB", MaxNotes>>10)
		}
		doc.Notes = notes
		return w.SetDocument(doc)
	})
}
