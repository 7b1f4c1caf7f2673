package tui

import (
	"cmp"
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/tui/internal/matching"
	"striate/tui/internal/resultspane"
)

const (
	// noticeable is how long the results may take before the user is told how to stop them.
	noticeable = 150 * time.Millisecond
	// countPause lets typing go on before any move is counted.
	countPause = 80 * time.Millisecond
	// onlookerPause is longer, for a guest who is only watching: a full room must not count at every edit.
	onlookerPause = 2 * time.Second
)

// match starts to match the pattern.
func (a *App) match() {
	a.theirs, a.returnTo = false, nil
	a.readings.Clear()
	if !a.editor.Runnable() {
		a.run.Discard()
		a.results.Clear("Matches appear here as you build.")
		return
	}
	a.jobs.Do(a.results.Begin(a.editor.State.Progress))
	a.run.Start(a.editor.Session, a.editor.State)
}

func (a *App) showAnswer(ended matching.EndedMsg) {
	if a.editor.Session.State().Revision != ended.Revision {
		a.catchUp()
		return
	}
	a.jobs.Do(a.results.Show(ended.Answer, ended.Err, ended.Elapsed))
	if ended.Err == nil {
		a.readings.Start(a.builder, a.editor, ended.Answer)
	}
	a.keepFollowing()
	if a.returnTo != nil && a.focus == onResults {
		a.goTo(*a.returnTo)
	}
	a.returnTo = nil
}

// stop ends all use of the engine for this viewer, and reports whether there was any to be seen.
func (a *App) stop() bool {
	if a.task.Stop() {
		a.tell(cmp.Or(a.task.stopped, "Stopped."))
		return true
	}
	reading, matching := a.results.Stop(), a.run.Matching()
	// On a cluster the counts are queries too, and Esc must leave none running.
	counting := a.isRemote() && (a.run.Counting() || a.palette.Counting() || a.readings.Comparing())
	if !reading && !matching && !counting {
		return false
	}
	if matching {
		a.jobs.Do(a.results.Show(nil, context.Canceled, time.Since(a.run.Began())))
	}
	a.run.Stop()
	a.palette.StopCounting()
	a.readings.Stop()
	a.tell("Stopped. The pattern is kept; ctrl+r runs it again.")
	return true
}

// slow reports whether the results have kept the user waiting long enough to be told how to stop them.
func (a *App) slow() bool {
	return (a.run.Matching() || a.results.Busy()) && time.Since(a.run.Began()) > noticeable && a.queue.Paused()
}

// countMoves counts what the moves on show would leave, once nothing more urgent is running.
func (a *App) countMoves() {
	switch typed, began := a.queue.Latest(), a.run.Began(); {
	case a.run.Matching() || a.run.Stopped() || a.places.Palette.Empty() || a.isRemote() && a.results.Busy():
	case a.theirs && typed.Before(began):
		a.palette.CountNext(onlookerPause - time.Since(began))
	default:
		a.palette.CountNext(countPause - time.Since(typed))
	}
}

// tellResults passes a message to the results, acts on what they ask for, and reports whether they had a use for it.
func (a *App) tellResults(msg tea.Msg) bool {
	event, cmd := a.results.Update(msg)
	a.jobs.Do(cmd)
	p := a.editor.Pattern()
	switch event := event.(type) {
	case resultspane.Unused:
		return false
	case resultspane.Selected:
		if !a.palette.InUse() {
			a.placeCursor(event.Element)
		}
	case resultspane.Pin:
		a.pivot(a.builder.Pin(p, event.Tag, event.Entity))
	case resultspane.Exclude:
		a.pivot(a.builder.Exclude(p, event.Tag, event.Entity))
	case resultspane.Constrain:
		a.pivot(a.builder.Constrain(p, event.At, event.Expression, event.Low, event.High, event.Open))
	case resultspane.During:
		a.pivot(a.builder.During(p, event.Times, event.From, event.To))
	case resultspane.StartFromExample:
		a.startFrom(a.builder.StartFromExample(event.Entities, event.Links))
	case resultspane.StartFrom:
		a.startFrom(a.builder.StartFromEntity(event.Entity))
	default:
		a.serve(event)
	}
	return true
}

// showPicture goes to the results, drawn.
func (a *App) showPicture(picture resultspane.Picture) {
	a.focusOn(onResults)
	if a.focus != onResults {
		return
	}
	event, cmd := a.results.Draw(picture)
	a.jobs.Do(cmd)
	a.serve(event)
}

// placeCursor moves the cursor, and leaves the results' column where it is.
func (a *App) placeCursor(id ast.ID) {
	if id != a.editor.Cursor {
		a.editor.Place(id)
		a.pattern.FollowCursor()
		a.offerMoves()
	}
}

// position is where this viewer is, for colleagues to follow and for coming back.
func (a *App) position() sessionapi.Cursor {
	at := a.results.Position()
	return sessionapi.Cursor{
		Element: a.editor.Cursor, Pane: int(a.focus), View: at.View, Row: at.Row, Column: at.Column,
	}
}

func (a *App) goTo(to sessionapi.Cursor) {
	a.placeCursor(to.Element)
	if !a.editor.Runnable() {
		return
	}
	a.focusOn(focus(to.Pane))
	if !a.run.Matching() {
		a.jobs.Do(a.results.Goto(resultspane.Position{View: to.View, Row: to.Row, Column: to.Column}))
	}
}
