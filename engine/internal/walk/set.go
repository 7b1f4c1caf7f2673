package walk

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// IsPlain reports whether a path has no table, and counts nothing but its length.
func IsPlain(path *plan.Path) bool {
	return len(path.Table) == 0 && !slices.ContainsFunc(slices.Concat(path.Rels, path.Inner), isCounted)
}

func isCounted(item plan.PathItem) bool { return item.Count != nil && !forbids(item.Count) }

// FromAny returns the far ends of the paths from any of some entities, by one breadth-first search from them all.
// It returns nil unless the shortest way is always allowed. The host must accept just those entities, and stop at
// the first that it is given.
func (w *Walker) FromAny(side Side, starts bitset.Set) (ends bitset.Set) {
	most, plain := w.begin()
	if !plain || w.filter != nil {
		return nil
	}
	ends, inner, left := bitset.New(w.entities), bitset.New(w.entities), bitset.New(w.entities)
	level := slices.Clone(starts)
	for length := 1; length <= most && level.Count() > 0; length++ {
		left.Or(level)
		for _, from := range w.balls[side].transitions {
			for i := range from.all {
				reached := ends
				if from.all[i].passable {
					reached = inner
				}
				w.spread(&from.all[i], level, reached)
			}
		}
		copy(level, inner)
		level.AndNot(left)
		w.spend(len(level) / 8)
	}
	ends.Or(inner)
	if !w.crossesBothWays(side) {
		return ends
	}
	// A search may have come back to where it started by the relationship that it left by, which no path does.
	for e := range starts.All() {
		if ends.Has(e) && w.From(1-side, e) {
			ends.Remove(e)
		}
	}
	return ends
}

// spread adds the neighbours of some entities to a set. It finds many runs before it reads any, so that the waits
// for memory overlap.
func (w *Walker) spread(s *transition, level, reached bitset.Set) {
	var entities, los, his [256]graph.Entity
	for next := s.Entities.Lo; next < s.Entities.Hi; {
		var n int
		n, next = level.Fill(entities[:], next, s.Entities.Hi)
		for i, e := range entities[:n] {
			los[i], his[i] = s.Run(e)
		}
		work := n
		for i, lo := range los[:n] {
			if lo < his[i] {
				reached.Add(s.Neighbours[lo])
			}
			work += int(his[i] - lo)
		}
		for i, lo := range los[:n] {
			for _, far := range s.Neighbours[lo:his[i]] {
				reached.Add(far)
			}
		}
		w.spend(work)
	}
}

func (w *Walker) crossesBothWays(side Side) bool {
	crossed := map[*graph.Table]bool{}
	for _, from := range w.balls[side].transitions {
		for _, s := range from.all {
			if s.Table == nil || crossed[s.Table] {
				return true
			}
			crossed[s.Table] = true
		}
	}
	return false
}
