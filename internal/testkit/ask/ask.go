// Package ask matches patterns and reads whole answers through the seam, for tests. Any error fails the test.
package ask

import (
	"slices"
	"testing"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
	"striate/pattern"
)

// Graph matches a pattern in the tests' notation on the embedded source.
func Graph(t testing.TB, g *graph.Graph, text string) engine.Answer {
	t.Helper()
	return Source(t, builtin.FromGraph(g), notation.Must(text))
}

// Source matches a pattern.
func Source(t testing.TB, source engine.Source, p *ast.Pattern) engine.Answer {
	t.Helper()
	checked := engine.Check(t.Context(), source, pattern.Pattern(ast.Seal(p)))
	answer, err := source.Match(t.Context(), checked, engine.Options{})
	if err != nil {
		t.Fatalf("%s: %v", notation.Format(p), err)
	}
	return answer
}

// Count returns the number of rows in a listing.
func Count(t testing.TB, answer engine.Answer, listing engine.Listing) int64 {
	t.Helper()
	n, err := sheet.Count(t.Context(), answer, listing)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// Rows returns all the rows of a view.
func Rows(t testing.TB, answer engine.Answer, view engine.View) (rows []engine.Row) {
	t.Helper()
	_, err := sheet.Each(t.Context(), answer, view, 0, func(row *engine.Row) error {
		rows = append(rows, *row)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// Tagged returns the entities that a reported tag takes.
func Tagged(t testing.TB, answer engine.Answer, tag string) (entities []engine.Entity) {
	t.Helper()
	if !slices.Contains(answer.Reported().Tags, tag) {
		t.Fatalf("%s is not reported", tag)
	}
	for _, row := range Rows(t, answer, engine.View{Listing: engine.Entities}) {
		if slices.Contains(row.Tags[0], tag) {
			entities = append(entities, row.Entities[0])
		}
	}
	return entities
}
