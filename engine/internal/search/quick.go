package search

import (
	"slices"

	"striate/engine/internal/lanes"
	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
)

// The last move of a search does most of the work, so it has loops of its own that call nothing.

// last returns a step's move if that and its tests are all there is to the step.
func (s *step) last() *move {
	if m := s.moves[0]; len(s.moves) == 1 && len(s.parts)+len(m.checks)+len(m.pins)+len(m.order) == 0 && m.dedupe == nil && m.probe == nil {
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

// byDegree reports whether an expansion yields once for each position of its lanes.
func (m *move) byDegree() bool {
	a := m.arms[0]
	return m.domain.set == nil && a.rels.set == nil && (m.bindRel || !a.overlaps) &&
		!slices.ContainsFunc(a.lanes, func(l lanes.Lane) bool { return l.SkipLoops || l.Table.Parallel && !m.bindRel })
}

// unlike returns the entities that a move's tests set its own apart from, if that is all that they do.
func (m *move) unlike() (others plan.Vars, ok bool) {
	for _, test := range m.tests {
		pair, isPair := test.cond().(*plan.Pair)
		if !isPair || pair.Op != plan.Differ || pair.A == pair.B || !test.uses.Has(m.to) {
			return nil, false
		}
		others = others.With(test.uses.Without(m.to)...)
	}
	return others, len(others) > 0
}

// countUnlike compiles the count of a step that is an expansion but for some entities, or returns nil.
func (w *Worker) countUnlike(s *step) func() int64 {
	m := s.moves[0]
	others, ok := m.unlike()
	if !ok || s.last() == nil || m.way != expanding || !m.byDegree() {
		return nil
	}
	some, near, meter := m.arms[0].lanes, &w.IDs[m.arms[0].near], w.meter(m)
	return func() (n int64) {
		meter.spend(1)
		for i := range some {
			lo, hi := some[i].Run(*near)
			n += int64(hi - lo)
			for j, v := range others {
				if far := w.IDs[v]; !slices.ContainsFunc(others[:j], func(earlier plan.Var) bool { return w.IDs[earlier] == far }) {
					n -= int64(some[i].Occurrences(lo, hi, far))
				}
			}
		}
		return n
	}
}

func (w *Worker) quickCount(s *step, varying plan.Vars) func() int64 {
	switch m := s.bare(); {
	case m == nil:
		return w.countUnlike(s)
	case m.alone:
		matches := w.count(m.inner, varying)
		return func() int64 { return max(matches(), 1) }
	case m.way == scanning && w.root != m:
		return func() int64 { return int64(m.domain.size) }
	case m.way == expanding && m.byDegree():
		some, near := m.arms[0].lanes, &w.IDs[m.arms[0].near]
		if len(some) == 1 {
			lane := &some[0]
			return func() int64 { lo, hi := lane.Run(*near); return int64(hi - lo) }
		}
		return func() int64 { return int64(lanes.Degree(some, *near)) }
	case m.way == joining && m.bindRel && m.arms[0].rels.set == nil:
		return w.countBetween(m)
	case m.way == expanding && (m.bindRel || !m.arms[0].overlaps) && m.domain.few() == nil:
		return w.countNeighbours(m)
	case m.way == listing && m.domain.set == nil && m.arms[0].ends.set == nil && !m.arms[0].bothWays:
		return w.countRels(m)
	default:
		return nil
	}
}

func (w *Worker) countNeighbours(m *move) func() int64 {
	a, meter := m.arms[0], w.meter(m)
	nearID, rels, fars := &w.IDs[a.near], a.rels.set, m.domain.set
	return func() (n int64) {
		for i := range a.lanes {
			lane := &a.lanes[i]
			lo, hi := lane.Run(*nearID)
			meter.spend(int(hi - lo))
			skipped, last := lane.Skipped(*nearID), Unbound
			for at, far := range lane.Neighbours[lo:hi] {
				if far != last && far != skipped && (fars == nil || fars.Has(far)) && (rels == nil || rels.Has(lane.Rel(lo+uint32(at)))) {
					if n++; !m.bindRel {
						last = far
					}
				}
			}
		}
		return n
	}
}

func (w *Worker) countBetween(m *move) func() int64 {
	a, b := m.arms[0], m.arms[1]
	if b.degree < a.degree {
		a, b = b, a
	}
	near, far := &w.IDs[a.near], &w.IDs[b.near]
	return func() (n int64) {
		some, from, to := a.lanes, *near, *far
		if degree := lanes.Degree(some, from); degree > hubDegree && lanes.Degree(b.lanes, to) < degree {
			some, from, to = b.lanes, to, from
		}
		for i := range some {
			lo, hi := some[i].Between(from, to)
			n += int64(hi - lo)
		}
		return n
	}
}

func (w *Worker) countRels(m *move) func() int64 {
	spans, rels := m.arms[0].relSpans(), m.arms[0].rels.set
	return func() (n int64) {
		w.eachShare(m, spans, func(_ int, lo, hi uint32) bool {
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

func (w *Worker) quickMark(s *step, varying, wanted plan.Vars) func() bool {
	switch m := s.bare(); {
	case m == nil:
		return nil
	case m.alone:
		mark := w.mark(m.inner, varying, wanted)
		return func() bool { mark(); return true }
	case m.way == scanning:
		marks := w.marksOf(m.to)
		return func() bool { marks.Or(w.members(m.to, m.domain)); return m.domain.size > 0 }
	case m.way == listing && m.domain.set == nil && m.arms[0].ends.set == nil:
		return w.markRels(m, wanted)
	case m.way == expanding && m.domain.few() == nil:
		return w.markNeighbours(m, wanted)
	default:
		return nil
	}
}

func (w *Worker) markNeighbours(m *move, wanted plan.Vars) func() bool {
	a, meter := m.arms[0], w.meter(m)
	nearID, rels, fars := &w.IDs[a.near], a.rels.set, m.domain.set
	farMarks, relMarks := w.marksIfWanted(m.to, wanted), w.marksIfWanted(a.link.Rel, wanted)
	return func() (found bool) {
		for i := range a.lanes {
			lane := &a.lanes[i]
			lo, hi := lane.Run(*nearID)
			meter.spend(int(hi - lo))
			for at, far := range lane.Neighbours[lo:hi] {
				if fars != nil && !fars.Has(far) || rels != nil && !rels.Has(lane.Rel(lo+uint32(at))) {
					continue
				}
				if found = true; farMarks != nil {
					farMarks.Add(far)
				}
				if relMarks != nil {
					relMarks.Add(lane.Rel(lo + uint32(at)))
				}
			}
		}
		return found
	}
}

func (w *Worker) marksIfWanted(v plan.Var, wanted plan.Vars) bitset.Set {
	if wanted.Has(v) {
		return w.marksOf(v)
	}
	return nil
}

func (w *Worker) markRels(m *move, wanted plan.Vars) func() bool {
	a, meter := m.arms[0], w.meter(m)
	nearMarks, relMarks, farMarks := w.marksIfWanted(a.near, wanted), w.marksIfWanted(a.link.Rel, wanted), w.marksIfWanted(m.to, wanted)
	var batch []uint32
	return func() (found bool) {
		w.eachShare(m, a.relSpans(), func(i int, lo, hi uint32) bool {
			nears, fars := a.lanes[i].Ends()
			for first := a.lanes[i].Table.Rels.Lo; lo < hi; lo += min(pollEvery, hi-lo) {
				batch = a.rels.appendMembers(batch[:0], lo, lo+min(pollEvery, hi-lo))
				found = found || len(batch) > 0
				meter.spend(len(batch))
				addEach(nearMarks, nears, batch, first)
				addEach(farMarks, fars, batch, first)
				for at := 0; relMarks != nil && at < len(batch); at++ {
					relMarks.Add(batch[at])
				}
			}
			return true
		})
		return found
	}
}

func addEach(marks bitset.Set, ends, rels []uint32, first uint32) {
	for at := 0; marks != nil && at < len(rels); at++ {
		marks.Add(ends[rels[at]-first])
	}
}
