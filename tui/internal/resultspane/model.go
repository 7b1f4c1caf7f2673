// Package resultspane is the pane of the app that shows an answer: its rows, an entity, a chart, or why it is empty.
package resultspane

import (
	"cmp"
	"context"
	"errors"
	"image"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/builderapi"
	"striate/internal/cases/notes"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/renderapi"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/render"
	"striate/schema"
	"striate/tui/internal/job"
)

// Worker runs uses of the engine within its limits. A session is one.
type Worker interface {
	Work(ctx context.Context, work func(context.Context, engine.Options) error) error
}

// Model is the pane. It is updated in place, from one goroutine, and does its reading in commands.
type Model struct {
	Remote bool // the graph is on a cluster, which tries no candidates that could be counted

	runner        *job.Runner
	worker        Worker
	theme         *theme.Theme
	event         Event       // what a job that has just finished asks of the app
	size          image.Point // with the frame
	width, height int         // inside it
	focused       bool

	note     string              // shown while there is no run
	matching bool                // the app is matching
	tried    *engineapi.Progress // of the match, and of the reading of its rows; may be nil
	began    time.Time           // of the match
	answer   engine.Answer
	elapsed  time.Duration
	err      error              // why there is no answer, or no more of it
	causes   []builderapi.Cause // of an empty answer; nil until they have been looked for

	tab      tab
	lead     engine.Listing          // the listing that answered the last pattern most directly
	eachLink bool                    // among the matches, parallel links have a row each
	queries  [totals + 1]sheet.Query // by tab
	grid     *grid                   // the rows on show; those of the last answer until the next one's first page is in
	element  ast.ID                  // the app's cursor
	arrive   *Position               // where to go in the grid that is being opened
	drawn    bool                    // the selected row is drawn into the diagram
	overlay  overlay

	selection selection
	notes     *notes.Index

	views    []tab // of the answer
	drawnAs  tab   // the picture that takes the place of the rows, or noPicture
	pictures *pictures
	fading   *port // the last answer's picture, until the next is drawn
	arriveAt int64 // where to go in the picture that is being read
	label    label

	typing      bool
	filter      field.Field
	filterFault error

	opening, paging, counting, detailing, explaining, drawing job.Job
	countingLinks, ticking                                    job.Job // which nobody waits for
	halted                                                    bool
}

// Position is a place in the results.
type Position struct {
	View        int
	Row, Column int64
}

// New returns an empty pane. Its background work ends with ctx.
func New(ctx context.Context, worker Worker, t *theme.Theme) *Model {
	return &Model{runner: job.NewRunner(ctx), worker: worker, theme: t, pictures: &pictures{}}
}

// Clear empties the pane, and shows a note instead.
func (m *Model) Clear(note string) {
	m.reset()
	m.note, m.tab, m.lead, m.eachLink = note, matches, engine.Matches, false
	m.drawnAs, m.fading = noPicture, nil
	m.setGrid(nil)
}

// Close ends the pane's background work.
func (m *Model) Close() {
	m.Clear("")
	m.runner.Close()
}

// reset forgets an answer. Chosen columns outlast it; a filter does not, since it would hide rows of the next unasked.
func (m *Model) reset() {
	m.stopJobs()
	m.forgetPictures()
	m.note, m.matching, m.answer, m.err, m.causes = "", false, nil, nil, nil
	m.arrive, m.drawn, m.overlay, m.typing, m.filterFault, m.halted = nil, false, nil, false, nil, false
	m.selection = nil
	for i, q := range m.queries {
		m.queries[i] = sheet.Query{Chosen: q.Chosen}
	}
}

// Begin says that a match has started. The old rows stay, dimmed, until it ends.
func (m *Model) Begin(progress *engineapi.Progress) tea.Cmd {
	m.reset()
	m.matching, m.tried, m.began = true, progress, time.Now()
	return m.settle()
}

// Show takes a match's outcome. context.Canceled means that it was stopped.
func (m *Model) Show(answer engine.Answer, err error, elapsed time.Duration) tea.Cmd {
	m.reset()
	m.elapsed = elapsed
	if err != nil {
		m.fail(err)
		return nil
	}
	m.answer, m.views, m.label = answer, viewsOf(answer), m.label.in(answer.Source().Catalog().Schema)
	if !slices.Contains(m.views, m.drawnAs) {
		m.drawnAs = noPicture
	}
	// The user's choice of view holds until the pattern comes to ask another kind of question.
	if lead := sheet.Lead(answer); lead != m.lead || !m.has(m.tab) {
		m.tab, m.lead, m.eachLink = matches, lead, lead == engine.Assignments
		if lead == engine.Totals {
			m.tab = totals
		}
	}
	for _, t := range tabsOf(answer) {
		m.queries[t] = m.queries[t].InFirstOrder(answer, m.listing(t))
	}
	m.reopen()
	return m.settle()
}

func (m *Model) has(t tab) bool { return slices.Contains(tabsOf(m.answer), t) }

// fail shows an error in place of any rows.
func (m *Model) fail(err error) {
	m.err = err
	m.setGrid(nil)
}

// Stop ends the pane's background work, and reports whether there was any. What is on show stays.
func (m *Model) Stop() bool {
	wasOpening := m.opening.Running()
	if wasOpening && !m.isCurrent() {
		m.elapsed += time.Since(m.opening.Began()) // the user has waited for the first rows too
	}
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
func (m *Model) isCurrent() bool { return m.grid != nil && m.grid.Sheet.Answer == m.answer }

// Busy reports whether the next key needs something that is still being read.
func (m *Model) Busy() bool {
	waitsForRow := m.isCurrent() &&
		(m.grid.toEnd && m.counting.Running() || m.grid.selected() == nil && m.paging.Running())
	return !m.typing && (m.opening.Running() || m.detailing.Running() || m.drawing.Running() || waitsForRow)
}

// Counting reports whether the title still waits for a figure.
func (m *Model) Counting() bool { return m.counting.Running() || m.countingLinks.Running() }

// Typing reports whether the filter has the keys, so that every letter and sign is text.
func (m *Model) Typing() bool { return m.typing }

// ShowsList reports whether an entity, a chart or the choice of columns has taken the place of the rows.
func (m *Model) ShowsList() bool { return m.overlay != nil }

// Match returns the match to draw into the diagram, or nil. It is the same value for as long as it is the same match,
// so that the app need not lay the diagram out again.
func (m *Model) Match() *renderapi.Match {
	if !m.drawn || !m.isCurrent() {
		return nil
	}
	return m.grid.match
}

// Select follows the app's cursor to the column of that element, if one is shown.
func (m *Model) Select(element ast.ID) {
	m.element = element
	if m.isCurrent() {
		m.grid.follow(element)
		m.scroll()
	}
}

// Position returns the selected cell.
func (m *Model) Position() Position {
	switch {
	case m.drawnAs != noPicture:
		return Position{View: int(m.drawnAs), Row: cmp.Or(m.arriveAt, m.placeInPicture())}
	case m.arrive != nil:
		return *m.arrive
	case !m.isCurrent():
		return Position{View: viewNumber(m.tab, m.eachLink)}
	}
	return Position{viewNumber(m.grid.tab, m.grid.eachLink()), m.grid.row, int64(m.grid.column)}
}

// Goto selects a cell, or the nearest one that there is.
func (m *Model) Goto(to Position) tea.Cmd {
	t, eachLink := viewNumbered(to.View)
	if m.answer == nil || !slices.Contains(m.views, t) {
		return nil
	}
	if t.isPicture() {
		if t != m.drawnAs {
			m.show(t)
		}
		m.arriveAt = to.Row
		m.arriveInPicture()
		return m.settle()
	}
	m.drawnAs = noPicture
	isThere := viewNumber(m.tab, m.eachLink) == to.View
	switch {
	case isThere && m.opening.Running():
		m.arrive = &to
	case isThere && m.isCurrent():
		m.grid.place(to)
	default:
		m.tab, m.arrive = t, &to
		if t == matches {
			m.eachLink = eachLink
		}
		m.reopen()
	}
	return m.settle()
}

// Arrange tells the pane its size, with the frame, and whether it has the keys.
func (m *Model) Arrange(width, height int, focused bool) tea.Cmd {
	m.size, m.focused = image.Pt(width, height), focused
	m.width, m.height = theme.Inside(width, height)
	return m.settle()
}

// ExportOptions describes what is on show: the view, its columns, its order and its filter.
func (m *Model) ExportOptions(format string) render.ExportOptions {
	if !m.isCurrent() {
		return render.ExportOptions{Format: format}
	}
	q := m.grid.query
	return render.ExportOptions{
		Format: format, Listing: m.grid.Sheet.Listing, Columns: q.Chosen,
		Sort: q.Sort, Descending: q.Descending, Filter: q.Filter, FilterColumn: q.FilterColumn,
	}
}

// Attached lists the properties on show that are not part of the data, such as network measures.
func (m *Model) Attached() []schema.Property {
	if !m.isCurrent() {
		return nil
	}
	return m.grid.Attached()
}

func wasStopped(err error) bool { return errors.Is(err, context.Canceled) }
