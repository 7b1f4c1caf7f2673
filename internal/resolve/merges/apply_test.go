package merges_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/lang/valuetext"
	"striate/internal/load"
	"striate/internal/load/builtin"
	"striate/internal/resolve/merges"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/notation"
)

func people(t *testing.T) *graph.Graph {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	for name, text := range map[string]string{
		"t.csv": "id,name,born,town\na,Ann Lee,,Hull\nb,Anne Lee,1980-02-03,Hull\nc,Cy " +
			"Roe,,York\nd,A. Lee,1980-03-02,\n",
		"paid.csv": "from,to,amount\na,c,1\nb,c,2\nb,c,2\nd,a,4\nc,d,8\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	g, _, err := load.Open(t.Context(), []string{"t.csv", "paid.csv"}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func apply(t *testing.T, source engine.Source, said string) engine.Source {
	t.Helper()
	merged, err := merges.Apply(t.Context(), source, decide(said))
	if err != nil {
		t.Fatal(err)
	}
	return merged
}

func profile(t *testing.T, source engine.Source, id string) string {
	t.Helper()
	of := source.Catalog().Schema.EntityNamed("t")
	found, err := source.Describe(t.Context(), []engine.Ref{{Type: of.Number, ID: id}})
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{found[0].ID}
	for i, v := range found[0].Properties {
		if p := of.Properties[i]; !v.IsNull() {
			lines = append(lines, p.Name+" "+valuetext.Spell(p.Type, v))
		}
	}
	return strings.Join(lines, "\n")
}

const wholeAnn = `a
name Ann Lee
born 1980-02-03
town Hull
merged ids ["a", "b", "d"]
merged from ["t.csv, line 2", "t.csv, line 3", "t.csv, line 5"]
other name ["A. Lee", "Anne Lee"]
other born ["1980-03-02"]`

func TestAMergedEntityKeepsEveryLinkValueAndSource(t *testing.T) {
	merged := apply(t, builtin.FromGraph(people(t)), "d=b b=a")
	if got := profile(t, merged, "d"); got != wholeAnn {
		t.Errorf("got\n%s", got)
	}
	var links []string
	answer := ask.Source(t, merged, notation.Must("(A:t) -paid-> (B:t)"))
	for _, row := range ask.Rows(t, answer, engine.View{Listing: engine.Relationships, Whole: true}) {
		l := row.Links[0][0][0]
		links = append(links, fmt.Sprint(l.From.ID, l.To.ID, l.Properties[0].Whole(), l.Origin[len(l.Origin)-2:]))
	}
	if got, want := strings.Join(links, ", "), "aa4 5, ac1 2, ac2 3, ac2 4, ca8 6"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAMergedGraphIsTheSameFromAnyFolder(t *testing.T) {
	near := people(t)
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	far, err := engine.Open(t.Context(), filepath.Join(dir, "t.csv"), filepath.Join(dir, "paid.csv"))
	if err != nil {
		t.Fatal(err)
	}
	a, _ := apply(t, builtin.FromGraph(near), "a=b").Checksum(t.Context())
	if b, err := apply(t, far, "a=b").Checksum(t.Context()); a != b || err != nil {
		t.Errorf("the checksums are %s and %s (%v)", a, b, err)
	}
}

func TestAMergeSurvivesASnapshotAndAnotherMerge(t *testing.T) {
	g, _, err := load.Merge(t.Context(), people(t), decide("b=d"))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "g.striate")
	if err := g.Save(path); err != nil {
		t.Fatal(err)
	}
	source, err := engine.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	merged := apply(t, source, "b=d d=a")
	if err := source.Close(); err != nil {
		t.Fatal(err)
	}
	got := profile(t, merged, "d")
	for _, want := range []string{`"t.csv, line 5"`, `other name ["A. Lee", "Anne Lee"]`, "name Ann Lee", `"d"`} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestAPatternThatNamesAMergedIDIsNotSilentlyEmptied(t *testing.T) {
	merged := apply(t, builtin.FromGraph(people(t)), "a=b")
	for text, want := range map[string]string{
		`(A:t#b "Anne Lee") -paid-> (B:t)`: `1 [element 1: the id "b" was merged into "Ann Lee" (id ` +
			`"a"), which this now`,
		`(A:t) {1: id() ∈ {'b', 'c'}}`:    `1 [element 2: the id "b" was merged into "Ann Lee" (id "a"), so id() no`,
		`(A:t) {1: name = 'Anne Lee'}`:    `0 [element 2: A's name is only the first that the data gave`,
		`(A:t#a "Ann Lee") -paid-> (B:t)`: `1 []`,
	} {
		answer := ask.Source(t, merged, notation.Must(text))
		got := fmt.Sprint(ask.Count(t, answer, engine.Matches), answer.Pattern().Warnings())
		if got = strings.ReplaceAll(got, "warning: ", ""); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestWhatCannotBeMergedIsReported(t *testing.T) {
	warnings := strings.Join(apply(t, builtin.FromGraph(people(t)), "a=b b=d a/d c=z").Catalog().Warnings, "\n")
	for _, want := range []string{`"b" and "d" are not merged, since that would join "a" and "d"`,
		`"z", which the graph`} {
		if !strings.Contains(warnings, want) {
			t.Errorf("no %s in %s", want, warnings)
		}
	}
}
