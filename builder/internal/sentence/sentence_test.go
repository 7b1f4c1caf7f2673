package sentence_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/demo"
	"striate/internal/load/builtin"
	"striate/pattern"
)

// world is a small graph with the cases that are asked of it.
type world struct {
	source engine.Source
	cases  []string
}

// openWorld reads an archive whose comment is its cases and whose files are its graph. One with no files is the demo.
func openWorld(tb testing.TB, path string) world {
	tb.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	var w world
	for line := range strings.Lines(string(archive.Comment)) {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' {
			w.cases = append(w.cases, line)
		}
	}
	if len(archive.Files) == 0 {
		w.source = builtin.FromGraph(demo.Graph())
		return w
	}
	folder := tb.TempDir()
	for _, file := range archive.Files {
		if err := os.WriteFile(filepath.Join(folder, file.Name), file.Data, 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	w.source, err = engine.Open(tb.Context(), folder)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = w.source.Close() })
	return w
}

func worlds(tb testing.TB) []string {
	tb.Helper()
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		tb.Fatal("no test data", err)
	}
	return paths
}

// A case is lines with ⏎ between them, and then "=>" with the ids of the entities that take the tag A,
// "==" with the totals in rising order, or "!!" with words that the refusal must hold.
func TestSentencesFindWhatTheyAskFor(t *testing.T) {
	for _, path := range worlds(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			w := openWorld(t, path)
			b := builderapi.Of(builder.New(w.source))
			for _, c := range w.cases {
				typed, reason, refused := strings.Cut(c, " !! ")
				typed, want, _ := strings.Cut(typed, " =>")
				typed, wantTotals, isOfTotals := strings.Cut(typed, " == ")
				built, err := b.Type(t.Context(), strings.Split(typed, " ⏎ ")...)
				switch {
				case refused && (err == nil || !strings.Contains(err.Error(), reason)):
					t.Errorf("%s\n\tgot %v, want a refusal with %q", typed, err, reason)
				case !refused && err != nil:
					t.Errorf("%v", err)
				case isOfTotals:
					if got := totals(t, w.source, built.Checked); got != "["+wantTotals+"]" {
						t.Errorf("%s\n\tgot %s, want %s", typed, got, wantTotals)
					}
				case !refused:
					got := asked(t, w.source, built.Checked)
					if !slices.Equal(got, slices.Sorted(strings.FieldsSeq(want))) {
						t.Errorf("%s\n\tgot %v, want%s", typed, got, want)
					}
				}
			}
		})
	}
}

func listed(t *testing.T, source engine.Source, p pattern.Checked, listing engine.Listing) []engine.Row {
	t.Helper()
	answer, err := source.Match(t.Context(), p, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	table, err := answer.Rows(t.Context(), engine.View{Listing: listing})
	if err != nil {
		t.Fatal(err)
	}
	rows, err := table.Page(t.Context(), 0, 5000)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// totals writes the last value of each group.
func totals(t *testing.T, source engine.Source, p pattern.Checked) string {
	t.Helper()
	var all []float64
	for _, row := range listed(t, source, p, engine.Totals) {
		all = append(all, row.Values[len(row.Values)-1][0].Float())
	}
	slices.Sort(all)
	return fmt.Sprint(all)
}

// asked returns the ids of the entities that take the tag A, in order.
func asked(t *testing.T, source engine.Source, p pattern.Checked) []string {
	t.Helper()
	var ids []string
	for _, row := range listed(t, source, p, engine.Entities) {
		if slices.Contains(row.Tags[0], "A") {
			ids = append(ids, row.Entities[0].ID)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
