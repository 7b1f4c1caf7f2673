package sessions

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/load"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
)

// imported infers a graph's schema, and so its numbers, from a table.
func imported(t *testing.T, table string) *graph.Graph {
	path := filepath.Join(t.TempDir(), "nodes.csv")
	must(t, os.WriteFile(path, []byte(table), 0o600))
	g, _, err := load.Open(t.Context(), []string{path}, load.Options{})
	must(t, err)
	return g
}

func TestStoredPatternAsksTheSameQuestionOnRenumberedData(t *testing.T) {
	before := imported(t, "id:ID,city,:LABEL\n"+"p1,Oslo,Person\np2,Rome,Person\np3,Rome,Person\n")
	after := imported(t, "id:ID,born,city,:LABEL\n"+"a1,Rome,Rome,Account\np0,Rome,Bern,Person\np1,Rome,Oslo,Person\np2,Bern,Rome,Person\np3,Bern,Rome,Person\n")
	if before.Schema.EntityNamed("Person").Number == after.Schema.EntityNamed("Person").Number {
		t.Fatal("the two graphs are numbered alike")
	}
	question := sessionapi.Entry{Pattern: check.Check(notation.Must(`(A:Person) all({1: city = "Rome"} | {2: duration('PT100M') > duration('PT1M')})`), before.Schema).Canonical()}
	state, roomsDir, path := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "p.json")
	inRoom := func(g *graph.Graph, do func(sessionapi.Session)) {
		rooms, err := newRooms(g, roomsDir, Limits{})
		must(t, err)
		s, err := rooms.Join(context.Background(), "case", sessionapi.Person{Name: "ann"})
		must(t, err)
		do(s)
		must(t, errors.Join(s.Close(), rooms.Close()))
	}
	wantTwo := func(s sessionapi.Session) {
		t.Helper()
		result, err := s.Match(t.Context(), s.State())
		must(t, err)
		matched, err := engine.Dense(result).Entities(t.Context(), "A")
		must(t, err)
		if p2, _ := s.Graph().Find(s.Graph().Schema.EntityNamed("Person").Number, "p2"); matched.Count() != 2 || !matched.Has(p2) {
			t.Fatalf("%s matches %d", notation.Format(s.State().Pattern), matched.Count())
		}
	}

	s := start(before, state, Limits{})
	must(t, errors.Join(s.Load(question), s.Save(path, false)))
	wantTwo(s)
	crash(s)
	inRoom(before, func(s sessionapi.Session) { must(t, errors.Join(s.Load(question), s.Edit(rename(s, "Romans")))) })

	s = start(after, state, Limits{})
	defer s.Close()
	recent := s.Recent()
	if len(recent) != 3 {
		t.Fatalf("want an autosave, a file and a run; got %+v", recent)
	}
	for _, entry := range recent {
		must(t, s.Load(entry))
		wantTwo(s)
	}
	inRoom(after, func(s sessionapi.Session) {
		wantTwo(s)
		must(t, s.Undo())
		wantTwo(s)
	})
}

func TestNamesOfVersion1ApplyUntilTheElementsAreEdited(t *testing.T) {
	saved := contents(t, "testdata/v1/case.json")
	for text, want := range map[string]string{saved: "(A:Person) -calls-> (B:Person)", strings.Replace(saved, `"dir": "O"`, `"dir": "I"`, 1): "(A:1) <-1- (B:1)"} {
		file, err := decode([]byte(text))
		must(t, err)
		if got := notation.Format(file.Pattern); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
