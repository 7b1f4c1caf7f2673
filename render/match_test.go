package render

import (
	"maps"
	"testing"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/store/graph"
	"striate/schema"
)

func TestAMatchNamesItsEntitiesAndSumsUpManyValues(t *testing.T) {
	g := demo.Graph()
	rimefang, _ := g.Find(demo.Dragon, "1237")
	result := &engine.Result{
		Graph: g, Report: checked("(A:Dragon) O <-owns- (B:Person) all({1: height} | {2: deathDate} | {3: gender})"),
		Tags: []string{"A", "B"}, Values: []int{1, 2, 3},
	}
	heights := []schema.Value{schema.NewInt(1), schema.NewInt(2), schema.NewInt(3), schema.NewInt(4), schema.NewInt(5)}
	match := MatchOf(result, &engine.Item{Entities: []graph.Entity{rimefang, graph.NoEntity}, Values: [][]schema.Value{heights, {{}}, nil}})
	if !maps.Equal(match.Names, map[string]string{"A": "Rimefang"}) || !maps.Equal(match.Values, map[int]string{1: "1, 2, 3, 2 more", 2: "null"}) {
		t.Errorf("got %+v", match)
	}
}
