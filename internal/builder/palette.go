package builder

import (
	"slices"
	"strings"

	"striate/internal/pattern"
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
	case e.Kind == pattern.Start:
		p.offerAt(m, p.beside(e))
	case e.Kind == pattern.EExpr || e.Kind == pattern.RExpr:
		p.atBox(m, e)
	case e.Kind == pattern.Quant || e.Kind == pattern.HQuant:
		p.atQuantifier(m, e)
	case e.Kind.IsAggregator():
		p.atAggregator(m, e)
	case e.Kind == pattern.PathSeg:
		p.offerRowEdits(m, e)
	case e.Kind == pattern.Comb && len(p.tree.Parents(e.ID)) > 1:
		p.offerSplitting(m, e)
	case e.Kind == pattern.HComb:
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
	if p.cursor.Kind != pattern.PathSeg && p.cursor.Kind != pattern.Comb {
		p.offerAggregators(m)
	}
	p.offerAlternatives(m)
	p.offerElsewhere(m)
	return m
}

func (p *place) atEntity(m *Menu, e *pattern.Element) {
	p.offerAt(m, p.beside(e))
	p.offerEntityEdits(m, e)
	link := p.linkInto(e)
	if link == nil {
		if parent := p.tree.Parent(e.ID); parent.Kind == pattern.Comb && len(p.tree.Parents(parent.ID)) > 1 {
			p.offerSplitting(m, parent)
		} else if parent.Kind == pattern.Quant || parent.Kind == pattern.Start {
			p.offerGrouping(m, e)
			p.offerShifts(m, e)
		}
		return
	}
	if link.Kind == pattern.Rel {
		p.offerProperties(m, p.under(link), 2)
		p.offerFormula(m, p.under(link))
	}
	p.offerLinkEdits(m, link)
	p.offerMoving(m, link)
}

func (p *place) atLink(m *Menu, link *pattern.Element) {
	if link.Kind == pattern.Rel {
		p.offerAt(m, p.under(link))
	} else {
		p.offerConstraintEdits(m, link)
	}
	p.offerLinkEdits(m, link)
	p.offerGrouping(m, link)
	p.offerMoving(m, link)
}

func (p *place) atBox(m *Menu, box *pattern.Element) {
	p.offerConstraintEdits(m, box)
	p.offerRewrite(m, box)
	p.offerGrouping(m, box)
	if box.Kind == pattern.RExpr {
		p.offerAt(m, p.under(box))
		p.offerShifts(m, box)
		return
	}
	p.offerAt(m, p.beside(p.ownerOf(box)))
	p.offerMoving(m, box)
}

func (p *place) atQuantifier(m *Menu, q *pattern.Element) {
	m.Hint = "a further branch, or how many must match"
	p.offerGrouping(m, q)
	p.offerUngrouping(m, q)
	if q.Kind == pattern.HQuant {
		p.offerAt(m, p.under(q))
		return
	}
	p.offerAt(m, p.beside(q))
	p.offerMoving(m, q)
	c := &candidate{
		words: "make these optional", symbol: "O", keys: "optionally maybe", weight: weightInPlace,
		help: "Show these branches where they match, and keep the match where they do not.",
	}
	wrapper := pattern.O
	if q.Wrapper != "" {
		c.words, c.keys, c.help, wrapper = "make these required", "unwrap", "These branches must match again.", ""
	}
	c.change = editing(func(d *draft) { d.At(q.ID).Wrapper = wrapper })
	m.add(c)
}

func (p *place) atAggregator(m *Menu, e *pattern.Element) {
	if !e.Kind.IsRank() {
		p.offerConstraintEdits(m, e)
	}
	if slices.Contains([]pattern.Kind{pattern.A3, pattern.M3, pattern.R1}, e.Kind) {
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
func (p *place) nearestEntities() []*pattern.Element {
	const most = 4
	newest := p.tree.Entities()
	slices.Reverse(newest)
	var near []*pattern.Element
	for _, e := range slices.Concat(p.tree.Lineage(p.cursor.ID), newest) {
		listed := slices.ContainsFunc(near, func(other *pattern.Element) bool { return other.Tag == e.Tag })
		if e.Kind.IsEntity() && e.Tag != p.cursor.Tag && !listed && len(near) < most && slices.Contains(newest, p.tagged(e.Tag)) {
			near = append(near, e)
		}
	}
	return near
}
