package tui

import (
	"os"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/tui/internal/command"
)

// Each line of the file has a command, and a phrase that must bring it into the first lines of the palette.
func TestPlainWordsFindEachCommand(t *testing.T) {
	text, err := os.ReadFile("testdata/phrases.txt")
	if err != nil {
		t.Fatal(err)
	}
	d := driveDemo(t)
	d.keys(whiteHerds)
	for line := range strings.Lines(string(text)) {
		name, phrase, _ := strings.Cut(strings.TrimSpace(line), ": ")
		d.send(tea.PasteMsg{Content: phrase})
		d.until("the list", func() bool { return !d.app.palette.Searching() })
		var first []string
		for range 3 {
			if marked, ok := d.app.palette.Marked(); ok {
				first = append(first, strings.TrimSuffix(marked.Words, "…"))
			} else {
				first = append(first, "")
			}
			d.burst("‹down›")
		}
		if !slices.Contains(first, name) {
			t.Errorf("%q finds %q, and not %s", phrase, first, name)
		}
		d.burst("‹esc›")
	}
}

func TestAQuestionThatCannotBeReadRunsNoCommand(t *testing.T) {
	d := driveDemo(t)
	d.keys(whiteHerds)
	before := d.pattern()
	d.keys("new castles⏎")
	d.sees("cannot use", string(command.New))
	d.keys("‹esc›who can undo⏎")
	if d.pattern() != before {
		t.Errorf("the pattern is now %s", d.pattern())
	}
}
