package request

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/sessionapi"
)

// Job is a use of the engine. It may say what it is doing now, and returns what is to be served.
type Job func(ctx context.Context, options engine.Options, say func(doing string)) (tea.Msg, error)

// Work is the task of doing a job within a session's limits. If that fails, it ends in a notice.
func Work(session sessionapi.Session, doing string, job Job) Task {
	return Task{Doing: doing, Run: func(ctx context.Context, say func(string)) (next tea.Msg) {
		err := session.Work(ctx, func(ctx context.Context, options engine.Options) (err error) {
			next, err = job(ctx, options, say)
			return err
		})
		if err != nil {
			return Failure(err)
		}
		return next
	}}
}
