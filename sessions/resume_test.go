package sessions_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/sessionapi"
	"striate/internal/testkit/notation"
)

func onlyAutosave(t *testing.T, stateDir string) string {
	paths, err := filepath.Glob(filepath.Join(stateDir, "graphs", "*", "autosave", "*.history"))
	if len(paths) != 1 {
		t.Fatalf("got %v (%v)", paths, err)
	}
	return paths[0]
}

func TestDamagedAutosaveSaysSoAndKeepsTheRest(t *testing.T) {
	replace := func(old, with string) func(string) string {
		return func(text string) string { return strings.Replace(text, old, with, 1) }
	}
	for name, c := range map[string]struct {
		damage func(string) string
		says   string
		tags   []string
	}{
		"none":             {replace("", ""), "", []string{"A", "B", "C"}},
		"the first line":   {replace("{", "\x00"), "1 change", []string{"A", "B", "C"}},
		"a middle line":    {replace(`"add B"`, `add B"`), "1 change", []string{"A", "B", "C"}},
		"still valid JSON": {replace(`"eTag":"C"`, `"eTag":"D"`), "1 change", []string{"A", "B"}},
		"cut short":        {func(text string) string { return text[:len(text)-9] }, "1 change", []string{"A", "B"}},
		"killed within a write": {
			func(text string) string { return text[:len(text)-9] + strings.Repeat("\x00", 9) }, "", []string{"A", "B"},
		},
		"emptied": {func(string) string { return "" }, "none of it", nil},
	} {
		t.Run(name, func(t *testing.T) {
			s := startLocal(t, t.TempDir())
			build(t, s, "A", "B", "C")
			crash(s)
			path := onlyAutosave(t, s.stateDir)
			must(t, os.WriteFile(path, []byte(c.damage(contents(t, path))), 0o600))
			s = startLocal(t, s.stateDir)
			entry := s.Interrupted()[0]
			if !strings.Contains(entry.Warning, c.says) || c.says == "" && entry.Warning != "" {
				t.Errorf("it says %q", entry.Warning)
			}
			must(t, s.Load(entry))
			wantTags(t, s.State().Pattern, c.tags...)
		})
	}
}

func TestResumeIsNotOfferedOnOtherDataOfTheSameName(t *testing.T) {
	const header = "id:ID,city,:LABEL\n"
	s := startOn(t, imported(t, header+"p1,Oslo,Person\n"), t.TempDir())
	build(t, s, "A")
	crash(s)
	other := startOn(t, imported(t, header+"p1,Rome,Person\n"), s.stateDir)
	if offered := other.Interrupted(); len(offered) != 0 {
		t.Errorf("got %+v", offered)
	}
	if recent := other.Recent(); len(recent) != 1 || !strings.Contains(recent[0].Warning, "other data") {
		t.Errorf("got %+v", recent)
	}
	if same := startOn(t, imported(t, header+"p1,Oslo,Person\n"), s.stateDir); len(same.Interrupted()) != 1 {
		t.Error("it is not offered on a copy of its own data")
	}
}

func TestLongListIsStoredOnce(t *testing.T) {
	names := []string{"'Ada'"}
	for i := range 2000 {
		names = append(names, fmt.Sprintf("'name %d'", i))
	}
	list := "{" + strings.Join(names, ", ") + "}"
	s := startLocal(t, t.TempDir())
	must(t, s.Load(sessionapi.Entry{Pattern: notation.Must("(A:Person) {1: name ∈ " + list + "}")}))
	for i := range 20 {
		must(t, s.Edit(rename(s, fmt.Sprint(i))))
	}
	crash(s)
	if size := len(contents(t, onlyAutosave(t, s.stateDir))); size > 2*len(list) {
		t.Errorf("the history has %d bytes, and the list %d", size, len(list))
	}
	s = startLocal(t, s.stateDir)
	must(t, errors.Join(s.Load(s.Interrupted()[0]), s.Undo()))
	wantMatches(t, s, 1)
}
