package tui

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"striate/internal/lang/check"
	"striate/internal/term/theme"
	"striate/render"
)

// problems returns the pattern's warnings, or else its errors. An empty pattern has neither.
func (a *App) problems(warnings bool) []check.Problem {
	if a.state.Blank() {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(a.state.Report.Problems), func(p check.Problem) bool { return p.Warning != warnings })
}

// caption returns the lines below the diagram: its English and its warnings, each in at most room lines.
func (a *App) caption(width, room int) []string {
	t := a.theme
	var warnings []string
	for _, warning := range a.problems(true) {
		warnings = append(warnings, a.paragraph(t.Alert+" "+warning.Message, t.Warning, width)...)
	}
	english := a.paragraph(a.diagram.english, theme.Ink{}, width)
	return append(a.shorten(english, room, width), a.shorten(warnings, room, width)...)
}

// shorten cuts a paragraph to a height, ending it with an ellipsis.
func (a *App) shorten(lines []string, height, width int) []string {
	if len(lines) <= height {
		return lines
	}
	if height <= 0 {
		return nil
	}
	last := a.theme.Cut(lines[height-1]+" "+lines[height], width-theme.Width(a.theme.Ellipsis))
	if !strings.Contains(last, a.theme.Ellipsis) {
		last += a.theme.Ellipsis
	}
	return append(lines[:height-1:height-1], last)
}

// patternHeight returns the height that the pattern's pane would like, up to a limit.
func (a *App) patternHeight(paneWidth, limit int) int {
	if a.state.Blank() {
		return 0
	}
	width, height := theme.Inside(paneWidth, limit)
	room := max(height/4, min(height-3, 2))
	if a.zoomed {
		room = height / 2
	}
	a.diagram.caption = a.caption(width, room)
	rows := a.diagram.fit(width, height-len(a.diagram.caption))
	if spare := height - rows - len(a.diagram.caption); spare > 1 {
		a.diagram.caption = a.caption(width, room+spare/2)
	}
	return min(rows+1+len(a.diagram.caption)+2*theme.InsetY, limit)
}

func (a *App) arrangeDiagram() {
	if place := a.places.pattern; !a.state.Blank() && !place.Empty() {
		width, height := theme.Inside(place.Dx(), place.Dy())
		a.diagram.frame(image.Pt(max(width, 1), max(height-len(a.diagram.caption), 1)), a.cursor)
	}
}

func (a *App) viewPattern() []string {
	place := a.places.pattern
	width, height := theme.Inside(place.Dx(), place.Dy())
	pane := theme.Pane{Title: "Pattern", Width: place.Dx(), Height: place.Dy()}
	marked, _ := a.palette.top().marked()
	switch {
	case marked.preview != nil:
		pane.Title, pane.Lines = marked.preview(width, height)
		pane.Title = a.plain(pane.Title)
	case a.state.Blank():
		pane.Title, pane.Lines = "Welcome", a.welcome(width, height)
	default:
		a.drawPattern(&pane)
	}
	return a.theme.Frame(pane)
}

func (a *App) drawPattern(pane *theme.Pane) {
	t, d := a.theme, &a.diagram
	pane.Lines = make([]string, d.window.Dy())
	copy(pane.Lines, d.shown().Paint(render.View{Window: d.window, Theme: t.Diagram(), Cursor: &a.cursor, Peers: a.peers()}))
	pane.Lines = append(pane.Lines, d.caption...)
	if d.options.Match != nil {
		pane.Title = "Pattern, with one match"
	}
	var notes []string
	if d.compact {
		notes = append(notes, t.Dim.Render("compact"))
	}
	if arrows := d.beyond(t); arrows != "" {
		notes = append(notes, t.Key.Render("more "+arrows))
	}
	pane.Note = strings.Join(notes, "  ")
	if first, _, _ := strings.Cut(strings.TrimSpace(a.state.Notes), "\n"); first != "" {
		pane.Footer = t.Dim.Render("notes: " + a.plain(first))
	}
}

// viewRepairs stands in for the results of a pattern that does not fit the graph.
func (a *App) viewRepairs() []string {
	t, place, faults := a.theme, a.places.results, a.problems(false)
	width, height := theme.Inside(place.Dx(), place.Dy())
	lines := a.paragraph("Nothing runs until the marked elements are changed or deleted.", t.Dim, width)
	var others []string
	for _, fault := range faults {
		text := fmt.Sprintf("%s element %d: %s", t.Cross, fault.Element, fault.Message)
		if fault.Element == a.cursor {
			lines = append(lines, a.paragraph(text, t.Error, width)...)
		} else {
			others = append(others, a.paragraph(text, theme.Ink{}, width)...)
		}
	}
	return t.Frame(theme.Pane{
		Title: fmt.Sprintf("Does not fit this graph: %d to repair", len(faults)),
		Width: place.Dx(), Height: place.Dy(), Lines: a.atMost(append(lines, others...), height),
	})
}
