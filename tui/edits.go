package tui

import (
	"errors"

	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/tui/internal/command"
	"striate/tui/internal/movelist"
	"striate/tui/internal/presence"
	"striate/tui/internal/request"
)

// offerMoves closes every question, and offers the builder's moves at the cursor and the app's commands.
func (a *App) offerMoves() {
	e := a.editor
	next := movelist.Next(a.theme, a.builder, e, a.welcome.Choices())
	a.palette.Reset(command.AddTo(next, e.Session.Viewer()))
}

// showPattern draws and matches the editor's pattern, if it is not the one on show.
func (a *App) showPattern() {
	if a.shown == a.editor.State.Revision {
		return
	}
	a.followSource()
	a.shown, a.warned = a.editor.State.Revision, false
	a.pattern.SetPattern(a.editor.State.Report)
	if !a.editor.Runnable() {
		a.focusOn(onPalette)
	}
	a.match()
}

// showCursor brings the diagram, the palette and the results' column to the editor's cursor.
func (a *App) showCursor() {
	a.pattern.FollowCursor()
	a.offerMoves()
	a.results.Select(a.editor.Cursor)
}

// showEdit shows what came of an edit, and reports whether it was made.
func (a *App) showEdit(err error) bool {
	a.showPattern()
	a.showCursor()
	if theirs, ok := errors.AsType[*sessionapi.ColleagueError](err); ok {
		a.serve(presence.ConfirmUndo(theirs))
		return false
	}
	return !a.failed(err)
}

// showStep is showEdit for an undo or a redo.
func (a *App) showStep(err error) {
	if a.showEdit(err) {
		a.tell(a.editor.State.Latest.Label)
	}
}

// showReplacement is showEdit for a pattern that takes the place of the last. If that failed, the question stays open.
func (a *App) showReplacement(err error) bool {
	a.showPattern()
	if a.failed(err) {
		return false
	}
	a.welcome.Withdraw()
	a.focusOn(onPalette)
	a.showCursor()
	a.offerForm()
	return true
}

// offerForm opens the form of a pattern that has parameters.
func (a *App) offerForm() {
	if e := a.editor; len(e.State.Report.Parameters) > 0 && e.Runnable() && !e.Session.Viewer().ReadOnly {
		a.serve(request.Form{})
	}
}

// move makes a move, first asking if it takes anything else with it.
func (a *App) move(r request.Move) {
	if len(r.Removes) > 0 && !r.Confirmed {
		a.serve(movelist.ConfirmLosses(r))
		return
	}
	cursor := a.editor.Cursor
	err := a.editor.Apply(r.Move, r.Base)
	if r.KeepCursor {
		a.editor.Place(cursor)
	}
	if !a.showEdit(err) {
		return
	}
	a.tell(r.Notice)
	if r.PivotFrom != nil {
		a.editor.MarkPivot(*r.PivotFrom)
		a.focusOn(onPalette)
	}
	a.serve(r.Then)
}

func (a *App) deleteElement() {
	state := a.editor.State
	move, err := a.builder.Delete(a.editor.Pattern(), a.editor.Cursor)
	if !a.failed(err) {
		a.move(request.Move{Move: move, Base: state.Revision, Notice: move.Words + ". Undo (ctrl+z) brings it back."})
	}
}

// pivot makes a move that came from the results, and leaves a way back.
func (a *App) pivot(move *builderapi.Move, err error) {
	if !a.failed(err) {
		from := a.position()
		a.move(request.Move{Move: move, Base: a.editor.State.Revision, PivotFrom: &from, Notice: move.Words})
	}
}

// startFrom replaces the pattern with a fresh one, and leaves a way back.
func (a *App) startFrom(outcome builderapi.Outcome, err error) {
	from, hadPattern := a.position(), !a.editor.State.Blank()
	if a.failed(err) || !a.showReplacement(a.editor.Load(sessionapi.Entry{Pattern: ast.Of(outcome.Pattern)})) {
		return
	}
	a.editor.Place(outcome.Cursor)
	a.showCursor()
	if hadPattern {
		a.editor.MarkPivot(from)
	}
}

func (a *App) goBack() {
	if !a.editor.CanGoBack() {
		a.tell("There is no pivot to go back from. Undo (ctrl+z) takes back one step.")
		return
	}
	from, err := a.editor.GoBack()
	if a.showEdit(err) {
		a.goTo(from)
		a.returnTo = &from
		a.tell("Back where you were. Redo (ctrl+y) leads forward again.")
	}
}
