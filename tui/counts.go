package tui

import (
	"context"
	"slices"
	"time"

	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
)

const (
	// uncounted stands for a count that failed or took too long. Nothing is shown for it.
	uncounted = -1
	// moveBudget keeps one costly move from holding up the counts of those below it.
	moveBudget = 3 * time.Second
	// countPause lets typing go on before any move is counted.
	countPause = 80 * time.Millisecond
	// onlookerPause is longer, for a guest who is only watching: a full room must not count at every edit.
	onlookerPause = 2 * time.Second
)

// countMoves starts on the first visible move that lacks a count, once nothing more urgent is running.
func (a *App) countMoves() {
	p := a.palette.top()
	if !p.complete || a.palette.counting.Running() || a.run.matching.Running() || a.run.stopped || a.places.palette.Empty() {
		return
	}
	visible := p.visible()
	next := slices.IndexFunc(visible, func(c choice) bool {
		_, counted := p.remaining[c.identity()]
		return c.move != nil && !counted
	})
	if next < 0 {
		return
	}
	c, session := visible[next], a.session
	pause := countPause - time.Since(a.queue.latest)
	if a.run.theirs && a.queue.latest.Before(a.run.began) {
		pause = onlookerPause - time.Since(a.run.began)
	}
	a.jobs.StartAfter(&a.palette.counting, pause, func(ctx context.Context) func() {
		var left int
		err := session.Work(sessionapi.ForTotals(ctx), func(ctx context.Context, options engine.Options) (err error) {
			ctx, cancel := context.WithTimeout(ctx, moveBudget)
			defer cancel()
			left, err = c.move.Remaining(ctx, options)
			return err
		})
		if err != nil {
			left = uncounted
		}
		return func() { p.remaining[c.identity()] = left }
	})
}

// countEntities works out how many entities each tag matches, for the diagram.
func (a *App) countEntities(result engine.Answer) {
	session, report := a.session, check.Of(result.Pattern())
	a.jobs.Start(&a.run.counting, func(ctx context.Context) func() {
		counts := map[string]int{}
		// A tag that cannot be counted shows no count, and the results say why.
		_ = session.Work(sessionapi.ForTotals(ctx), func(ctx context.Context, _ engine.Options) error {
			for _, element := range report.Pattern.Elements {
				if _, counted := counts[element.Tag]; counted || !element.Kind.IsEntity() || report.Elements[element.ID].Hidden {
					continue
				}
				entities, err := result.Count(ctx, element.ID)
				if err != nil {
					return err
				}
				counts[element.Tag] = int(entities)
			}
			return nil
		})
		return func() { a.diagram.setCounts(counts) }
	})
}
