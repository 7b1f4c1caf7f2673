package tui

import (
	"fmt"
	"image"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/field"
	"striate/render"
)

// handle acts on one key, paste or turn of the mouse.
func (a *App) handle(msg tea.Msg) {
	a.notice = notice{}
	a.stopFollowing()
	if paste, ok := msg.(tea.PasteMsg); ok && len(paste.Content) > field.Limit {
		a.failed(fmt.Errorf("not pasted: the limit is %d MiB", field.Limit>>20))
		return
	}
	if c := a.commandFor(msg); c != nil {
		// In the notes, undo would seem to be about the text.
		if _, writingNotes := a.overlay.(*notes); !writingNotes || c.needs&writing == 0 {
			a.perform(*c)
		}
		return
	}
	mouse, isMouse := msg.(tea.MouseMsg)
	switch {
	case a.overlay != nil && pressed(msg, keyBack):
		a.cover(nil)
	case a.overlay != nil:
		a.overlay.handle(msg)
	case isMouse:
		a.point(mouse)
	case a.focus == onResults:
		a.handleInResults(msg)
	case a.palette.asking():
		a.handleInList(msg)
	default:
		a.handleInPalette(msg)
	}
}

func (a *App) handleInPalette(msg tea.Msg) {
	p := a.palette.top()
	idle := p.text.Text() == ""
	switch {
	case pressed(msg, keyPane):
		a.focusOn(onResults)
	case pressed(msg, keyPageUp, keyPageDown):
		a.tellResults(msg)
	case pressed(msg, keyScroll):
		a.diagram.scroll(scrollSteps[msg.(tea.KeyPressMsg).Code])
	case idle && pressed(msg, keyAsk):
		a.showHelp()
	case idle && pressed(msg, keyDelete):
		a.deleteElement()
	case idle && pressed(msg, keyBrowse):
		p.browsing = true
	case idle && pressed(msg, keyLeft):
		a.walk(render.Left)
	case idle && pressed(msg, keyRight):
		a.walk(render.Right)
	case idle && p.browsing && p.selected == 0 && pressed(msg, keyUp):
		p.browsing = false
	case idle && !p.browsing && pressed(msg, keyUp):
		a.walk(render.Up)
	case idle && !p.browsing && pressed(msg, keyDown):
		if !a.walk(render.Down) {
			p.browsing = true
			p.step(1)
		}
	default:
		a.handleInList(msg)
	}
}

var scrollSteps = map[rune]image.Point{tea.KeyLeft: {X: -8}, tea.KeyRight: {X: 8}, tea.KeyUp: {Y: -2}, tea.KeyDown: {Y: 2}}

func (a *App) handleInList(msg tea.Msg) {
	p := a.palette.top()
	switch {
	case pressed(msg, keyChoose):
		a.choose(p.selected)
	case pressed(msg, keyBack):
		a.backOut()
	case pressed(msg, keyUp):
		p.step(-1)
	case pressed(msg, keyDown):
		p.step(1)
	case pressed(msg, keyPageUp):
		p.step(-p.rows)
	case pressed(msg, keyPageDown):
		p.step(p.rows)
	case pressed(msg, keyPane):
		a.completeText()
	default:
		before := p.text.Text()
		if p.text.Update(msg) && p.text.Text() != before {
			a.textChanged()
		}
	}
}

// backOut undoes the innermost thing that the user has begun.
func (a *App) backOut() {
	p := a.palette.top()
	switch {
	case a.palette.asking():
		a.popQuestion()
	case p.text.Text() != "" || p.browsing:
		a.resetPalette()
	case a.stop():
	case a.zoomed:
		a.zoomed = false
	case a.tour.step > 0:
		a.tour = tour{}
	default:
		a.dismissResume()
	}
}

func (a *App) handleInResults(msg tea.Msg) {
	switch {
	case pressed(msg, keyPane):
		a.focusOn(onPalette)
	case a.tellResults(msg):
	case pressed(msg, keyAsk):
		a.showHelp()
	case pressed(msg, keyBack):
		a.stop()
		a.focusOn(onPalette)
	}
}

func (a *App) focusOn(f focus) {
	if f == onResults && !a.runnable() {
		a.tell("There are no results yet.")
		return
	}
	if a.focus != f {
		a.focus, a.zoomed = f, false
	}
}

// point acts on the mouse: a click selects, and the wheel scrolls what it is over.
func (a *App) point(msg tea.MouseMsg) {
	mouse := msg.Mouse()
	at := image.Pt(mouse.X, mouse.Y)
	turn := wheelTurn(mouse)
	if turn == (image.Point{}) && mouse.Button != tea.MouseLeft {
		return
	}
	switch {
	case at.In(a.places.palette) && turn != image.Point{}:
		a.palette.top().browsing = true
		a.palette.top().step(turn.Y)
	case at.In(a.places.palette):
		a.focusOn(onPalette)
		a.clickInPalette(at.Y - a.places.palette.Min.Y)
	case a.palette.asking():
	case at.In(a.places.pattern) && turn != image.Point{}:
		a.diagram.scroll(image.Pt(turn.X*8, turn.Y*2))
	case at.In(a.places.pattern):
		if id, ok := a.diagram.at(at.Sub(a.places.pattern.Min)); ok {
			a.focusOn(onPalette)
			a.moveCursor(id)
		}
	case at.In(a.places.results) && a.runnable():
		mouse.X, mouse.Y = at.X-a.places.results.Min.X, at.Y-a.places.results.Min.Y
		if turn != (image.Point{}) {
			a.tellResults(tea.MouseWheelMsg(mouse))
			return
		}
		a.focusOn(onResults)
		a.tellResults(tea.MouseClickMsg(mouse))
	}
}

func wheelTurn(mouse tea.Mouse) image.Point {
	turn := map[tea.MouseButton]image.Point{
		tea.MouseWheelUp: {Y: -1}, tea.MouseWheelDown: {Y: 1}, tea.MouseWheelLeft: {X: -1}, tea.MouseWheelRight: {X: 1},
	}[mouse.Button]
	if mouse.Mod.Contains(tea.ModShift) {
		turn.X, turn.Y = turn.Y, turn.X
	}
	return turn
}
