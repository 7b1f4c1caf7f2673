package search

import (
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
)

// The last move of a search does most of the work, and can often be counted without a loop.

// last returns a step's move if that and its tests are all there is to the step.
func (s *step) last() *move {
	m := s.moves[0]
	takesAll := len(m.checks)+len(m.pins)+len(m.order) == 0 && m.dedupe == nil && m.rangeJoin == nil
	if len(s.moves) == 1 && len(s.parts) == 0 && takesAll {
		return m
	}
	return nil
}

// bare returns a step's move if that is all there is to the step.
func (s *step) bare() *move {
	if m := s.last(); m != nil && len(m.tests) == 0 {
		return m
	}
	return nil
}

// byDegree reports whether an expansion yields once for each position of its lists.
func (m *move) byDegree() bool {
	e := m.edges[0]
	skips := func(l adjlist.List) bool { return l.SkipLoops || l.Table.Parallel && !m.bindRel }
	return m.domain.set == nil && e.rels.set == nil && (m.bindRel || !e.overlaps) &&
		!slices.ContainsFunc(e.tables, skips)
}

// excepted returns the entities that a move's tests set its own apart from, if that is all that they do.
func (m *move) excepted() (others plan.Vars, ok bool) {
	for _, test := range m.tests {
		pair, isPair := test.cond().(*plan.Pair)
		if !isPair || pair.Op != plan.Differ || pair.A == pair.B || !test.uses.Has(m.to) {
			return nil, false
		}
		others = others.With(test.uses.Without(m.to)...)
	}
	return others, len(others) > 0
}

// countExcept compiles the count of a step that is an expansion but for some entities, or returns nil.
func (w *Worker) countExcept(s *step) func() int64 {
	m := s.moves[0]
	others, ok := m.excepted()
	if !ok || s.last() == nil || m.method != expansion || !m.byDegree() {
		return nil
	}
	some, near, meter := m.edges[0].lists, &w.IDs[m.edges[0].near], w.meter(m)
	return func() (n int64) {
		meter.spend(1)
		for i := range some {
			lo, hi := some[i].Run(*near)
			n += int64(hi - lo)
			for j, v := range others {
				far := w.IDs[v]
				if !slices.ContainsFunc(others[:j], func(earlier plan.Var) bool { return w.IDs[earlier] == far }) {
					n -= int64(some[i].Occurrences(lo, hi, far))
				}
			}
		}
		return n
	}
}

func (w *Worker) countLeaf(s *step, varying plan.Vars) func() int64 {
	w.prepareLookups(s.moves[0])
	switch m := s.bare(); {
	case m != nil && m.alone:
		matches := w.count(m.inner, varying)
		return func() int64 { return max(matches(), 1) }
	case !w.may(Degrees):
		return nil
	case m == nil:
		return w.countExcept(s)
	case m.method == entityScan && w.root != m:
		return func() int64 { return int64(m.domain.size) }
	case m.method == expansion && m.byDegree():
		some, near := m.edges[0].lists, &w.IDs[m.edges[0].near]
		if len(some) == 1 {
			list := &some[0]
			return func() int64 { lo, hi := list.Run(*near); return int64(hi - lo) }
		}
		return func() int64 { return int64(adjlist.Degree(some, *near)) }
	case m.method == relLookup && m.bindRel && m.edges[0].rels.set == nil:
		return w.countBetween(m)
	case m.method == relScan && m.domain.set == nil && m.edges[0].ends.set == nil && !m.edges[0].bothWays:
		return w.countRels(m)
	default:
		return nil
	}
}

func (w *Worker) countBetween(m *move) func() int64 {
	e, back := m.edges[0], m.edges[1]
	if back.degree < e.degree {
		e, back = back, e
	}
	near, far := &w.IDs[e.near], &w.IDs[back.near]
	return func() (n int64) {
		some, from, to := e.lists, *near, *far
		if degree := adjlist.Degree(some, from); degree > hubDegree && adjlist.Degree(back.lists, to) < degree {
			some, from, to = back.lists, to, from
		}
		for i := range some {
			lo, hi := some[i].Between(from, to)
			n += int64(hi - lo)
		}
		return n
	}
}

func (w *Worker) countRels(m *move) func() int64 {
	spans, rels := m.edges[0].relSpans(), m.edges[0].rels.set
	return func() (n int64) {
		w.eachMorsel(m, spans, func(_ int, lo, hi uint32) bool {
			if rels == nil {
				n += int64(hi - lo)
			} else {
				n += int64(rels.CountRange(lo, hi))
			}
			return true
		})
		return n
	}
}

func (w *Worker) marksOf(v plan.Var) bitset.Set {
	if w.marks[v] == nil {
		w.marks[v] = w.newSet(v)
	}
	return w.marks[v]
}

func (w *Worker) markLeaf(s *step, varying, wanted plan.Vars) func() bool {
	w.prepareLookups(s.moves[0])
	switch m := s.bare(); {
	case m == nil:
		return nil
	case m.alone:
		mark := w.mark(m.inner, varying, wanted)
		return func() bool { mark(); return true }
	case !w.may(Degrees):
		return nil
	case m.method == entityScan:
		marks := w.marksOf(m.to)
		return func() bool { marks.Or(w.members(m.to, m.domain)); return m.domain.size > 0 }
	default:
		return nil
	}
}
