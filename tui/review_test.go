package tui

import (
	"fmt"
	"os"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/decisions"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/sessions"
)

func driveCopies(t *testing.T) *driver {
	t.Helper()
	t.Chdir(t.TempDir())
	const path = "person.csv"
	const rows = `id,name,born,street,town
p1,Ann Leeming,1980-02-03,4 Mill Lane,Hull
p2,Anne Leeming,1980-02-03,4 Mill Lane,Hull
p3,"LEEMING, Ann",1980-02-03,4 Mill Ln,Hull
p4,Tom Leeming,1977-09-12,4 Mill Lane,Hull
p5,Cy Roe,1991-05-06,18 Quay Street,York
p6,Dev Rao,1966-12-01,2 Abbey Walk,Selby
p7,Eve Marsh,2001-07-19,77 Park Road,Leeds
p8,Cy Roe,1950-11-30,9 Fen End,Ely
`
	if err := os.WriteFile(path, []byte(rows), 0o600); err != nil {
		t.Fatal(err)
	}
	source, err := engine.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return drive(t, sessionapi.Of(sessions.Start(source, t.TempDir(), sessions.Limits{})), theme.Look{})
}

func TestScreeningListsEveryNameAndKeepsTheHits(t *testing.T) {
	d := driveCopies(t)
	d.keys("screen names⏎")
	d.send(tea.PasteMsg{Content: "Marsh, Eve\nD. Rao\nNobody Atall\n"})
	d.keys("⏎")
	d.sees("2 hits; 1 of 3 names with none", "no candidate", "the same words in another order", "town: Leeds")
	d.keys("‹down›‹space›K‹esc›")
	d.sees("1 hit; 2 of 3 names with none")
	d.keys("K⏎")
	d.sees("Kept 1 hit.")
	d.keys("person⏎hits score >= 0.9⏎")
	d.sees("Eve Marsh", "0.98")
	d.keys("screen names⏎")
	d.sees("go back to the names given", "screen hits again")
}

func TestNamesakesAreToldApartAndATypedNameReplacesTheUsualOne(t *testing.T) {
	d := driveCopies(t)
	d.keys("screen names⏎Cy Roe⏎")
	d.sees("Cy Roe (p5)", "Cy Roe (p8)")
	d.keys("vv")
	d.sees("names with no hit", "There are none.")
	d.keys("Kwatch⏎")
	d.sees("type: in watch,")
}

func TestEscFromAVerdictLeadsBackToItsRow(t *testing.T) {
	d := driveCopies(t)
	d.keys("person⏎‹tab›‹down›m")
	d.sees("on what?")
	d.keys("‹esc›m⏎")
	d.sees("On the match A Anne Leeming", "dismissed")
}

func TestPairsAreDecidedAndTakenBack(t *testing.T) {
	d := driveCopies(t)
	people := func(want int64) {
		t.Helper()
		d.until(fmt.Sprint(want, " people"), func() bool {
			c := d.app.editor.Source.Catalog()
			return !d.app.task.Running() && c.Entities[c.Schema.EntityTypes[0].Number] == want
		})
	}
	d.keys("duplicates⏎")
	d.sees("Duplicates of person", "4 Mill Lane", "person.csv, line 2", "same      for +")
	d.keys("=")
	people(7)
	d.keys(">0.8")
	d.sees("Enter merges 2 pairs.")
	d.keys("⏎")
	people(6)
	d.keys("D")
	people(7)
	d.keys("x")
	d.sees("not the same", "apart through others")
	d.keys("=")
	d.sees("same, but stopped")
	people(7)
	d.keys("g‹delete›")
	d.sees("took back the pair Ann Leeming and Anne Leeming (person p1 and p2)")
	if made, err := decisions.Read(d.app.editor.Session.State().Case); len(made) != 2 || err != nil {
		t.Error(made, err)
	}
}
