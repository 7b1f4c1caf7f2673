// Package theme holds one viewer's styles and symbols, and the frames that every screen is made of.
package theme

import (
	"image/color"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/draw/scene"
)

// Look is what a viewer's terminal can show. The zero Look is a dark colour terminal with Unicode.
type Look struct {
	Light    bool // the background is light
	NoColour bool
	ASCII    bool
}

// Observe returns the look after a message in which the terminal describes itself.
// A screen asks for the background with tea.RequestBackgroundColor.
func (l Look) Observe(msg tea.Msg) Look {
	switch msg := msg.(type) {
	case tea.BackgroundColorMsg:
		l.Light = !msg.IsDark()
	case tea.ColorProfileMsg:
		l.NoColour = msg.Profile <= colorprofile.ASCII
	}
	return l
}

// Theme is the styles and symbols for one Look. One viewer's models share it, and use it only on the event loop.
type Theme struct {
	Look
	Symbols

	Strong   Ink // titles and headings
	Dim      Ink // help, counts, nulls and dead ends
	Accent   Ink // the focused frame, pointers and matched letters
	Key      Ink // a key's name in a hint
	Selected Ink // the row under the cursor; give it text without styles of its own
	Inverse  Ink // the cell under the cursor, and badges
	Good     Ink
	Warning  Ink
	Error    Ink
	Border   Ink // a frame without the focus, and rules

	// Choice is the inks of a line in a list, and Marked those of the line under the cursor.
	Choice, Marked ChoiceInks
}

// ChoiceInks are the inks of one line in a list.
type ChoiceInks struct {
	Words, Matched, Faded, Aside, Pointer Ink
}

// New returns the theme for a look.
func New(look Look) *Theme {
	t := basics(look)
	matched := t.Accent
	if look.NoColour {
		matched = NewInk(matched.Underline(true))
	}
	onBar := func(style lipgloss.Style) Ink { return NewInk(style.Inherit(t.Selected.Style)) }
	t.Choice = ChoiceInks{Matched: matched, Faded: t.Dim, Aside: t.Dim}
	t.Marked = ChoiceInks{
		Words: t.Selected, Matched: onBar(matched.Style), Faded: onBar(t.Dim.Style),
		Aside: onBar(t.Dim.Bold(false)), Pointer: onBar(t.Accent.Style),
	}
	return t
}

func basics(look Look) *Theme {
	plain := lipgloss.NewStyle()
	bold, faint := NewInk(plain.Bold(true)), NewInk(plain.Faint(true))
	t := &Theme{
		Look: look, Symbols: unicodeSymbols,
		Strong: bold, Dim: faint, Accent: bold, Key: bold, Selected: bold, Inverse: NewInk(plain.Reverse(true)),
		Warning: bold, Error: bold, Border: faint,
	}
	if look.ASCII {
		t.Symbols = asciiSymbols
	}
	if look.NoColour {
		return t
	}
	pick := lipgloss.LightDark(!look.Light)
	ink := func(onLight, onDark string) Ink {
		return NewInk(plain.Foreground(pick(lipgloss.Color(onLight), lipgloss.Color(onDark))))
	}
	t.Dim = ink("242", "245")
	t.Border = ink("249", "240")
	t.Accent = NewInk(ink("30", "80").Bold(true))
	t.Key = ink("30", "80")
	t.Good = ink("28", "114")
	t.Warning = ink("130", "215")
	t.Error = ink("160", "203")
	t.Selected = NewInk(bold.Background(pick(lipgloss.Color("254"), lipgloss.Color("237"))))
	t.Inverse = NewInk(t.Accent.Reverse(true))
	return t
}

// Adapt changes the theme if a message says that the terminal has another look.
func (t *Theme) Adapt(msg tea.Msg) {
	if look := t.Observe(msg); look != t.Look {
		*t = *New(look)
	}
}

// Diagram returns the colours in which this viewer's diagrams are drawn.
func (t *Theme) Diagram() scene.Theme {
	switch {
	case t.NoColour:
		return scene.MonoTheme
	case t.Light:
		return scene.LightTheme
	}
	return scene.DarkTheme
}

// PersonColour tells the people in a room apart, by their IDs.
func (t *Theme) PersonColour(seat int) color.Color {
	colours := []string{"213", "120", "222", "117", "210", "183"}
	if t.Light {
		colours = []string{"127", "28", "130", "25", "160", "91"}
	}
	return lipgloss.Color(colours[seat%len(colours)])
}

// PersonInk writes in a person's colour.
func (t *Theme) PersonInk(seat int) Ink {
	if t.NoColour {
		return Ink{}
	}
	return Ink{open: ansi.Style{}.ForegroundColor(t.PersonColour(seat)).String(), shut: ansi.ResetStyle}
}
