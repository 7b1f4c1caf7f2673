package search

import (
	"slices"

	"striate/engine/internal/plan"
)

// chooseOuter picks the key's entity with the fewest candidates, then those of the key that are linked to it.
// It returns the items that are left.
func (g *grouping) chooseOuter(p *problem) []*item {
	scanned := func(terms []*plan.Term) plan.Vars {
		return slices.DeleteFunc(plan.Identities(terms), func(v plan.Var) bool { return scanOf(p.items, v) == nil })
	}
	g.outer = &step{rows: 1}
	if !p.may(GroupByEntity) {
		return p.items
	}
	open := scanned(g.Key[:g.Per])
	g.ranksHere = g.Rank != nil && len(open) > 0
	if !g.ranksHere {
		open = scanned(g.Key)
	}
	items := p.items
	for {
		// Only entities are bound here: with no link's relationship wanted or read, each neighbour comes once.
		near := where(items, func(it *item) bool {
			_, isLink := it.factor.(*plan.Link)
			return isLink && it.uses.Meets(g.outerVars) && it.uses.Meets(open)
		})
		for _, v := range open {
			near = append(near, scanOf(items, v))
		}
		unlinked := func(m *move) bool { return len(g.outerVars) > 0 && m.method == entityScan }
		moves := slices.DeleteFunc(p.moves(near, g.outerVars, goal{}), unlinked)
		if len(moves) == 0 {
			return items
		}
		m := moves[0]
		g.outerVars, open = g.outerVars.With(m.to), open.Without(m.to)
		items = without(items, scanOf(items, m.to))
		m.tests = where(items, func(it *item) bool { return it.cond() != nil && it.uses.Within(g.outerVars) })
		items = without(items, m.tests...)
		g.outer.moves, g.outer.rows = append(g.outer.moves, m), g.outer.rows*m.fanout
	}
}

// groupByValue sets apart the items that find a key's values. Any one row with a key then stands for all,
// and each group can be worked out by itself. It returns the items that are left.
func (g *grouping) groupByValue(p *problem, items []*item) []*item {
	finding, open := p.findingKey(g.Aggregate, items, g.outerVars), g.keyVars.Except(g.outerVars)
	if finding == nil {
		return items
	}
	g.keySearch = p.queryOf(finding, g.outerVars, goal{wanted: open, distinct: true}, g.outer.rows)
	g.outer.cost, g.outer.rows = g.outer.cost+g.outer.rows*g.keySearch.cost, g.outer.rows*g.keySearch.rows
	g.outerVars = g.outerVars.With(open...)
	return without(items, finding...)
}

// findingKey returns the items that find a key's values, if the others depend on them through those values alone.
func (p *problem) findingKey(a *plan.Aggregate, items []*item, outerVars plan.Vars) []*item {
	open := plan.UsedBy(a.Key...).Except(outerVars)
	notAValue := func(v plan.Var) bool { return p.kind(v) != plan.ValueVar }
	if len(open) == 0 || slices.ContainsFunc(plan.Identities(a.Key).Among(open), notAValue) || !p.may(GroupByValue) {
		return nil
	}
	var untied, finding []*item
	for _, it := range items {
		copied := *it
		if it.cond() != nil {
			copied.uses = usesBeside(it.cond(), a.Key)
		}
		untied = append(untied, &copied)
	}
	_, groups := split(untied, outerVars)
	for _, group := range groups {
		if touchedBy(group).Meets(open) {
			finding = append(finding, where(items, func(it *item) bool {
				return slices.ContainsFunc(group, func(member *item) bool { return member.number == it.number })
			})...)
		}
	}
	measured := termsUseBeside(append(slices.Clone(a.Owners), a.Value), a.Key).With(slices.Concat(a.Counted...)...)
	if measured.Meets(touchedBy(finding).Except(outerVars)) {
		return nil
	}
	return finding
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

// termsUseBeside lists the variables that some terms read other than through those that are known.
func termsUseBeside(terms, known []*plan.Term) (vars plan.Vars) {
	for _, t := range terms {
		if t != nil && !slices.ContainsFunc(known, t.Equal) {
			vars = vars.With(termsUseBeside(t.Args, known)...).With(t.Var).With(t.Guards...)
		}
	}
	return vars
}
