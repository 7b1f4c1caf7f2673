package safetext_test

import (
	"strings"
	"testing"

	"striate/internal/text/safetext"
)

const outline = "Any A, where:\n- A owns a B, where:\n  - B is red\n  - B is very old\n- A is tall\nKeep 3."

func TestAnOutlineRunsOnInBrackets(t *testing.T) {
	for text, want := range map[string]string{
		outline:                  "Any A, where: A owns a B, where [B is red; B is very old]; A is tall. Keep 3.",
		"Any A:\n- x:\n  - y":    "Any A: x [y].",
		"One line.\nAnd a next.": "One line. And a next.",
	} {
		if got := safetext.RunOn(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAWrappedItemKeepsItsIndent(t *testing.T) {
	want := "Any A, where:\n- A owns a B,\n  where:\n  - B is red\n  - B is very\n    old\n- A is tall\nKeep 3."
	if got := strings.Join(safetext.Wrap(outline, 14), "\n"); got != want {
		t.Errorf("got\n%s", got)
	}
}
