package adjlist

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"striate/internal/store/graph"
	"striate/internal/testkit/village"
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
	knows := village.Schema.RelationshipNamed("knows").Number
	for range 500 {
		before, run, far, sought := sorted(5), sorted(60), random.Uint32N(30), slices.Compact(sorted(5))
		lo, hi := uint32(len(before)), uint32(len(before)+len(run))
		b := graph.NewBuilder("run", village.Schema)
		for i := range 30 {
			if _, err := b.AddEntity(village.Person, strconv.Itoa(i)); err != nil {
				t.Fatal(err)
			}
		}
		for near, neighbours := range [][]graph.Entity{before, run, {far}} {
			for _, neighbour := range neighbours {
				if err := b.AddRel(knows, "", graph.Ref(near), neighbour); err != nil {
					t.Fatal(err)
				}
			}
		}
		g, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		list := cross(g, g.Tables[0], true)
		first := func(passes func(graph.Entity) bool) uint32 {
			if i := slices.IndexFunc(run, passes); i >= 0 {
				return lo + uint32(i)
			}
			return hi
		}
		start, end := first(
			func(e graph.Entity) bool { return e >= far },
		), first(
			func(e graph.Entity) bool { return e > far },
		)
		if gotStart, gotEnd := list.BetweenAt(
			random.Uint32N(hi+2),
			1,
			far,
		); gotEnd-gotStart != end-start ||
			start < end && gotStart != start {
			t.Fatalf("%d is at %d..%d of %v, not %d..%d", far, start, end, run, gotStart, gotEnd)
		}
		if got := list.Occurrences(
			lo,
			hi,
			far,
		); got != int(end-start) ||
			list.Occurrences(lo, hi, graph.NoEntity) != 0 {
			t.Fatalf("%d does not occur %d times in %v", far, got, run)
		}
		if got, want := list.SeekAny(
			lo,
			hi,
			sought,
		), first(
			func(e graph.Entity) bool { return slices.Contains(sought, e) },
		); got != want {
			t.Fatalf("the first of %v in %v is at %d, not %d", sought, run, want, got)
		}
	}
}
