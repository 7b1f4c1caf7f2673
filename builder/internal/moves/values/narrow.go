package values

import (
	"errors"
	"fmt"

	"striate/builder/internal/draft"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
)

// Narrowed is the subject for a further constraint at the cursor, which leaves any that is there in force.
// The expression is read on an entity or a link, and is not used on an element that has a value of its own.
func Narrowed(p *draft.Place, expression string) (Subject, error) {
	e := p.Cursor
	boxed := func(slot draft.Slot, text string) (Subject, error) {
		return WithType(p, Boxed(slot, text, phrase.Subject{}))
	}
	switch {
	case e.Kind.IsEntity():
		return boxed(p.Beside(e), expression)
	case e.Kind == ast.Rel:
		return boxed(p.Under(e), expression)
	case len(p.Faults) > 0:
		return Subject{}, errors.New("repair the pattern first")
	case e.ValueTag == 0 || e.Kind.IsRank():
		return Subject{}, fmt.Errorf("%s has no value to put a condition on", p.Describe(e))
	case e.Con == nil:
		return SubjectAt(p, e), nil
	case e.Kind == ast.RExpr:
		return boxed(p.Under(e), draft.ValueTag(e.ValueTag))
	case e.Kind == ast.EExpr:
		withIt := func(d *draft.Draft, id ast.ID) { d.Accompany(e.ID, id) }
		return boxed(draft.Slot{Owner: p.OwnerOf(e), Attach: withIt}, draft.ValueTag(e.ValueTag))
	}
	s := SubjectAt(p, e)
	s.Apply = func(d *draft.Draft, con *ast.Constraint) {
		again := d.At(e.ID).Clone()
		again.ValueTag, again.Con = d.NewValueTag(), con
		d.ChainBelow(e.ID, d.Add(again).ID)
	}
	return s, nil
}
