package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"striate/tui/internal/casework"
	"striate/tui/internal/command"
	"striate/tui/internal/request"
)

// keep changes the case in the background, since that waits for the disk and may make the graph anew.
func (a *App) keep(r request.Keep) {
	session := a.editor.Session
	a.startTask("Keeping that in the case", "", func(ctx context.Context, _ func(string)) func() {
		err := session.Keep(ctx, r.Label, r.Change)
		return func() {
			if !a.failed(err) {
				a.showCase(r.Label)
				a.serve(r.Then)
			}
		}
	})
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
