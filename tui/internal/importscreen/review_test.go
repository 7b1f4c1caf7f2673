package importscreen_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/tui/internal/importscreen"
)

// loading answers the questions of a load, as the app does.
type loading struct {
	*testing.T
	options load.Options
	report  *load.Report
	graph   *graph.Graph
	asking  *importscreen.Model // nil once the graph is accepted
}

func startLoading(t *testing.T, files map[string]string) *loading {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if folder, _, nested := strings.Cut(name, "/"); nested && os.MkdirAll(folder, 0o700) != nil {
			t.Fatal("cannot make", folder)
		}
		write(t, name, text)
	}
	l := &loading{T: t}
	l.open(load.Options{})
	return l
}

func (l *loading) open(options load.Options) {
	l.Helper()
	options.Review, options.Ask = true, true
	var err error
	l.options = options
	l.graph, l.report, err = load.Open(l.Context(), []string{"."}, options)
	if err == nil {
		l.asking, _ = importscreen.Review(l.report, options, theme.New(theme.Look{}))
		return
	}
	l.asking, _ = importscreen.New(err, options, theme.New(theme.Look{}))
	if l.asking == nil {
		l.Fatal(err)
	}
}

// press also checks what the screen shows afterwards.
func (l *loading) press(names string, shows ...string) {
	l.Helper()
	for name := range strings.FieldsSeq(names) {
		switch end := press(l.asking, name).(type) {
		case importscreen.DoneMsg:
			l.open(end.Options)
		case importscreen.AcceptMsg, importscreen.CancelMsg:
			l.asking = nil
		}
	}
	for _, text := range shows {
		if l.asking == nil {
			l.Fatalf("after %s nothing is asked, so it cannot show %q", names, text)
		}
		if shown := screen(l.asking); !strings.Contains(shown, text) {
			l.Fatalf("after %s it does not show %q:\n%s", names, text, shown)
		}
	}
}

var registerAndCalls = map[string]string{
	"firms.csv": "id,name,phone\n1,Tern\x1b[2J,0113 496 0101\n2,Skua,0113 496 0102\n",
	"calls.csv": "from,to\n01134960101,07700900123\n",
}

func TestAJoinThatIsDeclinedIsNotMadeOrProposedAgain(t *testing.T) {
	l := startLoading(t, registerAndCalls)
	l.press("enter", "3 separate parts", "[ ] firms.phone")
	l.press("enter")
	l.open(load.Options{})
	if l.asking != nil || l.graph.RelCount() != 1 {
		t.Fatalf("%d links, and it asks: %t", l.graph.RelCount(), l.asking != nil)
	}
	l.asking, _ = importscreen.Reopen(l.report, l.options, theme.New(theme.Look{}))
	l.press("down", "[ ] firms.phone ─has_phone→ Phone", "1     1 new")
	l.press("enter", "[x] firms.phone", "3 links")
}

func TestAJoinCanBeChangedAndTakenBack(t *testing.T) {
	l := startLoading(t, registerAndCalls)
	l.press("enter down enter down s", "Compared exactly. Apply it")
	l.press("r _line enter enter", "has_phone_line", "0     2 new")
	l.press("pgup down space enter", "and 1 link in")
}

func TestALinkCanBeMadeMutualForGood(t *testing.T) {
	l := startLoading(t, registerAndCalls)
	l.press("enter down down down down down right", "● mutual")
	l.press("enter")
	l.open(load.Options{})
	if mutual := l.graph.Schema.RelationshipNamed("call").Mutual; mutual == nil || !*mutual {
		t.Error("calls are not mutual")
	}
}

func TestATableCanBeChangedFromTheReview(t *testing.T) {
	l := startLoading(t, registerAndCalls)
	l.press("enter down down down enter", "calls.csv", "Phone ── call ─→ Phone")
	l.press("esc", "Does this graph make sense?")
	l.press("enter down f up t enter")
	if from, _ := l.graph.Ends(0); l.graph.EntityID(from) != "07700900123" {
		t.Errorf("the call is from %s", l.graph.EntityID(from))
	}
}

func TestEveryWayThatIsNotKnownIsAsked(t *testing.T) {
	log := "day,direction,number\n" + strings.Repeat("2025-03-04,U,0701222\n", 300) + "2025-03-05,V,0701333\n"
	l := startLoading(t, map[string]string{"log.csv": log})
	l.press("enter", "type whose records these are")
	l.press("0701111 enter", `choose whether "U" is outgoing or incoming`)
	l.press("right enter", "1 of 301 rows", "Change how log.csv is read")
	l.press("down enter enter", `choose whether "V"`)
	l.press("right right enter", "3 entities and 301 links")
	if from, _ := l.graph.Ends(300); l.graph.EntityID(from) != "0701333" {
		t.Errorf("the last call is from %s", l.graph.EntityID(from))
	}
}

func TestSourcesThatShareIDsCanBeKeptApart(t *testing.T) {
	const nodes, edges = "id\n1\n2\n", "source,target\n1,2\n"
	l := startLoading(t, map[string]string{
		"a/nodes.csv": nodes, "a/edges.csv": edges, "b/nodes.csv": nodes, "b/edges.csv": edges,
	})
	l.press("", "▸ Keep each source's ids apart")
	l.press("enter", "4 entities and 2 links in 2 separate parts")
	l.open(load.Options{})
	if l.asking != nil {
		t.Errorf("the next load asks again:\n%s", screen(l.asking))
	}
}

func TestAColumnBecomesAnEntityAndIsTakenBack(t *testing.T) {
	l := startLoading(t, map[string]string{"firms.csv": "id,name,town\n1,Tern,Hull\n2,Skua,HULL\n"})
	l.asking, _ = importscreen.Reopen(l.report, l.options, theme.New(theme.Look{}))
	l.press("down enter town enter", "What does firms.town refer to?", "a new type")
	l.press("enter enter", "3 entities and 2 links, all connected", "Town (1)")
	l.press("down space enter", "2 entities and 0 links", "[ ] firms.town ─has_town→ Town", "1     1 new")
}

func TestACallingCodeIsProposedAndCanBeSwitched(t *testing.T) {
	l := startLoading(t, map[string]string{
		"firms.csv": "id,name,phone\n1,Tern,+44 113 496 0101\n2,Skua,+44 113 496 0102\n",
		"calls.csv": "from,to\n01134960101,07700900123\n",
	})
	l.press("enter down", "[ ] firms.phone", "Ignoring +44 or 0")
	l.press("enter down + enter down", "0     2 new", "Press + to ignore +44, and 1 more match")
	l.press("+ enter", "1     1 new")
}

func TestAnAnswerIsSavedForItsFilesAlone(t *testing.T) {
	l := startLoading(t, map[string]string{"a/edges.csv": "from,to,day,sum\na,b,01/02/2024,1\n"})
	l.press("down enter")
	l.open(load.Options{})
	if l.graph == nil {
		t.Fatalf("it asks again:\n%s", screen(l.asking))
	}
	write(t, "links.csv", "from;to;day;sum\na;b;03/04/2024;1.234\n")
	l.open(load.Options{})
	l.press("", "links.csv")
	l.press("enter down enter")
	for _, want := range []struct {
		options load.Options
		days    string
	}{{load.Options{}, "Apr 3, Jan 2"}, {load.Options{DateOrder: load.DayFirst}, "Apr 3, Feb 1"}} {
		l.open(want.options)
		var days []string
		for row := range uint32(2) {
			days = append(days, l.graph.RelColumn(1, "day").Value(row).Time().Format("Jan 2"))
		}
		slices.Sort(days)
		if got := strings.Join(days, ", "); got != want.days {
			t.Errorf("got %s, want %s", got, want.days)
		}
	}
}

func TestAnAnswerCanBeLeftUnsaved(t *testing.T) {
	l := startLoading(t, map[string]string{"edges.csv": "from,to,day\na,b,01/02/2024\n"})
	l.press("x enter")
	if l.graph == nil {
		t.Fatal("the answer is not used")
	}
	l.open(load.Options{})
	l.press("", "Day first")
}
