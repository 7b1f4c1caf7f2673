package moves

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/sentence"
	"striate/internal/lang/ast"
)

// Palette gathers every move at the cursor.
func Palette(p *draft.Place) *menu.Menu {
	if p.Given.IsBlank() {
		m := menu.New(p, "Start with", "a type, a name or a question")
		entities.Start(m, p.Beside(p.Cursor))
		sentence.Offer(m)
		return m
	}
	title, hint := heading(p)
	m := menu.New(p, title, hint)
	for _, r := range rules() {
		if e := r.about(p); e != nil {
			r.offer(m, e)
		}
	}
	sentence.Offer(m)
	return m
}

func heading(p *draft.Place) (title, hint string) {
	switch name, kind := p.Describe(p.Cursor), p.Cursor.Kind; {
	case p.IsFaulty():
		return "Repair " + name, "search for what it should be"
	case kind.IsEntity():
		return "Next, from " + name, "a link, a value, a name, >=5, top 3…"
	case kind == ast.Quant || kind == ast.HQuant:
		return "At " + name, "a further branch, or how many must match"
	default:
		return "At " + name, "search, or type a value"
	}
}

// additions offers all that can be added at an element.
func additions(m *menu.Menu, e *ast.Element) {
	p := m.Place
	switch kind := e.Kind; {
	case kind.IsEntity() || kind == ast.Start || kind == ast.Quant:
		fill(m, p.Beside(e))
	case kind == ast.EExpr:
		fill(m, p.Beside(p.OwnerOf(e)))
	case kind == ast.Rel || kind == ast.RExpr || kind == ast.HQuant || kind == ast.HComb:
		fill(m, p.Under(e))
	}
}

// fill offers all that can be put in a slot.
func fill(m *menu.Menu, slot draft.Slot) {
	for _, r := range slotRules {
		if r.suits(slot.Owner.Kind) {
			r.offer(m, slot)
		}
	}
}

// under makes a rule about a link of one for the slot below it.
func under(offer func(*menu.Menu, draft.Slot)) func(*menu.Menu, *ast.Element) {
	return func(m *menu.Menu, link *ast.Element) { offer(m, m.Place.Under(link)) }
}
