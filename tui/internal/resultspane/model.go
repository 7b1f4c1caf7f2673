// Package resultspane is the pane of the app that shows an answer: its rows, an entity, a chart, or why it is empty.
package resultspane

import (
	"context"
	"errors"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/results"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/render"
)

// Worker runs uses of the engine within its limits. A sessions.Session is one.
type Worker interface {
	Work(ctx context.Context, work func(context.Context, engine.Options) error) error
}

// Model is the pane. It is updated in place, from one goroutine, and does its reading in commands.
type Model struct {
	ctx           context.Context
	worker        Worker
	width, height int // inside the frame

	note     string           // shown while there is no run
	matching bool             // the app is matching
	tried    *engine.Progress // of the match, and of the reading of its rows; may be nil
	began    time.Time        // of the match
	result   *engine.Result
	elapsed  time.Duration
	err      error // why there is no answer, or no more of it
	causes   *[]results.Cause

	view    results.View
	lead    results.View                      // the view that answered the last pattern most directly
	queries [results.Totals + 1]results.Query // by view
	grid    *grid                             // the rows on show; those of the last answer until the next one's first page is in
	element ast.ID                            // the app's cursor
	arrive  *Position                         // where to go in the grid that is being opened
	drawn   bool                              // the selected row is drawn into the diagram
	match   drawnMatch
	overlay overlay

	typing      bool
	filter      field.Field
	filterFault error

	opening, paging, counting, charting, explaining job
	halted, ticking                                 bool
}

// drawnMatch keeps one value for as long as one row is drawn, so that the app need not lay the diagram out again.
type drawnMatch struct {
	row   *results.Row
	match *render.Match
}

// Position is a place in the results.
type Position struct {
	View        int
	Row, Column int64
}

// New returns an empty pane. Its background work ends with ctx.
func New(ctx context.Context, worker Worker) *Model { return &Model{ctx: ctx, worker: worker} }

// Clear empties the pane, and shows a note instead.
func (m *Model) Clear(note string) {
	m.reset()
	m.note, m.view, m.lead = note, results.Assignments, results.Assignments
	m.setGrid(nil)
}

// Close ends the pane's background work.
func (m *Model) Close() { m.Clear("") }

// reset forgets an answer. Chosen columns outlast it; a filter does not, since it would hide rows of the next one unasked.
func (m *Model) reset() {
	m.stopJobs()
	m.note, m.matching, m.result, m.err, m.causes = "", false, nil, nil, nil
	m.arrive, m.drawn, m.overlay, m.typing, m.filterFault, m.halted = nil, false, nil, false, nil, false
	for i, q := range m.queries {
		m.queries[i] = results.Query{Chosen: q.Chosen}
	}
}

// Begin says that a match has started. The old rows stay, dimmed, until it ends.
func (m *Model) Begin(progress *engine.Progress) tea.Cmd {
	m.reset()
	m.matching, m.tried, m.began = true, progress, time.Now()
	return m.settle()
}

// Show takes a match's outcome. context.Canceled means that it was stopped.
func (m *Model) Show(answer engine.Answer, err error, elapsed time.Duration) tea.Cmd {
	m.reset()
	if m.elapsed = elapsed; err != nil {
		m.fail(err)
		return nil
	}
	result := engine.Dense(answer)
	m.result = result
	// The user's choice of view holds until the pattern comes to ask another kind of question.
	if lead := results.Lead(result); lead != m.lead || !m.has(m.view) {
		m.view, m.lead = lead, lead
	}
	for view, q := range m.queries {
		m.queries[view] = q.InFirstOrder(result, results.View(view))
	}
	return m.reopen()
}

func (m *Model) has(view results.View) bool { return slices.Contains(results.ViewsOf(m.result), view) }

// fail shows an error in place of any rows.
func (m *Model) fail(err error) {
	m.err = err
	m.setGrid(nil)
}

// Stop ends the pane's background work, and reports whether there was any. What is on show stays.
func (m *Model) Stop() bool {
	wasOpening := m.opening.running()
	if !m.stopJobs() {
		return false
	}
	m.halted = true
	if wasOpening {
		m.giveUpOpening(context.Canceled)
	}
	if m.grid != nil {
		m.grid.toEnd = false
	}
	return true
}

// isCurrent reports whether the grid is of the newest answer.
func (m *Model) isCurrent() bool { return m.grid != nil && m.grid.pager.Sheet.Result == m.result }

// Busy reports whether the next key needs something that is still being read.
func (m *Model) Busy() bool {
	waitsForRow := m.isCurrent() && (m.grid.toEnd && m.counting.running() || m.grid.selected() == nil && m.paging.running())
	return !m.typing && (m.opening.running() || m.charting.running() || waitsForRow)
}

// Typing reports whether the filter has the keys, so that every letter and sign is text.
func (m *Model) Typing() bool { return m.typing }

// ShowsList reports whether an entity, a chart or the choice of columns has taken the place of the rows.
func (m *Model) ShowsList() bool { return m.overlay != nil }

// Match returns the match to draw into the diagram, or nil. It is the same value for as long as it is the same match.
func (m *Model) Match() *render.Match {
	if !m.drawn || !m.isCurrent() {
		return nil
	}
	if row := m.grid.selected(); row != nil && row.Item != nil && row != m.match.row {
		m.match = drawnMatch{row, render.MatchOf(m.result, row.Item)}
	}
	return m.match.match
}

// Select follows the app's cursor to the column of that element, if one is shown.
func (m *Model) Select(element ast.ID) {
	if m.element = element; m.isCurrent() {
		m.grid.follow(element)
	}
}

// Position returns the selected cell.
func (m *Model) Position() Position {
	switch {
	case m.arrive != nil:
		return *m.arrive
	case !m.isCurrent():
		return Position{View: int(m.view)}
	}
	return Position{int(m.grid.view), m.grid.row, int64(m.grid.column)}
}

// Goto selects a cell, or the nearest one that there is.
func (m *Model) Goto(to Position) tea.Cmd {
	view := results.View(to.View)
	if m.result == nil || !m.has(view) {
		return nil
	}
	if view == m.view && m.isCurrent() && !m.opening.running() {
		m.grid.place(to)
		return m.settle()
	}
	if m.arrive = &to; view == m.view && m.opening.running() {
		return nil
	}
	m.view = view
	return m.reopen()
}

// SetSize tells the pane its size, with the frame.
func (m *Model) SetSize(width, height int) tea.Cmd {
	m.width, m.height = theme.Inside(width, height)
	return m.settle()
}

// ExportOptions describes what is on show: the view, its columns, its order and its filter.
func (m *Model) ExportOptions(format results.Format) results.Options {
	options := results.Options{Format: format, Answer: engine.AnswerEntities}
	if m.isCurrent() {
		options.View, options.Query = m.grid.view, m.grid.query
	}
	return options
}

func wasStopped(err error) bool { return errors.Is(err, context.Canceled) }
