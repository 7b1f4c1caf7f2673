// Package keyhelp makes the help screen, and docs/keys.md, from the bindings that the app acts on.
package keyhelp

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"

	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/command"
	"striate/tui/internal/importscreen"
	"striate/tui/internal/keys"
	"striate/tui/internal/notes"
	"striate/tui/internal/reader"
	"striate/tui/internal/schemaview"
)

// Topic is the title of a section.
type Topic string

// The topics.
const (
	Building   Topic = "Building a pattern"
	Views      Topic = "In every view"
	Results    Topic = "In the results"
	Tables     Topic = "In a table"
	Pictures   Topic = "In a picture"
	Duplicates Topic = "Among duplicates"
	Schema     Topic = "In the schema"
	Commands   Topic = "Commands"
	Typing     Topic = "Typing"
	Notes      Topic = "In the notes"
	Importing  Topic = "Importing a table"
)

// Section is a part of the help.
type Section struct {
	Topic Topic
	Intro string
	Keys  []key.Binding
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
	sections := []Section{
		{
			Building,
			"Letters always search. Type a whole question, or a kind of thing, a link, a value, a name, " +
				"a comparison such as >=5, or words such as not, optionally or top. " +
				"The number beside a move is how many matches it would leave.",
			keys.Building(),
		},
		{
			Views,
			"The results, a screening's candidates and the duplicates. " +
				"Letters are shortcuts here, and each has one meaning.",
			keys.InViews,
		},
		{Results, "Tab leads here from the pattern.", keys.InResults},
		{Tables, "The matches, entities, links and totals.", keys.InTables},
		{Pictures, "The link chart, the paths, the timeline and the map.", keys.InPictures},
		{Duplicates, "While pairs are listed.", keys.InPairs},
		{Schema, "Letters search, and the other keys move as they do in the diagram.", schemaview.Keys()},
		{
			Commands,
			"Type a command's name like any move, or say what you want in other words, or press its key. " +
				"The name also works where a terminal keeps the key for itself, as that of VS Code does.",
			commands,
		},
		{Typing, "Every input takes a paste, and a pasted list becomes a set of values.", field.Keys()},
		{Notes, "Beside the keys for typing.", notes.Keys()},
	}
	if !slices.ContainsFunc(offered, func(c command.Command) bool { return c.Name == command.Import }) {
		return sections
	}
	const importing = "While the app asks how to read a file. The letters are this form's own."
	return append(sections, Section{Importing, importing, importscreen.Keys()})
}

// New returns the help screen. It starts with a topic, and goes round to those before it.
func New(t *theme.Theme, offered []command.Command, first Topic) *reader.Model {
	sections := Sections(offered)
	at := slices.IndexFunc(sections, func(s Section) bool { return s.Topic == first })
	sections = slices.Concat(sections[at:], sections[:at])
	return reader.New(t, "Keys", func(width int) []string {
		var lines []string
		for _, section := range sections {
			lines = append(append(lines, section.view(t, width)...), "")
		}
		return append(lines, t.Paragraph(Mouse, t.Dim, width)...)
	})
}

func (s Section) view(t *theme.Theme, width int) []string {
	lines := append([]string{t.Strong.Render(string(s.Topic))}, t.Paragraph(s.Intro, t.Dim, width)...)
	column, widest := 0, 16 // more keys than that take several lines
	if s.Topic == Commands {
		widest = width / 2
	}
	for _, binding := range s.Keys {
		column = max(column, min(theme.Width(t.Text(binding.Help().Key)), widest))
	}
	for _, binding := range s.Keys {
		names := t.Paragraph(binding.Help().Key, t.Key, column)
		does := t.Paragraph(binding.Help().Desc, theme.Ink{}, width-column-4)
		names = append(names, make([]string, max(len(does)-len(names), 0))...)
		does = append(does, make([]string, len(names)-len(does))...)
		for i := range names {
			lines = append(lines, "  "+t.Fit(names[i], column+2)+does[i])
		}
	}
	return lines
}
