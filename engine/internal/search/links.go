package search

import (
	"striate/engine/internal/adjlist"
	"striate/internal/store/graph"
)

// scanRels compiles a loop over a link's relationships.
func (w *Worker) scanRels(m *move, next func() bool) func() bool {
	e, meter := m.edges[0], w.meter(m)
	nearID, relID, farID := &w.IDs[e.near], &w.IDs[e.link.Rel], &w.IDs[m.to]
	spans := e.relSpans()
	visit := func(i int, lo, hi uint32) bool {
		list, rels, nears, fars := &e.tables[i], e.rels.set, e.ends.set, m.domain.set
		from, to := list.Ends()
		for r := lo; r < hi; r++ {
			if rels != nil && !rels.Has(r) {
				r = rels.Next(r, hi)
				if r == hi {
					break
				}
			}
			near, far := from[r-spans[i].Lo], to[r-spans[i].Lo]
			meter.spend(1)
			if !nears.Admits(near) || !fars.Admits(far) || far == list.Skipped(near) {
				continue
			}
			*nearID, *relID, *farID = near, r, far
			if !next() {
				return false
			}
		}
		return true
	}
	return func() bool { return w.eachMorsel(m, spans, visit) }
}

func (e *edge) relSpans() (spans []graph.Span) {
	for _, list := range e.tables {
		spans = append(spans, list.Table.Rels)
	}
	return spans
}

// expand compiles a loop over the neighbours along an edge: once for each relationship if the move binds it,
// and else once each.
func (w *Worker) expand(m *move, next func() bool) func() bool {
	e, meter := m.edges[0], w.meter(m)
	nearID, relID, farID := &w.IDs[e.near], &w.IDs[e.link.Rel], &w.IDs[m.to]
	rels, fars, bindRel, cut := e.rels.set, m.domain.set, m.bindRel, len(m.pins)+len(m.order) > 0
	few := m.domain.few()
	if !w.may(SeekNeighbours) {
		few = nil
	}
	return func() bool {
		near := *nearID
		for i := range e.lists {
			list := &e.lists[i]
			lo, hi := list.Run(near)
			if lo < hi && cut {
				lo, hi = list.Within(near, w.window(m))
			}
			if lo >= hi {
				continue
			}
			seeks := few != nil && len(few) < int(hi-lo)/4
			if seeks {
				meter.spend(len(few))
			} else {
				meter.spend(int(hi - lo))
			}
			skipped, last := list.Skipped(near), Unbound
			for at := lo; at < hi; at++ {
				if seeks {
					at = list.SeekAny(at, hi, few)
					if at == hi {
						break
					}
				}
				far := list.Neighbours[at]
				if far == last || far == skipped || !fars.Admits(far) || rels != nil && !rels.Has(list.Rel(at)) {
					continue
				}
				if bindRel {
					*relID = list.Rel(at)
				} else {
					last = far
					if e.overlaps && e.joinedWithin(e.lists[:i], near, far) {
						continue
					}
				}
				*farID = far
				if !next() {
					return false
				}
			}
		}
		return true
	}
}

// joinedWithin reports whether one of the edge's relationships, in some of its lists, joins two entities.
func (e *edge) joinedWithin(some []adjlist.List, near, far graph.Entity) bool {
	for i := range some {
		for lo, hi := some[i].Between(near, far); lo < hi; lo++ {
			if e.rels.set == nil || e.rels.set.Has(some[i].Rel(lo)) {
				return true
			}
		}
	}
	return false
}
