package casework

import (
	"context"
	"errors"
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/questions"
	"striate/internal/cases/runs"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

func (w Work) question(name, detail string) palette.Choice {
	return palette.Choice{Words: name, Detail: detail, Help: "Open this question", Pick: w.open(name)}
}

func (w Work) open(name string) tea.Msg {
	file, err := questions.Get(w.State.Case, name)
	if err != nil {
		return request.Failure(err)
	}
	return request.Load{Entry: sessionapi.Entry{Name: name, Notes: file.Notes, Pattern: ast.Of(file.Pattern)}}
}

// KeepQuestion asks for the name under which the pattern is to be kept.
func (w Work) KeepQuestion(proposed string) tea.Msg {
	switch {
	case w.State.Blank():
		return request.Notice{Text: "There is no pattern to keep yet."}
	case !w.State.Report.Valid():
		return request.Notice{Text: "Mend the pattern first: a question must be one that can be run.", Fault: true}
	}
	q := palette.ForText("Keep the question as", "a name", proposed, func(text string) palette.Choice {
		name := strings.TrimSpace(text)
		if err := casefile.CheckName(name); err != nil {
			return palette.Choice{Words: "keep as " + name, Pick: request.Failure(err)}
		}
		if w.State.Case.Get(casefile.Questions, name) != nil {
			return palette.Choice{Words: "replace the question " + name, Pick: w.keepQuestion(name)}
		}
		return palette.Choice{Words: "keep as " + name, Pick: w.keepQuestion(name)}
	})
	q.Verb = "keep"
	return q
}

// keepQuestion also runs a new question, so that the next refresh can tell what is new.
func (w Work) keepQuestion(name string) tea.Msg {
	return request.Task{Doing: "Keeping the question", Run: func(ctx context.Context, say func(string)) tea.Msg {
		if err := w.putQuestion(ctx, name); err != nil {
			return request.Failure(err)
		}
		say("Kept. Running it, to compare later runs with")
		results, err := w.Session.Ask(ctx, runs.Asking{First: name})
		if len(results) > 0 {
			err = results[0].Err
		}
		if err != nil {
			return doneBut(fmt.Errorf("kept the question %s, but its run failed: %w", name, err))
		}
		return done("Kept the question " + name + ". Type /case to see the case.")
	}}
}

func (w Work) putQuestion(ctx context.Context, name string) error {
	text := w.State.Notes
	if w.Session.Viewer().Room != "" { // whose notes are everyone's, and not this question's
		old, _ := questions.Get(w.State.Case, name)
		text = old.Notes
	}
	checked := engine.Check(ctx, w.State.Source, questions.Named(pattern.Pattern(ast.Seal(w.State.Pattern)), name))
	seen := w.State.Case.Get(casefile.Questions, name)
	put := questions.Put(checked, text, w.State.Source.Catalog().Name, seen)
	err := w.Session.Keep(ctx, "kept the question "+name, put)
	if err != nil || w.State.Pattern.Name == name {
		return err
	}
	// The name is not given to a pattern that a colleague has since made into another.
	_ = w.Session.Edit(sessionapi.Edit{
		Label: "name it " + name, Base: w.State.Revision,
		Apply: func(newest *check.Report) (*ast.Pattern, error) {
			if newest.Pattern != w.State.Pattern {
				return nil, errors.New("the pattern has changed")
			}
			return check.Of(checked).Pattern, nil
		},
	})
	return nil
}

func (w Work) removeQuestion() tea.Msg {
	var choices []palette.Choice
	for _, name := range w.State.Case.Names(casefile.Questions) {
		remove := request.Keep{Label: "removed the question " + name, Change: questions.Remove(name)}
		body := []string{"Its file is deleted. Its past runs and the notes on its matches stay."}
		confirm := palette.Confirm("Remove "+name+"?", body, "remove it", remove)
		choices = append(choices, palette.Choice{Words: name, Pick: confirm})
	}
	return palette.Question{
		Title: "Remove which question?", Hint: "its name", Verb: "choose", Shape: palette.FullWidth,
		Search: palette.Among(choices...),
	}
}
