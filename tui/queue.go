package tui

import (
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

const (
	maxQueued = 1 << 16
	// A key that comes this long after the one before is an answer to the screen, and not part of a burst.
	reaction = 200 * time.Millisecond
)

// queue holds input back while the key at its head needs something that is still being worked out.
// That is what makes keys typed quickly give the same pattern as keys typed slowly.
type queue struct {
	inputs []tea.Msg
	latest time.Time // of the last input that was not a way out
}

func isInput(msg tea.Msg) bool {
	switch msg.(type) {
	case tea.KeyPressMsg, tea.PasteMsg, tea.MouseClickMsg, tea.MouseWheelMsg:
		return true
	}
	return false
}

func pressed(msg tea.Msg, bindings ...key.Binding) bool {
	press, ok := msg.(tea.KeyPressMsg)
	return ok && key.Matches(press, bindings...)
}

func (q *queue) add(msg tea.Msg) {
	if !pressed(msg, keyBack, keyQuit) {
		q.latest = time.Now()
	}
	if len(q.inputs) < maxQueued {
		q.inputs = append(q.inputs, msg)
	}
}

// impatient reports whether a key is the user's own demand to stop waiting, and not a part of what they typed ahead.
func (q *queue) impatient(msg tea.Msg) bool {
	return pressed(msg, keyBack, keyQuit) && time.Since(q.latest) > reaction
}

func (a *App) receive(msg tea.Msg) {
	held := len(a.queue.inputs) > 0 || a.waits(msg)
	// Only the engine's work can be long enough to need stopping.
	stoppable := a.exporting.Running() || a.focus == onResults || pressed(msg, keyQuit)
	if !held || !stoppable || !a.queue.impatient(msg) {
		a.queue.add(msg)
		return
	}
	a.queue.inputs = nil
	a.stop()
	if pressed(msg, keyQuit) {
		a.handle(msg)
	}
}

func (a *App) drain() {
	for len(a.queue.inputs) > 0 && !a.waits(a.queue.inputs[0]) {
		msg := a.queue.inputs[0]
		a.queue.inputs = a.queue.inputs[1:]
		a.handle(msg)
		a.arrange()
	}
}

// waits reports whether what an input would do depends on work that has not ended.
func (a *App) waits(msg tea.Msg) bool {
	if a.exporting.Running() || a.wanted != "" {
		return true
	}
	if _, isKey := msg.(tea.KeyPressMsg); !isKey || a.overlay != nil || a.commandFor(msg) != nil {
		return false
	}
	if a.focus == onResults {
		return a.waitsForResults(msg)
	}
	p := a.palette.top()
	return !p.complete && (pressed(msg, keyChoose, keyUp, keyDown) || a.palette.asking() && pressed(msg, keyPane, keyPageUp, keyPageDown))
}

func (a *App) waitsForResults(msg tea.Msg) bool {
	switch {
	case pressed(msg, keyPane), !a.resultsBusy():
		return false
	case a.run.matching.Running() && pressed(msg, keyBack):
		return false
	}
	// Rows that a colleague has just replaced are not those that the key was meant for, so it finds nothing to act on.
	return !a.run.theirs || !a.run.matching.Running()
}
