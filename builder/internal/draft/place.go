package draft

import (
	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
)

// Place is a cursor in a base.
type Place struct {
	*Base
	Cursor *ast.Element
}

// At puts the cursor on an element, or on the start if there is no such element.
func (b *Base) At(cursor ast.ID) *Place {
	if !b.Tree.Has(cursor) {
		cursor = 0
	}
	return &Place{b, b.Tree.At(cursor)}
}

// IsFaulty reports whether the checker has an error at the cursor. Only what mends it is offered there.
func (p *Place) IsFaulty() bool { return FaultsAt(p.Faults, p.Cursor.ID) > 0 }

// Entity returns the entity at the cursor or else the nearest on its left, or nil.
func (p *Place) Entity() *ast.Element {
	if p.Cursor.Kind.IsEntity() {
		return p.Cursor
	}
	return p.Tree.Left(p.Cursor.ID)
}

// Follow returns the cursor's element if a later pattern still has it, or else the nearest on its left that it has.
func Follow(before, after *edit.Tree, cursor ast.ID) ast.ID {
	for _, e := range before.Lineage(cursor) {
		now := after.At(e.ID)
		stays := after.Has(e.ID) && (now.Kind == e.Kind || e.Tag != "" && now.Tag == e.Tag)
		if stays && (e.ID == cursor && cursor != 0 || e.Kind.IsEntity() || e.Kind.IsLink()) {
			return e.ID
		}
	}
	if entities := after.Entities(); len(entities) > 0 && (cursor != 0 || len(before.Entities()) == 0) {
		return entities[0].ID
	}
	return 0
}
