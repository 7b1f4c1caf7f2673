// Package importscreen asks what a load needs to know: the roles of a flat table's columns, how to read
// ambiguous dates or numbers, and whether to skip faulty rows.
package importscreen

import (
	"errors"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/ledger"
	"striate/internal/load/recognise"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// DoneMsg carries the options with which to load again.
type DoneMsg struct{ Options load.Options }

// CancelMsg says that the user gave up the load.
type CancelMsg struct{}

// Model is one question, which fills the screen.
type Model struct {
	theme    *theme.Theme
	options  load.Options
	question question
	problem  string // with the last answer
	ended    bool
}

type question interface {
	update(msg tea.Msg)
	answer(options *load.Options) error
	view(t *theme.Theme, width, height int) theme.Pane
	hints() []theme.Hint
}

// New turns an error of load.Open into a question. It reports false if no answer would help.
func New(err error, options load.Options, t *theme.Theme) (*Model, bool) {
	m := &Model{theme: t, options: options}
	if needs, ok := errors.AsType[*recognise.NeedsMappingError](err); ok {
		m.question = newMapper(needs)
	} else if ambiguous, ok := errors.AsType[*load.AmbiguousError](err); ok {
		m.question = &chooser{AmbiguousError: ambiguous}
	} else if faults, ok := errors.AsType[*ledger.FaultsError](err); ok {
		m.question = newFaultList(faults)
	}
	return m, m.question != nil
}

// Update takes any message. Its command gives a DoneMsg or a CancelMsg, once.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	if _, isKey := msg.(tea.KeyPressMsg); isKey {
		m.problem = ""
	}
	switch {
	case m.ended:
	case m.renaming():
		m.question.update(msg)
	case pressed(msg, keyCancel):
		return m.end(CancelMsg{})
	case pressed(msg, keyAccept):
		options := m.options
		if err := m.question.answer(&options); err != nil {
			m.problem = err.Error()
			return nil
		}
		return m.end(DoneMsg{options})
	default:
		m.question.update(msg)
	}
	return nil
}

func (m *Model) end(msg tea.Msg) tea.Cmd {
	m.ended = true
	return func() tea.Msg { return msg }
}

// View returns exactly height lines of width cells.
func (m *Model) View(width, height int) []string {
	if height < 1 {
		return nil
	}
	t := m.theme
	footer := []string{t.Fit(t.Hints(width, m.question.hints()...), width)}
	if m.problem != "" {
		footer = theme.Wrap(t.Alert+" "+safetext.Visible(m.problem), width-1)
		footer = footer[:min(len(footer), height)]
		for i, line := range footer {
			footer[i] = t.Fit(" "+t.Error.Render(line), width)
		}
	}
	innerWidth, innerHeight := theme.Inside(width, height-len(footer))
	pane := m.question.view(t, innerWidth, innerHeight)
	pane.Focused, pane.Width, pane.Height = true, width, height-len(footer)
	return append(t.Frame(pane), footer...)
}

func bind(help string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(keys[0], help))
}

var (
	keyAccept   = bind("load with these choices", "enter")
	keyCancel   = bind("give up the load", "esc")
	keyUp       = bind("move up", "up", "shift+tab")
	keyDown     = bind("move down", "down", "tab")
	keyPageUp   = bind("move up a page", "pgup")
	keyPageDown = bind("move down a page", "pgdown")
	keyNext     = bind("give a column its next role, or change a setting", "right", "space")
	keyPrevious = bind("give a column its previous role", "left")
	keyFrom     = bind("make a column the link's start", "f")
	keyTo       = bind("make a column the link's end", "t")
	keyIgnore   = bind("leave a column out", "x")
	keyType     = bind("change a property's type", "y")
	keyRename   = bind("rename a property", "r")
)

// Keys lists the keys, for help.
func Keys() []key.Binding {
	return []key.Binding{keyAccept, keyCancel, keyUp, keyDown, keyPageUp, keyPageDown, keyNext, keyPrevious, keyFrom, keyTo, keyIgnore, keyType, keyRename}
}

func pressed(msg tea.Msg, bindings ...key.Binding) bool {
	press, ok := msg.(tea.KeyPressMsg)
	return ok && key.Matches(press, bindings...)
}

// movement returns how many rows a message moves by.
func movement(msg tea.Msg) int {
	const page = 10
	wheel, _ := msg.(tea.MouseWheelMsg)
	switch {
	case pressed(msg, keyUp) || wheel.Button == tea.MouseWheelUp:
		return -1
	case pressed(msg, keyDown) || wheel.Button == tea.MouseWheelDown:
		return 1
	case pressed(msg, keyPageUp):
		return -page
	case pressed(msg, keyPageDown):
		return page
	}
	return 0
}

func pointer(t *theme.Theme, here bool) string {
	if here {
		return t.Accent.Render(t.Pointer) + " "
	}
	return "  "
}

// shown makes someone's text safe to show. A huge cell is cut first, since it is measured on every frame.
func shown(text string) string {
	const longest = 1000
	return safetext.Visible(text[:min(len(text), longest)])
}

// renaming reports whether Enter and Esc belong to a name that is being typed.
func (m *Model) renaming() bool {
	mapper, ok := m.question.(*mapper)
	return ok && mapper.rename != nil
}
