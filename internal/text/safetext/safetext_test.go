package safetext_test

import (
	"slices"
	"strings"
	"testing"

	"striate/internal/text/safetext"
)

func TestControlAndDirectionCharactersAreMadeVisible(t *testing.T) {
	for text, want := range map[string]string{
		"Zoë 👩‍👩‍👧 \\n":     "Zoë 👩‍👩‍👧 \\n",
		"\x1b]52;c;aGk=\a":  `\x1b]52;c;aGk=\x07`,
		"a\r\n\tb\x7f":      `a\r\n\tb\x7f`,
		"\u009b2J":          `\u009b2J`,
		"\x9b2J":            `\x9b2J`,
		"gpj\u202e.exe":     `gpj\u202e.exe`,
		"\u2066a\u200b\xc3": `\u2066a\u200b\xc3`,
	} {
		if got := safetext.Visible(text); got != want || safetext.Visible(got) != got {
			t.Errorf("%q: got %q", text, got)
		}
	}
	if got := safetext.VisibleLines("a\r\nb\r\x1b\nc"); got != "a\nb\\r\\x1b\nc" {
		t.Errorf("lines: got %q", got)
	}
}

func TestWideTextIsMeasuredAndCutBetweenGraphemes(t *testing.T) {
	const text = "e\u0301港👩‍👩‍👧🇳🇴x"
	var widths []int
	for _, width := range safetext.Graphemes(text) {
		widths = append(widths, width)
	}
	if !slices.Equal(widths, []int{1, 2, 2, 2, 1}) || safetext.Width(text) != 8 {
		t.Errorf("widths are %v, in all %d", widths, safetext.Width(text))
	}
	for width := range 10 {
		got := safetext.Fit(text, width, "...")
		if safetext.Width(got) != width || !strings.HasPrefix(text, strings.TrimRight(got, ". ")) {
			t.Errorf("in %d cells: %q", width, got)
		}
	}
}

func TestCellsAreNotFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", " \t@SUM(A1)": "' \t@SUM(A1)", "+44 20": "'+44 20", "-x": "'-x", "＝1": "'＝1", "a=b": "a=b",
		"": "",
	} {
		if got := safetext.Cell(text); got != want {
			t.Errorf("%q: got %q", text, got)
		}
	}
}
