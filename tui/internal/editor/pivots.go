package editor

import (
	"slices"

	"striate/internal/sessionapi"
)

// pivot is a step away from a pattern, and where the user was when they took it.
type pivot struct {
	step sessionapi.Step
	from sessionapi.Cursor
}

// MarkPivot makes the newest step one that GoBack takes back.
func (e *Editor) MarkPivot(from sessionapi.Cursor) {
	e.pivots = append(e.pivots, pivot{e.State.Done[len(e.State.Done)-1], from})
}

// lastPivot returns the newest pivot that has not been undone.
func (e *Editor) lastPivot() (pivot, bool) {
	for _, p := range slices.Backward(e.pivots) {
		if slices.Contains(e.State.Done, p.step) {
			return p, true
		}
	}
	return pivot{}, false
}

// CanGoBack reports whether there is a pivot to go back from.
func (e *Editor) CanGoBack() bool {
	_, ok := e.lastPivot()
	return ok
}

// GoBack undoes the last pivot and all that followed it, so that redo leads forward again.
// It returns where the pivot was taken.
func (e *Editor) GoBack() (sessionapi.Cursor, error) {
	p, found := e.lastPivot()
	for found && slices.Contains(e.State.Done, p.step) {
		if err := e.Undo(); err != nil {
			return sessionapi.Cursor{}, err
		}
	}
	return p.from, nil
}
