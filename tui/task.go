package tui

import (
	"context"
	"sync/atomic"
	"time"

	"striate/tui/internal/job"
	"striate/tui/internal/request"
)

// taskTick is how often a task's progress is redrawn.
const taskTick = 150 * time.Millisecond

// task is the one piece of long work that keys wait for.
type task struct {
	job.Job
	ticking job.Job
	stopped string                  // what to say if it is
	doing   *atomic.Pointer[string] // which the work may change
}

// start runs a task in the background, and serves what comes of it.
func (a *App) start(t request.Task) {
	a.startTask(t.Doing, t.Stopped, func(ctx context.Context, say func(string)) func() {
		outcome := t.Run(ctx, say)
		return func() {
			a.catchUpWithCase()
			a.serve(outcome)
		}
	})
}

func (a *App) startTask(doing, stopped string, work func(context.Context, func(string)) (finish func())) {
	progress := new(atomic.Pointer[string])
	progress.Store(&doing)
	a.task.doing, a.task.stopped = progress, stopped
	a.jobs.Start(&a.task.Job, func(ctx context.Context) func() {
		return work(ctx, func(doing string) { progress.Store(&doing) })
	})
	a.tick()
}

func (a *App) tick() {
	if a.task.Running() {
		a.jobs.After(&a.task.ticking, taskTick, a.tick)
	}
}

// taskStatus is empty until a task has gone on long enough to be noticed.
func (a *App) taskStatus() string {
	if !a.task.Running() || time.Since(a.task.Began()) < taskTick {
		return ""
	}
	return a.theme.Warning.Render(a.theme.Plain(*a.task.doing.Load() + "…"))
}
