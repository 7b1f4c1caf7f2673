package search

import (
	"striate/engine/internal/adjlist"
	"striate/engine/internal/keys"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// neighbourSet tells whether an edge joins two entities. When it is asked about one near end often enough,
// it marks that end's neighbours and answers from the marks.
type neighbourSet struct {
	*edge
	entities    int
	at          graph.Entity
	degree      int
	stability   int // positive while the near end tends to stay the same from one call to the next
	lookupsLeft int // lookups left before marking pays
	marks       *keys.Marks
	marked      bool
}

// searchCost is about how many tests of a mark one binary search is worth.
const searchCost = 12

func (w *Worker) neighbourSet(e *edge) *neighbourSet {
	w.Hold(e.link.Element, int64(w.graph.EntityCount()/4))
	return &neighbourSet{edge: e, entities: w.graph.EntityCount(), at: Unbound}
}

func (p *neighbourSet) moveTo(near graph.Entity) {
	const memory = 64
	if near == p.at {
		p.stability = min(p.stability+1, memory)
		return
	}
	p.at, p.marked, p.degree, p.stability = near, false, adjlist.Degree(p.lists, near), max(p.stability-1, -memory)
	p.lookupsLeft = p.degree / 4
}

// expect readies the neighbourSet for some lookups.
func (p *neighbourSet) expect(lookups int) {
	p.lookupsLeft -= lookups
	if p.lookupsLeft < 0 && !p.marked && (p.stability > 0 || lookups > 4) {
		p.markNeighbours()
	}
}

func (p *neighbourSet) markNeighbours() {
	if p.marks == nil {
		p.marks = keys.NewMarks(p.entities)
	}
	p.marks.Reset()
	p.marked = true
	for i := range p.lists {
		list := &p.lists[i]
		for lo, hi := list.Run(p.at); lo < hi; lo++ {
			if p.rels.set == nil || p.rels.set.Has(list.Rel(lo)) {
				p.marks.Mark(list.Neighbours[lo])
			}
		}
	}
}

func (p *neighbourSet) joins(far graph.Entity) bool {
	if p.marked {
		return p.marks.Has(far)
	}
	return p.joinedWithin(p.lists, p.at, far)
}

// meet compiles a loop over the common neighbours of several entities.
// It runs along one edge and looks in the others.
func (w *Worker) intersect(m *move, next func() bool) func() bool {
	var sets []*neighbourSet
	for _, e := range m.edges {
		sets = append(sets, w.neighbourSet(e))
	}
	farID, fars, meter := &w.IDs[m.to], m.domain.set, w.meter(m)
	accepts := func(driver *neighbourSet, list int, at uint32, far graph.Entity) bool {
		for _, p := range sets {
			if p != driver && !p.joins(far) {
				return false
			}
		}
		return fars.Admits(far) && (driver.rels.set == nil || driver.rels.set.Has(driver.lists[list].Rel(at))) &&
			(!driver.overlaps || !driver.joinedWithin(driver.lists[:list], driver.at, far))
	}
	return func() bool {
		driver, filter := w.chooseDriver(sets)
		window := w.window(m)
		for i := range driver.lists {
			list := &driver.lists[i]
			lo, hi := list.Within(driver.at, window)
			meter.spend(int(hi - lo))
			run, last := list.Neighbours[lo:hi], Unbound
			for at := nextIn(run, 0, filter); at < len(run); at = nextIn(run, at+1, filter) {
				far := run[at]
				if far != last && far != list.Skipped(driver.at) && accepts(driver, i, lo+uint32(at), far) {
					*farID, last = far, far
					if !next() {
						return false
					}
				}
			}
		}
		return true
	}
}

// nextIn returns the first position, from one on, whose entity a set holds. A nil set holds all.
func nextIn(run []graph.Entity, from int, set bitset.Set) int {
	for set != nil && from < len(run) && !set.Has(run[from]) {
		from++
	}
	return from
}

// chooseDriver returns the edge that is cheapest to run along, and the marks of another if it has any.
// An edge whose near end stays the same is better looked in, since its marks serve many calls.
func (w *Worker) chooseDriver(sets []*neighbourSet) (driver *neighbourSet, filter bitset.Set) {
	least := 0
	for _, p := range sets {
		p.moveTo(w.IDs[p.near])
		cost := p.degree
		if p.stability > 0 {
			cost *= searchCost
		}
		if driver == nil || cost < least {
			driver, least = p, cost
		}
	}
	for _, p := range sets {
		if p != driver && driver.degree > 0 {
			p.expect(driver.degree)
			if p.marked {
				filter = p.marks.Set
			}
		}
	}
	return driver, filter
}

// join compiles a loop over the relationships between two bound entities, or one call if only their presence matters.
func (w *Worker) join(m *move, next func() bool) func() bool {
	meter, relID := w.meter(m), &w.IDs[m.edges[0].link.Rel]
	ends := [2]*neighbourSet{w.neighbourSet(m.edges[0]), w.neighbourSet(m.edges[1])}
	lastSeen := [2]graph.Entity{Unbound, Unbound}
	after := make([]uint32, len(ends[0].lists), 16+len(ends[0].lists)) // far ends often come in order
	return func() bool {
		meter.spend(1)
		first, second := w.IDs[ends[0].near], w.IDs[ends[1].near]
		p, near, far := ends[0], first, second
		if first != lastSeen[0] && second == lastSeen[1] {
			p, near, far = ends[1], second, first
		}
		stays := first == lastSeen[0] || second == lastSeen[1]
		lastSeen = [2]graph.Entity{first, second}
		if stays && !m.bindRel {
			p.moveTo(near)
			p.expect(1)
			if p.marked && !p.marks.Has(far) {
				return true
			}
		}
		for i := range p.lists {
			list := &p.lists[i]
			lo, hi := list.BetweenAt(after[i], near, far)
			for after[i] = hi; lo < hi; lo++ {
				*relID = list.Rel(lo)
				if p.rels.set != nil && !p.rels.set.Has(*relID) {
					continue
				}
				if more := next(); !more || !m.bindRel {
					return more
				}
			}
		}
		return true
	}
}
