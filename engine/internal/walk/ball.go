package walk

import (
	"math"

	"striate/internal/store/graph"
)

const unreachable = math.MaxInt32

// ball is the entities within some distance of one end of a path. It is kept while that end stays the same.
type ball struct {
	side        Side
	filter      *filter
	transitions []transitions
	labels      []int32 // distance plus one; zero outside the ball
	members     []graph.Entity
	frontier    int // where the outermost level starts in members
	radius      int
	uses        int
	cost        int // of growing by a level; negative until worked out
}

func (b *ball) centreOn(e graph.Entity) {
	if len(b.members) > 0 && b.members[0] == e {
		b.uses++
		return
	}
	b.empty()
	b.members, b.frontier, b.radius, b.uses, b.cost = append(b.members, e), 0, 0, 1, -1
	b.labels[e] = 1
}

func (b *ball) empty() {
	for _, member := range b.members {
		b.labels[member] = 0
	}
	b.members = b.members[:0]
}

func (b *ball) complete() bool { return b.frontier == len(b.members) }

// atLeast returns a lower bound on the distance from the centre.
func (b *ball) atLeast(e graph.Entity) int {
	switch {
	case b.labels[e] != 0:
		return int(b.labels[e]) - 1
	case b.complete():
		return unreachable
	default:
		return b.radius + 1
	}
}

// onward returns the transitions that lead on from a member.
func (b *ball) onward(e graph.Entity) []transition {
	if from := transitionsAt(b.transitions, e); e == b.members[0] || from.passable && b.filter.mayPass(e) {
		return from.all
	}
	return nil
}

func (b *ball) growthCost() int {
	if b.cost < 0 {
		b.cost = 0
		for _, e := range b.members[b.frontier:] {
			onward := b.onward(e)
			for i := range onward {
				lo, hi := onward[i].Run(e)
				b.cost += int(hi - lo)
			}
		}
	}
	return b.cost / b.uses
}

func (b *ball) grow(spend func(int)) {
	level := b.members[b.frontier:]
	b.frontier, b.radius, b.cost = len(b.members), b.radius+1, -1
	label := int32(b.radius + 1)
	for _, e := range level {
		onward := b.onward(e)
		for i := range onward {
			lo, hi := onward[i].Run(e)
			spend(int(hi-lo) + 1)
			for at, far := range onward[i].Neighbours[lo:hi] {
				if b.labels[far] == 0 && b.filter.mayCross(b.side, e, &onward[i], lo+uint32(at)) {
					b.labels[far] = label
					b.members = append(b.members, far)
				}
			}
		}
	}
}

// distance grows the two balls towards each other. It returns the length of the shortest path between their
// centres, counts aside, or unreachable if that is more than most.
func (w *Walker) distance(most int) int {
	near, far := &w.balls[Left], &w.balls[Right]
	if len(far.members) < len(near.members) {
		near, far = far, near
	}
	best := w.meeting(near.members)
	for best == unreachable && near.radius+far.radius < most && !near.complete() && !far.complete() {
		if far.growthCost() < near.growthCost() {
			near, far = far, near
		}
		near.grow(w.spend)
		best = w.meeting(near.members[near.frontier:])
	}
	if best > most {
		return unreachable
	}
	return best
}

// meeting returns the length of the shortest path through any of some entities that both balls hold.
func (w *Walker) meeting(entities []graph.Entity) int {
	best := unreachable
	w.spend(len(entities))
	for _, e := range entities {
		best = min(best, w.through(e))
	}
	return best
}

func (w *Walker) through(e graph.Entity) int {
	left, right := w.balls[Left].labels[e], w.balls[Right].labels[e]
	if left == 0 || right == 0 {
		return unreachable
	}
	if left > 1 && right > 1 && (!transitionsAt(w.balls[Left].transitions, e).passable || !w.filter.mayPass(e)) {
		return unreachable
	}
	return int(left+right) - 2
}

// markShortest marks the entities of one ball that lie on a shortest path, which is that long.
func (w *Walker) markShortest(side Side, length int) {
	near, back := &w.balls[side], w.balls[1-side].transitions
	w.useful.Reset()
	var queue []graph.Entity
	for _, e := range near.members {
		if w.through(e) == length && w.useful.Mark(e) {
			queue = append(queue, e)
		}
	}
	for i := 0; i < len(queue); i++ {
		e := queue[i]
		if near.labels[e] <= 2 {
			continue
		}
		for _, s := range transitionsAt(back, e).all {
			lo, hi := s.Run(e)
			w.spend(int(hi - lo))
			for _, far := range s.Neighbours[lo:hi] {
				if s.passable && near.labels[far] == near.labels[e]-1 && w.useful.Mark(far) {
					queue = append(queue, far)
				}
			}
		}
	}
}

// shortestCycle returns the length of the shortest path from an entity back to itself, counts aside, or unreachable
// if that is more than most. Such a path may not return by the relationship it left by, so the search keeps two ways
// to each entity that differ in their first relationship.
func (w *Walker) shortestCycle(start graph.Entity, most int) int {
	type arrival struct {
		at    graph.Entity
		first graph.Rel
	}
	const both = ^graph.Rel(0)
	if w.firsts == nil {
		w.firsts = make([]graph.Rel, w.entities)
	}
	w.useful.Reset()
	level := []arrival{{start, both}}
	for length := 1; length <= most && len(level) > 0; length++ {
		for _, a := range level {
			all := transitionsAt(w.balls[Left].transitions, a.at).all
			for i := range all {
				s := &all[i]
				for lo, hi := s.Between(a.at, start); lo < hi; lo++ {
					if s.Rel(lo) != a.first && w.filter.mayCross(Left, a.at, s, lo) {
						return length
					}
				}
			}
		}
		if length == most || length == 1 && w.leavesOnlyOnce(start) {
			break
		}
		var next []arrival
		for _, a := range level {
			all := transitionsAt(w.balls[Left].transitions, a.at).all
			for i := range all {
				s := &all[i]
				lo, hi := s.Run(a.at)
				w.spend(int(hi-lo) + 1)
				for at := lo; at < hi && s.passable; at++ {
					far, first := s.Neighbours[at], a.first
					if length == 1 {
						first = s.Rel(at)
					}
					switch {
					case far == start || !w.filter.mayPass(far) || !w.filter.mayCross(Left, a.at, s, at):
					case w.useful.Mark(far):
						w.firsts[far], next = first, append(next, arrival{far, first})
					case w.firsts[far] != first && w.firsts[far] != both:
						w.firsts[far], next = both, append(next, arrival{far, first})
					}
				}
			}
		}
		level = next
	}
	return unreachable
}

// leavesOnlyOnce reports whether a path could not leave an entity by one relationship and return by another.
func (w *Walker) leavesOnlyOnce(e graph.Entity) bool {
	var rels [2][]graph.Rel
	for side := range rels {
		for _, s := range transitionsAt(w.balls[side].transitions, e).all {
			for lo, hi := s.Run(e); s.passable && lo < hi && len(rels[side]) < 2; lo++ {
				rels[side] = append(rels[side], s.Rel(lo))
			}
		}
	}
	out, in := rels[Left], rels[Right]
	return len(out) == 0 || len(in) == 0 || len(out) == 1 && len(in) == 1 && out[0] == in[0]
}
