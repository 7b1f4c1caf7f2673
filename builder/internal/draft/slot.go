package draft

import "striate/internal/lang/ast"

// Slot is where something new is put: beside what an entity has, in a quantifier, in a chain, or as an alternative.
type Slot struct {
	Owner  *ast.Element // the entity, link or start that it speaks of
	Attach func(d *Draft, id ast.ID)
}

// Beside is the slot for a further branch of an entity, a quantifier or the start.
func (b *Base) Beside(holder *ast.Element) Slot {
	return Slot{b.OwnerOf(holder), func(d *Draft, id ast.ID) {
		if holder.Kind == ast.Start {
			d.SpellOutArrows(0)
		}
		d.Attach(holder.ID, id)
	}}
}

// InsteadOf is the slot for an alternative to a branch.
func (b *Base) InsteadOf(branch *ast.Element) Slot {
	return Slot{b.OwnerOf(b.Tree.Parent(branch.ID)), func(d *Draft, id ast.ID) { d.Alternative(branch.ID, id) }}
}

// OwnerOf returns an entity itself, or else the nearest on the element's left, or else the start.
func (b *Base) OwnerOf(e *ast.Element) *ast.Element {
	if e.Kind.IsEntity() {
		return e
	}
	if left := b.Tree.Left(e.ID); left != nil {
		return left
	}
	return b.Tree.At(0)
}

// Under is the slot for a further condition on a link, as seen from the link or from a stage of its chain.
func (b *Base) Under(stage *ast.Element) Slot {
	link := b.Tree.Host(stage.ID)
	return Slot{link, func(d *Draft, id ast.ID) {
		switch stage.Kind {
		case ast.HQuant:
			d.AttachFilter(stage.ID, id)
		case ast.RExpr, ast.HComb:
			d.ChainBelow(stage.ID, id)
		default:
			d.ChainFilter(link.ID, id)
		}
	}}
}

// InsteadOfFilter is the slot for an alternative to a condition on a link.
func (b *Base) InsteadOfFilter(stage *ast.Element) Slot {
	return Slot{b.Tree.Host(stage.ID), func(d *Draft, id ast.ID) { d.AlternativeFilter(stage.ID, id) }}
}

// Box adds an expression in a slot. It may read another entity's property, as B.color does.
func (s Slot) Box(d *Draft, text string) *ast.Element {
	kind := ast.EExpr
	if d.At(s.Owner.ID).Kind.IsLink() {
		kind = ast.RExpr
	}
	text = d.Resolve(text)
	box := d.Add(ast.Element{Kind: kind, Expr: text, ValueTag: d.NewValueTag()})
	s.Attach(d, box.ID)
	return box
}
