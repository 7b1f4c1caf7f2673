package palette

import (
	"image"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/term/theme"
	"striate/internal/text/token"
	"striate/tui/internal/job"
	"striate/tui/internal/request"
)

// answered returns a palette that has been typed into and has its listing.
func answered(t *testing.T, text string, listing Listing) *Model {
	jobs := job.NewRunner(t.Context())
	m := New(jobs, theme.New(theme.Look{NoColour: true}))
	listing.Complete = true
	m.Reset(Question{Initial: text, Search: func(string) Listing { return listing }})
	jobs.Finish(jobs.Flush()())
	m.SetSize(image.Pt(40, 9))
	return m
}

func readings(texts ...string) []Choice {
	var choices []Choice
	for _, text := range texts {
		marks := []token.Mark{{To: 5, Role: token.Link}}
		choices = append(choices, Choice{Words: text, Pick: request.Notice{Text: text}, Marks: marks})
	}
	return choices
}

func TestAnUnclearReadingIsTakenOnlyOnceItIsMarked(t *testing.T) {
	m := answered(t, "calls", Listing{Choices: readings("made", "received"), Unclear: true, Note: "which calls?"})
	press := func(code rune) tea.Msg { return m.Update(tea.KeyPressMsg{Code: code}) }
	for range 2 {
		if notice, _ := press(tea.KeyEnter).(request.Notice); !notice.Fault {
			t.Fatalf("Enter took %q", notice.Text)
		}
	}
	if screen := strings.Join(m.View(true), "\n"); !strings.Contains(screen, "which calls?") {
		t.Errorf("the reason is not shown:\n%s", screen)
	}
	press(tea.KeyDown)
	if got := press(tea.KeyEnter); got != (request.Notice{Text: "made"}) {
		t.Errorf("got %v", got)
	}
}

func TestLongReadingsShowWhereTheyDiffer(t *testing.T) {
	const start = "A Person (has → B Phone (did not "
	m := answered(t, "calls", Listing{Choices: readings(start+"make a call))", start+"get a call))")})
	screen := ansi.Strip(strings.Join(m.View(true), "\n"))
	if !strings.Contains(screen, "…(did not make a call") || !strings.Contains(screen, "…(did not get a call") {
		t.Errorf("the pane is\n%s", screen)
	}
}

func TestLongReadingsAllLoseTheSameClauses(t *testing.T) {
	const start = "A Person (has → B Phone (made "
	m := answered(t, "calls", Listing{Choices: readings(start+"one))", start+"more than one call))")})
	if screen := ansi.Strip(strings.Join(m.View(true), "\n")); strings.Count(screen, "…(made") != 2 {
		t.Errorf("the pane is\n%s", screen)
	}
}
