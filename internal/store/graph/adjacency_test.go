package graph_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

// dealt has the same links, a tenth of them at one hub, dealt among some number of types.
func dealt(entities, links, types int) *graph.Graph {
	s := &schema.Schema{EntityTypes: []*schema.EntityType{{Number: 1, Name: "Thing"}}}
	for n := 1; n <= types; n++ {
		s.RelationshipTypes = append(s.RelationshipTypes, &schema.RelationshipType{
			Number: n, Name: fmt.Sprint("link", n), Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}},
		})
	}
	b, dice := graph.NewBuilder("spread", s), rand.New(rand.NewPCG(1, 1))
	for i := range entities {
		must.Get(b.AddEntity(1, fmt.Sprint(i)))
	}
	end := func() graph.Ref {
		if dice.IntN(10) == 0 {
			return 7
		}
		return dice.Uint32N(uint32(entities))
	}
	for i := range links {
		must.Do(b.AddRel(1+i%types, "", end(), end()))
		b.RelOrigins(1+i%types).Append(graph.Origin{File: "links.csv", Line: i + 2}, 1)
	}
	return must.Get(b.Build())
}

func TestSparseListsHoldEachEntitysNeighbours(t *testing.T) {
	for _, types := range []int{1, 40, 300} {
		g := reopen(t, dealt(500, 600, types))
		for _, table := range g.Tables {
			out, in := map[graph.Entity][]graph.Entity{}, map[graph.Entity][]graph.Entity{}
			for r := table.Rels.Lo; r < table.Rels.Hi; r++ {
				from, to := g.Ends(r)
				out[from], in[to] = append(out[from], to), append(in[to], from)
			}
			lists := map[*graph.Adjacency]map[graph.Entity][]graph.Entity{&table.Out: out, &table.In: in}
			for list, want := range lists {
				greatest := 0
				for e := range graph.Entity(g.EntityCount()) {
					lo, hi := list.Run(e)
					if got := list.Neighbours[lo:hi]; !slices.Equal(got, want[e]) {
						t.Fatalf("%d types: entity %d has the neighbours %v, not %v", types, e, got, want[e])
					}
					greatest = max(greatest, len(want[e]))
				}
				if got := table.GreatestDegree(list == &table.In); got != greatest {
					t.Fatalf("%d types: the greatest degree is %d, not %d", types, got, greatest)
				}
			}
		}
	}
}

func TestASnapshotDoesNotGrowAsEntitiesTimesTypes(t *testing.T) {
	few, many := len(snapshotBytes(dealt(50_000, 50_000, 2))), len(snapshotBytes(dealt(50_000, 50_000, 500)))
	if many > few*3/2 {
		t.Errorf("the same links take %d bytes in 2 types and %d in 500", few, many)
	}
}
