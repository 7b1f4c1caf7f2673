package moves

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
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
	include := func(q *menu.Query, text string) {
		q.Doubting(func() { q.Include(answers(), text, menu.OrPrefix) }, func(c *menu.Candidate) string {
			return denialDoubt(p, e, text, c)
		})
	}
	m.Add(&menu.Candidate{
		Words: "or…", Symbol: "|", Synonyms: "either alternative", Weight: menu.WeightValue,
		Help: "Add an alternative to the last link or condition, so that either will do.",
		Ask: func() *menu.Menu {
			m := menu.Question(p, title, hint)
			m.Read(func(q *menu.Query) { include(q, q.Text) })
			return m
		},
	})
	m.Read(func(q *menu.Query) {
		if rest, ok := q.After("or", "|"); ok && rest != "" {
			include(q, rest)
		}
	})
}

// denialDoubt questions a link that is given by its far end alone as the alternative to a denied one.
// "Not to Oslo, or Kiel" most often means to neither.
func denialDoubt(p *draft.Place, e *ast.Element, text string, c *menu.Candidate) string {
	last := e
	if e.Kind.IsEntity() {
		last = cmp.Or(lastBranch(p, e), p.LinkInto(e))
	}
	isPlainLink := slices.Contains(slices.Collect(maps.Values(draft.Arrows)), c.Symbol)
	if last == nil || last.Wrapper != ast.X || !isPlainLink {
		return ""
	}
	typed, _, _ := strings.Cut(text, " ")
	verb, _, _ := strings.Cut(c.Words, " ")
	if phrase.Fit(typed, verb, c.Synonyms) >= menu.FairFit {
		return ""
	}
	return `the "not" would not hold for this: for neither, deny it on a line of its own; otherwise name its link`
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
