package builder

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
)

// palette gathers every move at the cursor.
func (p *place) palette() *Menu {
	if IsBlank(p.given) {
		m := p.menu("Start with", "a type or a name")
		p.offerBeginnings(m, p.beside(p.cursor))
		return m
	}
	m := p.menu("At "+p.describe(p.cursor), "search, or type a value")
	switch e := p.cursor; {
	case e.Kind.IsEntity():
		m.Title, m.Hint = "Next, from "+p.describe(e), "a link, a value, a name, >=5, top 3…"
		p.atEntity(m, e)
	case e.Kind.IsLink():
		p.atLink(m, e)
	case e.Kind == ast.Start:
		p.offerAt(m, p.beside(e))
	case e.Kind == ast.EExpr || e.Kind == ast.RExpr:
		p.atBox(m, e)
	case e.Kind == ast.Quant || e.Kind == ast.HQuant:
		p.atQuantifier(m, e)
	case e.Kind.IsAggregator():
		p.atAggregator(m, e)
	case e.Kind == ast.PathSeg:
		p.offerRowEdits(m, e)
	case e.Kind == ast.Comb && len(p.tree.Parents(e.ID)) > 1:
		p.offerSplitting(m, e)
	case e.Kind == ast.HComb:
		p.offerAt(m, p.under(e))
	}
	if q := p.nearestQuantifier(); q != nil {
		p.offerQuantifierChanges(m, q)
	}
	p.offerDeletions(m)
	if p.isFaulty() {
		m.Title, m.Hint = "Repair "+p.describe(p.cursor), "search for what it should be"
		return m
	}
	if p.cursor.Kind != ast.PathSeg && p.cursor.Kind != ast.Comb {
		p.offerAggregators(m)
	}
	p.offerAlternatives(m)
	p.offerElsewhere(m)
	return m
}

func (p *place) atEntity(m *Menu, e *ast.Element) {
	p.offerAt(m, p.beside(e))
	p.offerEntityEdits(m, e)
	link := p.linkInto(e)
	if link == nil {
		if parent := p.tree.Parent(e.ID); parent.Kind == ast.Comb && len(p.tree.Parents(parent.ID)) > 1 {
			p.offerSplitting(m, parent)
		} else if parent.Kind == ast.Quant || parent.Kind == ast.Start {
			p.offerGrouping(m, e)
			p.offerShifts(m, e)
		}
		return
	}
	if link.Kind == ast.Rel {
		p.offerProperties(m, p.under(link), 2)
		p.offerFormula(m, p.under(link))
	}
	p.offerLinkEdits(m, link)
	p.offerMoving(m, link)
}

func (p *place) atLink(m *Menu, link *ast.Element) {
	if link.Kind == ast.Rel {
		p.offerAt(m, p.under(link))
	} else {
		p.offerConstraintEdits(m, link)
	}
	p.offerLinkEdits(m, link)
	p.offerGrouping(m, link)
	p.offerMoving(m, link)
}

func (p *place) atBox(m *Menu, box *ast.Element) {
	p.offerConstraintEdits(m, box)
	p.offerRewrite(m, box)
	p.offerGrouping(m, box)
	if box.Kind == ast.RExpr {
		p.offerAt(m, p.under(box))
		p.offerShifts(m, box)
		return
	}
	p.offerAt(m, p.beside(p.ownerOf(box)))
	p.offerMoving(m, box)
}

func (p *place) atQuantifier(m *Menu, q *ast.Element) {
	m.Hint = "a further branch, or how many must match"
	p.offerGrouping(m, q)
	p.offerUngrouping(m, q)
	if q.Kind == ast.HQuant {
		p.offerAt(m, p.under(q))
		return
	}
	p.offerAt(m, p.beside(q))
	p.offerMoving(m, q)
	c := &candidate{
		words: "make these optional", symbol: "O", keys: "optionally maybe", weight: weightInPlace,
		help: "Show these branches where they match, and keep the match where they do not.",
	}
	wrapper := ast.O
	if q.Wrapper != "" {
		c.words, c.keys, c.help, wrapper = "make these required", "unwrap", "These branches must match again.", ""
	}
	c.change = editing(func(d *draft) { d.At(q.ID).Wrapper = wrapper })
	m.add(c)
}

func (p *place) atAggregator(m *Menu, e *ast.Element) {
	if !e.Kind.IsRank() {
		p.offerConstraintEdits(m, e)
	}
	if slices.Contains([]ast.Kind{ast.A3, ast.M3, ast.R1}, e.Kind) {
		p.offerRewrite(m, e)
	}
	p.offerAggregatorEdits(m, e)
	p.offerShifts(m, e)
}

// offerElsewhere offers moves away from the cursor: a new part of the pattern, and "A dragon" for a move at A.
func (p *place) offerElsewhere(m *Menu) {
	if p.cursor.ID != 0 {
		m.branch(&candidate{
			words: "also, not linked to the rest…", symbol: "&", keys: "separate unconnected second", weight: weightRare,
			help: "Begin a further part of the pattern, to compare with this one.",
			ask: func() *Menu {
				m := p.menu("Also what?", "a type or a name")
				p.offerBeginnings(m, p.beside(p.tree.At(0)))
				return m
			},
		}, "also")
	}
	others := map[string]func() *Menu{}
	for _, e := range p.tree.Entities() {
		others[e.Tag] = lazily(p.at(e.ID).palette)
	}
	m.read(func(q *query) {
		if tag, rest, _ := strings.Cut(q.text, " "); others[tag] != nil && rest != "" && q.lead == "" {
			q.include(others[tag](), rest, tag+": ")
		}
	})
	m.fallBack(func(q *query) {
		if q.lead != "" {
			return
		}
		for i, e := range p.nearestEntities() {
			aside := &search{mayRead: q.reads}
			aside.query("").include(others[e.Tag](), q.text, e.Tag+": ")
			for _, f := range aside.found {
				if f.weight >= weightEdit && f.fit() >= fairFit {
					q.found = append(q.found, found{f.candidate, f.score - lossElsewhere - i, f.lead})
				}
			}
		}
	})
}

const lossElsewhere = 20

// nearestEntities lists a few entities other than the cursor's: those on its left, then the newest.
func (p *place) nearestEntities() []*ast.Element {
	const most = 4
	newest := p.tree.Entities()
	slices.Reverse(newest)
	var near []*ast.Element
	for _, e := range slices.Concat(p.tree.Lineage(p.cursor.ID), newest) {
		listed := slices.ContainsFunc(near, func(other *ast.Element) bool { return other.Tag == e.Tag })
		if e.Kind.IsEntity() && e.Tag != p.cursor.Tag && !listed && len(near) < most && slices.Contains(newest, p.tagged(e.Tag)) {
			near = append(near, e)
		}
	}
	return near
}
