package search

import (
	"slices"

	"striate/internal/store/graph"
)

// batchSize is how many neighbours are fetched for at once.
const batchSize = 32

// prefetcher brings what the next moves will read of a move's neighbours into the processor's cache.
// Loads that do not depend on each other overlap, where one at a time each would wait for memory.
type prefetcher struct {
	*move
	done []graph.Span // the latest positions fetched in each list
	sum  uint32       // keeps the compiler from dropping the loads
}

func (w *Worker) prefetcher(m *move) *prefetcher {
	ofManyTables := func(e *edge) bool { return len(e.tables) > manyTables }
	if slices.ContainsFunc(slices.Concat(m.edges, m.ahead), ofManyTables) {
		return nil
	}
	if len(m.ahead) == 0 || !w.may(Prefetch) {
		return nil
	}
	return &prefetcher{move: m, done: make([]graph.Span, len(m.edges[0].lists), 16+len(m.edges[0].lists))}
}

// fetch starts at a position of a run that ends at hi. Where near ends come in order, it goes on into the next runs.
func (f *prefetcher) fetch(i int, lo, hi uint32) {
	from, rels := &f.edges[0].lists[i], f.edges[0].rels.set
	if f.inOrder {
		hi = uint32(len(from.Neighbours))
	}
	hi = min(hi, lo+batchSize)
	f.done[i] = graph.Span{Lo: lo, Hi: hi}
	var batch [batchSize]graph.Entity
	n, sum := 0, uint32(0)
	for at := lo; at < hi; at++ {
		batch[n] = from.Neighbours[at]
		if rels == nil || rels.Has(from.Rel(at)) {
			n++
		}
	}
	for _, along := range f.ahead {
		for i := range along.lists {
			list := &along.lists[i]
			var starts [batchSize]uint32
			for j, e := range batch[:n] {
				if list.Entities.Has(e) {
					starts[j] = min(list.Near(e), uint32(len(list.Neighbours)-1))
				}
			}
			for _, start := range starts[:n] {
				sum += list.Neighbours[start]
			}
		}
	}
	f.sum += sum
}
