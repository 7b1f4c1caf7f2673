package draft

import (
	"fmt"
	"reflect"
	"slices"
	"sync"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// Move is a change that is legal at a place.
type Move struct {
	Words    string
	Removes  []string // what else it removes or changes
	Elements []ast.ID // those that it names, the one at the cursor first
	Doubt    string   // why it is unlikely to be meant
	Place    *Place
	Outcome  func() Outcome // of making it at its own place

	change Change
}

// Outcome is a pattern after a move.
type Outcome struct {
	Report *check.Report
	Cursor ast.ID
}

// Move makes a change a move, if it is legal here.
func (p *Place) Move(words string, c Change) (*Move, error) {
	d, err := p.Attempt(c)
	if err != nil {
		return nil, err
	}
	elements := slices.DeleteFunc(slices.Clone(d.touched), func(id ast.ID) bool { return !p.Tree.Has(id) })
	return &Move{words, d.losses(), elements, d.clash(), p, sync.OnceValue(d.outcome), c}, nil
}

func (d *Draft) outcome() Outcome {
	if d.Report.Pattern.IsBlank() || !d.Report.Valid() {
		return Outcome{d.Report, d.Cursor}
	}
	return Outcome{check.Check(d.Report.Canonical(), d.Base.Schema), d.Cursor}
}

// Apply makes the move on a pattern, which may be newer than the move.
func (m *Move) Apply(p *ast.Pattern) (Outcome, error) {
	old := m.Place
	if p == old.Given {
		return m.Outcome(), nil
	}
	newer := old.Open(p)
	if err := old.stillHolds(newer, old.Cursor.ID); err != nil {
		return Outcome{}, err
	}
	d, refused := newer.At(old.Cursor.ID).Attempt(m.change)
	for _, id := range slices.Concat(d.touched, d.readsFrom(old.Base)) {
		if err := old.stillHolds(newer, id); err != nil && old.Tree.Has(id) {
			return Outcome{}, err
		}
	}
	if refused != nil {
		return Outcome{}, fmt.Errorf("the pattern has changed, and now %w", refused)
	}
	for _, loss := range d.losses() {
		if !slices.Contains(m.Removes, loss) {
			return Outcome{}, fmt.Errorf("the pattern has changed, and now this would also remove %s", loss)
		}
	}
	return d.outcome(), nil
}

// stillHolds reports an element that is not in a newer pattern what it was. A number alone proves nothing,
// since undo and delete free numbers for other elements.
func (b *Base) stillHolds(newer *Base, id ast.ID) error {
	switch {
	case !newer.Tree.Has(id):
		return fmt.Errorf("%s has been removed", b.Describe(b.Tree.At(id)))
	case !reflect.DeepEqual(b.identity(id), newer.identity(id)):
		return fmt.Errorf("%s has been changed or replaced", b.Describe(b.Tree.At(id)))
	}
	return nil
}

// identity is an element with what it is drawn on, back to the entity on its left, and for a link the entity on its
// right. It leaves out what hangs on them, which others are free to add to.
func (b *Base) identity(id ast.ID) []ast.Element {
	var parts []ast.Element
	add := func(e *ast.Element) {
		part := *e
		part.Next, part.Chained, part.Latent, part.TypeTag, part.Unknown = nil, nil, false, 0, nil
		parts = append(parts, part)
	}
	add(b.Tree.At(id))
	if right := b.Tree.Right(id); right != nil && parts[0].Kind.IsLink() {
		add(right)
	}
	for _, e := range b.Tree.Lineage(id) {
		if e.ID == id || !e.Kind.IsLink() && !e.Kind.IsEntity() {
			continue
		}
		add(e)
		if e.Kind.IsEntity() {
			break
		}
	}
	return parts
}

// readsFrom lists the elements of an older pattern that define the tags which the draft newly mentions.
func (d *Draft) readsFrom(old *Base) []ast.ID {
	mentioned := d.newMentions()
	isRead := func(n edit.Name) bool { return slices.Contains(mentioned, n) && d.Base.defines(n) }
	var definers []ast.ID
	for _, e := range old.Tree.Elements() {
		if slices.ContainsFunc(edit.Defines(e), isRead) {
			definers = append(definers, e.ID)
		}
	}
	return definers
}

func (d *Draft) newMentions() []edit.Name {
	before := d.Base.Tree
	var mentioned []edit.Name
	for _, e := range d.Elements() {
		had := edit.Mentions(before.At(e.ID))
		for _, name := range edit.Mentions(e) {
			if !slices.Contains(had, name) {
				mentioned = append(mentioned, name)
			}
		}
	}
	oldPairs := slices.Concat(before.Nonidentical, before.Order)
	for _, pair := range slices.Concat(d.Nonidentical, d.Order) {
		if !slices.Contains(oldPairs, pair) {
			mentioned = append(mentioned, edit.Name(pair.A), edit.Name(pair.B))
		}
	}
	return mentioned
}

func (b *Base) defines(name edit.Name) bool {
	return slices.ContainsFunc(b.Tree.Elements(), func(e *ast.Element) bool {
		return slices.Contains(edit.Defines(e), name)
	})
}
