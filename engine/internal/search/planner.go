package search

import (
	"cmp"
	"encoding/binary"
	"slices"

	"striate/engine/internal/plan"
)

// goal is what a search is for.
type goal struct {
	wanted   plan.Vars
	distinct bool // each binding of the wanted variables must come once
	counting bool
}

// step is some moves, one inside the other, and then parts that are independent of each other.
// It has several moves only while it must carry a variable that is not wanted, and so drop repeats.
type step struct {
	moves      []*move
	parts      []*step
	inputs     plan.Vars
	difference *difference // a cheaper way to count it, if there is one
	atHubs     *difference // one that is cheaper only at a hub

	cost, rows float64 // estimates for one call
}

// manyCalls stands for how often a nested join is searched, which is not known when it is planned.
const manyCalls = 1000

// query plans the whole problem.
func (p *problem) query(g goal, calls float64) *step { return p.queryOf(p.items, p.inputs, g, calls) }

func (p *problem) queryOf(items []*item, bound plan.Vars, g goal, calls float64) *step {
	return p.follow(&move{method: noLoop, fanout: 1}, items, bound, g, calls)
}

// cheapest returns the cheapest step that it finds for a group of items.
func (p *problem) cheapest(items []*item, bound plan.Vars, g goal, calls float64) *step {
	touched := touchedBy(items)
	bound, g.wanted = bound.Among(touched), g.wanted.Among(touched).Except(bound)
	key := planKey(items, bound, g)
	if known := p.plans[key]; known != nil {
		return known
	}
	p.poll(items[0].factor.Origin())
	moves, tries := p.moves(items, bound, g), 3
	if len(bound) == 0 {
		tries = 10
		moves = p.pagingOrder(moves, g)
	}
	var best *step
	for i, m := range moves[:min(tries, len(moves))] {
		p.effort -= 1 + len(items)/largeJoin
		if i > 0 && (p.effort < 0 || m.work > best.cost && len(g.wanted) > 0) {
			break
		}
		if s := p.follow(m, items, bound, g, calls); best == nil || s.cost < best.cost*p.margin(bound) {
			best = s
		}
	}
	if g.counting && len(g.wanted) > 0 {
		p.withDifference(best, items, bound, g, calls)
	}
	p.plans[key] = best
	return best
}

// pagingOrder starts a listing at a wanted entity, the leftmost first: rows then come grouped as they are drawn,
// and no set of all rows so far is needed to drop repeats.
func (p *problem) pagingOrder(moves []*move, g goal) []*move {
	other := func(m *move) bool { return m.method != entityScan || !g.wanted.Has(m.to) }
	wanted := slices.DeleteFunc(slices.Clone(moves), other)
	if !p.paging || len(wanted) == 0 {
		return moves
	}
	slices.SortFunc(wanted, func(a, b *move) int { return cmp.Compare(a.to, b.to) })
	return wanted
}

// margin is how much cheaper a later alternative must look.
func (p *problem) margin(bound plan.Vars) float64 {
	if p.paging && len(bound) == 0 {
		return 0.1
	}
	return 0.99
}

func planKey(items []*item, bound plan.Vars, g goal) string {
	var key []byte
	for _, it := range items {
		key = binary.AppendUvarint(key, uint64(it.number)+1)
	}
	for _, v := range slices.Concat(plan.Vars{0}, bound, plan.Vars{0}, g.wanted, plan.Vars{0}) {
		key = binary.AppendUvarint(key, uint64(v))
	}
	if g.distinct && len(g.wanted) > 0 {
		key = append(key, 'd')
	}
	if g.counting && len(g.wanted) > 0 {
		key = append(key, 'c')
	}
	return string(key)
}

// follow plans a step that starts with a given move.
func (p *problem) follow(m *move, items []*item, bound plan.Vars, g goal, calls float64) *step {
	s := &step{inputs: bound.Among(touchedBy(items)), rows: 1}
	var own, loose plan.Vars // what the step has bound; of that, what neither is wanted nor follows from what is
	for {
		s.moves, bound, own = append(s.moves, m), bound.With(m.binds...), own.With(m.binds...)
		groups := p.apply(s, m, items, bound, g, calls)
		items = slices.Concat(groups...)
		if g.distinct && len(g.wanted) > 0 {
			loose = p.loosened(loose, m, g.wanted)
			if used := usedBy(items); !loose.Within(used) {
				m.dedupe, loose = own.Among(used.With(g.wanted...)), loose.Among(used)
				s.cost += s.rows * float64(4*len(m.dedupe)-3)
			}
		}
		if len(loose) == 0 {
			for _, group := range groups {
				part := p.part(s, group, bound, g, calls)
				s.parts = append(s.parts, part)
			}
			return p.finish(s, g)
		}
		next := slices.IndexFunc(groups, func(group []*item) bool { return usedBy(group).Meets(loose) })
		p.poll(groups[next][0].factor.Origin())
		m = p.moves(groups[next], bound, g)[0]
	}
}

// apply gives a move the tests and checks that can follow it, and returns the groups that hold wanted variables.
func (p *problem) apply(s *step, m *move, items []*item, bound plan.Vars, g goal, calls float64) (open [][]*item) {
	rest := without(items, m.takes...)
	if m.method == intersection {
		rest = p.afterIntersection(m, items, g)
	}
	ready, groups := split(rest, bound)
	if m.method == leftJoin {
		p.planOptional(m, len(rest) == 0, g)
	}
	s.cost, s.rows = s.cost+s.rows*m.work, s.rows*m.fanout
	if m.method == expansion && g.counting && len(rest) == 0 && m.byDegree() {
		s.cost -= s.rows / max(m.fanout, 1e-9) * (m.work - 1)
	} else {
		s.cost += s.rows
	}
	m.tests = where(ready, func(it *item) bool { return it.cond() != nil })
	slices.SortStableFunc(m.tests, func(a, b *item) int {
		if testCost(a) != testCost(b) {
			return cmp.Compare(testCost(a), testCost(b))
		}
		return cmp.Compare(p.selectivity(a), p.selectivity(b))
	})
	for _, test := range m.tests {
		s.cost, s.rows = s.cost+s.rows*testCost(test), s.rows*p.passShare(test)
	}
	for _, group := range groups {
		if touchedBy(group).Except(bound).Meets(g.wanted) {
			open = append(open, group)
			continue
		}
		check := p.part(s, group, bound, goal{}, calls)
		m.checks, s.rows = append(m.checks, check), s.rows*min(check.rows, 1)
	}
	slices.SortStableFunc(m.checks, func(a, b *step) int { return cmp.Compare(a.cost, b.cost) })
	return open
}

// afterIntersection returns what is left: an intersection settles only the links whose relationships nothing reads.
func (p *problem) afterIntersection(m *move, items []*item, g goal) []*item {
	needed := usedBy(items).With(g.wanted...)
	return where(items, func(it *item) bool {
		f, isLink := it.factor.(*plan.Link)
		if isLink && slices.ContainsFunc(m.edges, func(e *edge) bool { return e.link == f }) {
			return needed.Has(f.Rel)
		}
		return !slices.Contains(m.takes, it)
	})
}

// planOptional plans an optional part's own join. If nothing else reads it, it can be counted or marked whole.
func (p *problem) planOptional(m *move, alone bool, g goal) {
	f := m.item.factor.(*plan.Optional)
	m.alone = alone && !f.Free && m.binds.Within(g.wanted) && p.may(WholeOptional)
	if !m.alone {
		g = goal{distinct: true}
	}
	g.wanted = m.binds.Without(f.Flag)
	m.inner = p.optional(f, g)
	m.work, m.fanout = m.inner.cost, max(m.inner.rows, 1)
}

// part plans a group that follows a step's moves, and adds its cost.
func (p *problem) part(s *step, group []*item, bound plan.Vars, g goal, calls float64) *step {
	calls = max(calls*s.rows, 1e-9)
	distinct := 1.0
	for _, v := range bound.Among(touchedBy(group)) {
		if p.kind(v) == plan.EntityVar {
			distinct *= float64(p.domain(v).size)
		} else {
			distinct = calls
		}
	}
	distinct = min(distinct, calls)
	part := p.cheapest(group, bound, g, distinct)
	s.cost += s.rows * (1 + part.cost*distinct/calls)
	m := s.moves[len(s.moves)-1]
	if part.inputs.Has(m.to) && m.domain.whole > cached && m.method != entityScan {
		s.cost += s.rows * missCost
	}
	return part
}

// Going on from an entity that was not reached in order costs missCost more, unless its type fits in the cache.
const (
	cached   = 1 << 16
	missCost = 6
)

func (p *problem) finish(s *step, g goal) *step {
	for _, part := range s.parts {
		s.rows *= part.rows
	}
	if len(g.wanted) == 0 && s.rows > 1 {
		s.cost = 1 + s.cost/s.rows // it stops at the first match
	}
	return s
}

// loosened adds what a move binds to the loose variables, and takes off those that now follow from a wanted one.
func (p *problem) loosened(loose plan.Vars, m *move, wanted plan.Vars) plan.Vars {
	if (m.method == coalesce || m.method == optionalTest) && !m.item.uses.Meets(loose) || m.method == noLoop {
		return loose
	}
	loose = loose.With(m.binds.Except(wanted)...)
	if m.domain != nil && m.domain.size <= 1 {
		loose = loose.Without(m.to)
	}
	if left, right, ok := m.item.ends(); ok && m.bindRel && wanted.Has(m.item.binds[0]) {
		oneWay := len(m.edges) > 0 && !m.edges[0].bothWays
		if oneWay || !loose.Has(left) || !loose.Has(right) {
			loose = loose.Without(left, right)
		}
	}
	return loose
}
