package search

import (
	"striate/internal/engine/keys"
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
		from, to := lane.Table.Sources, lane.Table.Out.Neighbours
		if !lane.Along {
			from, to = to, from
		}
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

// expand compiles a loop over the neighbours along an arm: once for each relationship if the move binds it,
// and else once each.
func (w *Worker) expand(m *move, a *arm, next func() bool) func() bool {
	nearID, relID, farID, meter := &w.IDs[a.near], &w.IDs[a.link.Rel], &w.IDs[m.to], w.meter(m)
	rels, fars := a.rels.set, m.domain.set
	return func() bool {
		near, pin := *nearID, w.pin(m)
		for i := range a.lanes {
			lane := &a.lanes[i]
			lo, hi := lane.Run(near)
			if pin != Unbound {
				lo, hi = lane.Between(near, pin)
			}
			meter.spend(int(hi - lo))
			skipped, last := lane.Skipped(near), Unbound
			for at, far := range lane.Neighbours[lo:hi] {
				if far == last || far == skipped || fars != nil && !fars.Has(far) || rels != nil && !rels.Has(lane.Rel(lo+uint32(at))) {
					continue
				}
				if m.bindRel {
					*relID = lane.Rel(lo + uint32(at))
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

// prober tells whether an arm joins two entities. When it is asked about one near end often enough,
// it marks that end's neighbours and answers from the marks.
type prober struct {
	*arm
	entities int
	near     graph.Entity
	patience int // probes left before marking pays
	marks    *keys.Marks
	marked   bool
}

func (w *Worker) prober(a *arm) *prober {
	w.Hold(a.link.Element, int64(w.graph.EntityCount()/4))
	return &prober{arm: a, entities: w.graph.EntityCount(), near: Unbound}
}

// expect readies the prober for some probes from one entity, and reports whether it has its neighbours marked.
func (p *prober) expect(near graph.Entity, probes int) bool {
	if near != p.near {
		p.near, p.marked, p.patience = near, false, 2+lanes.Degree(p.lanes, near)/8
	}
	if p.patience -= probes; p.patience < 0 && !p.marked {
		p.markNeighbours()
	}
	return p.marked
}

func (p *prober) markNeighbours() {
	if p.marks == nil {
		p.marks = keys.NewMarks(p.entities)
	}
	p.marks.Reset()
	p.marked = true
	for i := range p.lanes {
		lane := &p.lanes[i]
		for lo, hi := lane.Run(p.near); lo < hi; lo++ {
			if p.rels.set == nil || p.rels.set.Has(lane.Rel(lo)) {
				p.marks.Mark(lane.Neighbours[lo])
			}
		}
	}
}

func (p *prober) joins(far graph.Entity) bool {
	if p.marked {
		return p.marks.Has(far)
	}
	return p.joinedWithin(p.lanes, p.near, far)
}

// meet compiles a loop over the common neighbours of several entities. It runs along one arm and probes the others.
func (w *Worker) meet(m *move, next func() bool) func() bool {
	var probers []*prober
	var drivers []func() bool
	driver, farID := 0, &w.IDs[m.to]
	for _, a := range m.arms {
		probers = append(probers, w.prober(a))
		drivers = append(drivers, w.expand(m, a, func() bool {
			for i, p := range probers {
				if i != driver && !p.joins(*farID) {
					return true
				}
			}
			return next()
		}))
	}
	return func() bool {
		fewest := 0
		for i, p := range probers {
			if degree := lanes.Degree(p.lanes, w.IDs[p.arm.near]); i == 0 || degree < fewest {
				driver, fewest = i, degree
			}
		}
		for i, p := range probers {
			if i != driver {
				p.expect(w.IDs[p.arm.near], fewest)
			}
		}
		return drivers[driver]()
	}
}

// join compiles a loop over the relationships between two bound entities, or one call if only their presence matters.
func (w *Worker) join(m *move, next func() bool) func() bool {
	a, meter := m.arms[0], w.meter(m)
	nearID, farID, relID := &w.IDs[a.near], &w.IDs[m.arms[1].near], &w.IDs[a.link.Rel]
	if !m.bindRel {
		fromNear, fromFar, lastFar := w.prober(a), w.prober(m.arms[1]), Unbound
		return func() bool {
			meter.spend(1)
			p, near, far := fromNear, *nearID, *farID
			if near != p.near && far == lastFar {
				p, near, far = fromFar, far, near
			}
			lastFar = *farID
			p.expect(near, 1)
			return !p.joins(far) || next()
		}
	}
	return func() bool {
		for i := range a.lanes {
			lane := &a.lanes[i]
			lo, hi := lane.Between(*nearID, *farID)
			for meter.spend(int(hi - lo)); lo < hi; lo++ {
				if *relID = lane.Rel(lo); (a.rels.set == nil || a.rels.set.Has(*relID)) && !next() {
					return false
				}
			}
		}
		return true
	}
}
