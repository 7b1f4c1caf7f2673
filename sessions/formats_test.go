package sessions

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The samples in testdata/v1 are as the first release wrote them, and are never regenerated.

func TestSavedSessionOfVersion1OpensAndKeepsUnknownKeys(t *testing.T) {
	s, path := startLocal(t, t.TempDir()), filepath.Join(t.TempDir(), "copy.json")
	must(t, errors.Join(s.Open("testdata/v1/case.json"), s.Save(path, false)))
	wantTags(t, s.State().Pattern, "A", "B")
	var saved struct {
		Reviewer string
		Striate  struct {
			Version              int
			Notes, Graph, Colour string
		}
	}
	must(t, json.Unmarshal([]byte(contents(t, path)), &saved))
	if ours := saved.Striate; saved.Reviewer != "kept" || ours.Colour != "kept" || ours.Version != 1 || ours.Notes != "who rang whom" || ours.Graph != town().Name {
		t.Errorf("got %+v", saved)
	}
}

func TestHistoryOfVersion1Opens(t *testing.T) {
	h, err := readJournal("testdata/v1/case.history")
	must(t, err)
	wantTags(t, h.pattern(), "A", "B")
	if len(h.steps) != 3 || h.steps[2].Credit() != "bob: add C" || h.document().Notes != "who rang whom" {
		t.Errorf("got %+v", h)
	}
}

func TestRoomOfVersion1Opens(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/v1/rooms")))
	state := join(t, openRooms(t, dir), "case", "cleo").State()
	wantTags(t, state.Pattern, "A", "B")
	if len(state.Done) != 2 || state.Done[1].Credit() != "bob: add B" {
		t.Errorf("got %+v", state.Done)
	}
}

func TestNewerFormatsAreRefused(t *testing.T) {
	newer := strings.NewReplacer(`"version": 1`, `"version": 2`, `"version":1`, `"version":2`)
	_, err := decode([]byte(newer.Replace(contents(t, "testdata/v1/case.json"))))
	wantError(t, err, "version 2", "upgrade")
	_, err = decodeJournal([]byte(newer.Replace(contents(t, "testdata/v1/case.history"))))
	wantError(t, err, "version 2", "upgrade")
}

func TestJournalCutAnywhereKeepsEveryWholeLine(t *testing.T) {
	whole := contents(t, "testdata/v1/case.history")
	for end := strings.Index(whole, "\n"); end < len(whole); end += 7 {
		h, err := decodeJournal([]byte(whole[:end]))
		must(t, err)
		finished := whole[:strings.LastIndex(whole[:end+1], "\n")]
		if want := strings.Count(finished, `"step"`); len(h.steps) != want {
			t.Fatalf("cut at %d: %d steps, want %d", end, len(h.steps), want)
		}
	}
}

func addSample(f *testing.F, name string) {
	data, err := os.ReadFile(filepath.Join("testdata", "v1", name))
	must(f, err)
	f.Add(data)
}

func FuzzJournal(f *testing.F) {
	addSample(f, "case.history")
	f.Fuzz(func(t *testing.T, data []byte) {
		h, err := decodeJournal(data)
		if err == nil && (h.pattern() == nil || len(h.versions) != len(h.steps)+1 || h.unusedDocument() == h.document().Number) {
			t.Errorf("got %+v", h)
		}
	})
}

func FuzzFile(f *testing.F) {
	addSample(f, "case.json")
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := decode(data); err == nil {
			if again, err := decode(file.Encode()); err != nil || again.Notes != file.Notes {
				t.Errorf("notes %q came back as %q (%v)", file.Notes, again.Notes, err)
			}
		}
	})
}
