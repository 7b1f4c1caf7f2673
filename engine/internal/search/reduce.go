package search

import (
	"maps"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/store/bitset"
)

// reduce narrows the candidates: by the tests that read one variable, then from each variable that has few
// to its neighbours. A variable that only served to narrow its one neighbour is dropped with its link.
func (p *problem) reduce(needed plan.Vars) {
	if p.may(TransitiveLimits) && len(p.items) <= largeJoin {
		p.limited = p.limits()
	}
	var entities plan.Vars
	for _, it := range p.items {
		if scan, ok := it.factor.(*plan.Scan); ok && !p.inputs.Has(scan.Var) {
			entities = entities.With(scan.Var)
		}
	}
	filtered := make([]bool, len(p.plan.Vars))
	for _, v := range entities {
		p.poll(p.plan.Vars[v].Element)
		p.scanColumns(v)
		filtered[v] = slices.ContainsFunc(p.testsOf(v), func(it *item) bool { return !searches(it.cond()) })
	}
	expected := func(v plan.Var) int { // candidates, after its own tests
		if filtered[v] {
			return p.domains[v].size / 8
		}
		return p.domains[v].size
	}
	for len(entities) > 0 {
		v := slices.MinFunc(entities, func(a, b plan.Var) int { return expected(a) - expected(b) })
		entities = entities.Without(v)
		p.poll(p.plan.Vars[v].Element)
		if len(p.inputs) == 0 && p.may(FilterPushdown) {
			p.applyFilters(v)
		}
		if len(p.inputs) > 0 && p.domains[v].share() > nestedShare || !p.may(SemiJoinReduction) {
			continue
		}
		for _, link := range where(p.items, func(it *item) bool { return it.uses.Has(v) && it.isLink() }) {
			if far := link.uses.Without(v); len(far) == 1 && entities.Has(far[0]) && link.joins(v, far[0]) {
				p.propagate(v, link, far[0], needed)
			}
		}
	}
	for _, link := range slices.Clone(p.items) {
		p.filterRels(link)
	}
	if len(p.inputs) == 0 && len(needed) > 0 && !p.paging && p.may(LeafElimination) {
		for p.eliminateLeaf(needed) {
		}
	}
}

// nestedShare is how few candidates an entity of a nested join must have for it to narrow others.
// Such a join may be searched only a few times, so nothing is done for it that takes a pass over a whole type.
const nestedShare = 1.0 / 64

func (it *item) joins(a, b plan.Var) bool {
	left, right, _ := it.ends()
	return left == a && right == b || left == b && right == a
}

func (p *problem) testsOf(v plan.Var) []*item {
	return where(p.items, func(it *item) bool { return len(it.uses) == 1 && it.uses[0] == v && it.cond() != nil })
}

func (p *problem) narrow(v plan.Var, set bitset.Set, done ...*item) {
	p.domains[v], p.items = p.narrowed(v, p.domains[v], set), without(p.items, done...)
}

func (p *problem) scanColumns(v plan.Var) {
	for _, test := range p.testsOf(v) {
		if set, ok := p.selection(v, test.cond()); ok {
			p.narrow(v, set, test)
		}
	}
	for _, it := range p.items {
		if kept, ok := it.cond().(*plan.Kept); ok && p.may(SemiJoinReduction) {
			p.narrowToGroups(v, kept)
		}
	}
}

// applyFilters applies a variable's own tests to all its candidates, but for those whose cost has no linear bound.
func (p *problem) applyFilters(v plan.Var) {
	p.scanTexts(v)
	scan := scanOf(p.items, v)
	if plain := where(p.testsOf(v), func(it *item) bool { return !searches(it.cond()) }); len(plain) > 0 {
		p.narrow(v, p.project(append([]*item{scan}, plain...), v), plain...)
	}
	for _, test := range p.testsOf(v) {
		if linear(test.cond()) {
			p.narrow(v, p.passing(v, test.factor.Origin(), test.cond()), test)
		}
	}
}

// project returns the bindings of one variable in the join of some items.
func (p *problem) project(items []*item, v plan.Var) bitset.Set {
	part := p.newProblem(items, nil)
	part.domains = maps.Clone(p.domains)
	return part.union("narrow", plan.Vars{v})[v]
}

// linear reports whether a condition on one entity is made of trees of relationships.
func linear(c plan.Cond) bool {
	switch c := c.(type) {
	case *plan.Quantified:
		return !slices.ContainsFunc(c.Branches, func(branch plan.Cond) bool { return !linear(branch) })
	case *plan.Exists:
		spare := 0
		for _, f := range c.Body {
			switch f := f.(type) {
			case *plan.Scan:
				spare--
			case *plan.Link:
				spare++
			case *plan.Test:
				if len(f.Uses()) > 1 || !linear(f.Cond) {
					return false
				}
			default:
				return false
			}
		}
		return spare == 0
	default:
		return true
	}
}

// passing returns the candidates that pass a linear condition, a set at a time.
func (p *problem) passing(v plan.Var, at ast.ID, c plan.Cond) bitset.Set {
	body := []plan.Factor{&plan.Test{At: plan.At{Element: at}, Cond: c}}
	switch c := c.(type) {
	case *plan.Quantified:
		return p.passingQuantified(v, at, c)
	case *plan.Exists:
		body = c.Body
	}
	part := p.newProblem(itemsOf(append([]plan.Factor{scanOf(p.items, v).factor}, body...), nil), nil)
	part.domains[v] = p.domains[v]
	part.start(plan.Vars{v})
	return part.union("narrow", plan.Vars{v})[v]
}

func (p *problem) passingQuantified(v plan.Var, at ast.ID, c *plan.Quantified) bitset.Set {
	exactly := []bitset.Set{p.members(v, p.domains[v])} // by number of branches
	for _, branch := range c.Branches {
		held := p.passing(v, at, branch)
		exactly = append(exactly, p.newSet(v))
		for n := len(exactly) - 1; n > 0; n-- {
			for i, word := range held {
				exactly[n][i] |= exactly[n-1][i] & word
				exactly[n-1][i] &^= word
			}
		}
	}
	passed := p.newSet(v)
	for n, set := range exactly {
		if c.Quantifier.Passes(n, len(c.Branches)) {
			passed.Or(set)
		}
	}
	return passed
}

// isSoonMet reports whether a link is all there is to join, and so many of a sample of its relationships pass their
// tests that a page is full before columns could be scanned.
func (p *problem) isSoonMet(f *plan.Link) bool {
	const sample, enough = 512, 4
	tests, d := p.testsOf(f.Rel), p.domain(f.Rel)
	compares := func(it *item) bool {
		c, ok := it.cond().(*plan.Compare)
		return ok && c.Left.Kind == plan.Property && len(c.To.Uses()) == 0
	}
	const linkAndEnds = 3
	if len(p.items) != len(where(tests, compares))+linkAndEnds || d.set != nil ||
		p.domain(f.Left).share()*p.domain(f.Right).share() < nestedShare || !p.may(LazyPages) {
		return false
	}
	w, passed := p.NewWorker(), 0
	passes := w.tested(&move{tests: tests}, nil, func() bool { passed++; return true })
	for _, span := range d.spans {
		for rel := span.Lo; rel < span.Hi && passed < enough; rel += uint32(d.whole/sample + 1) {
			w.IDs[f.Rel] = rel
			passes()
		}
	}
	return passed == enough
}

// filterRels scans the columns that a link's tests read, unless the search will meet very few of them.
func (p *problem) filterRels(link *item) {
	f, ok := link.factor.(*plan.Link)
	if !ok || p.inputs.Has(f.Rel) || p.filtered.Has(f.Rel) {
		return
	}
	const tiny = 1.0 / 500
	between := p.inputs.Has(f.Left) && p.inputs.Has(f.Right) && p.fillsItem
	if min(p.domain(f.Left).share(), p.domain(f.Right).share()) <= tiny || between || p.paging && p.isSoonMet(f) {
		return
	}
	p.filtered = p.filtered.With(f.Rel)
	p.scanColumns(f.Rel)
	if len(p.limited) > 0 {
		p.narrowByLimits(f.Rel, p.limited)
	}
}
