package tui

import (
	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/tui/internal/command"
	"striate/tui/internal/keyhelp"
	"striate/tui/internal/keys"
	"striate/tui/internal/notes"
	"striate/tui/internal/reader"
	"striate/tui/internal/review"
	"striate/tui/internal/schemaview"
)

// helpTopic is the part of the help that is about what has the keys.
func (a *App) helpTopic() keyhelp.Topic {
	switch a.dialogue.(type) {
	case *review.Candidates:
		return keyhelp.Views
	case *review.Pairs:
		return keyhelp.Duplicates
	case *schemaview.Model:
		return keyhelp.Schema
	case *notes.Model:
		return keyhelp.Notes
	}
	switch {
	case a.focus != onResults:
		return keyhelp.Building
	case a.results.ShowsPicture():
		return keyhelp.Pictures
	}
	return keyhelp.Views
}

// helpOverDialogue shows the help, and then the dialogue again as it was.
func (a *App) helpOverDialogue() {
	beneath := a.dialogue
	if a.beneath != nil {
		return // it is on show
	} else if _, reading := beneath.(*reader.Model); reading {
		beneath = nil
	}
	a.serve(a.dispatch(command.Help))
	if _, shown := a.dialogue.(*reader.Model); shown {
		a.beneath = beneath
	}
}

// answer passes an input to the importer's question, or to the help that covers it.
func (h *host) answer(msg tea.Msg) {
	switch c, _ := command.Pressed(msg); {
	case c.Name == command.Help:
		h.help = keyhelp.New(h.theme, command.For(sessionapi.Viewer{Files: true}), keyhelp.Importing)
	case h.help == nil:
		h.jobs.Do(h.question.Update(msg))
	case keys.Pressed(msg, keys.Back) || h.help.Update(msg) != nil:
		h.help = nil
	}
}
