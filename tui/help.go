package tui

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"

	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/resultspane"
)

// helpSection is a part of the help screen and of docs/keys.md, made from the bindings that the app acts on.
type helpSection struct {
	title, intro string
	keys         []key.Help
}

func helpOf(bindings []key.Binding) []key.Help {
	help := make([]key.Help, len(bindings))
	for i, binding := range bindings {
		help[i] = binding.Help()
	}
	return help
}

func helpSections(offered []command) []helpSection {
	var commandKeys []key.Help
	for _, c := range offered {
		help := c.binding().Help()
		help.Key = strings.TrimSpace(strings.TrimSuffix(c.name, "…") + "  " + help.Key)
		commandKeys = append(commandKeys, help)
	}
	return []helpSection{
		{
			"Building a pattern",
			"Letters always search. Type a kind of thing, a link, a value, a name, a comparison such as >=5, " +
				"or words such as not, optionally or top. The number beside a move is how many matches it would leave.",
			helpOf(buildingKeys()),
		},
		{"In the results", "Tab leads here. Letters are shortcuts while the results have the focus.", helpOf(resultspane.Keys())},
		{"Commands", "Type a command's name like any move, or press its key.", commandKeys},
		{"Typing", "Every input takes a paste, and a pasted list becomes a set of values.", helpOf(field.Keys())},
	}
}

const mouseHelp = "A click selects an element, a move or a row, and the wheel scrolls. Most terminals select text while shift is held."

func (a *App) showHelp() {
	sections := helpSections(slices.DeleteFunc(commands(), func(c command) bool { return a.refusal(c) != nil }))
	if a.focus == onResults {
		sections[0], sections[1] = sections[1], sections[0]
	}
	a.cover(&reader{app: a, title: "Keys", lines: func(width int) []string {
		var lines []string
		for _, section := range sections {
			lines = append(append(lines, a.viewHelpSection(section, width)...), "")
		}
		return append(lines, a.paragraph(mouseHelp, a.theme.Dim, width)...)
	}})
}

func (a *App) viewHelpSection(section helpSection, width int) []string {
	t := a.theme
	lines := append([]string{t.Strong.Render(section.title)}, a.paragraph(section.intro, t.Dim, width)...)
	column := 0
	for _, help := range section.keys {
		column = max(column, theme.Width(t.Text(help.Key))+2)
	}
	for _, help := range section.keys {
		name := t.Key.Render(t.Text(help.Key))
		for _, line := range a.paragraph(help.Desc, theme.Ink{}, width-column-2) {
			lines = append(lines, "  "+t.Fit(name, column)+line)
			name = ""
		}
	}
	return lines
}
