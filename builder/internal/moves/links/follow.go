package links

import (
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/internal/lang/ast"
)

// Follow offers each link from an entity together with the type that it leads to.
func Follow(m *menu.Menu, slot draft.Slot) {
	links := indexIn(m.Place, slot)
	var made sync.Map // candidates by their models, so that each is checked once
	m.Read(func(q *menu.Query) {
		text := queryText(q)
		for _, w := range links.wordings(q.Words) {
			typed := text.forLink(w.Rel)
			for i, target := range w.targets {
				fit, ok := q.FitsAs(typed, target.model)
				if !ok {
					continue
				}
				if !q.Words.IsEmpty() && q.Text != target.model.Symbol {
					fit = w.limit(typed, fit, w.plain.targets[i].model.Fit(typed))
					if fit == 0 {
						continue
					}
				}
				fit += w.typeBonus(typed, target)
				c := w.in(slot, target.Target)
				c.Place = m.Place
				kept, _ := made.LoadOrStore(target.model, c)
				q.Offer(kept.(*menu.Candidate), fit)
			}
		}
	})
}

// Missing proposes the links and types that the schema does not have here, for the checker to say so.
func Missing(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	links := indexIn(p, slot)
	m.Read(func(q *menu.Query) {
		if q.Words.IsEmpty() {
			return
		}
		propose := func(link ast.Element, eType int) {
			w := &wording{Step: draft.Step{Link: link}}
			w.alone = &menu.Candidate{
				Words: p.LinkWords(&link), Symbol: draft.Arrows[link.Dir],
				Help: unwrapped.help, Weight: menu.WeightRare,
			}
			q.Match(w.in(slot, p.Typed(eType)))
		}
		for _, t := range likeliest(links.absent, q.Words) {
			propose(draft.LinkOf(t.rel, ast.Out), t.to[0])
		}
		for _, eType := range p.EntityTypes() {
			if !links.reaches[eType] {
				propose(ast.Element{Kind: ast.Rel, Dir: ast.Either}, eType)
			}
		}
	})
}

// Before offers to put an entity and a link in front of a first entity.
func Before(m *menu.Menu, first *ast.Element) {
	p := m.Place
	if p.Tree.Left(first.ID) != nil || len(p.Tree.LinksInto(first.ID)) > 0 {
		return
	}
	m.AddQuestion(&menu.Candidate{
		Words: "insert before " + first.Tag + "…", Symbol: "start", Synonyms: "first start", Weight: menu.WeightEdit,
		Help: "Put an entity and a link in front of this one.",
		Ask:  func() *menu.Menu { return askBefore(p, first) },
	}, "before", "insert")
}

func askBefore(p *draft.Place, first *ast.Element) *menu.Menu {
	m := menu.New(p, "What comes before "+p.Describe(first)+"?", "a type or a link")
	for _, st := range p.Steps(p.TypesOf(first)) {
		link, plain := st.Link, newWording(p.Graph, st, unwrapped)
		link.Dir = draft.Opposite(link.Dir)
		for _, t := range targetsOf(p.Graph, st) {
			m.Add(&menu.Candidate{
				Words:  "start with " + t.Words + " " + p.LinkWords(&link) + " " + p.Describe(first),
				Symbol: "start", Synonyms: plain.alone.Synonyms, Weight: plain.leadingTo(t).Weight,
				Help: "Put this in front, so that the pattern starts from it.",
				Change: draft.Adding(func(d *draft.Draft) {
					d.SpellOutArrows(0)
					d.Precede(first.ID, d.Put(t), d.Add(link.Clone()))
				}),
			})
		}
	}
	return m
}
