// Package keyhelp makes the help screen, and docs/keys.md, from the bindings that the app acts on.
package keyhelp

import (
	"strings"

	"charm.land/bubbles/v2/key"

	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/command"
	"striate/tui/internal/keys"
	"striate/tui/internal/reader"
	"striate/tui/internal/resultspane"
	"striate/tui/internal/review"
)

// Section is a part of the help.
type Section struct {
	Title, Intro string
	Keys         []key.Binding
}

// Mouse ends the help.
const Mouse = "A click selects an element, a move or a row, and the wheel scrolls. " +
	"Most terminals select text while shift is held."

// Sections returns the help for a viewer who has these commands.
func Sections(offered []command.Command) []Section {
	var commands []key.Binding
	for _, c := range offered {
		binding := c.Binding()
		name := strings.TrimSuffix(string(c.Name), "…")
		binding.SetHelp(strings.TrimSpace(name+"  "+binding.Help().Key), binding.Help().Desc)
		commands = append(commands, binding)
	}
	return []Section{
		{
			"Building a pattern",
			"Letters always search. Type a kind of thing, a link, a value, a name, a comparison such as >=5, " +
				"words such as not, optionally or top, or a whole sentence. " +
				"The number beside a move is how many matches it would leave.",
			keys.Building(),
		},
		{
			"In the results", "Tab leads here. Letters are shortcuts while the results have the focus.",
			resultspane.Keys(),
		},
		{
			"In a picture",
			"The link chart, the paths, the timeline and the map. Space, p, x, n, m and y work as in any view.",
			resultspane.PictureKeys(),
		},
		{
			"Commands",
			"Type a command's name like any move, or press its key. " +
				"The name also works where a terminal keeps the key for itself, as that of VS Code does.",
			commands,
		},
		{"Screening and duplicates", "These apply while candidates or pairs are listed.", review.Keys()},
		{"Typing", "Every input takes a paste, and a pasted list becomes a set of values.", field.Keys()},
	}
}

// New returns the help screen, which starts with the keys of the pane that has the focus.
func New(t *theme.Theme, offered []command.Command, inResults bool) *reader.Model {
	sections := Sections(offered)
	if inResults {
		sections[0], sections[1], sections[2] = sections[1], sections[2], sections[0]
	}
	return reader.New(t, "Keys", func(width int) []string {
		var lines []string
		for _, section := range sections {
			lines = append(append(lines, section.view(t, width)...), "")
		}
		return append(lines, t.Paragraph(Mouse, t.Dim, width)...)
	})
}

func (s Section) view(t *theme.Theme, width int) []string {
	lines := append([]string{t.Strong.Render(s.Title)}, t.Paragraph(s.Intro, t.Dim, width)...)
	column := 0
	for _, binding := range s.Keys {
		column = max(column, theme.Width(t.Text(binding.Help().Key))+2)
	}
	for _, binding := range s.Keys {
		name := t.Key.Render(t.Text(binding.Help().Key))
		for _, line := range t.Paragraph(binding.Help().Desc, theme.Ink{}, width-column-2) {
			lines = append(lines, "  "+t.Fit(name, column)+line)
			name = ""
		}
	}
	return lines
}
