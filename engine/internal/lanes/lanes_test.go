package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"striate/internal/store/graph"
)

func TestSearchesOfARunFindWhatReadingItThroughDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	sorted := func(most int) (entities []graph.Entity) {
		for range random.IntN(most) {
			entities = append(entities, random.Uint32N(30))
		}
		slices.Sort(entities)
		return entities
	}
	for range 2000 {
		before, run, far, sought := sorted(5), sorted(60), random.Uint32N(30), slices.Compact(sorted(5))
		lo, hi := uint32(len(before)), uint32(len(before)+len(run))
		lane := Lane{Far: graph.Span{Hi: 30}, Adjacency: graph.Adjacency{
			Entities: graph.Span{Hi: 3}, Offsets: []uint32{0, lo, hi, hi + 1}, Neighbours: slices.Concat(before, run, []graph.Entity{far}),
		}}
		first := func(passes func(graph.Entity) bool) uint32 {
			if i := slices.IndexFunc(run, passes); i >= 0 {
				return lo + uint32(i)
			}
			return hi
		}
		start, end := first(func(e graph.Entity) bool { return e >= far }), first(func(e graph.Entity) bool { return e > far })
		if gotStart, gotEnd := lane.BetweenAt(random.Uint32N(hi+2), 1, far); gotStart != start || gotEnd != end {
			t.Fatalf("%d is at %d..%d of %v, not %d..%d", far, start, end, run, gotStart, gotEnd)
		}
		if got := lane.Occurrences(lo, hi, far); got != int(end-start) || lane.Occurrences(lo, hi, graph.NoEntity) != 0 {
			t.Fatalf("%d does not occur %d times in %v", far, got, run)
		}
		if got, want := lane.SeekAny(lo, hi, sought), first(func(e graph.Entity) bool { return slices.Contains(sought, e) }); got != want {
			t.Fatalf("the first of %v in %v is at %d, not %d", sought, run, want, got)
		}
	}
}
