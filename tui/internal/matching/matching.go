// Package matching runs the match of the pattern on show, and counts the entities of each of its tags.
package matching

import (
	"context"
	"time"

	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/tui/internal/job"
)

// EndedMsg brings the outcome of a match.
type EndedMsg struct {
	Revision sessionapi.Revision
	Answer   engine.Answer
	Err      error
	Elapsed  time.Duration
}

// CountedMsg brings how many entities each tag matches.
type CountedMsg map[string]int

// Run is the match of one pattern. It sends an EndedMsg and then, if there is an answer, a CountedMsg.
type Run struct {
	jobs               *job.Runner
	matching, counting job.Job
	stopped            bool
}

// New returns a run that has not started.
func New(jobs *job.Runner) *Run { return &Run{jobs: jobs} }

// Start matches a state's pattern. Whatever an earlier match still brings is discarded.
func (r *Run) Start(session sessionapi.Session, state sessionapi.State) {
	r.Discard()
	began := time.Now()
	r.jobs.Start(&r.matching, func(ctx context.Context) func() {
		answer, err := session.Match(ctx, state)
		ended := EndedMsg{state.Revision, answer, err, time.Since(began)}
		return func() {
			r.stopped = err != nil
			if err == nil {
				r.countEntities(session, answer)
			}
			r.jobs.Send(ended)
		}
	})
}

func (r *Run) countEntities(session sessionapi.Session, answer engine.Answer) {
	report := check.Of(answer.Pattern())
	r.jobs.Start(&r.counting, func(ctx context.Context) func() {
		counts := CountedMsg{}
		// A tag that cannot be counted shows no count, and the results say why.
		_ = session.Work(sessionapi.ForTotals(ctx), func(ctx context.Context, _ engine.Options) error {
			for _, element := range report.Pattern.Elements {
				_, counted := counts[element.Tag]
				if counted || !element.Kind.IsEntity() || report.Elements[element.ID].Hidden {
					continue
				}
				entities, err := answer.Count(ctx, element.ID)
				if err != nil {
					return err
				}
				counts[element.Tag] = int(entities)
			}
			return nil
		})
		return func() { r.jobs.Send(counts) }
	})
}

// Discard drops the match of a pattern that has gone.
func (r *Run) Discard() {
	r.Stop()
	r.stopped = false
}

// Stop ends the run at the user's wish.
func (r *Run) Stop() {
	r.matching.Stop()
	r.counting.Stop()
	r.stopped = true
}

// Matching reports whether the outcome is still to come.
func (r *Run) Matching() bool { return r.matching.Running() }

// Counting reports whether the counts are still to come.
func (r *Run) Counting() bool { return r.counting.Running() }

// Stopped reports whether the run was stopped or failed. Nothing more should then be asked of the engine unbidden.
func (r *Run) Stopped() bool { return r.stopped }

// Began returns when the last match started.
func (r *Run) Began() time.Time { return r.matching.Began() }
