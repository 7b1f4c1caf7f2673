package exportdialog

import (
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/render"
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
	saved := pattern.Checked(check.Seal(state.Report)).Encode(state.Notes, graphName)
	diagram := render.Draw(state.Report, render.Options{ASCII: ascii}).Paint(render.View{})
	return palette.Question{Title: "Copy the pattern as", Hint: "a form", Verb: "copy", Search: palette.Among(
		as("V1 JSON", "the pattern", string(saved)),
		as("a diagram", "the diagram", strings.Join(diagram, "\n")+"\n"),
		as("English", "the English", render.English(state.Report)),
	)}
}
