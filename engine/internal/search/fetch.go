package search

import "striate/internal/store/graph"

// batchSize is how many neighbours are fetched for at once.
const batchSize = 32

// fetcher brings what the next moves will read of a move's neighbours into the processor's cache.
// Loads that do not depend on each other overlap, where one at a time each would wait for memory.
type fetcher struct {
	*move
	done []graph.Span // the latest positions fetched in each lane
	sum  uint32       // keeps the compiler from dropping the loads
}

func (w *Worker) fetcher(m *move) *fetcher {
	if len(m.ahead) == 0 {
		return nil
	}
	return &fetcher{move: m, done: make([]graph.Span, len(m.arms[0].lanes), 16+len(m.arms[0].lanes))}
}

// fetch starts at a position of a run that ends at hi. Where near ends come in order, it goes on into the next runs.
func (f *fetcher) fetch(i int, lo, hi uint32) {
	from, rels := &f.arms[0].lanes[i], f.arms[0].rels.set
	if f.inOrder {
		hi = uint32(len(from.Neighbours))
	}
	hi = min(hi, lo+batchSize)
	f.done[i] = graph.Span{Lo: lo, Hi: hi}
	var batch [batchSize]graph.Entity
	n, sum := 0, uint32(0)
	for at := lo; at < hi; at++ {
		if batch[n] = from.Neighbours[at]; rels == nil || rels.Has(from.Rel(at)) {
			n++
		}
	}
	for _, a := range f.ahead {
		for i := range a.lanes {
			lane := &a.lanes[i]
			var starts [batchSize]uint32
			for j, e := range batch[:n] {
				if lane.Entities.Has(e) {
					starts[j] = min(lane.Near(e), uint32(len(lane.Neighbours)-1))
				}
			}
			for _, start := range starts[:n] {
				sum += lane.Neighbours[start]
			}
		}
	}
	f.sum += sum
}
