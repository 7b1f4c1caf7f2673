package gallery

import (
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/load/builtin"
	"striate/internal/testkit/ask"
	"striate/pattern"
)

// culprits are all the entities that a tag takes in the examples that find the demo graph's stories.
var culprits = map[string]string{
	"owner-of-rimefang":   "A: Corwin Quill",
	"white-herds":         "A: Maren Holloway, Osric Vane, Tamsin Pell",
	"many-guilds":         "A: Corwin Quill",
	"aliases":             "A: Corwin Quill, Niall Wintermere",
	"tyrant":              "A: Rimefang",
	"feud":                "A: Solvarra",
	"horse-ring":          "B: Quicksilver",
	"ghost-witness":       "A: Agnes Wray",
	"anonymous-sightings": "A: Nightjar",
	"near-hollow-peak":    "B: Nightjar",
}

func TestEveryExampleIsValidAndFindsSomething(t *testing.T) {
	g, stories := demo.Graph(), 0
	for _, example := range All() {
		_, name, _ := strings.Cut(strings.TrimSuffix(example.File, ".json"), "-")
		if culprits[name] != "" {
			stories++
		}
		t.Run(name, func(t *testing.T) {
			report := check.Of(engine.Check(t.Context(), builtin.FromGraph(g),
				pattern.Pattern(ast.Seal(example.Pattern))))
			if len(report.Problems) > 0 || example.Notes == "" || example.Pattern.Name == "" {
				t.Fatalf("problems %v, name %q, notes %q", report.Problems, example.Pattern.Name, example.Notes)
			}
			result := ask.Source(t, builtin.FromGraph(g), example.Pattern)
			if empty, err := result.Empty(t.Context()); empty || err != nil {
				t.Error("it finds nothing")
			}
			if tag, want, found := strings.Cut(culprits[name], ": "); found && names(t, result, tag) != want {
				t.Errorf("%s is %s, want %s", tag, names(t, result, tag), want)
			}
		})
	}
	if stories != len(culprits) {
		t.Errorf("only %d of the %d stories have an example", stories, len(culprits))
	}
}

func names(t *testing.T, answer engine.Answer, tag string) string {
	t.Helper()
	var found []string
	for _, entity := range ask.Tagged(t, answer, tag) {
		found = append(found, entity.Name)
	}
	slices.Sort(found)
	return strings.Join(found, ", ")
}

func TestConcreteEntitiesAreNamedAsInTheGraph(t *testing.T) {
	g := demo.Graph()
	for _, example := range All() {
		for _, e := range example.Pattern.Elements {
			if e.Kind != ast.Concrete {
				continue
			}
			if entity, found := g.Find(g.Schema.EntityNamed(e.Type.Name).Number, e.EntityID); !found ||
				g.EntityName(entity) != e.EntityName {
				t.Errorf("%s: %s is not %s", example.File, e.EntityID, e.EntityName)
			}
		}
	}
}

func TestTheExamplesUseEveryKindOfElement(t *testing.T) {
	used := map[ast.Kind]bool{}
	for _, example := range All() {
		for _, e := range example.Pattern.Elements {
			used[e.Kind] = true
		}
	}
	for _, kind := range ast.Kinds {
		if !used[kind] {
			t.Errorf("no example has a %s", kind)
		}
	}
}
