package journal_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/testkit/notation"
	"striate/sessions/internal/history"
	"striate/sessions/internal/journal"
)

// The samples are as each release wrote them, and are never regenerated.
var samples = []string{"testdata/version-1.history", "testdata/version-2.history"}

func contents(tb testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestEachVersionOpens(t *testing.T) {
	for _, path := range samples {
		c, err := journal.Read(path)
		if err != nil || c.Damaged != 0 {
			t.Fatalf("%s: %d damaged lines (%v)", path, c.Damaged, err)
		}
		h := c.History
		got := notation.Format(h.Version().Pattern)
		if got != "(A:Person) -calls-> (B:Person)" || h.Document().Notes != "who rang whom" {
			t.Errorf("%s: got %s with %+v", path, got, h.Document())
		}
		if len(h.Steps) < 3 || h.Steps[2].Credit() != "bob: add C" {
			t.Errorf("%s: got %+v", path, h.Steps)
		}
	}
}

func TestNewerVersionIsRefused(t *testing.T) {
	if _, err := journal.Decode([]byte(`{"version":99}`)); !errors.Is(err, journal.ErrNewer) {
		t.Errorf("got %v", err)
	}
}

func TestJournalCutAnywhereKeepsEveryWholeLine(t *testing.T) {
	for _, path := range samples {
		whole := string(contents(t, path))
		for end := strings.Index(whole, "\n"); end < len(whole); end += 23 {
			c, err := journal.Decode([]byte(whole[:end]))
			finished := whole[:strings.LastIndex(whole[:end+1], "\n")]
			if want := strings.Count(finished, `"step"`); err != nil || len(c.History.Steps) != want {
				t.Fatalf("%s cut at %d: %d steps, want %d (%v)", path, end, len(c.History.Steps), want, err)
			}
		}
	}
}

func TestJournalStaysSmallHoweverManyChangesItRecords(t *testing.T) {
	j := journal.Journal{Path: filepath.Join(t.TempDir(), "j")}
	defer j.Close()
	h := history.New(history.Version{Pattern: ast.Blank("")}, history.Document{})
	for i := range 100 {
		c := history.Change{Document: &history.Document{Notes: strings.Repeat("n", 50_000+i)}}
		h = h.With(c)
		if err := j.Record(c, h); err != nil {
			t.Fatal(err)
		}
	}
	data := contents(t, j.Path)
	if c, err := journal.Decode(data); err != nil || c.History.Document() != h.Document() || len(data) > 2<<20 {
		t.Errorf("%d bytes (%v)", len(data), err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, path := range samples {
		f.Add(contents(f, path))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := journal.Decode(data)
		if err != nil || c.Empty() {
			return
		}
		h := c.History
		whole := h.Version().Pattern != nil && len(h.Versions) == len(h.Steps)+1
		if !whole || h.UnusedDocument() == h.Document().Number {
			t.Errorf("got %+v", h)
		}
	})
}
