package tui

import (
	"context"
	"time"

	"striate/internal/sessionapi"
	"striate/tui/internal/job"
)

// tickRate is how soon work counts as slow, and how often its progress is drawn.
const tickRate = 150 * time.Millisecond

// run is the match of the current pattern.
type run struct {
	matching, counting job.Job
	began              time.Time
	stopped            bool
	theirs             bool               // a colleague made the pattern
	returnTo           *sessionapi.Cursor // where to go once it has ended
}

func (a *App) runnable() bool { return !a.state.Blank() && a.state.Report.Valid() }

// patternChanged redraws and matches the pattern in a.state.
func (a *App) patternChanged() {
	a.diagram.setPattern(a.state.Report, a.theme.ASCII)
	if !a.runnable() {
		a.focusOn(onPalette)
	}
	a.match()
}

// match starts to match the pattern. Whatever an earlier run still brings is discarded.
func (a *App) match() {
	a.run.counting.Stop()
	a.run.began, a.run.stopped, a.run.theirs, a.run.returnTo = time.Now(), false, false, nil
	if !a.runnable() {
		a.run.matching.Stop()
		a.results.Clear("Matches appear here as you build.")
		return
	}
	session, state, began := a.session, a.state, a.run.began
	a.jobs.Do(a.results.Begin(state.Progress))
	a.jobs.Start(&a.run.matching, func(ctx context.Context) func() {
		result, err := session.Match(ctx, state)
		elapsed := time.Since(began)
		return func() {
			if a.session.State().Revision != state.Revision {
				a.catchUp()
				return
			}
			a.jobs.Do(a.results.Show(result, err, elapsed))
			if a.run.stopped = err != nil; err == nil {
				a.countEntities(result)
			}
			a.keepFollowing()
			a.finishGoingBack()
		}
	})
}

// stop ends all use of the engine for this viewer, and reports whether there was any to be seen.
func (a *App) stop() bool {
	if a.exporting.Stop() {
		a.tell("The export was stopped, and nothing was written.")
		return true
	}
	stopped := a.results.Stop()
	if a.run.matching.Stop() {
		a.jobs.Do(a.results.Show(nil, context.Canceled, time.Since(a.run.began)))
		stopped = true
	}
	if stopped {
		a.run.counting.Stop()
		a.palette.counting.Stop()
		a.run.stopped = true
		a.tell("Stopped. The pattern is kept; ctrl+r runs it again.")
	}
	return stopped
}

func (a *App) resultsBusy() bool { return a.run.matching.Running() || a.results.Busy() }

// slow reports whether the results have kept the user waiting long enough to be told how to stop them.
func (a *App) slow() bool {
	return a.resultsBusy() && time.Since(a.run.began) > tickRate && time.Since(a.queue.latest) > reaction
}
