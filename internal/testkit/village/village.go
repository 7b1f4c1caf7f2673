// Package village is a small schema for tests of the language, and a short way to write graphs of it.
package village

import (
	"fmt"
	"strings"

	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

// The entity types.
const (
	Person = iota + 1
	Horse
	Guild
	Town
)

var (
	color = &schema.Type{Kind: schema.Categorical, Name: "color", Categories: []schema.Category{
		{Val: 1, Display: "black"}, {Val: 2, Display: "white"}, {Val: 3, Display: "grey"},
	}}

	name  = schema.Property{Name: "name", Type: schema.StringType}
	age   = schema.Property{Name: "age", Type: schema.IntType}
	marks = schema.Property{Name: "marks", Type: schema.Of(schema.Set, schema.IntType)}
	n     = schema.Property{Name: "n", Type: schema.IntType}
)

// Schema has Null ends, bidirectional types, types with several pairs, and a property that two types number
// differently.
var Schema = &schema.Schema{
	Name:      "Village",
	DataTypes: []*schema.Type{color},
	EntityTypes: []*schema.EntityType{
		entity(Person, "Person", name, age, marks, schema.Property{Name: "born", Type: schema.DateType}),
		entity(Horse, "Horse", name, schema.Property{Name: "color", Type: color}, age,
			schema.Property{Name: "weight", Type: schema.FloatType, Units: "Kg"}),
		entity(Guild, "Guild", name),
		entity(Town, "Town", name),
	},
	RelationshipTypes: []*schema.RelationshipType{
		relationship(1, "owns", true, [][2]int{{Person, Horse}, {Guild, Horse}}, n,
			schema.Property{Name: "since", Type: schema.DateType}),
		relationship(2, "knows", false, [][2]int{{Person, Person}}, n),
		relationship(3, "likes", true, [][2]int{{Person, Person}, {Horse, Horse}, {Person, Horse}}, n, marks),
		relationship(4, "saw", true, [][2]int{{Person, Horse}, {schema.NullEntity, Horse}, {Person, schema.NullEntity}},
			n),
		relationship(5, "trades", false, [][2]int{{Person, Guild}}, n),
		relationship(6, "child", true, [][2]int{{Person, Person}}),
		relationship(7, "lives", true, [][2]int{{Person, Town}}),
	},
}

func numbered(properties []schema.Property) []schema.Property {
	for i := range properties {
		properties[i].Number, properties[i].Display = i+1, properties[i].Name
	}
	return properties
}

func entity(number int, name string, properties ...schema.Property) *schema.EntityType {
	return &schema.EntityType{
		Number: number, Name: name, Display: name, Properties: numbered(properties), DisplayFormat: []string{"%1"},
	}
}

func relationship(
	number int, name string, directional bool, pairs [][2]int, properties ...schema.Property,
) *schema.RelationshipType {
	t := &schema.RelationshipType{
		Number: number, Name: name, Display: name, Directional: directional, Properties: numbered(properties),
	}
	for _, pair := range pairs {
		t.Pairs = append(t.Pairs, schema.Pair{From: pair[0], To: pair[1]})
	}
	return t
}

// Graph builds a graph from statements with ; between them, and panics at a bad one.
//
//	p1 age=30 marks=[1,2]; p1 owns h1 n=2; _ saw h1
//
// The first letter of an id gives its type: p, h, g or t. An entity with properties comes before its
// relationships; others need no statement. _ is a Null entity. Relationships get the ids r1, r2 and so on.
func Graph(text string) *graph.Graph {
	b := builder{graph.NewBuilder("village", Schema), 0}
	for statement := range strings.SplitSeq(text, ";") {
		switch words := strings.Fields(statement); {
		case len(words) > 2 && !strings.Contains(words[1], "="):
			b.relate(words)
		case len(words) > 0:
			b.entity(words[0], words[1:])
		}
	}
	return must.Get(b.Build())
}

type builder struct {
	*graph.Builder
	rels int
}

func (b *builder) entity(id string, assignments []string) graph.Ref {
	if id == "_" {
		return graph.NullRef
	}
	t := Schema.EntityTypes[strings.IndexByte("phgt", id[0])]
	if ref, found := b.Find(t.Number, id); found && len(assignments) == 0 {
		return ref
	}
	return must.Get(b.AddEntity(t.Number, id, values(t.Properties, assignments)...))
}

func (b *builder) relate(words []string) {
	t, from, to := Schema.RelationshipNamed(words[1]), b.entity(words[0], nil), b.entity(words[2], nil)
	b.rels++
	must.Get(t, b.AddRel(t.Number, fmt.Sprint("r", b.rels), from, to, values(t.Properties, words[3:])...))
}

func values(properties []schema.Property, assignments []string) []schema.Value {
	row := make([]schema.Value, len(properties))
	for _, assignment := range assignments {
		property, text, _ := strings.Cut(assignment, "=")
		i := schema.PropertyNamed(properties, property)
		row[i] = must.Get(valuetext.Parse(properties[i].Type, text))
	}
	return row
}
