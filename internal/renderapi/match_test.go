package renderapi

import (
	"maps"
	"testing"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/testkit/ask"
	"striate/schema"
)

func TestAMatchNamesItsEntitiesAndSumsUpManyValues(t *testing.T) {
	answer := ask.Graph(t, demo.Graph(), "(A:Dragon) O <-owns- (B:Person) all({1: height} | {2: deathDate} | "+
		"{3: gender})")
	var heights []schema.Value
	for n := range int64(5) {
		heights = append(heights, schema.NewInt(n+1))
	}
	dragon := engine.Entity{Ref: engine.Ref{Type: demo.Dragon, ID: "1237"}, Name: "Rimefang"}
	match := MatchOf(answer, &engine.Row{
		Entities: []engine.Entity{dragon, {}}, Values: [][]schema.Value{heights, {{}}, nil},
	})
	names, values := map[string]string{"A": "Rimefang"}, map[int]string{1: "1, 2, 3, 2 more", 2: "null"}
	if !maps.Equal(match.Names, names) || !maps.Equal(match.Values, values) {
		t.Errorf("got %+v", match)
	}
}
