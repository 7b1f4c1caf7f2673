package tui

import (
	"slices"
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
	latest time.Time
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
	q.latest = time.Now()
	if len(q.inputs) < maxQueued {
		q.inputs = append(q.inputs, msg)
	}
}

func (a *App) receive(msg tea.Msg) {
	if !a.interrupts(msg) {
		a.queue.add(msg)
		return
	}
	a.queue.inputs = nil
	a.stop()
	if pressed(msg, keyQuit) {
		a.handle(msg)
	}
}

// interrupts reports whether a key ends the wait instead of joining it. Only the engine's work can be long.
func (a *App) interrupts(msg tea.Msg) bool {
	if !pressed(msg, keyBack, keyQuit) || len(a.queue.inputs) == 0 && !a.exporting.running() {
		return false
	}
	if pressed(msg, keyQuit) && slices.ContainsFunc(a.queue.inputs, func(m tea.Msg) bool { return pressed(m, keyQuit) }) {
		return true
	}
	return (a.exporting.running() || a.focus == onResults) && time.Since(a.queue.latest) > reaction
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
	if a.exporting.running() || a.wanted != "" {
		return true
	}
	if _, isKey := msg.(tea.KeyPressMsg); !isKey || a.overlay != nil || a.commandFor(msg) != nil {
		return false
	}
	if a.focus == onResults {
		return !pressed(msg, keyBack, keyPane) && a.resultsBusy()
	}
	p := a.palette.top()
	return !p.complete && (pressed(msg, keyChoose, keyUp, keyDown) || a.palette.asking() && pressed(msg, keyPane, keyPageUp, keyPageDown))
}
