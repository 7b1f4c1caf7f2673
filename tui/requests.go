package tui

import (
	"cmp"
	"errors"

	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/tui/internal/command"
	"striate/tui/internal/exportdialog"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/matching"
	"striate/tui/internal/measuredialog"
	"striate/tui/internal/movelist"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
	"striate/tui/internal/review"
	"striate/tui/internal/tour"
)

// serve does what a pane or a dialogue asks for. Nil asks for nothing.
func (a *App) serve(asked tea.Msg) {
	switch r := asked.(type) {
	case request.Notice:
		a.notice = r
	case palette.Question:
		if !a.palette.Asking() {
			a.askedFrom = a.focus
		}
		a.focusOn(onPalette)
		a.zoomed = false
		a.palette.Ask(r)
	case dialogue:
		a.cover(r)
	case request.Close:
		a.cover(a.beneath)
	case review.Leave:
		a.cover(nil)
		a.offerMoves()
		a.serve(r.Then)
	case tour.Model:
		a.showTour(r)
	case request.Reset:
		a.offerMoves()
	case command.Command:
		a.perform(r)
	case request.Move:
		a.move(r)
	case request.Form:
		a.serve(movelist.Form(a.theme, a.builder, a.editor, r.Marked))
	case request.UndoAnyway:
		a.showStep(a.editor.UndoAnyway(r.Step))
	case request.Rename:
		a.showEdit(a.editor.Rename(r.Name, r.Base))
	case request.Load:
		if a.showReplacement(a.editor.Load(r.Entry)) {
			a.notice = request.Notice{Text: cmp.Or(r.Entry.Warning, r.Notice), Fault: r.Entry.Warning != ""}
		}
	case request.Open:
		a.showReplacement(a.editor.Open(r.Path))
	case request.StartFrom:
		a.cover(nil)
		a.startFrom(r(a.builder))
	case request.Save:
		a.save(r)
	case request.Task:
		a.start(r)
	case request.Done:
		a.offerMoves()
		a.notice = r.Notice
		a.serve(r.Then)
	case request.ToResults:
		a.focusOn(onResults)
	case request.Reload:
		a.forHost(r)
	case request.Keep:
		a.keep(r)
	case measuredialog.KeptMsg:
		a.serve(r.Ask(a.builder, a.editor))
	case request.Copy:
		a.copy(r)
	case exportdialog.WriteMsg:
		a.serve(exportdialog.Write(r, a.editor, a.results.ExportOptions(r.Format), a.results.OwnChart()))
	case exportdialog.PieceMsg:
		a.serve(exportdialog.WritePiece(r, a.editor))
	case request.Import, request.SaveCase:
		a.forHost(r)
	case request.Follow:
		a.offerMoves()
		a.following = r.ID
		a.keepFollowing()
	case request.Fork:
		a.fork(r.Room)
	case matching.EndedMsg:
		a.showAnswer(r)
	case matching.CountedMsg:
		a.pattern.SetCounts(r)
	}
}

func (a *App) tell(text string) { a.notice = request.Notice{Text: text} }

// failed shows an error, if there is one.
func (a *App) failed(err error) bool {
	if err != nil {
		a.notice = request.Failure(err)
	}
	return err != nil
}

// cover puts a dialogue, or none, in place of the one that is open.
func (a *App) cover(d dialogue) {
	if a.dialogue == nil || !a.failed(a.dialogue.Close()) {
		a.dialogue, a.beneath = d, nil
	}
}

func (a *App) save(r request.Save) {
	err := a.editor.Save(r.Path, r.Overwrite)
	if taken, ok := errors.AsType[*sessionapi.OverwriteError](err); ok {
		a.serve(filedialog.ConfirmOverwrite(taken, request.Save{Path: r.Path, Overwrite: true}))
	} else if !a.failed(err) {
		a.offerMoves()
		a.tell("Saved " + filedialog.Short(a.editor.State.Path) + a.savedNeeds())
	}
}

// forHost leaves a request for the program that loaded the graph.
func (a *App) forHost(r tea.Msg) {
	a.offerMoves()
	if a.hosted {
		a.pending = r
	} else {
		a.failed(errors.New("the graph was opened by the program around this app, and cannot be changed here"))
	}
}

func (a *App) copy(r request.Copy) {
	if a.palette.Asking() {
		a.offerMoves()
	}
	if !a.failed(a.editor.Session.Exported("copied " + r.What)) {
		a.serve(exportdialog.Copy(a.jobs, r, a.hosted))
	}
}
