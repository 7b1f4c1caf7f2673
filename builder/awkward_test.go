package builder_test

import (
	"slices"
	"testing"

	"striate/internal/store/graph"
	"striate/schema"
)

// awkwardGraph has names and values that look like operators, expressions, tags and moves.
func awkwardGraph(tb testing.TB) *graph.Graph {
	tb.Helper()
	text := func(number int, name string) schema.Property {
		return schema.Property{Number: number, Name: name, Type: schema.StringType}
	}
	b := graph.NewBuilder("awkward", &schema.Schema{
		Name: "awkward",
		EntityTypes: []*schema.EntityType{
			{Number: 1, Name: "Дело", Properties: []schema.Property{
				text(1, "état"), text(2, "phone no."), {Number: 3, Name: "sum in $", Type: schema.IntType},
			}},
			{Number: 2, Name: "空"},
		},
		RelationshipTypes: []*schema.RelationshipType{
			{Number: 1, Name: "leads to", Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}, {From: 1, To: 2}},
				Properties: []schema.Property{text(1, "from")}},
		},
	})
	for i, row := range [][2]string{
		{"Under investigation", "(555) 123-4567"}, {"investigation", "{1}"}, {"not started", "A.B. Smith"},
		{"started", "a<b"},
		{"in progress", "it's \\ \"x\""}, {"unknown", "length(x)"}, {"closed, paid", "top 3"},
	} {
		if _, err := b.AddEntity(1, string(rune('a'+i)), schema.NewString(row[0]), schema.NewString(row[1]),
			schema.NewInt(int64(i))); err != nil {
			tb.Fatal(err)
		}
	}
	g, err := b.Build()
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func TestAValueThatLooksLikeSomethingElseIsStillFound(t *testing.T) {
	g := awkwardGraph(t)
	for keys, want := range map[string][]string{
		"état⏎under investigation": {"a"}, "état⏎not started": {"c"}, "état⏎unknown": {"f"}, "état⏎closed, paid": {"g"},
		"état⏎in progress\nstarted":                                {"d", "e"},
		"état⏎not in started\nunknown\ninvestigation\nin progress": {"a", "c", "g"},
		"état under investigation":                                 {"a"},
		"état != started":                                          {"a", "b", "c", "e", "f", "g"},
		"phone⏎(555) 123-4567":                                     {"a"}, "phone⏎(555": {"a"}, "phone = {1}": {"b"},
		"phone⏎A.B. Smith": {"c"},
		"phone⏎a<b":        {"d"},
		"phone⏎it's":       {"e"}, "phone⏎length(x)": {"f"}, "phone⏎top 3": {"g"}, "phone⏎a<b\n{1}": {"b", "d"},
		"phone contains (5": {"a"},
		"sum⏎>5":            {"g"}, "top 1 sum": {"g"},
	} {
		u := newUser(t, g).keys("дело⏎" + keys)
		if got := u.matches("A"); u.last.Words == "Дело" || !slices.Equal(got, want) {
			t.Errorf("%q builds %s, which matches %q; want %q", keys, u, got, want)
		}
	}
}
