// Package bars draws the lines above and below the panes.
package bars

import (
	"fmt"
	"image"

	"striate/internal/term/theme"
	"striate/tui/internal/casework"
	"striate/tui/internal/editor"
	"striate/tui/internal/presence"
	"striate/tui/internal/request"
)

// Header names the graph, the room and the pattern, and says whether the work is safe or, in a room, who is there.
// Following is a colleague's ID, or 0.
func Header(t *theme.Theme, e *editor.Editor, following, width int) string {
	left := t.Inverse.Render(" striate ") + " " + t.Plain(e.Source.Catalog().Name)
	for _, name := range []string{casework.Name(e.Session.Viewer(), e.State), e.Name()} {
		if name != "" {
			left += t.Dim.Render(t.Text(" › ")) + t.Strong.Render(t.Plain(name))
		}
	}
	if e.State.Unsaved && e.Name() != "" {
		left += "*"
	}
	// The pattern's pane has the warnings themselves, but it does not always show.
	switch n := len(e.State.Checked().Warnings()); {
	case n == 1:
		left += "  " + t.Warning.Render(t.Alert+" 1 warning")
	case n > 1:
		left += "  " + t.Warning.Render(fmt.Sprintf("%s %d warnings", t.Alert, n))
	}
	right := ""
	switch viewer := e.Session.Viewer(); {
	case e.State.Warning != "":
		right = t.Error.Render(t.Cut(t.Alert+" "+t.Plain(e.State.Warning), width*2/3))
	case viewer.Room != "":
		right = presence.Line(t, viewer, presence.Colleagues(e.State.People, viewer), following, width/2)
	case e.State.Unsaved:
		right = t.Dim.Render(t.Hollow + " draft autosaved")
	case e.State.Path == "" && e.Name() != "" && !e.State.Blank():
		right = t.Good.Render(t.Bullet + " kept in the case")
	case e.State.Path != "":
		right = t.Good.Render(t.Bullet + " saved")
	}
	return t.Spread(left, right+" ", width)
}

// Footer returns the notice or else the status, and the key hints.
// A long notice takes the place of the hints, and then of the panes.
func Footer(t *theme.Theme, notice request.Notice, status string, hints []theme.Hint, screen image.Point) []string {
	lines := []string{status}
	if notice.Text != "" {
		style := t.Good
		if notice.Fault {
			style = t.Error
		}
		lines = t.Shorten(t.Paragraph(notice.Text, style, screen.X-1), max(screen.Y/4, 2), screen.X-1)
	}
	for i, line := range lines {
		lines[i] = t.Cut(" "+line, screen.X)
	}
	if len(lines) > 1 {
		return lines
	}
	return append(lines, t.Hints(screen.X, hints...))
}
