package builder

import (
	"context"
	"errors"

	"striate/builder/internal/draft"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/pattern"
)

// Move is one edit, made against one pattern and applicable to later ones.
type Move struct {
	Words    string       // for the history and for others in a room
	Removes  []string     // what else it removes or changes; ask before applying a move that has any
	Elements []pattern.ID // those that it names, the one at the cursor first

	move *draft.Move
}

// Outcome is a pattern after a move.
type Outcome struct {
	Pattern pattern.Pattern
	Checked pattern.Checked // the same, ready to draw or to match
	Cursor  pattern.ID
}

// Apply makes the move on p, which it does not change. Where p is newer than the move, it is refused with the reason
// if an element that it names has gone or is another now, if it would remove more than it said, or if it is no longer
// legal.
func (m *Move) Apply(p pattern.Pattern) (Outcome, error) {
	outcome, err := m.move.Apply(ast.Of(p))
	if err != nil {
		return Outcome{}, err
	}
	return newOutcome(outcome), nil
}

// Remaining counts the matches that the move would leave to the entity at the cursor. It runs the matcher.
// A ranking counts what it ranks. Where that entity is gone or behind a negator, it counts the nearest on its left,
// or else the first. It fails for a move whose count would say nothing, such as one that deletes or hides.
func (m *Move) Remaining(ctx context.Context, options engine.Options) (int, error) {
	counted := m.move.Counted()
	if counted == nil {
		return 0, errors.New("the move has no count")
	}
	answer, err := m.move.Place.Source.Match(ctx, newOutcome(m.move.Outcome()).Checked, options)
	if err != nil {
		return 0, err
	}
	n, err := answer.Count(ctx, counted.Element.ID)
	return int(n), err
}

// Counted says what Remaining counts, in the plural or the singular: "horses B".
func (m *Move) Counted(n int) string {
	counted := m.move.Counted()
	if counted == nil {
		return ""
	}
	noun := "entity"
	if len(counted.Types) == 1 {
		noun = words.EntityNoun(m.move.Place.Schema.Entity(counted.Types[0]))
	}
	if n != 1 {
		noun = words.Plural(noun)
	}
	return noun + " " + counted.Element.Tag
}

func newMove(m *draft.Move) *Move {
	if m == nil {
		return nil
	}
	return &Move{Words: m.Words, Removes: m.Removes, Elements: m.Elements, move: m}
}

func newOutcome(o draft.Outcome) Outcome {
	checked := pattern.Checked(check.Seal(o.Report))
	return Outcome{Pattern: checked.Pattern(), Checked: checked, Cursor: o.Cursor}
}
