package theme

import (
	"image/color"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
)

func TestFrameIsExactAtEverySize(t *testing.T) {
	for _, look := range []Look{{}, {NoColour: true}, {ASCII: true}} {
		theme := New(look)
		for width := range 16 {
			for height := range 5 {
				lines := theme.Frame(Pane{
					Title: "東京の竜", Note: "page 1/9", Footer: "é👩‍👩‍👧", Focused: true, Width: width, Height: height,
					Lines: []string{theme.Error.Render("東京東京東京東京"), "e\u0301"},
				})
				misfits := func(line string) bool { return Width(line) != width }
				if len(lines) != height || slices.ContainsFunc(lines, misfits) {
					t.Fatalf("%+v at %d×%d:\n%s", look, width, height, strings.Join(lines, "\n"))
				}
			}
		}
	}
}

func TestFocusShowsWithoutColour(t *testing.T) {
	for _, ascii := range []bool{false, true} {
		theme := New(Look{NoColour: true, ASCII: ascii})
		edge := func(focused bool) string {
			return ansi.Strip(theme.Frame(Pane{Focused: focused, Width: 9, Height: 3})[0])
		}
		if edge(true) == edge(false) {
			t.Errorf("both frames start %s", edge(true))
		}
	}
}

func TestLookFollowsTheTerminal(t *testing.T) {
	look := Look{ASCII: true}.Observe(tea.BackgroundColorMsg{Color: color.White})
	look = look.Observe(tea.ColorProfileMsg{Profile: colorprofile.ASCII})
	if look != (Look{Light: true, NoColour: true, ASCII: true}) {
		t.Errorf("got %+v", look)
	}
}

func TestHintsDropWhatDoesNotFit(t *testing.T) {
	got := ansi.Strip(New(Look{ASCII: true}).Hints(30, Hint{"←↑↓→", "move"}, Hint{"tab", "results"}, Hint{"?", "help"}))
	if want := " arrows move - tab results"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
