package resultspane

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/engineapi"
	"striate/internal/renderapi"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/internal/testkit/ask"
	"striate/internal/text/safetext"
	"striate/schema"
	"striate/tui/internal/request"
)

var update = flag.Bool("update", false, "rewrite the golden screens")

func TestScreens(t *testing.T) {
	var screens strings.Builder
	for _, c := range [][2]string{
		{herds, ""},
		{herds, "down right right enter"},
		{herds, "right s"},
		{herds, "/ o s r i c enter"},
		{herds, "right / > x"},
		{herds, "v end"},
		{herds, "3"},
		{herds, "c down down"},
		{herds, "c down down space esc"},
		{herds, "e"},
		{herds, "e end"},
		{herds, "b"},
		{"(A:Horse) {1: weight}", "right b down"},
		{"(A:Person) {1: deathDate}", "right s s end"},
		{"start[A1{2} per ${1} of A] (~A:Horse) {1: color}", ""},
		{"(A:Person) -owns-> (B:Horse) {1: weight > 5000}", ""},
	} {
		d := drive(t, demoGraph(), c[0])
		d.press(c[1])
		d.idle()
		fmt.Fprintf(&screens, "%s\nkeys: %s\n%s\n\n", c[0], c[1], d.screen())
	}
	const path = "testdata/screens.txt"
	if *update {
		if err := os.WriteFile(path, []byte(screens.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || string(want) != screens.String() {
		t.Errorf("the screens differ from %s (%v):\n%s", path, err, &screens)
	}
}

func TestAFigureIsShownWholeOrNotAtAllAtAnyWidth(t *testing.T) {
	d := drive(t, demoGraph(), "(A:Guild) <-member-[A3{2} per left sum ${1}] (B:Person) {1: height * height}")
	d.idle()
	cutFigure := regexp.MustCompile(`,[0-9]*…| [0-9]+…`)
	for _, view := range []string{"4", "1"} {
		d.press(view)
		d.idle()
		for width := 24; width < 90; width++ {
			d.resize(width, 8)
			if screen := d.screen(); cutFigure.MatchString(screen) {
				t.Fatalf("at %d:\n%s", width, screen)
			}
		}
	}
}

func TestLongNamesGiveWaySoThatEveryTagShows(t *testing.T) {
	d := drive(t, demoGraph(), "(A:Person) -friend- (B:Person) -friend- (C:Person) -friend- (D:Person)")
	d.wait("A Person", "D Person")
}

func TestKeysAskTheAppForTheRightThing(t *testing.T) {
	g := demoGraph()
	person := func(id string) engine.Entity {
		e, _ := g.Find(demo.Person, id)
		return engine.Entity{Ref: engine.Ref{Type: demo.Person, ID: id}, Name: g.EntityName(e)}
	}
	maren, osric := person("12345678"), person("12345679")
	six := schema.NewInt(6)
	for keys, want := range map[string]Event{
		"right":           Selected{Element: 3},
		"right right":     Selected{Element: 4},
		"v end":           Selected{Element: 4},
		"p":               Pin{Tag: "A", Entity: maren},
		"e x":             Exclude{Tag: "A", Entity: maren},
		"2 down n":        StartFrom{Entity: osric},
		"3 right p":       Pin{Tag: "A", Entity: maren},
		"b down enter":    Pin{Tag: "A", Entity: osric},
		"right b enter":   Constrain{At: 3, Low: six, High: six},
		"y":               request.Copy{What: "a cell", Text: "Maren Holloway"},
		"e y":             request.Copy{What: "a cell", Text: "12345678"},
		"esc":             Unused{},
		"enter enter esc": nil,
		"q":               Unused{},
	} {
		if got := drive(t, g, herds).press(keys); fmt.Sprintf("%T%v", got, got) != fmt.Sprintf("%T%v", want, want) {
			t.Errorf("%s: got %T%+v", keys, got, got)
		}
	}
}

func TestEnterDrawsTheSelectedRowUntilEsc(t *testing.T) {
	d := drive(t, demoGraph(), herds)
	if d.Match() != nil {
		t.Error("a match is drawn unasked")
	}
	d.press("enter")
	first := d.Match()
	if first.Names["A"] != "Maren Holloway" || first.Values[2] != "9" || d.Match() != first {
		t.Errorf("drawn: %+v", first)
	}
	d.press("end")
	if d.Match().Names["A"] != "Tamsin Pell" {
		t.Errorf("at the end: %+v", d.Match())
	}
	d.press("esc")
	if d.Match() != nil {
		t.Error("the match stays after Esc")
	}
}

func TestNeighboursCanBeFollowedAndTheWayLeadsBack(t *testing.T) {
	d := drive(t, demoGraph(), "(A:Dragon#1237)")
	d.press("e down down down down enter")
	d.wait("Person: Corwin Quill")
	if _, refused := d.press("p").(request.Notice); !refused {
		t.Error("a neighbour without a tag was pinned")
	}
	d.press("esc")
	d.wait("A Dragon: Rimefang")
	d.press("esc")
	d.wait("Results: 1 match in")
}

func TestTheColumnFollowsTheDiagramAndHasItsColour(t *testing.T) {
	d := drive(t, demoGraph(), herds)
	d.Select(5)
	if d.press("y") != Event(request.Copy{What: "a cell", Text: "white"}) {
		t.Errorf("the selected column is %s", d.grid.selectedColumn().Key)
	}
	ink := renderapi.TagColor(d.grid.Sheet.Answer.Pattern(), "B", d.theme.Diagram())
	if headings := d.View(d.theme)[1]; !strings.Contains(headings, d.theme.Strong.Foreground(ink).Render("B")) {
		t.Errorf("the headings are %q", headings)
	}
}

func TestTheMouseSelectsAndSorts(t *testing.T) {
	d := drive(t, demoGraph(), herds)
	d.screen()
	d.send(tea.MouseClickMsg{X: 38, Y: 3})
	d.send(tea.MouseWheelMsg{Button: tea.MouseWheelDown})
	if at := d.Position(); at != (Position{Row: 4, Column: 2}) {
		t.Errorf("the cursor is at %+v", at)
	}
	d.send(tea.MouseClickMsg{X: 22, Y: 1})
	d.wait("Tamsin Pell")
}

func TestAPastedFilterIsTextAndNotShortcuts(t *testing.T) {
	d := drive(t, demoGraph(), herds)
	d.press("/")
	if event := d.send(tea.PasteMsg{Content: "tamsin pell\n"}); event != nil {
		t.Errorf("a paste gave %T", event)
	}
	d.press("enter")
	d.wait("6 filtered matches")
	if options := d.ExportOptions("csv"); options.Filter == "" {
		t.Error("an export would not hold what is shown")
	}
	d.show(demoGraph(), herds)
	d.wait("22 matches")
}

func TestScrollingReachesEveryRowOnceAndHoldsFew(t *testing.T) {
	d := drive(t, demoGraph(), "(A:Person) -- (B)")
	d.idle()
	for place, want := range ask.Rows(t, d.answer, engine.View{}) {
		row := d.grid.selected()
		if fmt.Sprint(row.Entities) != fmt.Sprint(want.Entities) || len(d.grid.blocks) > 2*keptBlocks+1 {
			t.Fatalf("%v is in place %d, with %d blocks held", row.Entities, place, len(d.grid.blocks))
		}
		d.press("down")
	}
	if d.grid.total < 10*blockRows {
		t.Errorf("only %d rows", d.grid.total)
	}
}

func TestGotoArrivesInAnotherViewAndStaysWithinTheRows(t *testing.T) {
	d := drive(t, demoGraph(), herds)
	d.run(d.Goto(Position{View: 1, Row: 9999, Column: 1}))
	d.idle()
	if at := d.Position(); at != (Position{View: 1, Row: 24, Column: 1}) {
		t.Errorf("arrived at %+v", at)
	}
}

func TestALongRunShowsElapsedTimeCandidatesAndMatchesSoFar(t *testing.T) {
	d := drive(t, demoGraph(), herds)
	progress := &engineapi.Progress{}
	progress.Tried.Store(1_234_567)
	d.run(d.Begin(progress))
	d.began = d.began.Add(-time.Minute)
	d.wait("matching", " 60.", "1,234,567 candidates tried", "Maren Holloway")
	progress.Slow.Store(new("This will take about 3 hours more."))
	d.wait("This will take about 3 hours more.", "1,234,567 candidates tried")
	d.run(d.Show(nil, context.Canceled, time.Minute))
	if screen := d.screen(); !strings.Contains(screen, "Stopped after 60.0 s") || strings.Contains(screen, "Maren") {
		t.Errorf("once stopped:\n%s", screen)
	}
	d.show(demoGraph(), endless)
	d.send(keyPress("/"))
	d.send(tea.PasteMsg{Content: "e"})
	d.wait("250+ filtered matches", "counting")
}

func TestStoppingASortKeepsTheRowsAndDiscardsWhatComesLate(t *testing.T) {
	d := drive(t, demoGraph(), endless)
	d.idle()
	before := d.screen()
	d.send(keyPress("s"))
	if _, unused := d.send(keyPress("esc")).(Unused); !d.Busy() || !unused || !d.Stop() || d.Busy() {
		t.Fatal("the sort could not be stopped")
	}
	d.until(func() bool { return !d.ticking.Running() })
	if after := d.screen(); after != before || d.ExportOptions("csv").Sort != "" {
		t.Errorf("before\n%s\nafter\n%s", before, after)
	}
}

func TestALimitIsNeverMistakenForTheEndOfTheAnswer(t *testing.T) {
	limit := &engine.LimitError{Element: 2, Reason: "out of time"}
	d := drive(t, demoGraph(), endless)
	d.idle()
	d.worker.failWith(limit)
	d.press("end")
	d.wait("Incomplete: element 2")
	d.worker.failWith(nil)
	d.press("home")
	if screen := d.screen(); strings.Contains(screen, "Incomplete") {
		t.Errorf("the rows that were read are whole:\n%s", screen)
	}
	d.run(d.Show(nil, limit, time.Second))
	d.wait("no answer", "element 2", "No part of the answer is shown")
}

func hostileGraph(t *testing.T) *graph.Graph {
	t.Helper()
	const hostile = "=港👩‍👩‍👧\x1b]52;c;aGk=\a\u202e\n"
	name := schema.Property{Number: 1, Name: "name", Display: hostile, Type: schema.StringType}
	s := &schema.Schema{
		EntityTypes: []*schema.EntityType{{Number: 1, Name: hostile, Properties: []schema.Property{name}}},
		RelationshipTypes: []*schema.RelationshipType{{Number: 1, Name: hostile,
			Pairs: []schema.Pair{{From: 1, To: 1}}}},
	}
	b := graph.NewBuilder("", s)
	from, err := b.AddEntity(1, hostile, schema.NewString(hostile))
	err = errors.Join(err, b.AddRel(1, hostile, from, from))
	g, buildErr := b.Build()
	if err := errors.Join(err, buildErr); err != nil {
		t.Fatal(err)
	}
	return g
}

func TestAnyKeysAtAnySizeDrawAWholeHarmlessFrame(t *testing.T) {
	keys := strings.Fields("up down left right right home end pgdown enter enter esc esc" +
		" e v 1 f s / c b space p x n y > 5")
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		graph   *graph.Graph
		pattern string
	}{
		{hostileGraph(t), "(A:1) -1- (B:1) {1: name}"},
		{demoGraph(), "(A:Dragon#1237) all(path(≤ 1) (B:Person) | O -fires-> (C:Dragon) {1: color = gold})"},
		{demoGraph(), "start[A1{2} per ${1} of A] (~A:Horse) {1: color}"},
		{demoGraph(), "start[A1{2} of A] (~A:Horse) {1: weight < 0}"},
	} {
		d := drive(t, c.graph, c.pattern)
		for range 400 {
			copied, ok := d.press(keys[random.IntN(len(keys))]).(request.Copy)
			if ok && (copied.Text[0] == '=' || strings.Contains(copied.Text, "\x1b")) {
				t.Fatalf("copied %q", copied.Text)
			}
			width, height := 1+random.IntN(90), 1+random.IntN(12)
			d.resize(width, height)
			d.theme = theme.New(theme.Look{ASCII: random.IntN(2) == 0, NoColour: random.IntN(2) == 0})
			d.Hints()
			lines := d.View(d.theme)
			for _, line := range lines {
				if len(lines) != height || safetext.Width(line) != width || strings.ContainsAny(line, "\a\n\u202e") {
					t.Fatalf("at %d×%d:\n%s", width, height, d.screen())
				}
			}
		}
	}
}

// BenchmarkAKeyAt100000FilteredRows moves the cursor and redraws, from the middle of the rows on.
func BenchmarkAKeyAt100000FilteredRows(b *testing.B) {
	d := drive(b, demoGraph(), "all((A:Person) | (B:Dragon))")
	d.resize(120, 40)
	d.press("/ a enter")
	d.idle()
	if d.grid.total < 100_000 {
		b.Fatalf("only %d rows", d.grid.total)
	}
	d.run(d.Goto(Position{Row: d.grid.total / 2}))
	d.idle()
	for b.Loop() {
		d.press("down")
		d.View(d.theme)
	}
	b.ReportMetric(float64(d.grid.total), "rows")
}

func TestTheTimeOfAStopIncludesTheWaitForTheFirstRows(t *testing.T) {
	answer := ask.Graph(t, demoGraph(), herds)
	synctest.Test(t, func(t *testing.T) {
		m := New(t.Context(), &worker{}, theme.New(theme.Look{}))
		m.Arrange(70, 8, true)
		m.Show(answer, nil, time.Second) // its command is never run, so the rows never come
		time.Sleep(4 * time.Second)
		m.Stop()
		if screen := strings.Join(m.View(theme.New(theme.Look{})), "\n"); !strings.Contains(screen, "after 5.0 s") {
			t.Errorf("the pane shows\n%s", screen)
		}
	})
}
