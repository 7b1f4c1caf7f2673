package search

import (
	"slices"

	"striate/engine/internal/plan"
)

// chooseLead picks the key's entity with the fewest candidates, then those of the key that are linked to it.
// It returns the items that are left.
func (g *grouping) chooseLead(p *problem) []*item {
	scanned := func(terms []*plan.Term) plan.Vars {
		return slices.DeleteFunc(identities(terms), func(v plan.Var) bool { return scanOf(p.items, v) == nil })
	}
	open := scanned(g.Key[:g.Per])
	if g.ranksHere = g.Rank != nil && len(open) > 0; !g.ranksHere {
		open = scanned(g.Key)
	}
	g.lead = &step{rows: 1}
	items := p.items
	for {
		// Only entities are bound here: with no link's relationship wanted or read, each neighbour comes once.
		near := where(items, func(it *item) bool {
			_, isLink := it.factor.(*plan.Link)
			return len(g.led) > 0 && isLink && it.uses.Within(open.With(g.led...)) && it.uses.Meets(g.led) && it.uses.Meets(open)
		})
		for _, v := range open {
			near = append(near, scanOf(items, v))
		}
		moves := slices.DeleteFunc(p.moves(near, g.led, goal{}), func(m *move) bool { return len(g.led) > 0 && m.way == scanning })
		if len(moves) == 0 {
			return items
		}
		m := moves[0]
		g.led, open = g.led.With(m.to), open.Without(m.to)
		items = without(items, scanOf(items, m.to))
		m.tests = where(items, func(it *item) bool { return it.cond() != nil && it.uses.Within(g.led) })
		items = without(items, m.tests...)
		g.lead.moves, g.lead.rows = append(g.lead.moves, m), g.lead.rows*m.fanout
	}
}

// leadByValue sets apart the items that find a key's values, if the others depend on them through those values alone.
// Any one row with a key then stands for all, and each group can be worked out by itself. It returns the items that are left.
func (g *grouping) leadByValue(p *problem, items []*item) []*item {
	open := g.keyVars.Without(g.led...)
	if len(open) == 0 || slices.ContainsFunc(identities(g.Key).Among(open), func(v plan.Var) bool { return p.kind(v) != plan.ValueVar }) {
		return items
	}
	var untied, finding []*item
	for _, it := range items {
		copied := *it
		if it.cond() != nil {
			copied.uses = usesBeside(it.cond(), g.Key)
		}
		untied = append(untied, &copied)
	}
	_, groups := split(untied, g.led)
	for _, group := range groups {
		if touchedBy(group).Meets(open) {
			finding = append(finding, where(items, func(it *item) bool {
				return slices.ContainsFunc(group, func(member *item) bool { return member.number == it.number })
			})...)
		}
	}
	measured := termsUseBeside(append(slices.Clone(g.Owners), g.Value), g.Key).With(slices.Concat(g.Counted...)...)
	if measured.Meets(touchedBy(finding).Without(g.led...)) {
		return items
	}
	g.valuing = p.queryOf(finding, g.led, goal{wanted: open, distinct: true}, g.lead.rows)
	g.lead.cost, g.lead.rows = g.lead.cost+g.lead.rows*g.valuing.cost, g.lead.rows*g.valuing.rows
	g.led = g.led.With(open...)
	return without(items, finding...)
}

func usesBeside(c plan.Cond, known []*plan.Term) plan.Vars {
	switch c := c.(type) {
	case *plan.Compare:
		return termsUseBeside([]*plan.Term{c.Left, c.To}, known)
	case *plan.Kept:
		return termsUseBeside(c.Key, known)
	default:
		return c.Uses()
	}
}

func termsUseBeside(terms, known []*plan.Term) (vars plan.Vars) {
	for _, t := range terms {
		vars = vars.With(t.UsesBeside(known)...)
	}
	return vars
}
