// Package readings shows, below the results, each choice in a pattern that changes its answer, with the count that
// the other reading gives.
package readings

import (
	"context"
	"fmt"
	"image"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/tui/internal/editor"
	"striate/tui/internal/job"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
	"striate/tui/internal/shared"
)

// Model is the choices of one pattern, as far as they have been compared.
type Model struct {
	jobs      *job.Runner
	theme     *theme.Theme
	comparing job.Job
	base      sessionapi.Revision
	found     []reading
}

// reading is a choice that makes a difference, or that may.
type reading struct {
	builderapi.Choice
	difference
}

// The keys under which viewers share the work.
type (
	choicesKey    struct{}
	differenceKey int
)

// New returns a model that shows nothing.
func New(jobs *job.Runner, t *theme.Theme) *Model { return &Model{jobs: jobs, theme: t} }

// Clear forgets the choices of a pattern that has gone.
func (m *Model) Clear() {
	m.Stop()
	m.found = nil
}

// Stop ends the comparing. What was found stays.
func (m *Model) Stop() { m.comparing.Stop() }

// Start compares the answer to the editor's pattern with that of each other reading, one after another.
func (m *Model) Start(b builderapi.Builder, e *editor.Editor, answer engine.Answer) {
	m.Clear()
	m.base = e.State.Revision
	session, p, cache := e.Session, e.Pattern(), shared.For(e.State.Report)
	var compareFrom func(i int)
	compareFrom = func(i int) {
		m.jobs.Start(&m.comparing, func(ctx context.Context) func() {
			choices := shared.Get(cache, choicesKey{}, func() []builderapi.Choice { return b.Choices(p) })
			if i == len(choices) {
				return nil
			}
			d, _ := shared.Try(ctx, cache, differenceKey(i), func() (difference, error) {
				return compare(ctx, session, answer, choices[i].Move), ctx.Err()
			})
			return func() {
				if !d.none {
					m.found = append(m.found, reading{choices[i], d})
				}
				compareFrom(i + 1)
			}
		})
	}
	compareFrom(0)
}

// Comparing reports whether more choices may be found.
func (m *Model) Comparing() bool { return m.comparing.Running() }

// Any reports whether a choice is on show.
func (m *Model) Any() bool { return len(m.found) > 0 }

var nothingToSwitch = request.Notice{Text: "No choice was found that changes this answer."}

func (m *Model) move(r reading) request.Move {
	return request.Move{Move: r.Move, Base: m.base, KeepCursor: true, Notice: "Switched: " + r.Other + "."}
}

// Switch returns the request for the other reading of the first choice, or the notice that there is none.
func (m *Model) Switch() tea.Msg {
	if !m.Any() {
		return nothingToSwitch
	}
	return m.move(m.found[0])
}

// Ask returns the question of which choice to switch, or the notice that there is none.
func (m *Model) Ask() tea.Msg {
	if !m.Any() {
		return nothingToSwitch
	}
	var choices []palette.Choice
	for _, r := range m.found {
		choices = append(choices, palette.Choice{
			Words: r.Other, Detail: r.other, Help: "Now: " + withCount(r.Now, r.now), Pick: m.move(r),
		})
	}
	return palette.Question{
		Title: "Other readings", Hint: "search them", Verb: "switch", Shape: palette.FullWidth,
		Search: palette.Among(choices...),
	}
}

func withCount(reading, count string) string {
	if count == "" {
		return reading
	}
	return reading + " (" + count + ")"
}

// View returns the lines for a screen of that size, which are none if no choice matters.
// A viewer who may not switch is shown no keys.
func (m *Model) View(screen image.Point, maySwitch bool) []string {
	t, width, maxLines := m.theme, screen.X, max(screen.Y/8, 3)
	var lines []string
	for i, r := range m.found {
		way := t.Key.Render("/readings") + t.Dim.Render(" switches to:")
		switch {
		case !maySwitch:
			way = t.Dim.Render("or:")
		case i == 0:
			way = t.Key.Render("^x") + t.Dim.Render(" switches to:")
		}
		more := r.view(t, way, width)
		if i > 0 {
			more = more[len(more)-1:] // how the pattern reads now is plain from the other reading
		}
		// The last line is kept for saying how many are left out.
		if len(lines)+len(more)+min(len(m.found)-1-i, 1) > maxLines {
			rest := fmt.Sprintf(" %s %d more ", t.Alert, len(m.found)-i)
			return append(lines, t.Cut(t.Warning.Render(rest)+t.Key.Render("/readings"), width))
		}
		lines = append(lines, more...)
	}
	return lines
}

// view gives each reading a line of its own where both do not fit on one. Words are cut before a count is.
func (r reading) view(t *theme.Theme, way string, width int) []string {
	say := func(lead, words, count string) string {
		if count != "" {
			count = " (" + t.Strong.Render(t.Plain(count)) + ")"
		}
		return t.Cut(t.Cut(lead+t.Plain(words), width-theme.Width(count))+count, width)
	}
	now := say(" "+t.Warning.Render(t.Alert)+" ", r.Now, r.now)
	other := say("   "+way+" ", r.Other, r.other)
	if theme.Width(now+other) <= width {
		return []string{now + other}
	}
	return []string{now, other}
}
