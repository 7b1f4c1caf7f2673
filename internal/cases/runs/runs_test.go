package runs_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/cases/overlay"
	"striate/internal/cases/questions"
	"striate/internal/cases/runs"
	"striate/internal/lang/ast"
	"striate/internal/testkit"
	"striate/internal/testkit/notation"
	"striate/pattern"
)

// ask runs one question about links, on a file of these lines.
func ask(ctx context.Context, dir string, lines []string, how runs.Asking) ([]runs.Result, error) {
	file, folder := filepath.Join(dir, "pays.csv"), casefile.Folder{Dir: filepath.Join(dir, "case")}
	if err := os.WriteFile(file, []byte("from,to,amount\nx,y,0\n"+strings.Join(lines, "\n")), 0o600); err != nil {
		return nil, err
	}
	source, err := engine.Open(ctx, file)
	if err != nil {
		return nil, err
	}
	p := pattern.Pattern(ast.Seal(notation.Must("(A) -pays->[{1: amount > 0}] (B)")))
	files, err := casefile.Files{}.With(questions.Put(engine.Check(ctx, source, questions.Named(p, "q")), "", "", nil))
	if err != nil {
		return nil, err
	}
	work := func(ctx context.Context, do func(context.Context, engine.Options) error) error {
		return do(ctx, engine.Options{})
	}
	return runs.Asker{Folder: folder, Graph: overlay.Graph{Source: source, Files: files}, Work: work}.AskAll(ctx, how)
}

// lacking returns the lines of a that b lacks, where each line of b stands for one.
func lacking(a, b []string) (lines []string) {
	b = slices.Clone(b)
	for _, line := range a {
		if i := slices.Index(b, line); i >= 0 {
			b = slices.Delete(b, i, i+1)
		} else {
			lines = append(lines, line)
		}
	}
	slices.Sort(lines)
	return lines
}

func linesOf(rows []identity.Row) (lines []string) {
	for _, row := range rows {
		link := row.Links[0]
		lines = append(lines, fmt.Sprint(link.From.ID, ",", link.To.ID, ",", link.Values["amount"]))
	}
	slices.Sort(lines)
	return lines
}

func TestTheNewsIsTheLinesThatCameAndWentInAnyOrder(t *testing.T) {
	file := rapid.SliceOfN(rapid.StringMatching(`[ab],[ab],[12]`), 0, 6)
	testkit.Property(t, func(rt *rapid.T) {
		dir, old, now := t.TempDir(), file.Draw(rt, "old"), file.Draw(rt, "now")
		if _, err := ask(t.Context(), dir, old, runs.Asking{}); err != nil {
			rt.Fatal(err)
		}
		results, err := ask(t.Context(), dir, now, runs.Asking{})
		if err != nil || results[0].Err != nil {
			rt.Fatal(err, results)
		}
		added, gone := linesOf(results[0].New), linesOf(results[0].Gone)
		if !slices.Equal(added, lacking(now, old)) || !slices.Equal(gone, lacking(old, now)) {
			rt.Fatalf("new %q, gone %q", added, gone)
		}
	})
}

func TestNewsThatCouldNotBeToldIsNewsNextTime(t *testing.T) {
	dir, full := t.TempDir(), errors.New("the disk is full")
	if _, err := ask(t.Context(), dir, nil, runs.Asking{}); err != nil {
		t.Fatal(err)
	}
	untold := runs.Asking{Tell: func([]runs.Result) error { return full }}
	if _, err := ask(t.Context(), dir, []string{"a,b,1"}, untold); !errors.Is(err, full) {
		t.Fatal(err)
	}
	for _, want := range []int{1, 0} {
		results, err := ask(t.Context(), dir, []string{"a,b,1"}, runs.Asking{})
		if err != nil || len(results[0].New) != want {
			t.Errorf("got %+v, %v; want %d new", results, err, want)
		}
	}
}
