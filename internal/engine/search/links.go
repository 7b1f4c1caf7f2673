package search

import (
	"striate/internal/engine/lanes"
	"striate/internal/graph"
)

// list compiles a loop over a link's relationships.
func (w *Worker) list(m *move, next func() bool) func() bool {
	a, meter := m.arms[0], w.meter(m)
	nearID, relID, farID := &w.IDs[a.near], &w.IDs[a.link.Rel], &w.IDs[m.to]
	spans := a.relSpans()
	visit := func(i int, lo, hi uint32) bool {
		lane, rels, nears, fars := &a.lanes[i], a.rels.set, a.ends.set, m.domain.set
		from, to := lane.Ends()
		for r := lo; r < hi; r++ {
			if rels != nil && !rels.Has(r) {
				if r = rels.Next(r, hi); r == hi {
					break
				}
			}
			near, far := from[r-spans[i].Lo], to[r-spans[i].Lo]
			if meter.spend(1); nears != nil && !nears.Has(near) || fars != nil && !fars.Has(far) || far == lane.Skipped(near) {
				continue
			}
			if *nearID, *relID, *farID = near, r, far; !next() {
				return false
			}
		}
		return true
	}
	return func() bool { return w.eachShare(m, spans, visit) }
}

func (a *arm) relSpans() (spans []graph.Span) {
	for _, lane := range a.lanes {
		spans = append(spans, lane.Table.Rels)
	}
	return spans
}

// batchSize is how many neighbours an expansion fetches for at once. Loads that do not depend on each other
// overlap, where one at a time each would wait for memory.
const batchSize = 32

// expand compiles a loop over the neighbours along an arm: once for each relationship if the move binds it,
// and else once each.
func (w *Worker) expand(m *move, next func() bool) func() bool {
	a, meter := m.arms[0], w.meter(m)
	nearID, relID, farID := &w.IDs[a.near], &w.IDs[a.link.Rel], &w.IDs[m.to]
	rels, fars, bindRel, fetches := a.rels.set, m.domain.set, m.bindRel, len(m.ahead) > 0
	return func() bool {
		near, window := *nearID, w.window(m)
		for i := range a.lanes {
			lane := &a.lanes[i]
			lo, hi := lane.Within(near, window)
			skipped, last, fetched := lane.Skipped(near), Unbound, lo
			for at := lo; at < hi; at++ {
				if at == fetched {
					fetched = min(at+batchSize, hi)
					if meter.spend(int(fetched - at)); fetches && hi-lo > 1 {
						w.fetch(m, lane, at, fetched)
					}
				}
				far := lane.Neighbours[at]
				if far == last || far == skipped || fars != nil && !fars.Has(far) || rels != nil && !rels.Has(lane.Rel(at)) {
					continue
				}
				if bindRel {
					*relID = lane.Rel(at)
				} else if last = far; a.overlaps && a.joinedWithin(a.lanes[:i], near, far) {
					continue
				}
				if *farID = far; !next() {
					return false
				}
			}
		}
		return true
	}
}

// fetch brings the first neighbours of some neighbours into the processor's cache.
func (w *Worker) fetch(m *move, from *lanes.Lane, lo, hi uint32) {
	var batch [batchSize]graph.Entity
	n, rels := 0, m.arms[0].rels.set
	for at := lo; at < hi; at++ {
		if batch[n] = from.Neighbours[at]; rels == nil || rels.Has(from.Rel(at)) {
			n++
		}
	}
	sum := w.fetched
	for _, a := range m.ahead {
		for i := range a.lanes {
			lane := &a.lanes[i]
			last := uint32(len(lane.Neighbours) - 1)
			for _, e := range batch[:n] {
				if lane.Entities.Has(e) {
					sum += lane.Neighbours[min(lane.Offsets[e-lane.Entities.Lo], last)]
				}
			}
		}
	}
	w.fetched = sum
}

// joinedWithin reports whether one of the arm's relationships, in some of its lanes, joins two entities.
func (a *arm) joinedWithin(some []lanes.Lane, near, far graph.Entity) bool {
	for i := range some {
		for lo, hi := some[i].Between(near, far); lo < hi; lo++ {
			if a.rels.set == nil || a.rels.set.Has(some[i].Rel(lo)) {
				return true
			}
		}
	}
	return false
}
