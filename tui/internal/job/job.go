// Package job runs a model's slow work off the event loop, and drops the outcomes that come too late to matter.
package job

import (
	"context"
	"iter"
	"time"

	tea "charm.land/bubbletea/v2"
)

// Job is a place for one piece of work. Starting another in its place discards the first. The zero Job is idle.
type Job struct {
	cancel context.CancelFunc
	began  time.Time
}

// Running reports whether the job has been started, and has neither finished nor been stopped.
func (j *Job) Running() bool { return j.cancel != nil }

// Began returns when the job was last started.
func (j *Job) Began() time.Time { return j.began }

// Stop cancels the work and discards its outcome. It reports whether the job was running.
func (j *Job) Stop() bool {
	if j.cancel == nil {
		return false
	}
	j.cancel()
	j.cancel = nil
	return true
}

// Work runs in the background, where it must not touch the model. The function that it returns, which may be nil,
// runs on the event loop unless the job has been stopped or replaced by then.
type Work func(context.Context) (finish func())

// Runner starts one model's jobs, and gathers the commands that one update gives rise to.
// The model passes every message to Finish, and returns Flush from its update.
type Runner struct {
	ctx     context.Context
	cancel  context.CancelFunc
	pending []tea.Cmd
	sent    []tea.Msg
}

// doneMsg brings a job's outcome to the event loop.
type doneMsg struct {
	ctx    context.Context
	runner *Runner
	job    *Job
	finish func()
}

// NewRunner returns a runner whose jobs end with ctx.
func NewRunner(ctx context.Context) *Runner {
	ctx, cancel := context.WithCancel(ctx)
	return &Runner{ctx: ctx, cancel: cancel}
}

// Context ends when the runner is closed.
func (r *Runner) Context() context.Context { return r.ctx }

// Close cancels every job, now and to come.
func (r *Runner) Close() { r.cancel() }

// Do adds a command, which may be nil, to those that Flush returns.
func (r *Runner) Do(cmd tea.Cmd) {
	if cmd != nil {
		r.pending = append(r.pending, cmd)
	}
}

// Flush returns the commands that were gathered since the last call.
func (r *Runner) Flush() tea.Cmd {
	cmds := r.pending
	r.pending = nil
	return tea.Batch(cmds...)
}

// Start runs work as a job.
func (r *Runner) Start(j *Job, work Work) { r.StartAfter(j, 0, work) }

// StartAfter is Start with a delay, so that work which the next key would discard is never begun.
func (r *Runner) StartAfter(j *Job, delay time.Duration, work Work) {
	j.Stop()
	ctx, cancel := context.WithCancel(r.ctx)
	j.cancel, j.began = cancel, time.Now()
	r.Do(func() tea.Msg {
		if delay > 0 {
			select {
			case <-time.After(delay):
			case <-ctx.Done():
			}
		}
		if ctx.Err() != nil {
			return nil
		}
		finish := work(ctx)
		if ctx.Err() != nil {
			return nil
		}
		return doneMsg{ctx, r, j, finish}
	})
}

// After calls finish on the event loop once the delay has passed.
func (r *Runner) After(j *Job, delay time.Duration, finish func()) {
	r.StartAfter(j, delay, func(context.Context) func() { return finish })
}

// Finish completes the job whose outcome a message brings, and reports whether the message was this runner's.
func (r *Runner) Finish(msg tea.Msg) bool {
	done, ok := msg.(doneMsg)
	if !ok || done.runner != r {
		return false
	}
	if done.ctx.Err() == nil {
		done.job.Stop()
		if done.finish != nil {
			done.finish()
		}
	}
	return true
}

// Send lets a job that finishes ask for something of the model that owns the runner.
func (r *Runner) Send(request tea.Msg) { r.sent = append(r.sent, request) }

// Sent yields each request once, in order, and those sent meanwhile too.
func (r *Runner) Sent() iter.Seq[tea.Msg] {
	return func(yield func(tea.Msg) bool) {
		for len(r.sent) > 0 {
			request := r.sent[0]
			r.sent = r.sent[1:]
			if !yield(request) {
				return
			}
		}
	}
}
