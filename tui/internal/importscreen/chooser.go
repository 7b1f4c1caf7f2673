package importscreen

import (
	"fmt"
	"path/filepath"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/infer"
	"striate/internal/load/mapping"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

// chooser asks for the order of day and month, or for the decimal mark.
type chooser struct {
	*load.AmbiguousError
	choice int
	saveAs field.Field
}

func newChooser(ambiguous *load.AmbiguousError) *chooser {
	c := &chooser{AmbiguousError: ambiguous}
	offerToSave(&c.saveAs, c.MappingFile)
	return c
}

var orderNames = map[infer.DateOrder]string{
	infer.DayFirst: "Day first", infer.MonthFirst: "Month first", infer.YearFirst: "Year first",
}

func (c *chooser) update(msg tea.Msg, options load.Options) reply {
	choices := len(c.Examples[0].Readings)
	switch {
	case keys.Pressed(msg, keyCancel):
		return reply{close: true}
	case keys.Pressed(msg, keyAccept):
		return c.answer(options)
	case movement(msg) < 0 || keys.Pressed(msg, keyPrevious):
		c.choice = (c.choice + choices - 1) % choices
	case movement(msg) > 0 || keys.Pressed(msg, keyNext):
		c.choice = (c.choice + 1) % choices
	case keys.Pressed(msg, keyIgnore):
		c.switchSaving()
	}
	return reply{}
}

func (c *chooser) switchSaving() {
	if typed(&c.saveAs) == "" {
		c.saveAs.Set(c.MappingFile)
	} else {
		c.saveAs.Set("")
	}
}

func (c *chooser) answer(options load.Options) reply {
	var answer mapping.Answer
	if c.Dates {
		answer.DateOrder, options.DateOrder = c.Orders[c.choice], "" // an option that was given did not settle it
	} else {
		answer.DecimalMark = []load.DecimalMark{load.DecimalPoint, load.DecimalComma}[c.choice]
	}
	answers := mapping.Answers{}
	for _, file := range c.Files {
		answers[file] = answer
	}
	if name := typed(&c.saveAs); name != "" {
		chosen := &mapping.Mapping{Answers: answers.SavedIn(name)}
		if err := chosen.AddTo(name); err != nil {
			return reply{problem: fmt.Errorf("the answer cannot be saved (%w); press x to load without saving", err)}
		}
	}
	options.Answers = answers.Merge(options.Answers)
	return loadAgain(options)
}

func (c *chooser) hints() []theme.Hint {
	saving := []string{"do not save", "save"}[oneIf(typed(&c.saveAs) == "")]
	return theme.HintsOf("↑↓", "choose", "enter", "load", "x", saving)
}

func (c *chooser) view(t *theme.Theme, width, _ int) theme.Pane {
	title, choices := "Which is the decimal mark?", []string{"A point, as in 1,234.50", "A comma, as in 1.234,50"}
	if c.Dates {
		title, choices = "Does the day or the month come first?", nil
	}
	for _, order := range c.Orders {
		choices = append(choices, orderNames[order])
		if order == infer.YearFirst {
			title = "Which part of a date comes first?"
		}
	}
	const doubt = "The values in the column %q can be read in more than one way, and none shows which."
	lines := theme.Wrap(fmt.Sprintf(doubt, shown(c.Column)), width)
	lines = append(lines, "")
	for i, choice := range choices {
		if i == c.choice {
			choice = t.Selected.Render(choice)
		}
		lines = append(lines, pointer(t, i == c.choice)+choice)
	}
	lines = append(lines, "")
	for _, example := range c.Examples {
		read := t.Strong.Render(example.Readings[c.choice])
		lines = append(lines, "  "+shown(example.Text)+t.Dim.Render("  is read as  ")+read)
	}
	lines = append(lines, "")
	scope := "The answer holds for every column of these files that does not show its own."
	if name := typed(&c.saveAs); name != "" {
		scope += " It is saved in " + shown(name) + "."
	}
	for _, line := range theme.Wrap(scope, width) {
		lines = append(lines, t.Dim.Render(line))
	}
	return theme.Pane{Title: title, Note: t.Dim.Render(shown(filepath.Base(c.File))), Lines: lines}
}
