package tui

import (
	"context"

	"striate/tui/internal/request"
)

// keep changes the case in the background, since that waits for the disk and may make the graph anew.
func (a *App) keep(r request.Keep) {
	session := a.editor.Session
	a.jobs.Start(&a.keeping, func(ctx context.Context) func() {
		err := session.Keep(ctx, r.Label, r.Change)
		return func() {
			if a.failed(err) {
				return
			}
			a.showCase(r.Label)
			a.serve(r.Then)
		}
	})
}

// showCase shows a change to the case that this viewer made.
func (a *App) showCase(notice string) {
	a.editor.CatchUp()
	a.showPattern()
	a.theirs = false
	a.offerMoves()
	a.tell(notice)
}
