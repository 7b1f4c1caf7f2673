package search

import (
	"striate/engine/internal/lanes"
	"striate/internal/store/graph"
)

// list compiles a loop over a link's relationships.
func (w *Worker) list(m *move, next func() bool) func() bool {
	a, meter := m.arms[0], w.meter(m)
	nearID, relID, farID := &w.IDs[a.near], &w.IDs[a.link.Rel], &w.IDs[m.to]
	spans, fetcher := a.relSpans(), w.fetcher(m)
	visit := func(i int, lo, hi uint32) bool {
		lane, rels, nears, fars := &a.lanes[i], a.rels.set, a.ends.set, m.domain.set
		from, to := lane.Ends()
		for r := lo; r < hi; r++ {
			if rels != nil && !rels.Has(r) {
				if r = rels.Next(r, hi); r == hi {
					break
				}
			}
			if at := r - spans[i].Lo; fetcher != nil && lane.Along && !fetcher.done[i].Has(at) {
				fetcher.fetch(i, at, hi-spans[i].Lo)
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

// expand compiles a loop over the neighbours along an arm: once for each relationship if the move binds it,
// and else once each.
func (w *Worker) expand(m *move, next func() bool) func() bool {
	a, meter := m.arms[0], w.meter(m)
	nearID, relID, farID := &w.IDs[a.near], &w.IDs[a.link.Rel], &w.IDs[m.to]
	rels, fars, bindRel, cut := a.rels.set, m.domain.set, m.bindRel, len(m.pins)+len(m.order) > 0
	fetcher, few, pairs := w.fetcher(m), m.domain.few(), w.keptPairs(m)
	return func() bool {
		near := *nearID
		if pairs != nil && near != Unbound {
			few = pairs.appendSeconds(few[:0], near)
		}
		for i := range a.lanes {
			lane := &a.lanes[i]
			lo, hi := lane.Run(near)
			if lo < hi && cut {
				lo, hi = lane.Within(near, w.window(m))
			}
			if lo >= hi {
				continue
			}
			leaps := (few != nil || pairs != nil) && len(few) < int(hi-lo)/4
			if leaps {
				meter.spend(len(few))
			} else {
				meter.spend(int(hi - lo))
			}
			skipped, last := lane.Skipped(near), Unbound
			for at := lo; at < hi; at++ {
				if leaps {
					if at = lane.SeekAny(at, hi, few); at == hi {
						break
					}
				}
				if fetcher != nil && !fetcher.done[i].Has(at) {
					fetcher.fetch(i, at, hi)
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
