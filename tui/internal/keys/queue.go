package keys

import (
	"time"

	tea "charm.land/bubbletea/v2"
)

const (
	maxQueued = 1 << 16
	// A key that comes this long after the one before is an answer to the screen, and not part of a burst.
	reaction = 200 * time.Millisecond
)

// Queue holds input back while the key at its head needs something that is still being worked out.
// That is what makes keys typed ahead give the same pattern as keys typed slowly. The zero Queue is empty.
type Queue struct {
	inputs []tea.Msg
	latest time.Time
}

// Add puts an input at the end.
func (q *Queue) Add(msg tea.Msg) {
	if !Pressed(msg, Back, Quit) {
		q.latest = time.Now()
	}
	if len(q.inputs) < maxQueued {
		q.inputs = append(q.inputs, msg)
	}
}

// Next takes the first input, unless there is none or it has to wait.
func (q *Queue) Next(waits func(tea.Msg) bool) (tea.Msg, bool) {
	if q.Empty() || waits(q.inputs[0]) {
		return nil, false
	}
	msg := q.inputs[0]
	q.inputs = q.inputs[1:]
	return msg, true
}

// Head returns the first input, or next if nothing is held.
func (q *Queue) Head(next tea.Msg) tea.Msg {
	if q.Empty() {
		return next
	}
	return q.inputs[0]
}

// Empty reports whether nothing is held.
func (q *Queue) Empty() bool { return len(q.inputs) == 0 }

// Clear drops what is held.
func (q *Queue) Clear() { q.inputs = nil }

// Latest returns the time of the last input that was not a way out.
func (q *Queue) Latest() time.Time { return q.latest }

// Paused reports whether the user has stopped typing for long enough to see the screen.
func (q *Queue) Paused() bool { return time.Since(q.latest) > reaction }

// Impatient reports whether a key is the user's own demand to stop waiting, and not a part of what they typed ahead.
func (q *Queue) Impatient(msg tea.Msg) bool { return Pressed(msg, Back, Quit) && q.Paused() }
