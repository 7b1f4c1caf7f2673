package walk

import (
	"slices"

	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// dfs is a depth-first search for simple paths.
type dfs struct {
	*Walker
	side       Side
	goal       graph.Entity // graph.NoEntity where any accepted end will do
	most       int
	yield      func(far graph.Entity) bool
	onlyUseful bool // keep to what markShortest marked, or to the goal's ball
	cut        bool // whether a longer path might have been found

	stops   []graph.Entity // the start, then the far end of each relationship
	rels    []graph.Rel
	hops    []hop // beside rels
	visited bitset.Set
	counted []int // the limits that have been counted up along the path
}

// hop is a position in a transition, and the end of the run that it lies in.
type hop struct {
	*transition
	at, end uint32
}

func (t *dfs) search(w *Walker, side Side, start, goal graph.Entity, most int, yield func(graph.Entity) bool) bool {
	t.Walker, t.side, t.goal, t.most, t.yield, t.cut = w, side, goal, most, yield, false
	t.stops, t.rels, t.hops = append(t.stops[:0], start), t.rels[:0], t.hops[:0]
	return most < 1 || t.extend(start, 0)
}

// extend tries each relationship from the path's last entity. covered is how many relationships, from the start on,
// path patterns have covered.
func (t *dfs) extend(here graph.Entity, covered int) bool {
	all, last := transitionsAt(t.balls[t.side].transitions, here).all, len(t.rels)+1 == t.most
	for i := range all {
		s := &all[i]
		lo, hi := s.Run(here)
		if t.goal != graph.NoEntity && (last || !s.passable) {
			t.cut = t.cut || last && s.passable && hi > lo
			lo, hi = s.Between(here, t.goal)
		}
		t.spend(int(hi-lo) + 1)
		taken := graph.NoEntity
		for at := lo; at < hi; at++ {
			far := s.Neighbours[at]
			if t.merges && far == taken {
				continue
			}
			ends := far == t.goal || t.goal == graph.NoEntity && t.host.Accepts(far)
			leads := !last && s.passable && far != t.goal && far != t.stops[0] && t.promising(far) &&
				t.filter.mayPass(far)
			repeats := t.visited.Has(far) || far == s.Skipped(here) || len(t.rels) == 1 && s.Rel(at) == t.rels[0]
			if !ends && !leads || repeats {
				continue
			}
			taken = far
			if !t.take(hop{s, at, hi}, ends, leads, covered) {
				return false
			}
		}
	}
	return true
}

// promising reports whether the goal may still be reached from the next entity.
func (t *dfs) promising(next graph.Entity) bool {
	if t.goal == graph.NoEntity {
		return true
	}
	goal, left := &t.balls[1-t.side], t.most-len(t.rels)-1
	if t.onlyUseful && goal.labels[next] == 0 {
		return t.useful.Has(next) && t.balls[t.side].atLeast(next) == len(t.rels)+1
	}
	away := goal.atLeast(next)
	t.cut = t.cut || away > left && away != unreachable
	return away <= left
}

func (t *dfs) take(h hop, ends, leads bool, covered int) bool {
	far, undo, more := h.Neighbours[h.at], len(t.counted), true
	t.stops, t.rels, t.hops = append(t.stops, far), append(t.rels, h.Rel(h.at)), append(t.hops, h)
	counters := h.counters
	if len(t.rels) == 1 && far == t.stops[0] && !t.passAlone(counters) {
		counters = h.turned
	}
	fits := t.count(counters...)
	if fits && len(t.rows) > 0 {
		covered, fits = t.countSteps(covered)
	}
	if fits && ends && t.complete(covered) {
		more = t.yield(far)
	}
	if fits && leads && more && t.count(h.farCounters...) && t.countInner(far) {
		t.visited.Add(far)
		more = t.extend(far, covered)
		t.visited.Remove(far)
	}
	for _, i := range t.counted[undo:] {
		t.limits[i].count--
	}
	t.stops, t.rels, t.counted = t.stops[:len(t.rels)], t.rels[:len(t.rels)-1], t.counted[:undo]
	t.hops = t.hops[:len(t.rels)]
	return more
}

// passAlone reports whether a path of one relationship that counts towards some limits passes those on relationships.
func (t *dfs) passAlone(counters []int) bool {
	for i := range t.path.Rels {
		n := 0
		if slices.Contains(counters, i) {
			n = 1
		}
		if !t.limits[i].passes(n) {
			return false
		}
	}
	return true
}

// count counts some limits up, and reports whether they can all still pass.
func (t *dfs) count(limits ...int) bool {
	for _, i := range limits {
		t.limits[i].count++
		t.counted = append(t.counted, i)
		if t.limits[i].count > t.limits[i].most {
			return false
		}
	}
	return true
}

func (t *dfs) complete(covered int) bool {
	for i := range t.limits {
		if t.counts && !t.limits[i].passes(t.limits[i].count) {
			return false
		}
	}
	return (t.path.Other || covered == len(t.rels)) && t.length.passes(len(t.rels))
}

func (t *dfs) rowLimit(row int) int { return len(t.limits) - len(t.rows) + row }

// countSteps counts the places of path patterns that end with the path's last relationship.
func (t *dfs) countSteps(covered int) (nowCovered int, fits bool) {
	end := len(t.rels)
	for start := max(end-t.reach, 0); start < end; start++ {
		from, to, rels := t.stops[start], t.stops[end], t.leftToRight(&t.stretch, t.rels[start:])
		if t.side == Right {
			from, to = to, from
		}
		for row := range t.rows {
			if !t.matches(row, from, to, rels) {
				continue
			}
			if !t.count(t.rowLimit(row)) {
				return covered, false
			}
			if start <= covered {
				covered = end
			}
		}
	}
	return covered, t.path.Other || covered == end || end-covered < t.reach
}

func (t *dfs) countInner(e graph.Entity) bool {
	for row := range t.rows {
		if t.matches(row, e, e, nil) && !t.count(t.rowLimit(row)) {
			return false
		}
	}
	return true
}

func (t *dfs) matches(row int, from, to graph.Entity, rels []graph.Rel) bool {
	for _, p := range t.rows[row] {
		if p.Matches(from, to, rels) {
			return true
		}
	}
	return false
}
