package draft

import (
	"errors"
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// Change is what a move does. It names elements by number and hands out tags as it runs,
// so it can run on a newer pattern.
type Change struct {
	Do func(*Draft)
	// Prunes lets the change remove what it makes invalid. Any other must be valid as it stands.
	Prunes bool
	// SaysWhoDiffers keeps a ≠ from being added unasked: the change adds those that it means.
	SaysWhoDiffers bool
	uncounted      bool
}

// Adding is a change that must be valid as it stands.
func Adding(do func(*Draft)) Change { return Change{Do: do} }

// Editing is a change that may remove what it makes invalid.
func Editing(do func(*Draft)) Change { return Change{Do: do, Prunes: true} }

// WithoutCount marks a change after which the number of matches is not worth showing.
func (c Change) WithoutCount() Change {
	c.uncounted = true
	return c
}

// Draft is a change being made.
type Draft struct {
	*edit.Tree
	Base      *Base
	Cursor    ast.ID
	LastValue ast.ID        // the element whose value the change added or altered
	Report    *check.Report // set once the change has run

	touched   []ast.ID // the elements that the change asked for
	announced []ast.ID // those whose removal the move's words announce
	notes     []string // what else changed, removals aside

	extras, added extras // those that it may add, and those that it has
	refusal       error
}

// extras are what a draft adds unasked, as long as the pattern stays legal.
type extras struct {
	combiner   bool // between two places of one entity
	difference bool // between two entities that share a neighbour
}

// Refusal is the checker's reason against a change.
type Refusal struct{ check.Problem }

func (r Refusal) Error() string { return r.Message }

// Attempt makes a change on a copy of the pattern and checks it. It returns the draft even if it is refused.
func (p *Place) Attempt(c Change) (*Draft, error) {
	d := p.run(c, extras{combiner: true, difference: true})
	added := d.added
	if d.refusal != nil && added.combiner {
		d = p.run(c, extras{difference: true})
	}
	if d.refusal != nil && (added.difference || d.added.difference) {
		d = p.run(c, extras{})
	}
	if d.refusal == nil {
		d.refusal = d.unanswerable()
	}
	return d, d.refusal
}

func (p *Place) run(c Change, allowed extras) *Draft {
	cursor := p.Cursor.ID
	d := &Draft{Tree: p.Tree.Fork(), Base: p.Base, Cursor: cursor, touched: []ast.ID{cursor}, extras: allowed}
	d.Watch(func(id ast.ID) {
		if !slices.Contains(d.touched, id) {
			d.touched = append(d.touched, id)
		}
	})
	c.Do(d)
	d.Watch(nil)
	if d.refusal != nil {
		return d
	}
	d.added.difference = allowed.difference && !c.SaysWhoDiffers && d.keepApart()
	if len(p.Faults) > 0 {
		d.refusal = d.improves(cursor)
	} else {
		d.Untangle()
		d.refusal = d.validate(c.Prunes)
	}
	if d.refusal == nil {
		d.refusal = d.followParameters()
	}
	if !d.Has(d.Cursor) {
		d.Cursor = Follow(p.Tree, d.Tree, cursor)
	}
	return d
}

// Refuse makes the change illegal, for that reason.
func (d *Draft) Refuse(reason string) { d.refusal = errors.New(reason) }

// Fail is Refuse with an error, which Attempt returns.
func (d *Draft) Fail(err error) { d.refusal = err }

// Note records something that the change takes away, to be shown before it is made.
func (d *Draft) Note(loss string) { d.notes = append(d.notes, loss) }

// Announce records that the move's own words tell of the removal of these elements.
func (d *Draft) Announce(ids ...ast.ID) { d.announced = append(d.announced, ids...) }

func (d *Draft) check() []check.Problem {
	d.Report = check.Check(d.Pattern(), d.Base.Schema)
	return FaultsOf(d.Report)
}

// improves judges a change to a faulty pattern, from which nothing is pruned. At a faulty element it must mend
// something, even if that lets the checker see further faults. Elsewhere it must add none.
func (d *Draft) improves(cursor ast.ID) error {
	before, after := d.Base.Faults, d.check()
	mends := FaultsAt(after, cursor) < FaultsAt(before, cursor)
	for _, fault := range after {
		at := fault.Element
		if !d.Base.Tree.Has(at) || !mends && (at == cursor || FaultsAt(after, at) > FaultsAt(before, at)) {
			return Refusal{fault}
		}
	}
	return nil
}

// Delete takes out an element that the move's words name, with the link or the entity that cannot stay without it.
func (d *Draft) Delete(id ast.ID) {
	d.Announce(id)
	for _, link := range d.LinksInto(id) {
		d.Announce(link.ID)
	}
	if right := d.Right(id); right != nil && d.At(id).Kind.IsLink() {
		d.Announce(right.ID)
	}
	d.Remove(id)
}

// losses says what the draft lacks of its base, beyond what the move's words announce.
func (d *Draft) losses() []string {
	var lost []string
	gone := func(e *ast.Element) bool { return e != nil && !d.Has(e.ID) && !slices.Contains(d.announced, e.ID) }
	for _, e := range d.Base.Tree.Elements() {
		onlyHeld := e.Kind == ast.Comb || e.Kind == ast.HComb || e.Kind == ast.Quant || e.Kind == ast.HQuant
		if gone(e) && !onlyHeld && (!e.Kind.IsEntity() || !gone(d.Base.LinkInto(e))) {
			lost = append(lost, d.Base.Describe(e))
		}
	}
	return slices.Concat(lost, d.lostMarks(), d.notes)
}
