package theme

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"charm.land/bubbles/v2/help"
	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

// FrameRate is how many times a second a program that shows our screens should be ready to draw.
const FrameRate = 120

// Screen returns the view that fills the terminal with these lines.
func Screen(lines []string) tea.View {
	view := tea.NewView(strings.Join(lines, "\n"))
	view.AltScreen, view.MouseMode = true, tea.MouseModeCellMotion
	return view
}

// Hint is a key and what it does, in a word or two.
type Hint struct{ Key, Does string }

// HintsOf pairs each key with the words that follow it.
func HintsOf(keysAndWords ...string) []Hint {
	var hints []Hint
	for pair := range slices.Chunk(keysAndWords, 2) {
		hints = append(hints, Hint{Key: pair[0], Does: pair[1]})
	}
	return hints
}

// footers holds the footers that have been drawn, which are few. Drawing one costs as much as the rest of a frame.
var footers sync.Map

// Hints returns a footer of at most width cells, leaving out from the end the hints that do not fit.
func (t *Theme) Hints(width int, hints ...Hint) string {
	if width < 2 {
		return ""
	}
	name := fmt.Sprint(t.Look, width, hints)
	footer, known := footers.Load(name)
	if !known {
		footer, _ = footers.LoadOrStore(name, t.drawHints(width, hints))
	}
	return footer.(string)
}

func (t *Theme) drawHints(width int, hints []Hint) string {
	bindings := make([]key.Binding, len(hints))
	for i, hint := range hints {
		bindings[i] = key.NewBinding(key.WithKeys(hint.Key), key.WithHelp(t.Text(hint.Key), t.Text(hint.Does)))
	}
	footer := help.Model{
		ShortSeparator: " " + t.Dot + " ",
		Styles:         help.Styles{ShortKey: t.Key.Style, ShortDesc: t.Dim.Style, ShortSeparator: t.Border.Style},
	}
	footer.SetWidth(width - 1)
	return " " + strings.TrimRight(footer.ShortHelpView(bindings), " ")
}

// Environ returns an environment in which colorprofile sees NO_COLOR whenever it has a value.
// By itself it takes only 1 and true.
func Environ(environ []string) []string {
	environ = slices.Clone(environ)
	for i, variable := range environ {
		if value, ok := strings.CutPrefix(variable, "NO_COLOR="); ok && value != "" {
			environ[i] = "NO_COLOR=1"
		}
	}
	return environ
}
