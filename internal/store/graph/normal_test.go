package graph_test

import (
	"testing"

	"striate/internal/store/graph"
	"striate/schema"
)

func TestTextsThatDifferOnlyInNormalFormAreOneValue(t *testing.T) {
	name := schema.Property{Number: 1, Name: "name", Type: schema.StringType}
	person := &schema.EntityType{Number: 1, Name: "Person", Properties: []schema.Property{name}}
	b := graph.NewBuilder("names", &schema.Schema{EntityTypes: []*schema.EntityType{person}})
	for id, text := range map[string]string{"1": "Zo\u00eb", "2": "Zoe\u0308"} {
		if _, err := b.AddEntity(1, id, schema.NewString(text)); err != nil {
			t.Fatal(err)
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if found := g.EntityColumn(1, "name").Frequent("", 5); len(found) != 1 || found[0].Count != 2 {
		t.Errorf("got %d values", len(found))
	}
}
