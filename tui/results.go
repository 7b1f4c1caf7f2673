package tui

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"striate/builder"
	"striate/engine"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/tui/internal/resultspane"
)

// tellResults passes a message to the results, acts on what they ask for, and reports whether they had a use for it.
func (a *App) tellResults(msg tea.Msg) bool {
	event, cmd := a.results.Update(msg)
	a.jobs.Do(cmd)
	p := a.state.Pattern
	switch event := event.(type) {
	case resultspane.Unused:
		return false
	case resultspane.Selected:
		if event.Element != a.cursor && !a.palette.inUse() {
			a.placeCursor(event.Element)
		}
	case resultspane.Pin:
		a.pivot(a.builder.Pin(p, event.Tag, a.dense(event.Entity)))
	case resultspane.Exclude:
		a.pivot(a.builder.Exclude(p, event.Tag, a.dense(event.Entity)))
	case resultspane.Constrain:
		a.pivot(a.builder.Constrain(p, event.At, event.Expression, graph.Range{Low: event.Low, High: event.High, Open: event.Open}))
	case resultspane.StartFrom:
		a.startFrom(a.builder.StartFromEntity(a.dense(event.Entity)))
	case resultspane.Copy:
		a.copy("a cell", event.Text)
	case resultspane.CopyPattern:
		a.copyPattern()
	case resultspane.Export:
		a.export()
	case resultspane.Notice:
		a.tell(event.Text)
	}
	return true
}

func (a *App) dense(e engine.Entity) graph.Entity {
	found, _ := a.graph.Find(e.Type, e.ID)
	return found
}

// pivot makes a move that came from the results, and leaves a way back.
func (a *App) pivot(move *builder.Move, err error) {
	if a.failed(err) {
		return
	}
	from := a.detourFromHere()
	a.propose(move, a.state.Revision, func() {
		a.tookDetour(from)
		a.tell(move.Words)
	})
}

func (a *App) arrangeResults() {
	if place := a.places.results; !place.Empty() {
		a.jobs.Do(a.results.SetSize(place.Dx(), place.Dy()))
	}
}

func (a *App) viewResults() []string {
	if len(a.problems(false)) > 0 {
		return a.viewRepairs()
	}
	return a.results.View(a.theme, a.places.results.Dx(), a.places.results.Dy(), a.focus == onResults)
}

// resultsHints puts the ways out early, where a narrow screen still shows them.
func (a *App) resultsHints() []theme.Hint {
	own := a.results.Hints()
	if a.results.Typing() {
		return own
	}
	if a.slow() {
		own = append(hints("esc", "stop"), own...)
	}
	first := min(len(own), 1)
	return slices.Concat(own[:first], hints("tab", "pattern", "?", "help"), own[first:], hints("^f", "full screen"))
}

// position is where this viewer is, for colleagues to follow and for coming back.
func (a *App) position() sessionapi.Cursor {
	at := a.results.Position()
	return sessionapi.Cursor{Element: a.cursor, Pane: int(a.focus), View: at.View, Row: at.Row, Column: at.Column}
}

func (a *App) goTo(to sessionapi.Cursor) {
	if to.Element != a.cursor {
		a.placeCursor(to.Element)
	}
	if a.runnable() {
		a.focusOn(focus(to.Pane))
	}
	if a.runnable() && !a.run.matching.Running() {
		a.jobs.Do(a.results.Goto(resultspane.Position{View: to.View, Row: to.Row, Column: to.Column}))
	}
}
