package exportdialog

import (
	"context"
	"os"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/atotto/clipboard"

	"striate/internal/cases/sets"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/render"
	"striate/tui/internal/job"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// AskCopy returns the question of the form in which to copy a pattern, or the notice that there is none.
func AskCopy(state sessionapi.State, graphName string, ascii bool) tea.Msg {
	if state.Blank() {
		return request.Notice{Text: "There is no pattern to copy yet."}
	}
	as := func(form, what, text string) palette.Choice {
		return palette.Choice{Words: form, Pick: request.Copy{What: what, Text: text}}
	}
	saved := func(ctx context.Context, _ func(string)) tea.Msg {
		plain, err := sets.WriteOut(ctx, state.Source, state.Checked())
		if err != nil {
			return request.Failure(err)
		}
		return request.Copy{What: "the pattern", Text: string(plain.Encode(state.Notes, graphName))}
	}
	diagram := render.Draw(pattern.Checked(check.Seal(state.Report)), render.Options{ASCII: ascii}).Paint(render.Plain)
	return palette.Question{Title: "Copy the pattern as", Hint: "a form", Verb: "copy", Search: palette.Among(
		palette.Choice{Words: "V1 JSON", Pick: request.Task{Doing: "Writing the pattern", Run: saved}},
		as("a diagram", "the diagram", strings.Join(diagram, "\n")+"\n"),
		as("English", "the English", render.English(pattern.Checked(check.Seal(state.Report)))),
	)}
}

// Copy hands a text to the terminal, so that it reaches even a guest's own clipboard. No terminal says whether it took
// it, so where the app runs on the user's own machine the system's clipboard is set too. It returns a notice.
func Copy(jobs *job.Runner, r request.Copy, ownMachine bool) tea.Msg {
	jobs.Do(tea.SetClipboard(r.Text))
	sent := request.Notice{Text: "Sent " + r.What + " to your terminal. If nothing pastes, export it instead."}
	if !ownMachine || clipboard.Unsupported || os.Getenv("SSH_CONNECTION") != "" {
		return sent
	}
	jobs.Start(new(job.Job), func(context.Context) func() {
		if clipboard.WriteAll(r.Text) != nil {
			return func() { jobs.Send(sent) }
		}
		return func() { jobs.Send(request.Notice{Text: "Copied " + r.What + " to the clipboard."}) }
	})
	return nil
}
