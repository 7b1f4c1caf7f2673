package builder_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"striate/builder/internal/edit"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/schema"
)

func TestEveryConformancePatternIsRebuiltByOfferedMoves(t *testing.T) {
	for _, file := range sharedFiles(t, "patterns") {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".json"), func(t *testing.T) {
			t.Parallel()
			target, err := notation.ReadJSON(read(t, file))
			if err != nil {
				t.Fatal(err)
			}
			var answers map[string]json.RawMessage
			if err := json.Unmarshal(read(t, testkit.Shared(t, "conformance", "answers", filepath.Base(file))),
				&answers); err != nil {
				t.Fatal(err)
			}
			graphs := slices.Sorted(maps.Keys(answers))
			r := rebuild(newUser(t, conformanceGraph(t, graphs[0])), target)
			// The first and the last are the densest and the sparsest.
			for _, name := range slices.Compact([]string{graphs[0], graphs[len(graphs)-1]}) {
				r.answersAlike(conformanceGraph(t, name), target)
			}
		})
	}
}

func sharedFiles(t *testing.T, folder string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(testkit.Shared(t, "conformance", folder), "*.json"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no patterns: %v", err)
	}
	return files
}

func read(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// answersAlike compares the built pattern with the target: the entities of each tag, the links, the rows and the
// aggregates.
func (r *rebuilder) answersAlike(g *graph.Graph, target *ast.Pattern) {
	r.Helper()
	want, got := r.answer(g, target, nil), r.answer(g, r.pattern, r.names)
	if !slices.Equal(want, got) {
		r.Errorf("on %s, %s\ngives %q\nwant  %q", g.Name, r, got, want)
	}
}

func (r *rebuilder) answer(g *graph.Graph, p *ast.Pattern, names map[edit.Name]edit.Name) []string {
	r.Helper()
	ok := func(err error) {
		if err != nil {
			r.Fatal(err)
		}
	}
	original := func(name string) string {
		for from, to := range names {
			if string(to) == name {
				return string(from)
			}
		}
		return name
	}
	checked := pattern.Check(pattern.Pattern(ast.Seal(p)), g.Schema)
	options := engine.Options{Now: time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)}
	answer, err := builtin.FromGraph(g).Match(r.Context(), checked, options)
	ok(err)
	facts := []string{fmt.Sprint(ask.Count(r, answer, engine.Assignments), " rows")}
	for _, row := range ask.Rows(r, answer, engine.View{Listing: engine.Relationships, Whole: true}) {
		facts = append(facts, fmt.Sprint("link ", row.Links[0][0][0].Key))
	}
	for _, row := range ask.Rows(r, answer, engine.View{Listing: engine.Entities}) {
		for _, tag := range row.Tags[0] {
			facts = append(facts, fmt.Sprint(original(tag), row.Entities[0].Ref))
		}
	}
	for _, e := range p.Elements {
		if e.Kind.IsAggregator() && !e.Kind.IsRank() && slices.Contains(answer.Reported().Values, e.ValueTag) {
			var values []string
			ok(answer.Calculated(r.Context(), e.ValueTag, func(_ []engine.Owner, v schema.Value) bool {
				values = append(values, valuetext.Show(check.Of(checked).Values[e.ValueTag].Type, v))
				return true
			}))
			facts = append(facts, fmt.Sprint(original(fmt.Sprintf("{%d}", e.ValueTag)),
				slices.Sorted(slices.Values(values))))
		}
	}
	slices.Sort(facts)
	return facts
}

func TestEveryExampleIsRebuiltByOfferedMoves(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(testkit.Root(t), "examples", "*.json"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			target, err := notation.ReadJSON(read(t, file))
			if err != nil {
				t.Fatal(err)
			}
			rebuild(opening(t, "", 0), target).answersAlike(demoGraph(), target)
		})
	}
}
