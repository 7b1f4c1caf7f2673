package patternpane

import (
	"math"

	tea "charm.land/bubbletea/v2"

	"striate/internal/lang/check"
	"striate/internal/term/theme"
	"striate/pattern"
	"striate/render"
	"striate/tui/internal/editor"
	"striate/tui/internal/reader"
	"striate/tui/internal/request"
)

// Read returns a dialogue with the pattern's warnings and English in full, or the notice that there is no pattern.
func Read(t *theme.Theme, e *editor.Editor) tea.Msg {
	if e.State.Blank() {
		return request.Notice{Text: "There is no pattern to read yet."}
	}
	return reader.New(t, "The pattern in English", func(width int) []string {
		lines := warningLines(t, e.State.Report, width)
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		english := render.English(pattern.Checked(check.Seal(e.State.Report)))
		return append(lines, t.Outline(english, theme.Ink{}, width, math.MaxInt)...)
	})
}

func warningLines(t *theme.Theme, report *check.Report, width int) []string {
	var lines []string
	for _, problem := range report.Problems {
		if problem.Warning {
			lines = append(lines, t.Paragraph(t.Alert+" "+problem.Message, t.Warning, width)...)
		}
	}
	return lines
}
