package sessions_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/testkit/notation"
)

// imported infers a graph's schema, and so its numbers, from a table.
func imported(t *testing.T, table string) engine.Source {
	path := filepath.Join(t.TempDir(), "nodes.csv")
	must(t, os.WriteFile(path, []byte(table), 0o600))
	source, err := engine.Open(t.Context(), path)
	must(t, err)
	return source
}

// acrossImports stores a pattern in every way there is, and passes on each session that gets it back on newer data.
func acrossImports(t *testing.T, before, after engine.Source, text string, inspect func(sessionapi.Session)) {
	t.Helper()
	question := sessionapi.Entry{Pattern: check.Check(notation.Must(text), before.Catalog().Schema).Canonical()}
	state, roomsDir, path := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "p.json")
	inRoom := func(source engine.Source, do func(sessionapi.Session)) {
		rooms, err := newRooms(source, roomsDir)
		must(t, err)
		s := join(t, rooms, "case", "ann")
		do(s)
		must(t, errors.Join(s.Close(), rooms.Close()))
	}

	s := startOn(t, before, state)
	must(t, errors.Join(s.Load(question), s.Save(path, false)))
	_, err := s.Match(t.Context(), s.State())
	must(t, err)
	crash(s)
	inRoom(before, func(s sessionapi.Session) { must(t, errors.Join(s.Load(question), s.Edit(rename(s, "first")))) })

	s = startOn(t, after, state)
	recent := s.Recent()
	if len(recent) != 3 {
		t.Fatalf("want an autosave, a file and a run; got %+v", recent)
	}
	for _, entry := range recent {
		must(t, s.Load(entry))
		inspect(s)
	}
	inRoom(after, func(s sessionapi.Session) {
		inspect(s)
		must(t, s.Undo())
		inspect(s)
		must(t, s.Edit(rename(s, "second")))
	})
	inRoom(after, inspect)
}

// wantMatches counts the entities of element 1.
func wantMatches(t *testing.T, s sessionapi.Session, want int64) {
	t.Helper()
	answer, err := s.Match(t.Context(), s.State())
	must(t, err)
	if got, err := answer.Count(t.Context(), 1); got != want {
		t.Fatalf("%s matches %d, want %d (%v)", notation.Format(s.State().Pattern), got, want, err)
	}
}

func TestStoredPatternAsksTheSameQuestionOnRenumberedData(t *testing.T) {
	before := imported(t, "id:ID,city,:LABEL\np1,Oslo,Person\np2,Rome,Person\np3,Rome,Person\n")
	after := imported(t, "id:ID,born,city,:LABEL\na1,Rome,Rome,Account\n"+
		"p0,Rome,Bern,Person\np1,Rome,Oslo,Person\np4,Rome,Oslo,Person\np2,Bern,Rome,Person\np3,Bern,Rome,Person\n")
	if before.Catalog().Schema.EntityNamed("Person").Number == after.Catalog().Schema.EntityNamed("Person").Number {
		t.Fatal("the two graphs are numbered alike")
	}
	const question = `(A:Person) all({1: city = "Rome"} | {2: duration('PT100M') > duration('PT1M')})`
	acrossImports(t, before, after, question, func(s sessionapi.Session) { wantMatches(t, s, 2) })
}

func TestStoredPatternRemembersItsTypes(t *testing.T) {
	const header = "id:ID,sent,amount,:LABEL\n"
	before := imported(t, header+"m1,2024-01-05,9,Mail\nm2,2024-01-05,10,Mail\nm3,2024-01-06,11,Mail\n")
	after := imported(t, header+"m1,2024-01-05 09:00,9,Mail\nm2,2024-01-05 10:30,10,Mail\nm3,2024-01-06 11:00,x,Mail\n")
	acrossImports(t, before, after, "(A:Mail) all({1: sent = 2024-01-05} | {2: amount})", func(s sessionapi.Session) {
		wantMatches(t, s, 2)
		if got := fmt.Sprint(s.State().Report.Problems); !strings.Contains(got, "amount was of type int") {
			t.Errorf("the warnings are %s", got)
		}
	})

	s := startOn(t, after, t.TempDir())
	saved := check.Check(notation.Must("(A:Mail) {1: amount}"), before.Catalog().Schema).Named()
	must(t, s.Load(sessionapi.Entry{Pattern: saved}))
	must(t, s.Edit(editOf(s, "edit", func(p *ast.Pattern) { p.Element(2).Expr = "toLower(amount)" })))
	if problems := s.State().Report.Problems; len(problems) != 0 {
		t.Errorf("editing the element did not accept its types: %v", problems)
	}
}
