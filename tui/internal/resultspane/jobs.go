package resultspane

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/builder"
	"striate/engine"
	"striate/internal/answer/pace"
	"striate/internal/answer/sheet"
	"striate/internal/builderapi"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/tui/internal/job"
	"striate/tui/internal/request"
)

const (
	// tickEvery is how often the elapsed time is redrawn.
	tickEvery = 100 * time.Millisecond
	// linksBudget bounds the count of what the matches fold, since paths may be too many to count.
	linksBudget = 3 * time.Second
)

// awaited lists the jobs that the pane shows as work under way.
func (m *Model) awaited() []*job.Job {
	return []*job.Job{&m.opening, &m.detailing, &m.drawing, &m.paging, &m.counting, &m.explaining}
}

func (m *Model) stopJobs() (stopped bool) {
	m.countingLinks.Stop()
	for _, j := range m.awaited() {
		stopped = j.Stop() || stopped
	}
	return stopped
}

// start runs work in the background within the session's limits, and then finish on the pane's own goroutine.
func start[T any](m *Model, j *job.Job, work func(context.Context, engine.Options) (T, error), finish func(T, error)) {
	worker, isTotal := m.worker, j == &m.counting || j == &m.countingLinks || j == &m.explaining
	m.runner.Start(j, func(ctx context.Context) func() {
		if isTotal {
			ctx = sessionapi.ForTotals(ctx) // so that a room's long counts leave a place for turning pages
		}
		var outcome T
		err := worker.Work(ctx, func(ctx context.Context, options engine.Options) (err error) {
			outcome, err = work(ctx, options)
			return err
		})
		return func() { finish(outcome, err) }
	})
}

// detail reads something that a key has asked for. If that fails, it says so and leaves all as it was.
func detail[T any](m *Model, read func(context.Context, engine.Options) (T, error), show func(T)) {
	start(m, &m.detailing, read, func(outcome T, err error) {
		if err != nil {
			m.event = request.Failure(err)
			return
		}
		show(outcome)
	})
}

// workingSince returns when the work that is being waited for began.
func (m *Model) workingSince() (time.Time, bool) {
	if m.matching {
		return m.began, true
	}
	for _, j := range m.awaited() {
		if j.Running() {
			return j.Began(), true
		}
	}
	return time.Time{}, false
}

// settle ends every change to the pane. It scrolls, and starts whatever reading the new state calls for.
func (m *Model) settle() tea.Cmd {
	m.scroll()
	if m.isCurrent() && m.drawn {
		m.grid.drawSelected()
	}
	if m.isCurrent() && !m.opening.Running() && !m.halted && m.err == nil {
		m.readBlock()
		m.count()
		m.countLinks()
		m.explain()
		m.readNeighbours()
		m.draw()
	}
	if _, working := m.workingSince(); working && !m.ticking.Running() {
		m.runner.After(&m.ticking, tickEvery, nil)
	}
	return m.runner.Flush()
}

// scroll keeps the cursor on screen.
func (m *Model) scroll() {
	if m.overlay != nil {
		l := m.overlay.place()
		l.top = theme.Scroll(l.top, l.cursor, m.overlay.length(), m.height)
	}
	m.fitPicture()
	if g := m.grid; g != nil {
		g.scroll(m.visibleRows())
		anchor := 0 // while the pattern is being built, what matters most is who matches
		if m.focused {
			anchor = g.column
		}
		g.roundMeasures(m.visibleRows())
		g.arrange(m.theme, m.width, m.visibleRows(), anchor)
	}
}

// reopen reads the first rows of the present tab and query, and then shows them in place of those on show.
func (m *Model) reopen() {
	m.stopJobs()
	m.halted, m.err = false, nil
	answer, t, listing, query := m.answer, m.tab, m.listing(m.tab), m.queries[m.tab]
	index, ascii := m.notes, m.theme.ASCII
	var s *sheet.Sheet
	if m.isCurrent() && m.grid.Sheet.Listing == listing {
		s = m.grid.Sheet
	}
	start(m, &m.opening, func(ctx context.Context, _ engine.Options) (_ *grid, err error) {
		if s == nil {
			s, err = sheet.Open(ctx, answer, listing)
			if err != nil {
				return nil, err
			}
		}
		return openGrid(ctx, s, t, query, index, ascii)
	}, m.opened)
}

func (m *Model) opened(g *grid, err error) {
	if err != nil {
		m.giveUpOpening(err)
		if m.isCurrent() { // or else the pane shows it in place of the rows
			m.event = request.Failure(err)
		}
		return
	}
	if old := m.grid; m.isCurrent() && old.tab == g.tab {
		g.takeOver(old)
	} else {
		m.drawn = false
		g.follow(m.element)
	}
	if m.arrive != nil {
		g.place(*m.arrive)
	}
	m.arrive = nil
	m.setGrid(g)
}

// giveUpOpening goes back to the rows on show, if they are of this answer.
func (m *Model) giveUpOpening(err error) {
	m.arrive = nil
	if !m.isCurrent() {
		m.fail(err)
		return
	}
	m.tab, m.queries[m.grid.tab] = m.grid.tab, m.grid.query
	if m.tab == matches {
		m.eachLink = m.grid.eachLink()
	}
}

func (m *Model) setGrid(g *grid) {
	if m.grid != nil {
		go m.grid.table.Release() // it waits for a cancelled read to return
	}
	m.grid = g
}

func (m *Model) readBlock() {
	g := m.grid
	number, missing := g.missingBlock(m.visibleRows())
	if !missing || m.paging.Running() {
		return
	}
	start(m, &m.paging, func(ctx context.Context, _ engine.Options) (block, error) {
		return loadBlock(ctx, g.table, g.Selection, g.notes, number, g.ascii)
	}, func(b block, err error) {
		m.err = err
		if err == nil {
			g.take(b)
		}
	})
}

func (m *Model) count() {
	g := m.grid
	if g.total >= 0 {
		m.counting.Stop()
	}
	if g.total >= 0 || g.countErr != nil || m.counting.Running() {
		return
	}
	start(m, &m.counting, func(ctx context.Context, _ engine.Options) (int64, error) {
		return g.table.Count(ctx)
	}, func(total int64, err error) {
		g.countErr = err
		if err == nil {
			g.setTotal(total)
		}
	})
}

// countLinks finds out, once the rows are counted, what they stand for.
func (m *Model) countLinks() {
	g := m.grid
	if g.total <= 0 || g.counts != nil || !g.Sheet.HasLinks() || m.countingLinks.Running() {
		return
	}
	budget := pace.Budget(m.answer.Source(), linksBudget)
	start(m, &m.countingLinks, func(ctx context.Context, _ engine.Options) (c counts, err error) {
		ctx, cancel := context.WithTimeout(ctx, budget)
		defer cancel()
		if c.subjects, err = g.Sheet.SaySubjects(ctx); err == nil {
			c.links, err = g.Sheet.SayCounts(ctx)
		}
		return c, err
	}, func(c counts, _ error) {
		g.counts = &c // if that failed, the title goes on counting the rows alone
	})
}

func (m *Model) explain() {
	if !m.grid.answerIsEmpty || m.causes != nil || m.explaining.Running() {
		return
	}
	answer := m.answer
	start(m, &m.explaining, func(ctx context.Context, options engine.Options) ([]builderapi.Cause, error) {
		return builderapi.Of(builder.New(answer.Source())).WhyEmpty(ctx, answer.Pattern(), options)
	}, func(causes []builderapi.Cause, _ error) {
		m.causes = append([]builderapi.Cause{}, causes...) // also none, if the search failed
	})
}
