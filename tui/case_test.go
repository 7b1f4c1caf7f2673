package tui

import (
	"os"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/cases/decisions"
	"striate/internal/resolve/merges"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/sessions"
)

func driveCalls(t *testing.T) *driver {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("calls.csv", []byte("from,to\nada,bram\nada,bram\ncleo,dov\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	source, err := engine.Open(t.Context(), "calls.csv")
	if err != nil {
		t.Fatal(err)
	}
	return drive(t, sessionapi.Of(sessions.Start(source, t.TempDir(), sessions.Limits{})), theme.Look{})
}

func TestTheReportCountsAsTheAppDoesAndSaysWhatItLacks(t *testing.T) {
	d := driveCalls(t)
	d.keys("⏎⏎")
	d.sees("2 pairs, 3 calls")
	d.keys("/keep the question⏎all⏎")
	d.keys("/notes⏎ask Ada‹esc›/case report⏎‹ctrl+u›r.html⏎")
	d.sees("without your changes to all")
	if html, err := os.ReadFile("r.html"); !strings.Contains(string(html), "2 pairs, 3 calls") {
		t.Errorf("the report counts otherwise (%v)", err)
	}
}

func TestAMeasureThatARunStoresIsNotPutDownToAnotherProgram(t *testing.T) {
	d := driveCalls(t)
	d.keys("most linked⏎⏎")
	d.sees("list the top 20")
	session := d.app.editor.Session
	pair := merges.Pair{Type: session.Source().Catalog().Schema.EntityTypes[0].Name, ID1: "ada", ID2: "cleo"}
	merge := decisions.Change(nil, []merges.Decision{{Pair: pair, Same: true}})
	if err := session.Keep(t.Context(), "merged", merge); err != nil {
		t.Fatal(err)
	}
	d.keys("⏎/keep the question⏎top⏎/case⏎")
	d.sees("1 question, 1 measure")
	if slices.ContainsFunc(session.State().News, func(n sessionapi.News) bool { return n.Viewer == 0 }) {
		t.Errorf("got %+v", session.State().News)
	}
}
