package tui

import (
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/cases/casefile"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/tui/internal/command"
	"striate/tui/internal/measuredialog"
	"striate/tui/internal/setdialog"
)

// dispatchAttached is dispatch for the commands about sets and network measures.
func (a *App) dispatchAttached(name command.Name) tea.Msg {
	e := a.editor
	switch sets := (setdialog.Dialog{Session: e.Session, State: e.State}); name {
	case command.Sets:
		return sets.List()
	case command.KeepSet:
		return sets.Keep(a.results.Selection())
	case command.Measures:
		return measuredialog.List(e)
	default:
		return measuredialog.Ask(e.Session, e.State, name)
	}
}

// viewAttached says how each value on show was got that is not part of the data. A tall screen has room for all of it.
func (a *App) viewAttached() (lines []string) {
	const tall = 40
	t := a.theme
	for _, p := range a.results.Attached() {
		text := t.Plain(p.Label() + ": " + p.Attached)
		wrapped := theme.Wrap(text, max(a.size.X-2, 1))
		if first, _, _ := strings.Cut(text, "; "); a.size.Y < tall {
			wrapped = []string{t.Cut(text, a.size.X-2)}
			if theme.Width(first) >= a.size.X-2 {
				wrapped = theme.Wrap(first, max(a.size.X-2, 1))
			}
		}
		for _, line := range wrapped {
			lines = append(lines, " "+t.Dim.Render(line))
		}
	}
	return lines
}

// savedNeeds says what a saved file does with the sets and measures that its pattern reads.
func (a *App) savedNeeds() (text string) {
	var others []string
	read := a.editor.State.Report.AttachedRead()
	for _, p := range read {
		if _, isSet := datatype.SetOf(p); !isSet {
			others = append(others, p.Name)
		}
	}
	if _, inCase := casefile.OfQuestion(a.editor.State.Path); len(others) < len(read) && !inCase {
		text = ", with its sets as lists of ids"
	}
	if others != nil {
		text += "; it runs only where " + words.List(others, "and") + " is kept"
	}
	return text
}
