package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/sessionapi"
	"striate/tui/internal/browser"
	"striate/tui/internal/command"
	"striate/tui/internal/exportdialog"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/keyhelp"
	"striate/tui/internal/movelist"
	"striate/tui/internal/notes"
	"striate/tui/internal/patternpane"
	"striate/tui/internal/presence"
	"striate/tui/internal/request"
	"striate/tui/internal/resultspane"
	"striate/tui/internal/schemaview"
	"striate/tui/internal/tour"
)

// perform closes whatever is open and carries out a command, if this viewer may.
func (a *App) perform(c command.Command) {
	if a.failed(c.Refusal(a.editor.Session.Viewer())) {
		return
	}
	if c.Name == command.Help && a.dialogue != nil {
		a.helpOverDialogue()
		return
	}
	a.cover(nil)
	if a.dialogue != nil && c.Name != command.Quit {
		return
	}
	if a.palette.InUse() {
		a.offerMoves()
	}
	a.serve(a.dispatch(c.Name))
}

// dispatch returns the request, question or dialogue that a command stands for, or does the command and returns nil.
func (a *App) dispatch(name command.Name) tea.Msg {
	t, e, session := a.theme, a.editor, a.editor.Session
	switch name {
	case command.Undo:
		a.showStep(e.Undo())
	case command.Redo:
		a.showStep(e.Redo())
	case command.Switch:
		return a.readings.Switch()
	case command.Readings:
		return a.readings.Ask()
	case command.GoBack:
		a.goBack()
	case command.New:
		if e.State.Blank() {
			return request.Load{}
		}
		return request.Load{Notice: "A new pattern. Undo (ctrl+z) brings the last one back."}
	case command.Open:
		return browser.Ask(a.jobs.Context(), t, e)
	case command.Save:
		if e.State.Path == "" && e.State.HasFolder {
			return a.dispatchCase(command.KeepQuestion)
		}
		if e.State.Path == "" {
			return filedialog.SaveAs(e.Name())
		}
		return request.Save{}
	case command.SaveAs:
		return filedialog.SaveAs(e.Name())
	case command.Rename:
		return movelist.Rename(e.State)
	case command.Parameters:
		return request.Form{}
	case command.Notes:
		return notes.New(a.jobs, t, session)
	case command.Export:
		return exportdialog.Ask(e, a.results.OwnChart() != nil)
	case command.Snapshot:
		return exportdialog.AskPiece(e)
	case command.CopyPattern:
		return exportdialog.AskCopy(e.State, e.Source.Catalog().Name, t.ASCII)
	case command.Sets, command.KeepSet, command.Measures,
		command.Brokers, command.Clusters, command.Influence, command.MostLinked, command.Islands:
		return a.dispatchAttached(name)
	case command.Schema:
		return schemaview.New(t, e.Source.Catalog())
	case command.Screen:
		return a.reviews.Use(a.jobs.Context(), t, session).AskNames()
	case command.Duplicates:
		return a.reviews.Use(a.jobs.Context(), t, session).AskType()
	case command.About:
		return schemaview.About(a.jobs.Context(), t, e.Source)
	case command.Import:
		if !a.warnOfLoss("import") {
			return filedialog.Import()
		}
	case command.Remap, command.Reload:
		a.forHost(request.Reload{Remap: name == command.Remap})
	case command.RunAgain:
		a.match()
	case command.Compact:
		a.pattern.ToggleCompact()
	case command.FullScreen:
		a.zoomed = !a.zoomed
	case command.FullResults:
		a.focusOn(onResults)
		a.zoomed = a.focus == onResults
	case command.LinkChart:
		a.showPicture(resultspane.LinkChart)
	case command.Paths:
		a.showPicture(resultspane.Paths)
	case command.Timeline:
		a.showPicture(resultspane.Timeline)
	case command.Map:
		a.showPicture(resultspane.Map)
	case command.Scroll:
		a.scrolling = !e.State.Blank()
	case command.English:
		return patternpane.Read(t, e)
	case command.Follow:
		return presence.Follow(presence.Colleagues(e.State.People, session.Viewer()))
	case command.Fork:
		return presence.Fork()
	case command.Steps:
		return presence.Steps(t, session)
	case command.Tour:
		return a.startTour()
	case command.Help:
		return keyhelp.New(t, command.For(session.Viewer()), a.helpTopic())
	case command.Leave:
		a.queue.Clear()
		a.jobs.Do(func() tea.Msg { return LeftMsg{} })
	case command.Quit:
		a.queue.Clear()
		if !a.warnOfLoss("quit") {
			a.jobs.Do(tea.Quit)
		}
	default:
		return a.dispatchCase(name)
	}
	return nil
}

// warnOfLoss reports whether it has warned that ending the session would lose work. It does so once for each pattern,
// so that the user who insists gets their way.
func (a *App) warnOfLoss(act string) bool {
	var why string
	switch state := a.editor.State; {
	case a.warned:
		return false
	case a.dialogue != nil:
		why = "The notes could not be stored: " + a.notice.Text
	case state.Warning != "" && state.Unsaved:
		why = "Your work is not saved: " + state.Warning + ". Save it on another disk (ctrl+s), or type /copy"
	default:
		return false
	}
	a.warned = true
	a.notice = request.Notice{Text: why + ". To go on without it, " + act + " again.", Fault: true}
	return true
}

// startTour finds an example to start from, which takes a few queries.
func (a *App) startTour() tea.Msg {
	about, session, source := a.welcome.FirstMove().Type, a.editor.Session, a.editor.Source
	if about == nil {
		return request.Notice{Text: "This graph is empty, so there is nothing to tour."}
	}
	return request.Task{Doing: "Finding an example", Run: func(ctx context.Context, _ func(string)) tea.Msg {
		var example tour.Example
		err := session.Work(ctx, func(ctx context.Context, options engine.Options) error {
			example = tour.Find(ctx, source, options, about)
			return nil
		})
		if err != nil {
			return request.Failure(err)
		}
		return tour.New(example)
	}}
}

func (a *App) showTour(t tour.Model) {
	if a.editor.State.Blank() || a.showReplacement(a.editor.Load(sessionapi.Entry{})) {
		a.welcome.Withdraw()
		a.offerMoves()
		a.tour = t
	}
}
