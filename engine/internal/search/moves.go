package search

import (
	"cmp"
	"slices"

	"striate/engine/internal/plan"
)

// way is how a move finds bindings.
type way uint8

const (
	staying   way = iota // binds nothing: the start of a query
	scanning             // each candidate of an entity
	listing              // each relationship of a link, with both its ends
	expanding            // the neighbours of a bound entity
	meeting              // the common neighbours of several
	joining              // the relationships between two bound entities
	walking
	fanning
	merging
	deciding
	extending // the matches of an optional part
)

// move binds some variables, and tests what can then be tested.
type move struct {
	way   way
	item  *item
	takes []*item // every item that it deals with
	binds plan.Vars

	to      plan.Var // the entity that it finds
	domain  *domain
	pins    plan.Vars    // where one of these is bound, it is the only candidate
	order   []*plan.Pair // < and ≤ between it and bound entities, which cut its candidates to a range
	probe   *probe
	arms    []*arm
	ahead   []*arm // what the next moves read of each entity found, which is fetched early
	inOrder bool   // whether its near ends come one after another
	bindRel bool   // else each neighbour comes once, or a path's ends alone are found
	bundles bool   // its paths are only marked, so those through the same entities may come as one
	inner   *step
	alone   bool // nothing else reads what the optional part binds

	tests  []*item
	checks []*step   // parts that only have to exist
	dedupe plan.Vars // each binding of these goes on once for each call of the step

	work, fanout float64 // estimates for one call: candidates tried, and found
}

// moves lists the ways to go on with a group of items, the most promising first.
func (p *problem) moves(items []*item, bound plan.Vars, g goal) (moves []*move) {
	needed := usedBy(items).With(g.wanted...)
	for _, it := range items {
		var m *move
		switch f := it.factor.(type) {
		case *plan.Scan:
			m = p.finding(&move{way: scanning}, f.Var, items, bound)
			m.work = float64(m.domain.size) + float64(m.domain.whole)/256
			m.fanout = float64(m.domain.size)
		case *plan.Link:
			m = p.linkMove(f, items, bound, needed.Has(f.Rel))
		case *plan.Walk:
			m = p.walkMove(f, items, bound, g)
		case *plan.Test:
		default:
			m = readingMove(it, bound)
		}
		if m == nil {
			continue
		}
		m.item, m.takes = it, append(m.takes, it)
		if m.way == merging || m.way == deciding {
			return []*move{m}
		}
		if slices.ContainsFunc(items, func(test *item) bool { return fixes(test, m.to, bound) }) {
			m.work, m.fanout = min(m.work, 1), min(m.fanout, 1)
		}
		m.fanout /= float64(1 + len(m.order))
		if meet := p.meeting(m, items, bound); meet != nil {
			moves = append(moves, meet)
		}
		moves = append(moves, p.withProbe(m, items, bound))
	}
	slices.SortStableFunc(moves, func(a, b *move) int { return cmp.Compare(a.work+a.fanout, b.work+b.fanout) })
	return moves
}

// readingMove is the move of an item that can only run once all it reads is bound.
func readingMove(it *item, bound plan.Vars) *move {
	if !it.uses.Within(bound) {
		return nil
	}
	const guess = 4
	m := &move{way: fanning, binds: it.binds, work: guess, fanout: guess}
	if _, ok := it.factor.(*plan.Merge); ok {
		m.way, m.work, m.fanout = merging, 1, 1
	} else if it.decides {
		m.way, m.fanout = deciding, 1
	} else if _, ok := it.factor.(*plan.Optional); ok {
		m.way, m.work = extending, 4*guess
	}
	return m
}

// finding makes a move bind an entity.
func (p *problem) finding(m *move, v plan.Var, items []*item, bound plan.Vars) *move {
	m.to, m.domain, m.binds, m.takes = v, p.domain(v), m.binds.With(v), append(m.takes, scanOf(items, v))
	for _, it := range items {
		if pair, ok := it.cond().(*plan.Pair); ok && (pair.Op == plan.Agree || pair.Op == plan.Identical) && it.uses.Has(v) {
			m.pins = m.pins.With(it.uses.Among(bound)...)
		} else if ok && (pair.Op == plan.Before || pair.Op == plan.NotAfter) && it.uses.Has(v) && it.uses.Meets(bound) && m.way != walking {
			m.order, m.takes = append(m.order, pair), append(m.takes, it)
		}
	}
	return m
}

func fixes(test *item, v plan.Var, bound plan.Vars) bool {
	pair, ok := test.cond().(*plan.Pair)
	return ok && pair.Op == plan.Identical && test.uses.Has(v) && test.uses.Meets(bound)
}

func (p *problem) linkMove(f *plan.Link, items []*item, bound plan.Vars, bindRel bool) *move {
	near, far := f.Left, f.Right
	if bound.Has(far) && !bound.Has(near) {
		near, far = far, near
	}
	m := &move{way: expanding, arms: []*arm{p.arm(f, near)}, bindRel: bindRel}
	a, through := m.arms[0], p.domain(f.Rel).share()
	switch {
	case bound.Has(far):
		m.way, m.arms = joining, append(m.arms, p.arm(f, far))
		m.work, m.fanout = 5, max(min(a.degree/float64(max(p.domain(far).whole, 1)), 1), joinShare)*through
	case bound.Has(near):
		p.finding(m, far, items, bound)
		degree := p.degreeMet(a, items, bound)
		reached := min(degree*through, float64(m.domain.size)/float64(max(a.ends.size, 1)))
		m.work, m.fanout = 1+degree/4, max(degree*through*m.domain.share(), reached)
	case near != far:
		m.way, m.bindRel, m.binds, m.takes = listing, true, plan.NewVars(near), []*item{scanOf(items, near)}
		p.finding(m, far, items, nil)
		rels := float64(a.rels.size)
		if a.bothWays {
			rels *= 2
		}
		m.work, m.fanout = rels/2+float64(a.rels.whole)/256, rels*a.ends.share()*m.domain.share()
	default:
		return nil
	}
	if m.bindRel {
		m.binds = m.binds.With(f.Rel)
	}
	return m
}

// meeting returns an expansion as a meeting, if other links lead from bound entities to the same one.
// Links whose relationships matter stay behind, to be joined once both ends are known.
func (p *problem) meeting(expansion *move, items []*item, bound plan.Vars) *move {
	m := *expansion
	for _, it := range items {
		f, ok := it.factor.(*plan.Link)
		if near := it.uses.Among(bound); expansion.way == expanding && ok && it != m.item && len(near) == 1 && it.joins(near[0], m.to) {
			a := p.arm(f, near[0])
			m.arms = append(slices.Clone(m.arms), a)
			m.work, m.fanout = 6+min(m.work, 1+a.degree/4), min(m.fanout, a.degree)*joinShare
		}
	}
	if len(m.arms) == len(expansion.arms) {
		return nil
	}
	m.way, m.bindRel, m.binds = meeting, false, plan.Vars{m.to}
	return &m
}

// joinShare is how often a link is taken to join two entities that the rest of a pattern has brought together.
const joinShare = 0.1

func (p *problem) walkMove(f *plan.Walk, items []*item, bound plan.Vars, g goal) *move {
	if !f.Reads().Within(bound) || !bound.Has(f.Left) && !bound.Has(f.Right) {
		return nil
	}
	read := usedBy(items).Has(f.Path)
	m := &move{way: walking, bindRel: read || g.wanted.Has(f.Path), bundles: !read && !g.distinct, work: 100, fanout: 0.5}
	if m.bindRel {
		m.binds, m.fanout = plan.Vars{f.Path}, 2
	}
	if far := plan.NewVars(f.Left, f.Right).Without(bound...); len(far) > 0 {
		p.finding(m, far[0], items, bound)
		reach := min(float64(p.graph.EntityCount()), 10_000)
		if f.Shortest {
			reach = float64(p.graph.RelCount())
		}
		m.work, m.fanout = reach, m.fanout*min(reach, float64(m.domain.whole))*m.domain.share()
	}
	return m
}
