package search

import (
	"slices"

	"striate/engine/internal/plan"
)

// difference counts a step as all the matches without one of its exclusions, less those that the exclusion removes.
// The first depends on fewer inputs and so is remembered; the second are few.
type difference struct{ all, excluded *step }

// withDifference lets a step be counted by subtraction, where that looks cheaper:
// when an input serves only in ≠ and X, or when one of those is all that ties two parts together.
func (p *problem) withDifference(s *step, items []*item, bound plan.Vars, g goal, calls float64) {
	exclusions := where(items, func(it *item) bool {
		free := it.uses.Except(bound)
		scanned := !slices.ContainsFunc(free, func(v plan.Var) bool { return scanOf(items, v) == nil })
		return free.Within(g.wanted) && scanned && p.opposite(it) != nil
	})
	if len(exclusions) == 0 || p.effort < 0 || !p.may(Subtraction) {
		return
	}
	joined := usedBy(without(items, exclusions...))
	i := slices.IndexFunc(exclusions, func(it *item) bool { return !it.uses.Among(bound).Within(joined) })
	if _, groups := split(without(items, exclusions[0]), bound); i < 0 && len(groups) > 1 && len(bound) > 0 {
		i = 0
	}
	if i < 0 {
		return
	}
	rest := without(items, exclusions[i])
	excluded := slices.Concat(rest, p.opposite(exclusions[i]))
	d := &difference{p.queryOf(rest, bound, g, calls), p.queryOf(excluded, bound, g, calls)}
	if cost := d.all.cost + d.excluded.cost; cost < s.cost {
		s.difference, s.cost = d, cost
	} else if s.mayMeetHub() && s.moves[0].pins == nil {
		s.atHubs = d
	}
}

// opposite returns items that keep exactly the rows that a ≠, or an X of a single link, removes; else nil.
func (p *problem) opposite(it *item) []*item {
	if known, ok := p.opposites[it]; ok {
		return known
	}
	var body []plan.Factor
	switch c := it.cond().(type) {
	case *plan.Pair:
		if c.Op == plan.Differ {
			same := &plan.Pair{A: c.A, B: c.B, Op: plan.Identical}
			body = []plan.Factor{&plan.Test{At: plan.At{Element: it.factor.Origin()}, Cond: same}}
		}
	case *plan.Quantified:
		body = negatedLink(c)
	}
	items := itemsOf(body, nil)
	for _, added := range items {
		p.numbered++
		added.number = p.numbered
	}
	p.opposites[it] = items
	return items
}

func negatedLink(c *plan.Quantified) []plan.Factor {
	if len(c.Branches) != 1 || !c.Quantifier.Passes(0, 1) || c.Quantifier.Passes(1, 1) {
		return nil
	}
	exists, ok := c.Branches[0].(*plan.Exists)
	if !ok || len(exists.Body) != 1 {
		return nil
	}
	if _, isLink := exists.Body[0].(*plan.Link); !isLink {
		return nil
	}
	return exists.Body
}

func (w *Worker) subtract(d *difference, varying plan.Vars) func() int64 {
	all, excluded := w.count(d.all, varying), w.count(d.excluded, varying)
	return func() int64 {
		n := all()
		if n == 0 || n == tooMany {
			return n
		}
		return n - excluded()
	}
}
