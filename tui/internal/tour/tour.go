// Package tour is a line of advice below the panes, which moves on as the user does each thing.
package tour

import (
	"fmt"

	"striate/internal/sessionapi"
	"striate/internal/term/theme"
)

// Progress is what the user has done so far.
type Progress struct {
	sessionapi.State
	InPicture bool
}

// Model is a tour. The zero Model is one that has ended. As a message, it asks to be shown.
type Model struct {
	stops []stop
	at    int
	began Progress // the stop that is on show
}

type stop struct {
	advice string
	done   func(before, now Progress) bool
}

// New returns a tour that starts with typing an example, from an empty pattern.
func New(e Example) Model {
	changed := func(before, now Progress) bool { return now.Revision != before.Revision && !now.Blank() }
	return Model{stops: []stop{
		{
			"Type `" + e.Sentence + "` and press `enter`. A question in plain words is drawn as a pattern.",
			func(_, now Progress) bool { return !now.Blank() },
		},
		{
			"Go on in short moves: type " + e.narrowing() + " and press `enter`. " +
				"Each number says how many matches that move would leave.",
			changed,
		},
		{
			"Press `tab` to go to the results, and then `5` to see them as a link chart.",
			func(_, now Progress) bool { return now.InPicture },
		},
		{
			"Arrows walk the chart, and `+` adds neighbours. To keep these " + e.Noun + " as a set, " +
				"press `K` and `enter`, and give it a name.",
			func(before, now Progress) bool { return now.Source != before.Source }, // it has the set
		},
		{
			"A set starts the next question. Press `ctrl+n`, type its name and press `enter`.",
			func(before, now Progress) bool { return changed(before, now) && len(now.Report.AttachedRead()) > 0 },
		},
	}}
}

// Running reports whether there is advice to show.
func (m *Model) Running() bool { return m.at < len(m.stops) }

// Advance passes the stops that are done, and reports whether that ended the tour.
func (m *Model) Advance(p Progress) (ended bool) {
	for m.Running() && m.stops[m.at].done(m.began, p) {
		m.at, m.began = m.at+1, p
		ended = !m.Running()
	}
	return ended
}

// View returns the advice as two lines, or none once the tour has ended.
func (m *Model) View(t *theme.Theme, width int) []string {
	if !m.Running() {
		return nil
	}
	badge := t.Inverse.Render(fmt.Sprintf(" tour %d/%d ", m.at+1, len(m.stops)))
	lines := make([]string, 2)
	copy(lines, t.Instruction(m.stops[m.at].advice, width-theme.Width(badge)-2))
	return []string{badge + " " + lines[0], t.Fit(t.Dim.Render(" esc ends"), theme.Width(badge)+1) + lines[1]}
}
