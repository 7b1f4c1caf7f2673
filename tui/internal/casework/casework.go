// Package casework is the questions and lists by which a case is worked: its questions, notes, runs and report.
package casework

import (
	"context"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/cases/casefile"
	"striate/internal/cases/runs"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/tui/internal/command"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// Work is one viewer's hold on a case at one moment. Each of its methods returns a request, a question or a dialogue.
type Work struct {
	Theme   *theme.Theme // only for the event loop
	Session sessionapi.Session
	State   sessionapi.State
}

// reading is a task that first takes up what other programs, such as a nightly refresh, have done to the case.
func (w Work) reading(read func(context.Context, Work) tea.Msg) tea.Msg {
	return request.Task{Doing: "Reading the case", Run: func(ctx context.Context, _ func(string)) tea.Msg {
		if err := w.Session.Reread(ctx); err != nil {
			return request.Failure(err)
		}
		w.State = w.Session.State()
		return read(ctx, w)
	}}
}

func done(text string) tea.Msg { return request.Done{Notice: request.Notice{Text: text}} }

func doneBut(err error) tea.Msg { return request.Done{Notice: request.Failure(err)} }

// Name is the case's room or folder. It is empty for a case that has been given neither.
func Name(viewer sessionapi.Viewer, state sessionapi.State) string {
	if viewer.Room == "" && state.HasFolder {
		return state.Folder.Name()
	}
	return viewer.Room
}

// Overview lists the case's questions, and what can be done with it.
func (w Work) Overview() tea.Msg {
	return w.reading(func(_ context.Context, w Work) tea.Msg {
		var choices []palette.Choice
		for _, name := range w.State.Case.Names(casefile.Questions) {
			choices = append(choices, w.question(name, runs.Status(w.State.Folder, name)))
		}
		viewer, holdings := w.Session.Viewer(), w.holdings()
		for _, c := range command.Named(viewer, command.KeepQuestion, command.WhatIsNew, command.PastRuns,
			command.Verdicts, command.CaseReport, command.SaveCase) {
			help := c.Binding().Help().Desc
			choices = append(choices, palette.Choice{Words: "/" + string(c.Name), Help: help, Pick: c})
		}
		if len(w.State.Case.Names(casefile.Questions)) > 0 && !viewer.ReadOnly {
			choices = append(choices, palette.Choice{
				Words: "/remove a question…", Help: "take a question out of the case", Pick: w.removeQuestion(),
			})
		}
		title, body := "Case "+Name(viewer, w.State), []string{holdings}
		if Name(viewer, w.State) == "" {
			title, body = "Your work on this graph", append(body, "It is kept for you, with no folder of its own.")
		}
		return palette.Question{
			Title: title, Body: body, Hint: "a question's name", Verb: "choose", Shape: palette.WholeScreen,
			Search: palette.Among(choices...),
		}
	})
}

func (w Work) holdings() string {
	var parts []string
	add := func(n int, noun string) {
		if n > 0 {
			parts = append(parts, words.Count(n, noun))
		}
	}
	for _, kind := range []casefile.Kind{casefile.Questions, casefile.Sets, casefile.Measures, casefile.Lists} {
		add(len(w.State.Case.Names(kind)), kind.Noun)
	}
	add(len(w.State.Verdicts.All()), "noted thing")
	if len(w.State.Case.Names(casefile.Decisions)) > 0 {
		parts = append(parts, "decisions on duplicates")
	}
	if parts == nil {
		return "Nothing is kept yet."
	}
	return words.List(parts, "and") + "."
}

// SaveAs asks for the folder that the case is to have.
func (w Work) SaveAs() tea.Msg {
	search := func(text string) palette.Listing {
		dir := strings.TrimSpace(text)
		if dir == "" {
			return palette.Listing{Complete: true}
		}
		own := palette.Choice{
			Words: "save the case in " + dir, Help: filedialog.Absolute(dir),
			Pick: request.SaveCase{Dir: sessionapi.ExpandHome(dir)},
		}
		folders := filedialog.Complete(text, "/") // which no file's name ends in
		return palette.Listing{Choices: append([]palette.Choice{own}, folders...), Complete: true}
	}
	return palette.Question{
		Title: "Save the case as", Hint: "a new folder", Verb: "save", Shape: palette.FullWidth, Search: search,
		Body: []string{"The folder gets the questions, sets, notes, decisions and runs. The data stays where it is."},
	}
}
