package search

import (
	"striate/engine/internal/keys"
	"striate/engine/internal/lanes"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// prober tells whether an arm joins two entities. When it is asked about one near end often enough,
// it marks that end's neighbours and answers from the marks.
type prober struct {
	*arm
	entities int
	at       graph.Entity
	degree   int
	steady   int // positive while the near end tends to stay the same from one call to the next
	patience int // probes left before marking pays
	marks    *keys.Marks
	marked   bool
}

// searchCost is about how many tests of a mark one binary search is worth.
const searchCost = 12

func (w *Worker) prober(a *arm) *prober {
	w.Hold(a.link.Element, int64(w.graph.EntityCount()/4))
	return &prober{arm: a, entities: w.graph.EntityCount(), at: Unbound}
}

func (p *prober) aim(near graph.Entity) {
	const memory = 64
	if near == p.at {
		p.steady = min(p.steady+1, memory)
		return
	}
	p.at, p.marked, p.degree, p.steady = near, false, lanes.Degree(p.lanes, near), max(p.steady-1, -memory)
	p.patience = p.degree / 4
}

// expect readies the prober for some probes.
func (p *prober) expect(probes int) {
	if p.patience -= probes; p.patience < 0 && !p.marked && (p.steady > 0 || probes > 4) {
		p.markNeighbours()
	}
}

func (p *prober) markNeighbours() {
	if p.marks == nil {
		p.marks = keys.NewMarks(p.entities)
	}
	p.marks.Reset()
	p.marked = true
	for i := range p.lanes {
		lane := &p.lanes[i]
		for lo, hi := lane.Run(p.at); lo < hi; lo++ {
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
	return p.joinedWithin(p.lanes, p.at, far)
}

// meet compiles a loop over the common neighbours of several entities. It runs along one arm and probes the others.
func (w *Worker) meet(m *move, next func() bool) func() bool {
	var probers []*prober
	for _, a := range m.arms {
		probers = append(probers, w.prober(a))
	}
	farID, fars, meter := &w.IDs[m.to], m.domain.set, w.meter(m)
	accepts := func(driver *prober, lane int, at uint32, far graph.Entity) bool {
		for _, p := range probers {
			if p != driver && !p.joins(far) {
				return false
			}
		}
		return (fars == nil || fars.Has(far)) && (driver.rels.set == nil || driver.rels.set.Has(driver.lanes[lane].Rel(at))) &&
			(!driver.overlaps || !driver.joinedWithin(driver.lanes[:lane], driver.at, far))
	}
	return func() bool {
		driver, sieve := w.chooseDriver(probers)
		window := w.window(m)
		for i := range driver.lanes {
			lane := &driver.lanes[i]
			lo, hi := lane.Within(driver.at, window)
			meter.spend(int(hi - lo))
			run, last := lane.Neighbours[lo:hi], Unbound
			for at := sieved(run, 0, sieve); at < len(run); at = sieved(run, at+1, sieve) {
				if far := run[at]; far != last && far != lane.Skipped(driver.at) && accepts(driver, i, lo+uint32(at), far) {
					if *farID, last = far, far; !next() {
						return false
					}
				}
			}
		}
		return true
	}
}

// sieved returns the first position, from one on, whose entity a set holds. A nil set holds all.
func sieved(run []graph.Entity, from int, set bitset.Set) int {
	for set != nil && from < len(run) && !set.Has(run[from]) {
		from++
	}
	return from
}

// chooseDriver returns the arm that is cheapest to run along, and the marks of another if it has any.
// An arm whose near end stays the same is better probed, since its marks serve many calls.
func (w *Worker) chooseDriver(probers []*prober) (driver *prober, sieve bitset.Set) {
	least := 0
	for _, p := range probers {
		p.aim(w.IDs[p.near])
		cost := p.degree
		if p.steady > 0 {
			cost *= searchCost
		}
		if driver == nil || cost < least {
			driver, least = p, cost
		}
	}
	for _, p := range probers {
		if p != driver && driver.degree > 0 {
			if p.expect(driver.degree); p.marked {
				sieve = p.marks.Set
			}
		}
	}
	return driver, sieve
}

// join compiles a loop over the relationships between two bound entities, or one call if only their presence matters.
func (w *Worker) join(m *move, next func() bool) func() bool {
	meter, relID := w.meter(m), &w.IDs[m.arms[0].link.Rel]
	ends := [2]*prober{w.prober(m.arms[0]), w.prober(m.arms[1])}
	lastSeen := [2]graph.Entity{Unbound, Unbound}
	after := make([]uint32, len(ends[0].lanes), 16+len(ends[0].lanes)) // far ends often come in order
	return func() bool {
		meter.spend(1)
		first, second := w.IDs[ends[0].near], w.IDs[ends[1].near]
		p, near, far := ends[0], first, second
		if first != lastSeen[0] && second == lastSeen[1] {
			p, near, far = ends[1], second, first
		}
		stays := first == lastSeen[0] || second == lastSeen[1]
		if lastSeen = [2]graph.Entity{first, second}; stays && !m.bindRel {
			p.aim(near)
			if p.expect(1); p.marked && !p.marks.Has(far) {
				return true
			}
		}
		for i := range p.lanes {
			lane := &p.lanes[i]
			lo, hi := lane.BetweenAt(after[i], near, far)
			for after[i] = hi; lo < hi; lo++ {
				if *relID = lane.Rel(lo); p.rels.set != nil && !p.rels.set.Has(*relID) {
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
