package sessions

import (
	"context"
	"errors"
	"fmt"
	"time"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/pattern"
)

const maxNotes = 256 << 10

// seat is the part of a Session that is the same locally and in a room.
type seat struct {
	desk    *desk
	person  sessionapi.Person
	number  int
	changed chan struct{}
	closed  bool // guarded by desk.writing
}

func (s *seat) Graph() *graph.Graph                { return s.desk.graph }
func (s *seat) State() sessionapi.State            { return s.desk.current() }
func (s *seat) Changed() <-chan struct{}           { return s.changed }
func (s *seat) SetCursor(cursor sessionapi.Cursor) { s.desk.moveCursor(s, cursor) }

// write runs a change while no other can happen.
func (s *seat) write(change func(d *desk) error) error {
	if s.person.ReadOnly {
		return sessionapi.ErrReadOnly
	}
	s.desk.writing.Lock()
	defer s.desk.writing.Unlock()
	if s.closed {
		return sessionapi.ErrClosed
	}
	return change(s.desk)
}

func (s *seat) step(label string) sessionapi.Step {
	return sessionapi.Step{Label: label, Author: s.person.Name, Time: time.Now().Round(0).UTC()}
}

func (s *seat) Edit(edit sessionapi.Edit) error {
	return s.write(func(d *desk) error {
		report, err := d.attempt(edit)
		if err != nil {
			return err
		}
		step := s.step(edit.Label)
		if len(edit.Elements) > 0 {
			step.Focus = edit.Elements[0]
		}
		c := change{step: &step, version: version{report.Pattern, d.history.document().Number, portable(report)}}
		return d.commit(s.person, c, step, report)
	})
}

// attempt applies an edit to the newest pattern and checks the outcome.
func (d *desk) attempt(edit sessionapi.Edit) (*check.Report, error) {
	now := d.current()
	if err := d.ledger.checkElements(edit.Base, edit.Elements); err != nil {
		return nil, err
	}
	if err := d.ledger.checkTags(edit.Base, now.Pattern); err != nil && len(edit.Elements) > 0 {
		return nil, err
	}
	report, err := d.apply(edit, now)
	switch {
	case err != nil && edit.Base != now.Revision:
		return nil, fmt.Errorf("not applied after the pattern changed (%s): %w", now.Latest.Credit(), err)
	case err != nil:
		return nil, err
	}
	return report, d.ledger.checkElements(edit.Base, altered(now.Pattern, report.Pattern))
}

func (d *desk) apply(edit sessionapi.Edit, now sessionapi.State) (*check.Report, error) {
	p, err := edit.Apply(now.Report)
	if err != nil {
		return nil, err
	}
	report := check.OnGraph(p, d.graph.Schema, d.graph)
	if !report.Valid() && !p.IsBlank() && (now.Report.Valid() || now.Blank()) {
		return nil, report.Err()
	}
	return report, storable(p)
}

// storable refuses a pattern that could be written but, being past a limit, never read again.
func storable(p *ast.Pattern) error {
	_, err := readTree(writeTree(p))
	return err
}

// replace makes p the pattern and doc its document, in one step. The caller holds writing.
func (s *seat) replace(label string, p *ast.Pattern, doc document) error {
	step, report := s.step(label), check.OnGraph(p, s.desk.graph.Schema, s.desk.graph)
	return s.desk.commit(s.person, change{document: &doc, step: &step, version: version{p, doc.Number, portable(report)}}, step, report)
}

// loaded returns a copy of an entry's pattern and the label of the step that loads it.
func (s *seat) loaded(entry sessionapi.Entry) (*ast.Pattern, string) {
	if entry.Pattern == nil {
		return ast.Blank(s.desk.graph.Schema.Name), "new pattern"
	}
	if entry.Name == "" {
		return entry.Pattern.Clone(), "load a pattern"
	}
	return entry.Pattern.Clone(), "load " + entry.Name
}

func (s *seat) Undo() error { return s.UndoAnyway(nil) }

func (s *seat) UndoAnyway(agreed *sessionapi.ColleagueError) error {
	return s.write(func(d *desk) error {
		if !d.history.canMove(-1) {
			return sessionapi.ErrNothingToUndo
		}
		step, revision := d.history.steps[d.history.at-1], d.current().Revision
		if agreed != nil && agreed.Revision != revision {
			return errors.New("not undone: the pattern has changed again")
		}
		if agreed == nil && step.Author != s.person.Name {
			return &sessionapi.ColleagueError{Step: step, Revision: revision}
		}
		return s.travel(-1, "undo", step)
	})
}

func (s *seat) Redo() error {
	return s.write(func(d *desk) error {
		if !d.history.canMove(1) {
			return sessionapi.ErrNothingToRedo
		}
		return s.travel(1, "redo", d.history.steps[d.history.at])
	})
}

func (s *seat) travel(by int, verb string, over sessionapi.Step) error {
	if over.Author != s.person.Name {
		verb += " " + over.Author + "'s"
	}
	latest := s.step(verb + " " + over.Label)
	latest.Focus = over.Focus
	return s.desk.commit(s.person, change{move: by}, latest, nil)
}

func (s *seat) SetNotes(seen, notes string) error {
	return s.write(func(d *desk) error {
		doc := d.history.document()
		switch {
		case notes == doc.Notes:
			return nil
		case seen != doc.Notes:
			return sessionapi.ErrNotesChanged
		case len(notes) > maxNotes:
			return fmt.Errorf("the notes are too long: the limit is %d KiB", maxNotes>>10)
		}
		doc.Notes = notes
		return d.commit(s.person, change{document: &doc}, sessionapi.Step{}, nil)
	})
}

func (s *seat) Match(ctx context.Context, state sessionapi.State) (engine.Answer, error) {
	if err := state.Report.Err(); err != nil {
		return nil, err
	}
	s.desk.showing.Lock()
	m, newest := s.desk.match, s.desk.state.Revision
	s.desk.showing.Unlock()
	if state.Revision != newest {
		return nil, context.Canceled
	}
	return m.wait(ctx, func(ctx context.Context) (result engine.Answer, err error) {
		err = s.Work(ctx, func(ctx context.Context, options engine.Options) error {
			options.Progress = state.Progress
			result, err = engine.FromGraph(s.desk.graph).Match(ctx, pattern.Checked(check.Seal(state.Report)), options)
			return err
		})
		if ctx.Err() == nil {
			s.desk.keeper.ran(s.person, state, err)
		}
		return result, err
	})
}

func (s *seat) Work(ctx context.Context, work func(context.Context, engine.Options) error) error {
	return s.desk.runner.run(ctx, work)
}
