package graph_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

func textProperties(names ...string) (all []schema.Property) {
	for i, name := range names {
		all = append(all, schema.Property{Number: i + 1, Name: name, Type: schema.StringType})
	}
	return all
}

func TestAnEntityIsNamedByItsFormatOrAnObviousPropertyOrItsID(t *testing.T) {
	for _, c := range []struct {
		format, properties []string
		want               string
	}{
		{[]string{"name: %2 %1", "%3"}, []string{"x", "y", "name"}, "two one"},
		{[]string{"%7"}, []string{"code", "Name"}, "two"},
		{nil, []string{"last_name", "age", "First Name"}, "three one"},
		{nil, []string{"x", "y", "z", "name"}, "the id"},
		{nil, []string{"x"}, "the id"},
		{nil, []string{"owner_name", "phoneNo"}, "two"},
	} {
		b := graph.NewBuilder(
			"g",
			&schema.Schema{
				EntityTypes: []*schema.EntityType{
					{Number: 1, Name: "Phone", Properties: textProperties(c.properties...), DisplayFormat: c.format},
				},
			},
		)
		must.Get(b.AddEntity(1, "the id", texts("one", "two", "three")[:min(3, len(c.properties))]...))
		if got := must.Get(b.Build()).EntityName(0); got != c.want {
			t.Errorf("format %q of %q gives %q, want %q", c.format, c.properties, got, c.want)
		}
	}
}

func named(people []string, firms ...string) *graph.Graph {
	name := textProperties("name")
	b := graph.NewBuilder(
		"g",
		&schema.Schema{EntityTypes: []*schema.EntityType{{Number: 1, Properties: name}, {Number: 2, Properties: name}}},
	)
	for i, names := range [][]string{people, firms} {
		for j, name := range names {
			must.Get(b.AddEntity(i+1, fmt.Sprintf("id-%d-%d", i, j), schema.NewString(name)))
		}
	}
	return must.Get(b.Build())
}

func search(g *graph.Graph, query string, eTypes []int, limit int) (names []string) {
	for _, match := range g.SearchNames(query, eTypes, limit) {
		names = append(names, g.EntityName(match.Entity))
	}
	return names
}

func TestSearchRanksWholeNamesThenStartsThenPartsThenScatteredLetters(t *testing.T) {
	g := named(
		[]string{"Aaron Nunn", "Joanna Berg", "Mary Ann Lee", "Annika Holm", "Ann", "Søren Müller", "Иван Петров"},
		"Annex Ltd",
	)
	for _, c := range []struct {
		query  string
		eTypes []int
		want   []string
	}{
		{"ann", nil, []string{"Ann", "Annex Ltd", "Annika Holm", "Mary Ann Lee", "Joanna Berg", "Aaron Nunn"}},
		{" ANN ", []int{2}, []string{"Annex Ltd"}},
		{"lee mary", nil, []string{"Mary Ann Lee"}},
		{"soren muller", nil, []string{"Søren Müller"}},
		{"петр", nil, []string{"Иван Петров"}},
		{"id-0-1", nil, []string{"Joanna Berg"}},
		{"", []int{2}, []string{"Annex Ltd"}},
		{"xyz", nil, nil},
	} {
		if got := search(g, c.query, c.eTypes, 10); !slices.Equal(got, c.want) {
			t.Errorf("%q finds %q, want %q", c.query, got, c.want)
		}
	}
}

func TestALimitKeepsTheStartOfTheWholeRanking(t *testing.T) {
	r := seeded()
	people := make([]string, 70_000)
	for i := range people {
		people[i] = strconv.Itoa(r.IntN(1000)) + " " + strconv.Itoa(r.IntN(100_000))
	}
	g := named(people)
	for _, query := range []string{"12", "77 123", "98765"} {
		if all, got := search(g, query, nil, len(people)), search(g, query, nil, 7); !slices.Equal(got, all[:7]) {
			t.Errorf("%q finds %q, want %q", query, got, all[:7])
		}
	}
}
