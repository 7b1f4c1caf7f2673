package patternpane

import (
	"image"
	"strings"

	"striate/internal/lang/check"
	"striate/internal/term/theme"
	"striate/render"
)

// Preview returns a function that draws a pattern which is not yet the session's, with its English and its notes.
// The pattern is laid out when it is first drawn.
func Preview(t *theme.Theme, report *check.Report, title, notes string) func(width, height int) (string, []string) {
	var d diagram
	return func(width, height int) (string, []string) {
		if d.report == nil {
			d.setPattern(report, t.ASCII)
		}
		text := t.Outline(d.english, theme.Ink{}, width, max(height/4, 2))
		if notes != "" {
			lines := t.Paragraph(strings.Join(strings.Fields(notes), " "), t.Dim, width)
			text = append(text, t.Shorten(lines, max(height/6, 1), width)...)
		}
		lines := make([]string, max(height-len(text), 1))
		d.fit(width, len(lines))
		window := image.Rect(0, 0, max(width, 1), len(lines))
		copy(lines, d.shown().Paint(render.View{Window: window, Theme: t.Diagram()}))
		return title, append(lines, text...)
	}
}

// StandIn frames what is drawn in place of the pattern, such as a preview.
func StandIn(t *theme.Theme, draw func(width, height int) (title string, lines []string), size image.Point) []string {
	title, lines := draw(theme.Inside(size.X, size.Y))
	return t.Frame(theme.Pane{Title: t.Plain(title), Width: size.X, Height: size.Y, Lines: lines})
}
