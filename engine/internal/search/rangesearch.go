package search

import (
	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// rangeSearch is a range join in the hands of one worker.
type rangeSearch struct {
	sortedIndex
	own, known           func() schema.Value
	sought               func() (graph.Range, passing)
	gather               func() bool
	source               *uint32 // what the candidates depend on
	nearID, relID, farID *uint32
	fanned               []schema.Value // beside the index's items, if the range join has a fan
}

func (w *Worker) rangeSearch(m *move, varying plan.Vars) *rangeSearch {
	at, unused := m.rangeJoin.item.factor.Origin(), new([3]uint32)
	s := &rangeSearch{own: w.value(at, m.rangeJoin.own), known: w.cachedValue(at, m.rangeJoin.known)}
	s.source, s.nearID, s.relID, s.farID = &unused[0], &unused[1], &unused[2], &w.IDs[m.to]
	if m.method != entityScan {
		s.nearID, s.relID = &w.IDs[m.edges[0].near], &w.IDs[m.edges[0].link.Rel]
	}
	if m.method == expansion {
		s.source = s.nearID
	}
	s.sought = w.soughtRange(m.rangeJoin, s.known)
	s.account = w.Account(at)
	s.gather = w.candidates(m, varying, func() bool {
		if value := s.own(); !value.IsNull() {
			s.items = budget.Append(s.account, s.items, candidate{value, *s.nearID, *s.relID, *s.farID})
			if m.rangeJoin.fan != nil {
				s.fanned = budget.Append(s.account, s.fanned, w.values[m.rangeJoin.fan.binds[0]])
			}
			if !isWhole(value.Kind()) {
				s.contents.Add(s.account, budget.Contents(value))
			}
		}
		return true
	})
	return s
}

// candidates compiles the loop of a move with a range join, before that has been applied.
func (w *Worker) candidates(m *move, varying plan.Vars, next func() bool) func() bool {
	if m.rangeJoin.fan != nil {
		next = w.fan(m.rangeJoin.fan, w.meter(m), next)
	}
	return w.loop(m, varying, next)
}

func (s *rangeSearch) build() {
	s.items, s.fanned = s.items[:0], s.fanned[:0]
	s.contents.Reset()
	s.gather()
	s.sort()
}

// soughtRange compiles the range that a range join looks for. An interval that is written out is never built.
func (w *Worker) soughtRange(p *rangeJoin, known func() schema.Value) func() (graph.Range, passing) {
	if open, isWritten := p.known.Function.Brackets(); isWritten && p.op == operator.In {
		ends := w.terms(p.item.factor.Origin(), p.known.Args)
		return func() (graph.Range, passing) {
			low, high := ends[0](), ends[1]()
			if low.IsNull() || high.IsNull() {
				return graph.Range{}, nothing
			} else if compare(high, low) < 0 {
				low, high = high, low
			}
			return graph.Range{Low: low, High: high, Open: open}, oneRange
		}
	}
	return func() (graph.Range, passing) {
		if value := known(); value.IsNull() {
			return graph.Range{}, nothing
		} else if r, simple := rangeOf(p.op, value); simple {
			return r, oneRange
		}
		return graph.Range{}, anything
	}
}

func (w *Worker) joinByRange(m *move, varying plan.Vars, next func() bool) func() bool {
	s, meter, written := w.rangeSearch(m, varying), w.meter(m), w.comparer(m.rangeJoin.Comparison)
	holds := written
	if m.rangeJoin.own != m.rangeJoin.Left {
		holds = func(own, known schema.Value) bool { return written(known, own) }
	}
	var known schema.Value
	unsorted := w.candidates(m, varying, func() bool { return !holds(s.own(), known) || next() })
	// Sorting starts at the second call with one source, or at the first if the source before had several.
	last, calls, ready, eager := Unbound, 0, false, false
	return func() bool {
		if *s.source != last {
			last, calls, ready, eager = *s.source, 0, false, calls > 1
		}
		calls++
		if calls == 1 && !eager {
			known = s.known()
			return unsorted()
		}
		if !ready {
			s.build()
			ready = true
		}
		lo, hi, exact := s.lookup(s.sought())
		meter.spend(hi - lo)
		if !exact {
			known = s.known()
		}
		for i := lo; i < hi; i++ {
			if c := s.at(i); exact || holds(c.value, known) {
				if fan := m.rangeJoin.fan; fan != nil {
					w.IDs[fan.binds[0]], w.values[fan.binds[0]] = 0, s.fanned[s.order[i]]
				}
				*s.nearID, *s.relID, *s.farID = c.near, c.rel, c.far
				if !next() {
					return false
				}
			}
		}
		return true
	}
}

// mostFound compiles a number of candidates that a move with a range join does not exceed.
func (w *Worker) mostFound(m *move, varying plan.Vars) func() int64 {
	s, last := w.rangeSearch(m, varying), Unbound
	return func() int64 {
		if *s.source != last {
			last = *s.source
			s.build()
		}
		lo, hi, _ := s.lookup(s.sought())
		return int64(hi - lo)
	}
}
