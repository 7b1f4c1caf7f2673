package tui

import (
	"fmt"
	"image"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/field"
	"striate/tui/internal/command"
	"striate/tui/internal/keys"
	"striate/tui/internal/notes"
	"striate/tui/internal/request"
	"striate/tui/internal/tour"
)

// quitDeadline is how long ctrl+c waits for the keys that were typed just before it.
const quitDeadline = 3 * time.Second

// receive queues an input, unless it is the user's demand to stop waiting.
func (a *App) receive(msg tea.Msg) {
	held := !a.queue.Empty() || a.waits(msg)
	// Only the engine's work can be long enough to need stopping. Keys that wait for anything else are never dropped.
	working := a.task.Running() || a.waitsForReadings(a.queue.Head(msg))
	stoppable := working || a.looksUp() || a.focus == onResults || keys.Pressed(msg, keys.Quit)
	if held && stoppable && a.queue.Impatient(msg) {
		a.interrupt(msg)
		return
	}
	a.queue.Add(msg)
	if held && keys.Pressed(msg, keys.Quit) && !a.quitting.Running() {
		a.jobs.After(&a.quitting, quitDeadline, func() {
			// A task will end, and is what the keys were typed for.
			if !a.queue.Empty() && !a.task.Running() {
				a.interrupt(msg)
			}
		})
	}
}

// interrupt drops the keys that wait, and stops what they wait for.
func (a *App) interrupt(msg tea.Msg) {
	a.queue.Clear()
	if a.looksUp() {
		a.offerMoves()
	}
	a.stop()
	if keys.Pressed(msg, keys.Quit) {
		a.handle(msg)
	}
}

// waitsForReadings reports whether an input asks for the pattern's other readings before they have been counted.
func (a *App) waitsForReadings(msg tea.Msg) bool {
	c, _ := command.Pressed(msg)
	if marked, _ := a.palette.Marked(); a.focus == onPalette && keys.Pressed(msg, keys.Choose) {
		c, _ = marked.Pick.(command.Command)
	}
	comparing := a.run.Matching() || a.readings.Comparing()
	return comparing && !a.readings.Any() && (c.Name == command.Switch || c.Name == command.Readings)
}

// waits reports whether what an input would do depends on work that has not ended.
func (a *App) waits(msg tea.Msg) bool {
	_, isKey := msg.(tea.KeyPressMsg)
	_, isCommand := command.Pressed(msg)
	switch {
	case a.task.Running() || a.pending != nil || a.waitsForReadings(msg):
		return true
	case !isKey || isCommand || a.dialogue != nil:
		return false
	case a.focus == onPalette:
		return a.palette.Waits(msg)
	case keys.Pressed(msg, keys.Pane):
		return false
	case a.run.Matching():
		// A key that was pressed on rows which a colleague has just replaced must find nothing to act on.
		return !keys.Pressed(msg, keys.Back) && !a.theirs
	}
	return a.results.Waits(msg)
}

// handle acts on one key, paste or turn of the mouse.
func (a *App) handle(msg tea.Msg) {
	a.notice, a.following = request.Notice{}, 0
	a.news.Read()
	paste, _ := msg.(tea.PasteMsg)
	mouse, isMouse := msg.(tea.MouseMsg)
	c, isCommand := command.Pressed(msg)
	_, inNotes := a.dialogue.(*notes.Model)
	scrolled := a.scrolling
	a.scrolling = scrolled && keys.Pressed(msg, keys.Left, keys.Right, keys.Up, keys.Down)
	switch {
	case a.scrolling:
		a.pattern.Scroll(keys.Direction(msg))
	case scrolled && keys.Pressed(msg, keys.Back):
	case len(paste.Content) > field.Limit:
		a.failed(fmt.Errorf("not pasted: the limit is %d MiB", field.Limit>>20))
	case isCommand && inNotes && c.Edits():
		// In the notes, undo would seem to be about the text.
	case isCommand:
		a.perform(c)
	case a.dialogue != nil && keys.Pressed(msg, keys.Back):
		if nested, ok := a.dialogue.(interface{ Back() bool }); !ok || !nested.Back() {
			a.cover(a.beneath)
		}
	case a.dialogue != nil:
		a.serve(a.dialogue.Update(within(a.places.Body, msg)))
	case isMouse:
		a.point(mouse)
	case a.focus == onResults:
		a.handleInResults(msg)
	case a.palette.Asking():
		a.serve(a.palette.Update(msg))
		if keys.Pressed(msg, keys.Back) && !a.palette.Asking() && a.editor.Runnable() {
			a.focusOn(a.askedFrom)
		}
	default:
		a.handleInPattern(msg)
	}
}

// handleInPattern shares the keys between the diagram and the moves at its cursor.
func (a *App) handleInPattern(msg tea.Msg) {
	idle := a.palette.Text() == ""
	switch {
	case keys.Pressed(msg, keys.Pane):
		a.focusOn(onResults)
		if !idle && a.focus == onResults {
			a.notice = request.Notice{Text: "These results are without the line that is still typed.", Fault: true}
		}
	case keys.Pressed(msg, keys.PageUp, keys.PageDown):
		a.tellResults(msg)
	case keys.Pressed(msg, keys.Scroll):
		a.pattern.Scroll(keys.Direction(msg))
	case idle && keys.Pressed(msg, keys.Help):
		a.serve(a.dispatch(command.Help))
	case idle && keys.Pressed(msg, keys.Delete):
		a.deleteElement()
	case idle && keys.Pressed(msg, keys.Left, keys.Right), !a.palette.InUse() && keys.Pressed(msg, keys.Up, keys.Down):
		if next := a.pattern.Neighbour(a.editor.Cursor, keys.Direction(msg)); next != a.editor.Cursor {
			a.editor.Place(next)
			a.showCursor()
		} else if keys.Pressed(msg, keys.Down) {
			a.palette.Browse(1)
		}
	case !a.palette.InUse() && keys.Pressed(msg, keys.Back):
		a.backOut()
	default:
		a.serve(a.palette.Update(msg))
		a.zoomed = a.zoomed && a.palette.Text() == ""
	}
}

// backOut ends the innermost thing that is going on while the palette is not in use.
func (a *App) backOut() {
	switch {
	case a.stop():
	case a.zoomed:
		a.zoomed = false
	case a.tour.Running():
		a.tour = tour.Model{}
	default:
		a.serve(a.welcome.Dismiss())
	}
}

func (a *App) handleInResults(msg tea.Msg) {
	switch {
	case keys.Pressed(msg, keys.Pane):
		a.focusOn(onPalette)
	case a.tellResults(msg):
	case keys.Pressed(msg, keys.Note):
		a.serve(command.Find(command.Verdict))
	case keys.Pressed(msg, keys.Keep):
		a.serve(command.Find(command.KeepSet))
	case keys.Pressed(msg, keys.CopyPattern):
		a.serve(command.Find(command.CopyPattern))
	case keys.Pressed(msg, keys.Export):
		a.serve(command.Find(command.Export))
	case keys.Pressed(msg, keys.Help):
		a.serve(a.dispatch(command.Help))
	case keys.Pressed(msg, keys.Back):
		a.stop()
		a.focusOn(onPalette)
	}
}

func (a *App) focusOn(f focus) {
	if f == onResults && !a.editor.Runnable() {
		a.tell("There are no results yet.")
	} else if a.focus != f {
		a.focus, a.zoomed = f, false
	}
}

// within counts a click's place from a rectangle's corner.
func within(r image.Rectangle, msg tea.Msg) tea.Msg {
	if click, ok := msg.(tea.MouseClickMsg); ok {
		click.X, click.Y = click.X-r.Min.X, click.Y-r.Min.Y
		return click
	}
	return msg
}

// point acts on the mouse: a click selects, and the wheel scrolls what it is over.
func (a *App) point(msg tea.MouseMsg) {
	mouse, turn := msg.Mouse(), keys.Direction(msg)
	at, clicked := image.Pt(mouse.X, mouse.Y), turn == image.Point{}
	if clicked && mouse.Button != tea.MouseLeft {
		return
	}
	// enter focuses a pane that was clicked, and returns the message with its place counted from the pane's corner.
	enter := func(pane image.Rectangle, f focus) tea.Msg {
		mouse.X, mouse.Y = at.X-pane.Min.X, at.Y-pane.Min.Y
		if !clicked {
			return tea.MouseWheelMsg(mouse)
		}
		a.focusOn(f)
		return tea.MouseClickMsg(mouse)
	}
	switch {
	case at.In(a.places.Palette):
		a.serve(a.palette.Update(enter(a.places.Palette, onPalette)))
	case a.palette.Asking():
	case at.In(a.places.Results) && a.editor.Runnable():
		a.tellResults(enter(a.places.Results, onResults))
	case !at.In(a.places.Pattern) || a.standIn != nil:
	case !clicked:
		a.pattern.Scroll(turn)
	default:
		if id, ok := a.pattern.At(at.Sub(a.places.Pattern.Min)); ok {
			a.focusOn(onPalette)
			a.editor.Place(id)
			a.showCursor()
		}
	}
}
