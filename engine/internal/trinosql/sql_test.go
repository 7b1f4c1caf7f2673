package trinosql_test

import (
	"errors"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"striate/engine"
	"striate/engine/internal/trinosql"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
	"striate/pattern"
)

var update = flag.Bool("update", false, "rewrite the printed queries")

func checked(t *testing.T, s engine.Source, p *ast.Pattern) pattern.Checked {
	t.Helper()
	return engine.Check(t.Context(), s, pattern.Pattern(ast.Seal(p)))
}

func sqlOf(t *testing.T, s engine.Source, p *ast.Pattern, l engine.Listing, count bool) (string, error) {
	t.Helper()
	return builtin.SQL(t.Context(), s, checked(t, s, p), l, count, engine.Options{})
}

func denseVillage(seed uint64) engine.Source {
	return builtin.FromGraph(village.Graph(random.Dense(nil, seed).Graph()))
}

// Each file of the archive is a pattern on one line, and then the query that counts its matches.
func TestQueriesPrintAsTheyDid(t *testing.T) {
	const path = "testdata/queries.txtar"
	archive, source := must.Get(txtar.ParseFile(path)), denseVillage(1)
	for i, file := range archive.Files {
		text, _, _ := strings.Cut(string(file.Data), "\n")
		query, err := sqlOf(t, source, notation.Must(text), engine.Matches, true)
		got := text + "\n\n" + query + "\n\n"
		if err != nil || got != string(file.Data) && !*update {
			t.Errorf("%s: got %v\n%s\nwant\n%s", file.Name, err, got, file.Data)
		}
		archive.Files[i].Data = []byte(got)
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

var refused = []struct{ pattern, reason string }{
	{"(A:Person) all({1: name} | {2: name ≍ ${1}})", "a regular expression that is not a constant"},
	{"(A:Person) {1: duration(name) > days(1)}", "a duration from text"},
	{"(A:Person) {1: location(name) not null}", "a location from text"},
	{"(A:Person) {1: dist(point(age, age), location('POLYGON((0 0, 1 0, 1 1, 0 0))')) < 5}", "may be an area"},
	{"(A:Person) {1: point(age, age) ⊆ location('POLYGON((170 0, -170 0, -170 9, 170 0))')}", "180th meridian"},
}

func TestWhatCannotBeLoweredIsRefusedWithItsElement(t *testing.T) {
	source := denseVillage(1)
	for _, c := range refused {
		_, err := sqlOf(t, source, notation.Must(c.pattern), engine.Matches, false)
		refusal, ok := errors.AsType[*trinosql.Refusal](err)
		if !ok || refusal.Element == 0 || !strings.Contains(refusal.Reason, c.reason) {
			t.Errorf("%s: got %v", c.pattern, err)
		}
	}
}

// isTooLarge reports whether an error is the one refusal that random patterns can draw.
func isTooLarge(err error) bool {
	_, isRefusal := errors.AsType[*trinosql.Refusal](err)
	return isRefusal && strings.Contains(err.Error(), "times in one query")
}

func TestEveryElementIsLowered(t *testing.T) {
	source := denseVillage(1)
	for seed := range patternCount(150) {
		p := random.New(uint64(seed)).Pattern
		_, err := sqlOf(t, source, p, engine.Listing(seed%int(engine.Totals)), false)
		if err != nil && !isTooLarge(err) {
			t.Errorf("seed %d, %s: %v", seed, notation.Format(p), err)
		}
	}
}
