package search

import (
	"math"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
)

// eliminateLeaf drops one entity that is read only by its link to another, which it narrows. Of those it picks
// the one likely to leave the fewest candidates. It reports whether there was one.
func (p *problem) eliminateLeaf(needed plan.Vars) bool {
	var best []*item
	var leaf, far plan.Var
	least := math.Inf(1)
	for _, link := range where(p.items, func(it *item) bool { return it.isLink() && len(it.uses) == 2 }) {
		for i, v := range link.uses {
			other := link.uses[1-i]
			if scanOf(p.items, v) == nil || scanOf(p.items, other) == nil || !link.joins(v, other) || needed.Has(v) {
				continue
			}
			own, drops := p.branch(v, link, needed)
			f, isLink := link.factor.(*plan.Link)
			if !drops || slices.ContainsFunc(own, func(it *item) bool { return searches(it.cond()) }) ||
				p.domains[other].share() <= nestedShare || !isLink && !p.reachesAtOnce(link, own) {
				continue
			}
			share := p.domains[v].share()
			if isLink {
				share *= p.domains[f.Rel].share()
			}
			if share < least {
				best, leaf, far, least = own, v, other, share
			}
		}
	}
	if best != nil {
		p.narrow(far, p.neighbours(best, leaf, far), best...)
	}
	return best != nil
}

// branch returns an entity's scan, a link of it, and their own tests, and reports whether nothing else reads them.
func (p *problem) branch(v plan.Var, link *item, needed plan.Vars) (own []*item, drops bool) {
	through := link.binds[0]
	own = slices.Concat([]*item{scanOf(p.items, v), link}, p.testsOf(v), p.testsOf(through))
	return own, !usedBy(without(p.items, own...)).With(needed...).Meets(plan.NewVars(v, through))
}

// neighbours returns the candidates of far that a branch of v leads to.
func (p *problem) neighbours(branch []*item, v, far plan.Var) bitset.Set {
	if p.reachesAtOnce(branch[1], branch) {
		if ends := p.reach(branch[1], v); ends != nil {
			ends.And(p.members(far, p.domains[far]))
			return ends
		}
	}
	return p.project(append(slices.Clone(branch), scanOf(p.items, far)), far)
}

// propagate narrows far to the neighbours of v, if they are few.
func (p *problem) propagate(v plan.Var, link *item, far plan.Var, needed plan.Vars) {
	p.filterRels(link)
	own, drops := p.branch(v, link, needed)
	_, isPath := link.factor.(*plan.Path)
	switch {
	case !p.restricts(v, link, far, drops):
	case !drops && !p.paging && !usedBy(without(p.items, link)).Has(far) && !isPath: // it would only be found twice
	case drops:
		p.narrow(far, p.neighbours(own, v, far), own...)
	default:
		p.narrow(far, p.neighbours(own[:2], v, far))
	}
}

// restricts estimates whether a semi-join would remove enough candidates to repay its cost.
func (p *problem) restricts(v plan.Var, link *item, far plan.Var, drops bool) bool {
	near, candidates := float64(p.domains[v].size), float64(p.domains[far].size)
	f, isLink := link.factor.(*plan.Link)
	if !isLink {
		return near*64 <= candidates && len(link.factor.(*plan.Path).Reads()) == 0
	}
	reached := near * p.edge(f, v).degree * p.domains[f.Rel].share()
	return reached <= candidates/16 || drops && reached <= candidates/2
}
