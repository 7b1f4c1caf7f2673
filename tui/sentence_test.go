package tui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
	"striate/sessions"
)

func TestASentenceIsUnderlinedAndPreviewedBeforeEnter(t *testing.T) {
	d := drive(t, startDemo(t, sessions.Limits{}), theme.Look{NoColour: true})
	d.keys("people who own at least 5 white horses")
	d.sees("Preview: 3 people A")
	d.settleCounts()
	compareWithFile(t, filepath.Join("testdata", "sentence.txt"), d.screen()+"\n")
	if !d.app.editor.State.Blank() {
		t.Error("the pattern changed before Enter")
	}
	d.keys("⏎")
	d.sees("22 matches", whiteHerdsEnglish)
}

func TestAnUnusedWordIsMarkedAndStopsTheLine(t *testing.T) {
	d := driveDemo(t)
	d.keys("people who own zqxv horses⏎")
	d.sees("│ > people who own zqxv horses", "^^^^")
	lines := strings.Split(d.screen(), "\n")
	at := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "> people") })
	word, _, _ := strings.Cut(lines[at], "zqxv")
	mark, _, _ := strings.Cut(lines[at+1], "^^^^")
	if theme.Width(word) != theme.Width(mark) || !d.app.editor.State.Blank() {
		t.Errorf("the screen is\n%s", d.screen())
	}
}

func TestALineThatWasNotTakenSaysSoAndItsPreviewGoesWithTheFocus(t *testing.T) {
	d := driveDemo(t)
	d.keys("pers⏎who own 3 horses⏎")
	d.sees("The line was not taken", "Preview")
	d.keys(" ")
	d.sees("not taken")
	d.send(tea.KeyPressMsg{Code: tea.KeyTab})
	d.sees("Any person A.", "without the line that is still typed")
	if strings.Contains(d.screen(), "Preview") {
		t.Errorf("the screen is\n%s", d.screen())
	}
}
