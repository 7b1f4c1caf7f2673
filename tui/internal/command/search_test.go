package command

import (
	"strings"
	"testing"

	"striate/tui/internal/palette"
)

func TestACommandLeadsOnlyWhenItIsSpelledBetterThanAnyMove(t *testing.T) {
	for _, c := range []struct{ text, move, want string }{
		{"save", "Savery Reed", "save"},
		{"open", "status = open", "open…"},
		{"history", "subject = history", "subject = history"},
		{"expo", "formula…", "export…"},
		{"not", "does not own → Horse", "does not own → Horse"},
		{"new", "city = Newark", "city = Newark"},
		{"examples", "formula…", "open…"},
	} {
		moves := palette.Listing{Choices: []palette.Choice{{Words: c.move}}}
		if got := merge(moves, All, c.text).Choices[0].Words; got != c.want {
			t.Errorf("%s beside %q leads to %q", c.text, c.move, got)
		}
	}
}

func TestEveryCommandIsFirstForItsOwnName(t *testing.T) {
	for _, c := range All {
		name := strings.TrimSuffix(string(c.Name), "…")
		moves := palette.Listing{Choices: []palette.Choice{{Words: "within 3 " + name}, {Words: name + " = 1"}}}
		if got := merge(moves, All, name).Choices[0].Pick; got != c {
			t.Errorf("%s leads to %v", name, got)
		}
	}
}
