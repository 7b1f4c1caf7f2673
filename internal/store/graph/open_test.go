package graph_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"striate/internal/store/graph"
	"striate/internal/testkit/must"
)

func saved(t *testing.T, g *graph.Graph) string {
	path := filepath.Join(t.TempDir(), "graph.striate")
	must.Do(g.Save(path))
	return path
}

func guardedDescription(g *graph.Graph) (text string, err error) {
	err = g.Guard(func() error {
		text = describe(g)
		return nil
	})
	return text, err
}

var overwrites = map[string]func(path string){
	"emptied":        func(path string) { must.Do(os.Truncate(path, 0)) },
	"a smaller file": func(path string) { must.Do(os.WriteFile(path, snapshotBytes(sample(3)), 0o600)) },
	"a larger file":  func(path string) { must.Do(os.WriteFile(path, snapshotBytes(sample(9000)), 0o600)) },
	"one of the same size and time": func(path string) {
		before, other := must.Get(os.Stat(path)), sample(4200)
		other.Name = "simple"
		must.Do(os.WriteFile(path, snapshotBytes(other), 0o600))
		must.Do(os.Chtimes(path, before.ModTime(), before.ModTime()))
	},
}

func TestAnOverwrittenSnapshotSaysSoAndWhatWasReadStays(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the snapshot is not mapped")
	}
	for name, overwrite := range overwrites {
		t.Run(name, func(t *testing.T) {
			path := saved(t, sample(4200))
			g := open(t, path)
			id, first := g.EntityID(0), g.EntityColumn(1, "a").Value(0).Items()[0].Text()
			during := g.Guard(func() error {
				overwrite(path)
				g.SearchNames("zoe", nil, 1)
				describe(g)
				return nil
			})
			_, after := guardedDescription(g)
			if !errors.Is(during, graph.ErrChanged) || !errors.Is(after, graph.ErrChanged) {
				t.Errorf("during a read: %v; after it: %v", during, after)
			}
			if id != "007" || first != "Zoë" {
				t.Errorf("text that was read before has become %q and %q", id, first)
			}
		})
	}
}

func TestAReplacedSnapshotGoesOnAnswering(t *testing.T) {
	for name, opener := range map[string]func(string) (*graph.Graph, error){
		"here": graph.Open, "as on Windows": graph.OpenAsOnWindows,
	} {
		path := saved(t, sample(5))
		g := must.Get(opener(path))
		must.Do(sample(3).Save(path))
		if got, err := guardedDescription(g); err != nil || got != describe(sample(5)) {
			t.Errorf("%s: the open graph has changed: %v", name, err)
		}
		must.Do(g.Close())
	}
}

func TestClosingASnapshotEndsAReadWithAnError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the snapshot is not mapped")
	}
	g := open(t, saved(t, sample(5)))
	err := g.Guard(func() error {
		must.Do(g.Close())
		describe(g)
		return nil
	})
	if !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v", err)
	}
}
