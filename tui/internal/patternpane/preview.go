package patternpane

import (
	"image"
	"strings"

	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/internal/term/theme"
	"striate/tui/internal/palette"
)

// Preview returns a function that draws a pattern which is not yet the session's, with its English and its notes.
// The pattern is laid out when it is first drawn.
func Preview(t *theme.Theme, report *check.Report, title, notes string) palette.Preview {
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
		copy(lines, d.shown().Paint(renderapi.View{Window: window, Theme: t.Diagram()}))
		return title, append(lines, text...)
	}
}

// Refusal returns a function that draws why there is nothing to preview.
func Refusal(t *theme.Theme, title string, err error) palette.Preview {
	return func(width, _ int) (string, []string) { return title, t.Paragraph(err.Error(), t.Warning, width) }
}

// StandIn frames what is drawn in place of the pattern, such as a preview. A count, if there is one, joins its title.
func StandIn(t *theme.Theme, draw palette.Preview, count string, size image.Point) []string {
	title, lines := draw(theme.Inside(size.X, size.Y))
	if count != "" {
		title += ": " + count
	}
	return t.Frame(theme.Pane{Title: t.Plain(title), Width: size.X, Height: size.Y, Lines: lines})
}
