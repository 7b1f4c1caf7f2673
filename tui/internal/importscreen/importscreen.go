// Package importscreen asks what a load needs to know: the roles of a table's columns, how to read ambiguous dates
// or numbers, whether to skip faulty rows, how the sources join, and whether the graph makes sense.
package importscreen

import (
	"errors"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/recognise"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// DoneMsg carries the options with which to load again.
type DoneMsg struct{ Options load.Options }

// AcceptMsg says that the graph that was reviewed is to be shown as it is.
type AcceptMsg struct{}

// CancelMsg says that the user gave up the load.
type CancelMsg struct{}

// Model is one question, which fills the screen, and any that the user has opened from it.
type Model struct {
	theme     *theme.Theme
	options   load.Options
	questions []question // the last is shown
	problem   string     // with the last answer
	ended     bool
}

type question interface {
	update(msg tea.Msg, options load.Options) reply
	view(t *theme.Theme, width, height int) theme.Pane
	hints() []theme.Hint
}

// reply is what a question asks for after a message. The zero reply asks for nothing.
type reply struct {
	end     tea.Msg  // to end with
	open    question // to show over this one
	close   bool     // to go back to the one before, or give up
	problem error
}

func loadAgain(options load.Options) reply { return reply{end: DoneMsg{options}} }

func start(q question, options load.Options, t *theme.Theme) (*Model, bool) {
	return &Model{theme: t, options: options, questions: []question{q}}, true
}

// New turns an error of load.Open into a question. It reports false if no answer would help.
func New(err error, options load.Options, t *theme.Theme) (*Model, bool) {
	if needs, ok := errors.AsType[*recognise.NeedsMappingError](err); ok {
		return start(newMapper(needs.Mappable, nil), options, t)
	}
	if ambiguous, ok := errors.AsType[*load.AmbiguousError](err); ok {
		return start(newChooser(ambiguous), options, t)
	}
	if faults, ok := errors.AsType[*load.FaultsError](err); ok {
		return start(newFaultList(faults), options, t)
	}
	return nil, false
}

// Review shows what a load made, before it is accepted. It reports false if there is nothing to decide: the user
// has made no choice to see the effect of, and no join is proposed.
func Review(report *load.Report, options load.Options, t *theme.Theme) (*Model, bool) {
	if report.Review == nil || options.Mapping == nil && len(report.Review.Proposed()) == 0 {
		return nil, false
	}
	return start(newReview(report, AcceptMsg{}), options, t)
}

// Reopen shows the mapping of the graph that is open. It reports false if the load kept none.
func Reopen(report *load.Report, options load.Options, t *theme.Theme) (*Model, bool) {
	if report.Review == nil {
		return nil, false
	}
	return start(newReview(report, CancelMsg{}), options, t)
}

func (m *Model) shown() question { return m.questions[len(m.questions)-1] }

// Update takes any message. Its command gives a DoneMsg, an AcceptMsg or a CancelMsg, once.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	if m.ended {
		return nil
	}
	if _, isKey := msg.(tea.KeyPressMsg); isKey {
		m.problem = ""
	}
	switch r := m.shown().update(msg, m.options); {
	case r.problem != nil:
		m.problem = r.problem.Error()
	case r.end != nil:
		return m.end(r.end)
	case r.close && len(m.questions) == 1:
		return m.end(CancelMsg{})
	case r.close:
		m.questions = m.questions[:len(m.questions)-1]
	case r.open != nil:
		m.questions = append(m.questions, r.open)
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
	leave := theme.Hint{Key: "esc", Does: "back"}
	if r, reviewing := m.shown().(*review); len(m.questions) == 1 && (!reviewing || r.leave == AcceptMsg{}) {
		leave.Does = "give up"
	}
	footer := []string{t.Fit(t.Hints(width, append(m.shown().hints(), leave)...), width)}
	if m.problem != "" {
		footer = theme.Wrap(t.Alert+" "+safetext.Visible(m.problem), width-1)
		footer = footer[:min(len(footer), height)]
		for i, line := range footer {
			footer[i] = t.Fit(" "+t.Error.Render(line), width)
		}
	}
	innerWidth, innerHeight := theme.Inside(width, height-len(footer))
	pane := m.shown().view(t, innerWidth, innerHeight)
	pane.Focused, pane.Width, pane.Height = true, width, height-len(footer)
	return append(t.Frame(pane), footer...)
}
