package load_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/datatype"
	"striate/internal/lang/valuetext"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/schema"
)

// inFolderWith runs the test in a new folder that holds the files.
func inFolderWith(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func mustOpen(t *testing.T, options load.Options, sources ...string) *graph.Graph {
	t.Helper()
	g, _, err := load.Open(t.Context(), sources, options)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// describe writes out a graph's schema and contents.
func describe(g *graph.Graph) string {
	var out strings.Builder
	heading := func(name string, properties []schema.Property) {
		var parts []string
		for _, p := range properties {
			kind := p.Type.String()
			if p.Type.Kind == schema.Categorical {
				kind = fmt.Sprint("categorical", datatype.CategoryNames(p.Type))
			}
			parts = append(parts, strings.TrimSpace(p.Name+": "+kind+" "+p.Units))
		}
		fmt.Fprintf(&out, "%s {%s}\n", name, strings.Join(parts, ", "))
	}
	row := func(name string, properties []schema.Property, value func(string) schema.Value) {
		for _, p := range properties {
			name += " | " + strings.ReplaceAll(valuetext.Spell(p.Type, value(p.Name)), "\n", `\n`)
		}
		fmt.Fprintf(&out, "  %s\n", strings.TrimSpace(name))
	}
	for _, t := range g.Schema.EntityTypes {
		heading(t.Name, t.Properties)
		span := g.Entities(t.Number)
		for e := span.Lo; e < span.Hi; e++ {
			value := func(name string) schema.Value { return g.EntityColumn(t.Number, name).Value(e - span.Lo) }
			row(g.EntityID(e), t.Properties, value)
		}
	}
	end := func(e graph.Entity) string {
		if g.EntityType(e) == schema.NullEntity {
			return "Null"
		}
		return g.Schema.Entity(g.EntityType(e)).Name + " " + g.EntityID(e)
	}
	for _, t := range g.Schema.RelationshipTypes {
		arrow := map[bool]string{true: " -> ", false: " -- "}[t.Directional]
		heading(t.Name+strings.TrimRight(arrow, " "), t.Properties)
		span := g.Rels(t.Number)
		for r := span.Lo; r < span.Hi; r++ {
			from, to := g.Ends(r)
			value := func(name string) schema.Value { return g.RelColumn(t.Number, name).Value(r - span.Lo) }
			row(end(from)+arrow+end(to), t.Properties, value)
		}
	}
	return out.String()
}

func sameText(t *testing.T, got, want string) {
	t.Helper()
	if got == want {
		return
	}
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i, line := range gotLines {
		if i >= len(wantLines) || line != wantLines[i] {
			wanted := slices.Clip(wantLines[min(i, len(wantLines)):min(i+3, len(wantLines))])
			t.Fatalf("line %d differs\n got: %q\nwant: %q", i+1, gotLines[i:min(i+3, len(gotLines))], wanted)
		}
	}
	t.Fatalf("it ends before %q", wantLines[len(gotLines):])
}

// describeOrigins writes where the first and the last of each type were read, and what rows disagree about.
func describeOrigins(g *graph.Graph) string {
	var out strings.Builder
	write := func(name string, span graph.Span, originOf func(uint32) (graph.Origin, bool)) {
		if span.Len() > 0 {
			first, _ := originOf(span.Lo)
			last, _ := originOf(span.Hi - 1)
			fmt.Fprintf(&out, "%s: %s ... %s\n", name, first, last)
		}
	}
	for _, t := range g.Schema.EntityTypes {
		write(t.Name, g.Entities(t.Number), g.EntityOrigin)
	}
	for _, t := range g.Schema.RelationshipTypes {
		write(t.Name, g.Rels(t.Number), g.RelOrigin)
		if t.Mutual != nil {
			fmt.Fprintf(&out, "%s is mutual: %t\n", t.Name, *t.Mutual)
		}
	}
	for _, d := range g.Disagreements {
		fmt.Fprintf(&out, "%+v\n", d)
	}
	return filepath.ToSlash(out.String())
}
