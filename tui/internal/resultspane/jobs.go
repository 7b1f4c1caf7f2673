package resultspane

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/results"
	"striate/internal/sessionapi"
)

// job is one kind of background work. Starting it again discards whatever the run before still brings.
type job struct {
	cancel context.CancelFunc // nil unless it is running
	serial int
	began  time.Time
}

func (j *job) running() bool { return j.cancel != nil }

func (j *job) stop() bool {
	if !j.running() {
		return false
	}
	j.cancel()
	j.cancel, j.serial = nil, j.serial+1
	return true
}

type doneMsg struct {
	job    *job
	serial int
	finish func() Event
}

// tickMsg redraws the elapsed time.
type tickMsg struct{ model *Model }

const tickEvery = 100 * time.Millisecond

func (m *Model) jobs() []*job {
	return []*job{&m.opening, &m.charting, &m.paging, &m.counting, &m.explaining}
}

func (m *Model) stopJobs() (stopped bool) {
	for _, j := range m.jobs() {
		stopped = j.stop() || stopped
	}
	return stopped
}

// start runs work in the background, and then finish on the pane's own goroutine. Work must not touch the model.
func start[T any](m *Model, j *job, work func(context.Context, engine.Options) (T, error), finish func(T, error) Event) tea.Cmd {
	j.stop()
	ctx, cancel := context.WithCancel(m.ctx)
	if j == &m.counting || j == &m.explaining {
		ctx = sessionapi.ForTotals(ctx) // so that a room's long counts leave a place for turning pages
	}
	j.cancel, j.began = cancel, time.Now()
	worker, serial := m.worker, j.serial
	return func() tea.Msg {
		var outcome T
		err := worker.Work(ctx, func(ctx context.Context, options engine.Options) (err error) {
			outcome, err = work(ctx, options)
			return err
		})
		return doneMsg{j, serial, func() Event { return finish(outcome, err) }}
	}
}

// workingSince returns when the work that is being waited for began.
func (m *Model) workingSince() (time.Time, bool) {
	if m.matching {
		return m.began, true
	}
	for _, j := range m.jobs() {
		if j.running() {
			return j.began, true
		}
	}
	return time.Time{}, false
}

// settle starts whatever reading the present state calls for.
func (m *Model) settle() tea.Cmd {
	var cmds []tea.Cmd
	if m.isCurrent() {
		m.grid.scroll(m.visibleRows())
	}
	if m.isCurrent() && !m.opening.running() && !m.halted && m.err == nil {
		cmds = append(cmds, m.readBlock(), m.count(), m.explain())
	}
	if _, working := m.workingSince(); working && !m.ticking {
		m.ticking = true
		cmds = append(cmds, tea.Tick(tickEvery, func(time.Time) tea.Msg { return tickMsg{m} }))
	}
	return tea.Batch(cmds...)
}

// reopen reads the first rows of the present view and query, and then shows them in place of those on show.
func (m *Model) reopen() tea.Cmd {
	m.stopJobs()
	m.halted, m.err = false, nil
	result, view, query := m.result, m.view, m.queries[m.view]
	var sheet *results.Sheet
	if m.isCurrent() && m.grid.view == view {
		sheet = m.grid.pager.Sheet
	}
	cmd := start(m, &m.opening, func(ctx context.Context, _ engine.Options) (g *grid, err error) {
		if sheet == nil {
			if sheet, err = results.Open(ctx, result, view); err != nil {
				return nil, err
			}
		}
		return openGrid(ctx, sheet, view, query)
	}, m.opened)
	return tea.Batch(cmd, m.settle())
}

func (m *Model) opened(g *grid, err error) Event {
	if err != nil {
		return m.giveUpOpening(err)
	}
	if m.isCurrent() && m.grid.view == g.view {
		g.selectKey(m.grid.selectedColumn().Key, m.grid.column)
		if old := m.grid.query; old.Sort == g.query.Sort && old.Descending == g.query.Descending && old.Filter+g.query.Filter == "" {
			g.row, g.top = m.grid.row, m.grid.top // only the columns have changed
		}
	} else {
		m.drawn, m.match = false, drawnMatch{}
		g.follow(m.element)
	}
	if m.arrive != nil {
		g.place(*m.arrive)
	}
	m.arrive = nil
	m.setGrid(g)
	return nil
}

// giveUpOpening goes back to the rows on show, if they are of this answer.
func (m *Model) giveUpOpening(err error) Event {
	if m.arrive = nil; !m.isCurrent() {
		m.fail(err)
		return nil
	}
	m.view, m.queries[m.grid.view] = m.grid.view, m.grid.query
	return Notice{Text: err.Error()}
}

func (m *Model) setGrid(g *grid) {
	if m.grid != nil {
		go m.grid.pager.Release() // it waits for a cancelled read to return
	}
	m.grid = g
}

func (m *Model) readBlock() tea.Cmd {
	g := m.grid
	number, missing := g.missingBlock(m.visibleRows())
	if !missing || m.paging.running() {
		return nil
	}
	return start(m, &m.paging, func(ctx context.Context, _ engine.Options) (block, error) {
		return loadBlock(ctx, g.pager, number)
	}, func(b block, err error) Event {
		if m.err = err; err == nil {
			g.take(b)
		}
		return nil
	})
}

func (m *Model) count() tea.Cmd {
	g := m.grid
	if g.total >= 0 {
		m.counting.stop()
	}
	if g.total >= 0 || g.countErr != nil || m.counting.running() {
		return nil
	}
	return start(m, &m.counting, func(ctx context.Context, _ engine.Options) (int64, error) {
		return g.pager.Count(ctx)
	}, func(total int64, err error) Event {
		if g.countErr = err; err == nil {
			g.setTotal(total)
		}
		return nil
	})
}

func (m *Model) explain() tea.Cmd {
	if !m.grid.answerIsEmpty || m.causes != nil || m.explaining.running() {
		return nil
	}
	result := m.result
	return start(m, &m.explaining, func(ctx context.Context, options engine.Options) ([]results.Cause, error) {
		return results.WhyEmpty(ctx, result, options)
	}, func(causes []results.Cause, _ error) Event {
		m.causes = &causes // a search that failed has found no cause, and the answer is empty all the same
		return nil
	})
}
