package query_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/load"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/query"
)

const people = "id,name,age\np1,Ada,30\np2,Bram,30\np3,Cleo,41\n"

// town writes a folder of tables: three people, of whom the first calls the other two.
func town(t *testing.T, personTable string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{"Person.csv": personTable, "calls.csv": "source,target\np1,p2\np1,p3\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func open(t *testing.T, path string) *query.Graph {
	t.Helper()
	g, warnings, err := query.Open(t.Context(), path)
	if err != nil || warnings != nil {
		t.Fatal(err, warnings)
	}
	t.Cleanup(func() { g.Close() })
	return g
}

func v1(text string) []byte { return pattern.Pattern(ast.Seal(notation.Must(text))).JSON() }

func rowsOf(t *testing.T, answer *query.Answer, size int) (rows []query.Row) {
	t.Helper()
	for page, err := range answer.Pages(t.Context(), size) {
		if err != nil || len(page) == 0 || len(page) > size {
			t.Fatalf("a page of %d rows, %v", len(page), err)
		}
		rows = append(rows, page...)
	}
	return rows
}

func lastError(ctx context.Context, answer *query.Answer, size int) (err error) {
	for _, err = range answer.Pages(ctx, size) {
		continue
	}
	return err
}

func TestPagesOfAnySizeHoldTheWholeAnswer(t *testing.T) {
	g := open(t, town(t, people))
	ada, bram, cleo := query.Cell{Text: "Ada", EntityType: "Person", EntityID: "p1"},
		query.Cell{Text: "Bram", EntityType: "Person", EntityID: "p2"},
		query.Cell{Text: "Cleo", EntityType: "Person", EntityID: "p3"}
	for text, want := range map[string][]query.Row{
		"(A:Person) {1: age > 99}":         nil,
		"(A:Person) {1: age > 40}":         {{"A": cleo, "{1}": {Text: "41"}}},
		"(A:Person) O -calls-> (B:Person)": {{"A": ada, "B": bram}, {"A": ada, "B": cleo}, {"A": bram}, {"A": cleo}},
		"start[A1{2} per ${1} of A] (~A:Person) {1: age}": {
			{"per {1}": {Text: "30"}, "{2}": {Text: "2"}}, {"per {1}": {Text: "41"}, "{2}": {Text: "1"}}},
	} {
		answer := must.Get(g.Match(t.Context(), v1(text)))
		if count := must.Get(answer.Count(t.Context())); count != int64(len(want)) {
			t.Errorf("%s: counted %d, want %d", text, count, len(want))
		}
		for size := 1; size <= len(want)+1; size++ {
			if got := rowsOf(t, answer, size); !reflect.DeepEqual(got, want) {
				t.Errorf("%s in pages of %d: got %v, want %v", text, size, got, want)
			}
		}
	}
}

func TestASavedPatternAsksTheSameQuestionOfReorderedColumns(t *testing.T) {
	before, _, err := load.Open(t.Context(), []string{town(t, people)}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	older := pattern.Pattern(ast.Seal(notation.Must("(A:Person) {1: age > 40}")))
	saved := pattern.Check(older, before.Schema).Encode("", "")
	after := open(t, town(t, "id,name,floor,age\np1,Ada,50,30\np2,Bram,50,30\np3,Cleo,2,41\n"))
	if rows := rowsOf(t, must.Get(after.Match(t.Context(), saved)), 9); len(rows) != 1 || rows[0]["A"].Text != "Cleo" {
		t.Errorf("got %v, want Cleo", rows)
	}
}

func TestCheckTellsFaultsFromWarnings(t *testing.T) {
	g := query.Demo()
	warnings, err := g.Check([]byte(strings.Replace(herds, `"expLatent"`, `"expLatnet"`, 1)))
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "expLatnet") {
		t.Errorf("got %q, %v", warnings, err)
	}
	misspelt := strings.Replace(herds, "Horse", "Hrose", 1)
	for faulty, want := range map[string]string{misspelt: "element 3", "{": "line 1"} {
		_, checked := g.Check([]byte(faulty))
		_, matched := g.Match(t.Context(), []byte(faulty))
		if !strings.Contains(fmt.Sprint(checked), want) || fmt.Sprint(matched) != fmt.Sprint(checked) {
			t.Errorf("got %v and %v, want %s", checked, matched, want)
		}
	}
}

func TestOpenSaysWhatItLeftOutOrCouldNotRead(t *testing.T) {
	dir := town(t, people)
	if _, warnings, err := query.Open(t.Context(), town(t, people+"Total,,101\n")); err != nil || len(warnings) != 1 {
		t.Errorf("a table with a row of totals: %q, %v", warnings, err)
	}
	_, _, err := query.Open(t.Context(), filepath.Join(dir, "absent.csv"))
	if !strings.Contains(fmt.Sprint(err), "absent.csv") {
		t.Errorf("a missing file: %v", err)
	}
}

func TestPagingThatCannotGoOnEndsInAnError(t *testing.T) {
	answer := must.Get(query.Demo().Match(t.Context(), []byte(herds)))
	if lastError(t.Context(), answer, 0) == nil {
		t.Error("pages of no rows were accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := lastError(ctx, answer, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancel: %v", err)
	}
}

func TestRowsOutliveTheirSnapshotAndLaterCallsFail(t *testing.T) {
	data, _, err := load.Open(t.Context(), []string{town(t, people)}, load.Options{})
	path := filepath.Join(t.TempDir(), "town.striate")
	if err != nil || data.Save(path) != nil {
		t.Fatal("cannot make the snapshot", err)
	}
	g := open(t, path)
	answer := must.Get(g.Match(t.Context(), v1("(A:Person) {1: name}")))
	var rows []query.Row
	var last error
	for page, err := range answer.Pages(t.Context(), 1) {
		rows, last = append(rows, page...), err
		g.Close()
	}
	if got := fmt.Sprint(rows, last); got != "[map[A:{Ada Person p1} {1}:{Ada  }]] the graph is closed" {
		t.Errorf("got %s", got)
	}
	if _, err := answer.Count(t.Context()); err == nil {
		t.Error("a closed graph was counted")
	}
}
