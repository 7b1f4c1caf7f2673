package moves

import (
	"slices"
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/builder/internal/menu"
	"striate/internal/lang/ast"
)

// alternatives offers "or…": an alternative to the cursor or, on an entity, to the last thing said of it.
func alternatives(m *menu.Menu, e *ast.Element) {
	p := m.Place
	slots := alternativeSlots(p, e)
	if len(slots) == 0 {
		return
	}
	const title, hint = "Or what?", "a link or a condition"
	answers := sync.OnceValue(func() *menu.Menu {
		m := menu.Question(p, title, hint)
		for _, slot := range slots {
			fill(m, slot)
		}
		return m
	})
	m.Add(&menu.Candidate{
		Words: "or…", Symbol: "|", Synonyms: "either alternative", Weight: menu.WeightValue,
		Help: "Add an alternative to the last link or condition, so that either will do.",
		Ask: func() *menu.Menu {
			m := menu.Question(p, title, hint)
			m.Read(func(q *menu.Query) { q.Include(answers(), q.Text, menu.OrPrefix) })
			return m
		},
	})
	m.Read(func(q *menu.Query) {
		if rest, ok := q.After("or", "|"); ok && rest != "" {
			q.Include(answers(), rest, menu.OrPrefix)
		}
	})
}

func alternativeSlots(p *draft.Place, e *ast.Element) []draft.Slot {
	switch {
	case e.Kind == ast.RExpr || e.Kind == ast.HQuant:
		return []draft.Slot{p.InsteadOfFilter(e)}
	case e.Kind == ast.EExpr || e.Kind == ast.Quant:
		return []draft.Slot{p.InsteadOf(e)}
	case e.Kind.IsLink():
		return append(filterAlternative(p, e), p.InsteadOf(e))
	case !e.Kind.IsEntity():
		return nil
	}
	var slots []draft.Slot
	if link := p.LinkInto(e); link != nil {
		slots = filterAlternative(p, link)
	}
	if last := lastBranch(p, e); last != nil {
		return append(slots, p.InsteadOf(last))
	}
	if links := p.Tree.LinksInto(e.ID); len(links) > 0 {
		return append(slots, p.InsteadOf(links[len(links)-1]))
	}
	return []draft.Slot{p.InsteadOf(e)}
}

func filterAlternative(p *draft.Place, link *ast.Element) []draft.Slot {
	if last := p.Tree.LastFilter(link.ID); last != nil && (last.Con != nil || last.Kind == ast.HQuant) {
		return []draft.Slot{p.InsteadOfFilter(last)}
	}
	return nil
}

// lastBranch returns the last thing that is asked of an entity, or nil.
func lastBranch(p *draft.Place, entity *ast.Element) *ast.Element {
	branches := entity.Next
	if len(branches) == 1 && edit.IsPlainAll(p.Tree.At(branches[0])) {
		branches = p.Tree.At(branches[0]).Next
	}
	for _, id := range slices.Backward(branches) {
		if e := p.Tree.At(id); e.Kind != ast.EExpr || e.Con != nil {
			return e
		}
	}
	return nil
}
