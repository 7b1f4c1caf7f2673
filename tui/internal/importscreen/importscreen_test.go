package importscreen_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/internal/testkit"
	"striate/schema"
	"striate/tui/internal/importscreen"
)

const (
	wires = "ref,payer_account,payer_name,payee_account,amount\nw1,001,Ada\x1b[2J,002,5\nw2,002,東京,003,7\n"
	dates = "source,target,day\na,b,01/02/2024\n"
	rows  = "source,target\na,b\nc\n"
)

var keys = map[string]rune{
	"space": tea.KeySpace, "enter": tea.KeyEnter, "esc": tea.KeyEscape, "up": tea.KeyUp, "down": tea.KeyDown,
	"left": tea.KeyLeft, "right": tea.KeyRight, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
}

func message(name string) tea.Msg {
	switch code, named := keys[name]; {
	case named:
		return tea.KeyPressMsg{Code: code}
	case len(name) == 1:
		return tea.KeyPressMsg{Code: rune(name[0]), Text: name}
	}
	return tea.PasteMsg{Content: name}
}

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func refusal(t *testing.T, table string) error {
	t.Helper()
	t.Chdir(t.TempDir())
	write(t, "wires.csv", table)
	_, _, err := load.Open(t.Context(), []string{"wires.csv"}, load.Options{})
	return err
}

func ask(t *testing.T, table string) *importscreen.Model {
	t.Helper()
	err := refusal(t, table)
	m, ok := importscreen.New(err, load.Options{}, theme.New(theme.Look{}))
	if !ok {
		t.Fatalf("no question for %v", err)
	}
	return m
}

// press returns the message with which the question ends, if it does.
func press(m *importscreen.Model, names string) (end tea.Msg) {
	for name := range strings.FieldsSeq(names) {
		if cmd := m.Update(message(name)); cmd != nil {
			end = cmd()
		}
	}
	return end
}

func screen(m *importscreen.Model) string { return ansi.Strip(strings.Join(m.View(80, 19), "\n")) }

func accept(t *testing.T, m *importscreen.Model, names string) *graph.Graph {
	t.Helper()
	done, ok := press(m, names).(importscreen.DoneMsg)
	if !ok {
		t.Fatalf("still asking:\n%s", screen(m))
	}
	g, _, err := load.Open(t.Context(), []string{"wires.csv"}, done.Options)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestFlatTableIsPreviewedWithProposedRoles(t *testing.T) {
	const want = `
╭ What does each row say? ────────────────────────────────────────── wires.csv ╮
│   Each row is    Account ── wires ─→ Account                                 │
│   such as        001 ─→ 002                                                  │
│                                                                              │
│   Rows are       ● links        ○ entities                                   │
│   FROM is a      Account                                                     │
│   Link is a      wires                                                       │
│   TO is a        Account                                                     │
│   Direction      ● one way      ○ none                                       │
│                                                                              │
│   Column         Is           Property         First values                  │
│   ref            about link   ref              w1 · w2                       │
│ ▸ payer_account  FROM                          001 · 002                     │
│   payer_name     about FROM   name             Ada\x1b[2J · 東京             │
│   payee_account  TO                            002 · 003                     │
│ ──────────────────────────────────────────────────────────────────────────── │
│ The entity that each link starts at.                                         │
╰──────────────────────────────────────────────────────────────────── ↓ 6 more ╯
 enter load · ←→ role · f from · t to · d divide · x omit · esc give up`
	if got := "\n" + strings.TrimSpace(screen(ask(t, wires))); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestCorrectionsAreLoadedAndSavedForTheNextTime(t *testing.T) {
	const names = "down down down y y y r sum enter up up up up t down down down x " +
		"pgup down down down down right up Holder enter"
	g := accept(t, ask(t, wires), names)
	again, _, err := load.Open(t.Context(), []string{"wires.csv"}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, g := range []*graph.Graph{g, again} {
		link := g.Schema.RelationshipTypes[0]
		_, to := g.Ends(0)
		if link.Directional || len(link.Properties) != 1 || link.Properties[0].Name != "sum" ||
			link.Properties[0].Type.Kind != schema.Float ||
			g.EntityID(to) != "w1" || g.Schema.Entity(g.EntityType(to)).Name != "AccountHolder" {
			t.Errorf("got %+v to %s", link, g.EntityID(to))
		}
	}
}

func TestUnfinishedRolesAreExplained(t *testing.T) {
	for names, want := range map[string]string{
		"x enter":        "press f on the column",
		"up right enter": `only one column can be the FROM: change "ref" or "payer_account"`,
	} {
		if m := ask(t, wires); press(m, names) != nil || !strings.Contains(screen(m), want) {
			t.Errorf("after %s:\n%s", names, screen(m))
		}
	}
}

func TestSavingNeverReplacesAnotherKindOfFile(t *testing.T) {
	m := ask(t, wires)
	write(t, "wires.mapping.json", "notes")
	end := press(m, "enter")
	kept, _ := os.ReadFile("wires.mapping.json")
	if end != nil || string(kept) != "notes" || !strings.Contains(screen(m), "cannot be saved") {
		t.Errorf("the file holds %q\n%s", kept, screen(m))
	}
}

func TestDayAndMonthOrderIsAsked(t *testing.T) {
	for names, want := range map[string]string{"": "1 February 2024", "down": "2 January 2024"} {
		m := ask(t, dates)
		press(m, names)
		shown := screen(m)
		got := accept(t, m, "enter").RelColumn(1, "day").Value(0).Time().Format("2 January 2006")
		if got != want || !strings.Contains(shown, want) {
			t.Errorf("got %s, want %s\n%s", got, want, shown)
		}
	}
}

func TestYearFirstIsAThirdChoice(t *testing.T) {
	m := ask(t, "from,to,day\na,b,01-02-03\n")
	if got := accept(t, m, "down down enter").RelColumn(1, "day").Value(0).Time(); got.Year() != 2001 {
		t.Errorf("got %v", got)
	}
}

func TestFaultyRowsAreListedAndMayBeSkipped(t *testing.T) {
	m := ask(t, rows)
	if !strings.Contains(screen(m), "wires.csv, line 3") {
		t.Errorf("got\n%s", screen(m))
	}
	g := accept(t, m, "enter")
	rejects, _ := os.ReadFile("rejected-rows.csv")
	if g.RelCount() != 1 || !strings.Contains(string(rejects), "wires.csv,3") {
		t.Errorf("%d links, and rejects %q", g.RelCount(), rejects)
	}
}

func TestEscapeGivesUpAndOtherErrorsAreNoQuestion(t *testing.T) {
	if end := press(ask(t, wires), "down r esc esc"); end != (importscreen.CancelMsg{}) {
		t.Errorf("got %v", end)
	}
	if _, ok := importscreen.New(errors.New("no such file"), load.Options{}, theme.New(theme.Look{})); ok {
		t.Error("it asks")
	}
}

func TestAnyKeysAtAnySizeFillTheScreenExactly(t *testing.T) {
	refusals := []error{refusal(t, wires), refusal(t, dates), refusal(t, rows), refusal(t, "name\n")}
	refusals = append(refusals, refusal(t, "day,way,party,sum\n2025-03-04,IN,a\n2025-03-04,OUT,b,-1.00\n"))
	reviewed := startLoading(t, registerAndCalls)
	reviewed.press("enter")
	testkit.Property(t, func(t *rapid.T) {
		look := theme.Look{ASCII: rapid.Bool().Draw(t, "ASCII")}
		m, _ := importscreen.New(rapid.SampledFrom(refusals).Draw(t, "error"), load.Options{}, theme.New(look))
		if rapid.Bool().Draw(t, "review") {
			m, _ = importscreen.Reopen(reviewed.report, load.Options{}, theme.New(look))
		}
		names := strings.Fields("enter up down left right pgup pgdown f t x y r i d c space esc 東\x1b[2J")
		for _, name := range rapid.SliceOfN(rapid.SampledFrom(names), 1, 12).Draw(t, "keys") {
			press(m, name)
			width, height := rapid.IntRange(1, 100).Draw(t, "width"), rapid.IntRange(1, 30).Draw(t, "height")
			lines := m.View(width, height)
			if again := m.View(width, height); !slices.Equal(again, lines) {
				t.Fatal("drawing the screen changed it")
			}
			isWrong := func(line string) bool { return theme.Width(line) != width || strings.Contains(line, "\x1b[2J") }
			if len(lines) != height || slices.ContainsFunc(lines, isWrong) {
				t.Fatalf("at %d×%d: %q", width, height, lines)
			}
		}
	})
}
