package tui

import (
	"context"
	"time"

	"striate/internal/cluster/client"
	"striate/internal/term/theme"
	"striate/tui/internal/job"
)

// queries follows those that a viewer's work runs on a cluster.
type queries struct {
	watcher   client.Watcher
	changed   chan struct{}
	listening job.Job
	oldest    client.Progress // the zero value while there is none
}

// watchQueries returns the context for all of a viewer's work.
func watchQueries(ctx context.Context) (context.Context, *queries) {
	q := &queries{changed: make(chan struct{}, 1)}
	q.watcher.Changed = func() {
		select {
		case q.changed <- struct{}{}:
		default:
		}
	}
	return q.watcher.Watch(ctx), q
}

// listen draws the screen again when a query has moved on.
func (q *queries) listen(jobs *job.Runner) {
	const pause = 100 * time.Millisecond
	jobs.StartAfter(&q.listening, pause, func(ctx context.Context) func() {
		select {
		case <-q.changed:
		case <-ctx.Done():
		}
		return func() {
			q.oldest, _ = q.watcher.Oldest()
			q.listen(jobs)
		}
	})
}

// status is empty while the cluster is doing nothing for this viewer.
func (q *queries) status(t *theme.Theme) string {
	if q.oldest.ID == "" {
		return ""
	}
	return t.Dim.Render(t.Plain(q.oldest.String()))
}

func (a *App) isRemote() bool { return a.editor.Source.Catalog().Remote }

// looksUp reports whether a word that was typed is being looked up on a cluster.
func (a *App) looksUp() bool { return a.isRemote() && a.focus == onPalette && a.palette.Searching() }

// withQuery puts the query's progress at the right of the status line, or in its place if there is no room for both.
func (a *App) withQuery(status string) string {
	const leastForStatus = 40
	query := a.queries.status(a.theme)
	switch room := a.size.X - theme.Width(query) - 4; {
	case query == "":
		return status
	case room < leastForStatus && status != "" && a.palette.InUse() && a.queue.Empty():
		return status
	case room < leastForStatus:
		return query
	default:
		return a.theme.Spread(a.theme.Cut(status, room), query, a.size.X-2)
	}
}
