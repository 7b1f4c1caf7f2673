package walk

import "striate/internal/store/graph"

// From yields the paths that have an entity at one end. It returns false if it was told to stop.
func (w *Walker) From(side Side, start graph.Entity) bool {
	most, plain := w.begin()
	if !w.path.Shortest && (!plain || !w.host.BreadthFirst) {
		w.ends.Reset()
		return w.dfs.search(w, side, start, graph.NoEntity, most, w.yieldOpen)
	}
	others := func() bool { return w.shortestFrom(side, start, most, plain) }
	if plain && w.host.BreadthFirst {
		others = func() bool { return w.reachFrom(side, start, most) }
	}
	return others() && (!w.host.Accepts(start) || w.between([2]graph.Entity{start, start}, start, most, plain))
}

// shortestFrom yields the shortest paths to each other entity, the nearest first.
func (w *Walker) shortestFrom(side Side, start graph.Entity, most int, plain bool) bool {
	b := w.centre(side, start)
	for i := 1; ; i++ {
		if i == len(b.members) && b.radius < most && !b.complete() {
			b.grow(w.spend)
		}
		if i == len(b.members) || b.atLeast(b.members[i]) > most {
			return true
		}
		var ends [2]graph.Entity
		far := b.members[i]
		ends[side], ends[1-side] = start, far
		w.spend(1)
		if w.host.Accepts(far) && !w.between(ends, far, most, plain) {
			return false
		}
	}
}

// reachFrom yields each other entity within some distance as soon as it is met, since one is often enough.
func (w *Walker) reachFrom(side Side, start graph.Entity, most int) bool {
	w.ends.Reset()
	w.ends.Mark(start)
	w.queue = append(w.queue[:0], start)
	for next, length := 0, 1; length <= most && next < len(w.queue); length++ {
		for levelEnd := len(w.queue); next < levelEnd; next++ {
			all := transitionsAt(w.balls[side].transitions, w.queue[next]).all
			for i := range all {
				if !w.reachAlong(side, &all[i], w.queue[next]) {
					return false
				}
			}
		}
	}
	return true
}

func (w *Walker) reachAlong(side Side, s *transition, near graph.Entity) bool {
	lo, hi := s.Run(near)
	w.spend(int(hi-lo) + 1)
	for at, far := range s.Neighbours[lo:hi] {
		if w.ends.Has(far) || !w.filter.mayCross(side, near, s, lo+uint32(at)) {
			continue
		}
		w.ends.Mark(far)
		if s.passable && w.filter.mayPass(far) {
			w.queue = append(w.queue, far)
		}
		if w.host.Accepts(far) && !w.host.Yield(far, nil) {
			return false
		}
	}
	return true
}

func (w *Walker) yieldOpen(far graph.Entity) bool {
	if w.host.EndsOnly {
		return !w.ends.Mark(far) || w.host.Yield(far, nil)
	}
	return w.host.Yield(far, w.found())
}
