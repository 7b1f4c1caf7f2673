package sessions_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"striate/internal/sessionapi"
)

// The files under testdata/v1 were written by the first release's app and server, with the home folder's name changed.
// They are never regenerated.

func copyOf(t *testing.T, sample string) string {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(sample)))
	return dir
}

func TestSavedSessionOfVersion1Opens(t *testing.T) {
	s := startLocal(t, t.TempDir())
	must(t, s.Open("testdata/v1/case.json"))
	wantMatches(t, s, 3)
	if state := s.State(); state.Notes != "who rang whom" || state.Unsaved || len(state.Report.Problems) != 0 {
		t.Errorf("got %+v", state)
	}
}

func TestStateDirectoryOfVersion1Opens(t *testing.T) {
	dir := copyOf(t, "testdata/v1/state")
	s := startLocal(t, dir)
	if recent := s.Recent(); len(recent) != 5 {
		t.Errorf("want an autosave and four runs; got %+v", recent)
	}
	for range 2 { // the second time it has been written again
		offered := s.Interrupted()
		if len(offered) != 1 || offered[0].Warning != "" {
			t.Fatalf("got %+v", offered)
		}
		must(t, s.Load(offered[0]))
		wantMatches(t, s, 1)
		state := s.State()
		if len(state.Done) != 3 || state.Notes != "who rang whom" || state.Path != "/home/ann/case.json" {
			t.Errorf("got %+v", state)
		}
		must(t, s.Redo())
		wantTags(t, s.State().Pattern, "A", "B", "C")
		must(t, s.Undo())
		crash(s)
		s = startLocal(t, dir)
	}
}

func TestRoomAndLogOfVersion1Open(t *testing.T) {
	dir := copyOf(t, "testdata/v1/rooms")
	log, lines := contents(t, filepath.Join(dir, "audit.log")), len(readLog(t, dir))
	s := join(t, openRooms(t, dir), "case", "cleo")
	wantTags(t, s.State().Pattern, "A", "B")
	state := s.State()
	if len(state.Done) != 2 || state.Undone[0].Credit() != "bob: calls → Person" || state.Notes != "who rang whom" {
		t.Errorf("got %+v", state)
	}
	must(t, s.Redo())
	wantTags(t, s.State().Pattern, "A", "B", "C")
	if !strings.HasPrefix(contents(t, filepath.Join(dir, "audit.log")), log) || len(readLog(t, dir)) != lines+2 {
		t.Errorf("the log is now %+v", readLog(t, dir))
	}
}

func TestRoomOfALaterVersionIsRefusedAndLeftAlone(t *testing.T) {
	for _, file := range []string{"case.json", "case.history"} {
		dir := copyOf(t, "testdata/v1/rooms")
		path := filepath.Join(dir, file)
		later := regexp.MustCompile(`"version": ?1`).ReplaceAllString(contents(t, path), `"version":99`)
		must(t, os.WriteFile(path, []byte(later), 0o600))
		_, err := openRooms(t, dir).Join("case", sessionapi.Person{Name: "ann"})
		wantError(t, err, "version 99")
		if contents(t, path) != later {
			t.Errorf("%s was changed", file)
		}
	}
}

func TestAutosaveOfALaterVersionIsLeftAlone(t *testing.T) {
	dir := copyOf(t, "testdata/v1/state")
	paths, err := filepath.Glob(filepath.Join(dir, "graphs", "*", "autosave", "*.history"))
	must(t, err)
	later := strings.Replace(contents(t, paths[0]), `"version":1`, `"version":99`, 1)
	must(t, os.WriteFile(paths[0], []byte(later), 0o600))
	s := startLocal(t, dir)
	offered := s.Interrupted()
	must(t, s.Close())
	if len(offered) > 0 || contents(t, paths[0]) != later {
		t.Errorf("it was changed, or offered as %+v", offered)
	}
}

// The sample's path is on another machine, so only that is changed.
func TestListOfSavedFilesOfVersion1Opens(t *testing.T) {
	dir := copyOf(t, "testdata/v1/state")
	paths, err := filepath.Glob(filepath.Join(dir, "graphs", "*", "saved", "*.json"))
	must(t, err)
	here := strings.Replace(contents(t, paths[0]), "/home/ann", "testdata/v1", 1)
	must(t, os.WriteFile(paths[0], []byte(here), 0o600))
	isSaved := func(e sessionapi.Entry) bool { return e.Kind == sessionapi.KindSaved && e.Notes == "who rang whom" }
	if recent := startLocal(t, dir).Recent(); !slices.ContainsFunc(recent, isSaved) {
		t.Errorf("got %+v", recent)
	}
}
