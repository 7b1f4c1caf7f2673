package sessions_test

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/history"
)

func TestUndoAndRedoRestoreEachStep(t *testing.T) {
	s := startLocal(t, t.TempDir())
	wantIs(t, s.Undo(), sessionapi.ErrNothingToUndo)
	build(t, s, "A", "B", "C")
	must(t, s.SetNotes("", "kept"))
	must(t, s.Undo())
	must(t, s.Undo())
	wantTags(t, s.State().Pattern, "A")
	must(t, s.Redo())
	state := s.State()
	if state.Latest.Label != "redo add B" || state.Notes != "kept" || len(state.Done) != 2 || len(state.Undone) != 1 {
		t.Errorf("got %+v", state)
	}
	build(t, s, "D")
	wantIs(t, s.Redo(), sessionapi.ErrNothingToRedo)
	wantTags(t, s.State().Pattern, "A", "B", "D")
}

func TestEditThatBreaksThePatternIsRefused(t *testing.T) {
	s := startLocal(t, t.TempDir())
	build(t, s, "A")
	wantError(t, s.Edit(editOf(s, "break", func(p *ast.Pattern) { p.Elements[1].Type.Name = "Nobody" })), "element 1")
	if !s.State().Report.Valid() {
		t.Error("the pattern is broken")
	}
}

func TestResumeRestoresHistoryNotesAndFile(t *testing.T) {
	dir, path := t.TempDir(), filepath.Join(t.TempDir(), "calls.json")
	first := startLocal(t, dir)
	build(t, first, "A")
	must(t, first.Save(path, false))
	build(t, first, "B", "C")
	must(t, first.SetNotes("", "a lead"))
	must(t, first.Undo())

	second := startLocal(t, dir)
	if offered := second.Interrupted(); len(offered) != 0 {
		t.Fatal("a session that is still running was offered")
	}
	crash(first)
	offered := second.Interrupted()
	must(t, second.Load(offered[0]))
	if state := second.State(); state.Notes != "a lead" || state.Path != path || !state.Unsaved {
		t.Errorf("got %+v", state)
	}
	wantError(t, startLocal(t, dir).Load(offered[0]), "another window")
	must(t, second.Redo())
	wantTags(t, second.State().Pattern, "A", "B", "C")
	must(t, errors.Join(second.Undo(), second.Undo(), second.SetNotes("a lead", "")))
	if second.State().Unsaved {
		t.Error("the pattern is as saved, but is marked unsaved")
	}
}

func TestQuitAndDismissKeepThePatternAmongPastRuns(t *testing.T) {
	dir := t.TempDir()
	for _, tag := range []string{"A", "B"} {
		s := startLocal(t, dir)
		build(t, s, tag)
		if tag == "A" {
			must(t, s.Close())
		} else {
			crash(s)
		}
	}
	s := startLocal(t, dir)
	must(t, s.Dismiss(s.Interrupted()[0]))
	recent := s.Recent()
	if len(recent) != 2 || recent[0].Kind != sessionapi.KindRun || recent[1].Kind != sessionapi.KindRun {
		t.Fatalf("got %+v", recent)
	}
}

func TestRecentListsSavedFilesAndRuns(t *testing.T) {
	dir, path := t.TempDir(), filepath.Join(t.TempDir(), "callers.json")
	s := startLocal(t, dir)
	build(t, s, "A", "B")
	must(t, s.SetNotes("", "who rang"))
	must(t, s.Save(path, false))
	_, err := s.Match(t.Context(), s.State())
	must(t, err)

	next := startLocal(t, dir)
	recent := next.Recent()
	if len(recent) != 2 || recent[1].Kind != sessionapi.KindRun {
		t.Fatalf("got %+v", recent)
	}
	if recent[0].Name != "callers" || recent[0].Notes != "who rang" {
		t.Fatalf("got %+v", recent)
	}
	must(t, next.Load(recent[0]))
	if state := next.State(); state.Path != path || state.Unsaved {
		t.Errorf("got %+v", state)
	}
}

func TestFileChangedBySomeoneElseIsNotOverwrittenUnasked(t *testing.T) {
	s, path := startLocal(t, t.TempDir()), filepath.Join(t.TempDir(), "p.json")
	build(t, s, "A")
	wantIs(t, s.Save("", false), sessionapi.ErrNoPath)
	for _, changed := range []bool{false, true} {
		must(t, os.WriteFile(path, []byte("theirs"), 0o600))
		refusal, ok := errors.AsType[*sessionapi.OverwriteError](s.Save(path, false))
		if !ok || refusal.Changed != changed {
			t.Fatalf("got %v", refusal)
		}
		if contents(t, path) != "theirs" {
			t.Fatal("the file was overwritten")
		}
		must(t, s.Save(path, true))
		build(t, s, fmt.Sprint("T", changed))
		must(t, s.Save("", false))
	}
}

func TestSaveWithoutPermissionSaysSoAndKeepsTheOldFile(t *testing.T) {
	s, path := startLocal(t, t.TempDir()), filepath.Join(t.TempDir(), "p.json")
	build(t, s, "A")
	must(t, s.Save(path, false))
	old := contents(t, path)
	must(t, os.Chmod(path, 0o400))
	build(t, s, "B")
	wantError(t, s.Save("", false), "not saved", path, "permission denied")
	if contents(t, path) != old || !s.State().Unsaved {
		t.Error("the failed save changed something")
	}
}

func TestUndoingAnOpenReturnsToTheEarlierFile(t *testing.T) {
	s, dir := startLocal(t, t.TempDir()), t.TempDir()
	one, two := filepath.Join(dir, "one.json"), filepath.Join(dir, "two.json")
	build(t, s, "A")
	must(t, s.Save(one, false))
	build(t, s, "B")
	must(t, errors.Join(s.SetNotes("", "two's"), s.Save(two, false), s.Open(one)))
	if state := s.State(); state.Path != one || state.Notes != "" {
		t.Errorf("got %+v", state)
	}
	must(t, s.Undo())
	if state := s.State(); state.Path != two || state.Notes != "two's" || state.Unsaved {
		t.Errorf("got %+v", state)
	}
}

func TestAutosaveThatFailsWarnsAndRecovers(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "state")
	must(t, os.WriteFile(dir, nil, 0o600))
	s := startLocal(t, dir)
	build(t, s, "A")
	if s.State().Warning == "" {
		t.Error("no warning")
	}
	must(t, os.Remove(dir))
	build(t, s, "B")
	if warning := s.State().Warning; warning != "" {
		t.Error(warning)
	}
	crash(s)
	wantTags(t, startLocal(t, dir).Interrupted()[0].Pattern, "A", "B")
}

func TestLongHistoryKeepsItsNewestSteps(t *testing.T) {
	dir := t.TempDir()
	s := startLocal(t, dir)
	const moves = history.MaxSteps + 50
	for i := range moves {
		must(t, s.Edit(rename(s, strconv.Itoa(i))))
	}
	crash(s)
	s = startLocal(t, dir)
	must(t, s.Load(s.Interrupted()[0]))
	for range history.MaxSteps {
		must(t, s.Undo())
	}
	wantIs(t, s.Undo(), sessionapi.ErrNothingToUndo)
	if name := s.State().Pattern.Name; name != strconv.Itoa(moves-history.MaxSteps-1) {
		t.Errorf("the oldest pattern is %q", name)
	}
}

const victimVariable = "STRIATE_TEST_VICTIM_DIR"

// editForEver numbers its moves, saves some, and prints the number of each that has finished.
func editForEver(t *testing.T, dir string) {
	s := startLocal(t, dir)
	for i := 1; ; i++ {
		must(t, s.Edit(rename(s, strconv.Itoa(i))))
		if i%5 == 1 {
			must(t, s.Save(filepath.Join(dir, "saved.json"), false))
		}
		fmt.Println(i)
	}
}

func TestKillAtAnyPointKeepsTheLastFinishedMove(t *testing.T) {
	if dir := os.Getenv(victimVariable); dir != "" {
		editForEver(t, dir)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 12 {
		dir := t.TempDir()
		victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		victim.Env = append(os.Environ(), victimVariable+"="+dir)
		out, err := victim.StdoutPipe()
		must(t, errors.Join(err, victim.Start()))
		finished, killAt := 0, 1+random.IntN(40)
		for lines := bufio.NewScanner(out); lines.Scan(); {
			finished++
			if finished == killAt {
				must(t, victim.Process.Kill())
			}
		}
		_ = victim.Wait()

		s := startLocal(t, dir)
		must(t, s.Load(s.Interrupted()[0]))
		found, _ := strconv.Atoi(s.State().Pattern.Name)
		if found < finished || len(s.State().Done) != min(found, history.MaxSteps) {
			t.Fatalf("move %d had finished; found move %d, with %d steps", finished, found, len(s.State().Done))
		}
		_, err = pattern.ReadFile(filepath.Join(dir, "saved.json"))
		must(t, err)
	}
}
