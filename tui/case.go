package tui

import (
	"context"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/tui/internal/casework"
	"striate/tui/internal/command"
	"striate/tui/internal/job"
	"striate/tui/internal/request"
)

// taskTick is how often a task's progress is redrawn.
const taskTick = 150 * time.Millisecond

// task is the one piece of long work that keys wait for.
type task struct {
	job.Job
	ticking job.Job
	doing   *atomic.Pointer[string] // which the work may change
}

// start runs a task in the background, and serves what comes of it.
func (a *App) start(t request.Task) {
	a.startTask(t.Doing, func(ctx context.Context, say func(string)) func() {
		outcome := t.Run(ctx, say)
		return func() {
			a.catchUpWithCase()
			a.serve(outcome)
		}
	})
}

// keep changes the case in the background, since that waits for the disk and may make the graph anew.
func (a *App) keep(r request.Keep) {
	session := a.editor.Session
	a.startTask("Keeping that in the case", func(ctx context.Context, _ func(string)) func() {
		err := session.Keep(ctx, r.Label, r.Change)
		return func() {
			if !a.failed(err) {
				a.showCase(r.Label)
				a.serve(r.Then)
			}
		}
	})
}

func (a *App) startTask(doing string, work func(context.Context, func(string)) (finish func())) {
	progress := new(atomic.Pointer[string])
	progress.Store(&doing)
	a.keeping.doing = progress
	a.jobs.Start(&a.keeping.Job, func(ctx context.Context) func() {
		return work(ctx, func(doing string) { progress.Store(&doing) })
	})
	a.tick()
}

func (a *App) tick() {
	if a.keeping.Running() {
		a.jobs.After(&a.keeping.ticking, taskTick, a.tick)
	}
}

// taskStatus is empty until a task has gone on long enough to be noticed.
func (a *App) taskStatus() string {
	if !a.keeping.Running() || time.Since(a.keeping.Began()) < taskTick {
		return ""
	}
	return a.theme.Warning.Render(a.theme.Plain(*a.keeping.doing.Load() + "…"))
}

// showCase shows a change to the case that this viewer made.
func (a *App) showCase(notice string) {
	a.catchUpWithCase()
	a.offerMoves()
	a.tell(notice)
}

func (a *App) catchUpWithCase() {
	a.tellNews(a.editor.CatchUp()) // now, and not over the notice of what the viewer asked for
	if a.editor.Session.Viewer().Room == "" {
		a.news.Skip(a.editor.State.News) // it is the user's own doing
	}
	a.showPattern()
	a.theirs = false
	a.jobs.Do(a.results.SetNotes(a.editor.State.Verdicts))
}

// dispatchCase is dispatch for the commands about the case.
func (a *App) dispatchCase(name command.Name) tea.Msg {
	w := casework.Work{Theme: a.theme, Session: a.editor.Session, State: a.editor.State}
	switch name {
	case command.Case:
		return w.Overview()
	case command.KeepQuestion:
		return w.KeepQuestion(a.editor.Name())
	case command.Verdict:
		return w.Note(a.results.Notable())
	case command.Verdicts:
		return w.Notes()
	case command.WhatIsNew:
		if a.hosted {
			return request.Reload{Then: w.Refresh()}
		}
		return w.Refresh()
	case command.PastRuns:
		return w.PastRuns()
	case command.CaseReport:
		return w.Report()
	case command.SaveCase:
		return w.SaveAs()
	}
	return nil
}
