package tui

import (
	"slices"

	"striate/internal/sessionapi"
)

// detour is a pivot away from a pattern, and where the user was when they took it.
type detour struct {
	step  sessionapi.Step
	from  sessionapi.Cursor
	blank bool
}

func (a *App) detourFromHere() detour { return detour{from: a.position(), blank: a.state.Blank()} }

// tookDetour marks the newest step as a pivot.
func (a *App) tookDetour(d detour) {
	if d.blank {
		return
	}
	d.step = a.state.Done[len(a.state.Done)-1]
	a.detours = append(a.detours, d)
	a.focusOn(onPalette)
}

// lastDetour returns the newest pivot that has not been undone.
func (a *App) lastDetour() (detour, bool) {
	for _, d := range slices.Backward(a.detours) {
		if slices.Contains(a.state.Done, d.step) {
			return d, true
		}
	}
	return detour{}, false
}

func (a *App) canGoBack() bool {
	_, ok := a.lastDetour()
	return ok
}

// goBack undoes the last pivot and all that followed it, so that redo leads forward again.
func (a *App) goBack() {
	d, ok := a.lastDetour()
	if !ok {
		a.tell("There is no pivot to go back from. Undo (ctrl+z) takes back one step.")
		return
	}
	for slices.Contains(a.state.Done, d.step) {
		if !a.undoStep(a.session.Undo()) {
			return
		}
	}
	a.goTo(d.from)
	a.run.returnTo = &d.from
	a.tell("Back where you were. Redo (ctrl+y) leads forward again.")
}

// finishGoingBack returns to the row from which a pivot was taken, now that there are rows again.
func (a *App) finishGoingBack() {
	if to := a.run.returnTo; to != nil && a.focus == onResults {
		a.goTo(*to)
	}
	a.run.returnTo = nil
}
