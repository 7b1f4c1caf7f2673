package builder

import (
	"fmt"
	"reflect"
	"slices"
	"sync"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// Move is one edit, made against one pattern and applicable to later ones.
type Move struct {
	Words    string   // for the history and for others in a room
	Removes  []string // what else it removes or changes; ask before applying a move that has any
	Elements []ast.ID // those that it names, the one at the cursor first

	place   *place
	change  change
	outcome func() Outcome
}

// Outcome is a pattern after a move.
type Outcome struct {
	Pattern *ast.Pattern
	Report  *check.Report
	Cursor  ast.ID
}

// move makes a change a move, if it is legal here.
func (p *place) move(words string, c change) (*Move, error) {
	d, err := p.attempt(c)
	if err != nil {
		return nil, err
	}
	elements := slices.DeleteFunc(slices.Clone(d.named), func(id ast.ID) bool { return !p.tree.Has(id) })
	return &Move{words, d.losses(), elements, p, c, sync.OnceValue(d.outcome)}, nil
}

func (d *draft) outcome() Outcome {
	if IsBlank(d.report.Pattern) || !d.report.Valid() {
		return Outcome{d.report.Pattern, d.report, d.cursor}
	}
	canonical := d.report.Canonical()
	return Outcome{canonical, check.Check(canonical, d.from.schema), d.cursor}
}

// Apply makes the move on p, which it does not change. Where p is newer than the move, it is refused with the reason if
// an element that it names has gone or is another now, if it would remove more than it said, or if it is no longer legal.
func (m *Move) Apply(p *ast.Pattern) (Outcome, error) {
	old := m.place
	if p == old.given {
		return m.outcome(), nil
	}
	newer := old.open(p)
	if err := old.stillHolds(newer, old.cursor.ID); err != nil {
		return Outcome{}, err
	}
	d, refused := newer.at(old.cursor.ID).attempt(m.change)
	for _, id := range slices.Concat(d.named, d.readsFrom(old.base)) {
		if err := old.stillHolds(newer, id); err != nil && old.tree.Has(id) {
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
func (b *base) stillHolds(newer *base, id ast.ID) error {
	switch {
	case !newer.tree.Has(id):
		return fmt.Errorf("%s has been removed", b.describe(b.tree.At(id)))
	case !reflect.DeepEqual(b.identity(id), newer.identity(id)):
		return fmt.Errorf("%s has been changed or replaced", b.describe(b.tree.At(id)))
	}
	return nil
}

// identity is an element with what it is drawn on, back to the entity on its left, and for a link the entity on its right.
// It leaves out what hangs on them, which others are free to add to.
func (b *base) identity(id ast.ID) []ast.Element {
	var parts []ast.Element
	add := func(e *ast.Element) {
		part := *e
		part.Next, part.Chained, part.Latent, part.TypeTag, part.Unknown = nil, nil, false, 0, nil
		parts = append(parts, part)
	}
	add(b.tree.At(id))
	if right := b.tree.Right(id); right != nil && parts[0].Kind.IsLink() {
		add(right)
	}
	for _, e := range b.tree.Lineage(id) {
		if e.ID != id && (e.Kind.IsLink() || e.Kind.IsEntity()) {
			if add(e); e.Kind.IsEntity() {
				break
			}
		}
	}
	return parts
}

// readsFrom lists the elements of an older pattern that define the tags which the draft newly mentions.
func (d *draft) readsFrom(old *base) []ast.ID {
	var mentioned []edit.Name
	for _, e := range d.Elements() {
		had := edit.Mentions(d.from.tree.At(e.ID))
		mentioned = append(mentioned, slices.DeleteFunc(edit.Mentions(e), func(n edit.Name) bool { return slices.Contains(had, n) })...)
	}
	for _, pair := range slices.Concat(d.Nonidentical, d.Order) {
		if !slices.Contains(slices.Concat(d.from.named.Nonidentical, d.from.named.Order), pair) {
			mentioned = append(mentioned, edit.Name(pair.A), edit.Name(pair.B))
		}
	}
	var definers []ast.ID
	for _, e := range old.tree.Elements() {
		if slices.ContainsFunc(edit.Defines(e), func(n edit.Name) bool { return slices.Contains(mentioned, n) && d.from.defines(n) }) {
			definers = append(definers, e.ID)
		}
	}
	return definers
}

func (b *base) defines(name edit.Name) bool {
	return slices.ContainsFunc(b.tree.Elements(), func(e *ast.Element) bool { return slices.Contains(edit.Defines(e), name) })
}
