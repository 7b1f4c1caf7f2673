package tui

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"
)

// jobs runs work off the event loop, and gathers the commands that one update gives rise to.
type jobs struct {
	ctx     context.Context
	stopAll context.CancelFunc
	pending []tea.Cmd
}

// job is a place for one piece of background work. Starting another in its place discards the first.
type job struct{ cancel context.CancelFunc }

// doneMsg brings a job's outcome to the event loop.
type doneMsg struct {
	ctx  context.Context
	job  *job
	then func()
}

func newJobs(ctx context.Context) jobs {
	ctx, cancel := context.WithCancel(ctx)
	return jobs{ctx: ctx, stopAll: cancel}
}

func (j *jobs) do(cmd tea.Cmd) {
	if cmd != nil {
		j.pending = append(j.pending, cmd)
	}
}

func (j *jobs) flush() tea.Cmd {
	cmds := j.pending
	j.pending = nil
	return tea.Batch(cmds...)
}

// start runs work in the background, where it must not touch the app. The function that it returns, if any,
// runs on the event loop unless the job has been stopped or replaced by then.
func (j *jobs) start(place *job, work func(context.Context) func()) {
	j.startAfter(place, 0, work)
}

// startAfter is start with a delay, so that work which the next key would discard is never begun.
func (j *jobs) startAfter(place *job, delay time.Duration, work func(context.Context) func()) {
	place.stop()
	ctx, cancel := context.WithCancel(j.ctx)
	place.cancel = cancel
	j.do(func() tea.Msg {
		if delay > 0 {
			select {
			case <-time.After(delay):
			case <-ctx.Done():
			}
		}
		if ctx.Err() != nil {
			return nil
		}
		then := work(ctx)
		if ctx.Err() != nil {
			return nil
		}
		return doneMsg{ctx, place, then}
	})
}

// after calls then on the event loop once the delay has passed.
func (j *jobs) after(place *job, delay time.Duration, then func()) {
	j.startAfter(place, delay, func(context.Context) func() { return then })
}

func (m doneMsg) deliver() {
	if m.ctx.Err() != nil {
		return
	}
	m.job.stop()
	if m.then != nil {
		m.then()
	}
}

func (j *job) running() bool { return j.cancel != nil }

// stop reports whether the job was running.
func (j *job) stop() bool {
	if j.cancel == nil {
		return false
	}
	j.cancel()
	j.cancel = nil
	return true
}
