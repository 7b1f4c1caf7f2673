package field

import (
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/term/theme"
	"striate/internal/testkit/terminal"
)

var plain = theme.New(theme.Look{NoColour: true})

func TestEditing(t *testing.T) {
	for script, want := range map[string]string{
		"abc‹left›‹left›X":                  "aXbc",
		"abc‹home›‹delete›‹end›d":           "bcd",
		"one two  ‹ctrl+w›":                 "one ",
		"one two‹left›‹ctrl+u›":             "o",
		"ae\u0301‹backspace›":               "a",
		"a🇩🇪‹left›x‹right›y":                "ax🇩🇪y",
		"‹backspace›‹delete›‹left›‹right›a": "a",
	} {
		var f Field
		for _, msg := range terminal.Messages(t, script) {
			f.Update(msg)
		}
		if f.Text() != want {
			t.Errorf("%s gave %q, want %q", script, f.Text(), want)
		}
	}
}

func TestPasteKeepsLinesAndTabsAndCannotSteerTheTerminal(t *testing.T) {
	var f Field
	f.Update(tea.PasteMsg{Content: "a\r\nb\rc\td\x1b[2J\u202e\n"})
	if f.Text() != "a\nb\nc\td[2J\u202e" {
		t.Errorf("text %q", f.Text())
	}
	view := f.View(plain, 40, "", false)
	if strings.ContainsAny(view, "\x1b\u202e") || !strings.HasPrefix(view, "a, b, c") {
		t.Errorf("view %q", view)
	}
}

func TestPastePastTheLimitIsRefusedWhole(t *testing.T) {
	var f Field
	f.Set("a")
	f.Update(tea.PasteMsg{Content: strings.Repeat("x", Limit)})
	if f.Text() != "a" {
		t.Errorf("%d bytes were taken", len(f.Text())-1)
	}
}

func TestViewFitsAndShowsTheEnd(t *testing.T) {
	var f Field
	f.Set(strings.Repeat("東京", 30) + "z")
	for width := range 12 {
		view := ansi.Strip(f.View(plain, width, "", true))
		if theme.Width(view) > width || width > 3 && !strings.HasSuffix(view, "z ") {
			t.Errorf("at width %d: %q", width, view)
		}
	}
}

func TestAPlaceholderShowsItsControlCharacters(t *testing.T) {
	for _, focused := range []bool{false, true} {
		var f Field
		if view := f.View(theme.New(theme.Look{}), 40, "name\x1b[2J", focused); !strings.Contains(view, `\x1b[2J`) {
			t.Errorf("got %q", view)
		}
	}
}

func TestTheUnderlineKeepsBelowItsWordsAsTheTextScrolls(t *testing.T) {
	var f Field
	f.Set("東京 who know 5 people")
	spans := []Span{
		{From: 0, To: 6, Rule: "-", Labels: []string{"value", "v"}},
		{From: 7, To: 10},
		{From: 11, To: 15, Rule: "-", Labels: []string{"link"}},
		{From: 18, To: 24, Rule: "^"},
	}
	for width, want := range map[int][2]string{
		30: {"東京 who know 5 people ", "v---     link   ^^^^^^"},
		14: {"now 5 people ", "ink   ^^^^^^"},
	} {
		got := [2]string{ansi.Strip(f.View(plain, width, "", true, spans...)), f.Underline(width, true, spans...)}
		if got != want {
			t.Errorf("at width %d:\n%s\n%s", width, got[0], got[1])
		}
	}
}
