package theme

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/text/safetext"
)

// Width returns the cells that a line takes. The line may be styled.
func Width(line string) int { return safetext.Width(line) }

// Cut shortens a line, which may be styled, to at most width cells, and marks the cut.
func (t *Theme) Cut(line string, width int) string {
	switch {
	case Width(line) <= width:
		return line
	case width <= Width(t.Ellipsis):
		return ansi.Truncate(line, max(width, 0), "")
	}
	return ansi.Truncate(line, width, t.Ellipsis)
}

// Fit cuts or pads a line, which may be styled, to exactly width cells.
func (t *Theme) Fit(line string, width int) string {
	used := Width(line)
	if used > width {
		line = t.Cut(line, width)
		used = Width(line)
	}
	return line + Spaces(width-used)
}

// Spread returns exactly width cells with left and right at the two ends. Left is cut first.
func (t *Theme) Spread(left, right string, width int) string {
	right = t.Cut(right, width)
	if right == "" {
		return t.Fit(left, width)
	}
	room := width - Width(right)
	return t.Fit(t.Cut(left, room-1), room) + right
}

// Spaces returns n spaces, or none if n is negative.
func Spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// Wrap breaks text without styles into lines of at most width cells.
func Wrap(text string, width int) []string { return safetext.Wrap(text, max(width, 1)) }

// Pane is a framed part of a screen. Its texts may be styled, and must already be safe to show.
type Pane struct {
	Title, Note   string // in the top edge, left and right
	Footer        string // in the bottom edge, right
	Focused       bool
	Width, Height int // with the frame
	Lines         []string
}

// A pane's lines start at this offset from its corner.
const (
	InsetX = 2
	InsetY = 1
)

// Inside returns the room for lines in a pane of that size.
func Inside(width, height int) (int, int) { return max(width-2*InsetX, 0), max(height-2*InsetY, 0) }

// Frame draws a pane as exactly Height lines of exactly Width cells.
func (t *Theme) Frame(p Pane) []string {
	lines := make([]string, max(p.Height, 0))
	if p.Width < 2*InsetX || p.Height < 2*InsetY {
		for y := range lines {
			lines[y] = Spaces(p.Width)
		}
		return lines
	}
	box, ink, title := t.calmFrame, t.Border, t.Strong
	if p.Focused {
		ink, title = t.Key, t.Accent
		if t.NoColour {
			box = t.focusedBareFrame
		}
	}
	edge := func(open, left, right, closing string) string {
		room := p.Width - 2
		right = t.label(right, max(room/2, room-Width(left)-2))
		left = t.label(left, room-Width(right))
		rule := strings.Repeat(box.horizontal, room-Width(left)-Width(right))
		return ink.Render(open) + left + ink.Render(rule) + right + ink.Render(closing)
	}
	if p.Title != "" {
		p.Title = title.Render(p.Title)
	}
	lines[0] = edge(box.topLeft, p.Title, p.Note, box.topRight)
	lines[p.Height-1] = edge(box.bottomLeft, "", p.Footer, box.bottomRight)
	side := ink.Render(box.vertical)
	width, height := Inside(p.Width, p.Height)
	for y := range height {
		line := ""
		if y < len(p.Lines) {
			line = p.Lines[y]
		}
		lines[y+InsetY] = side + " " + t.Fit(line, width) + " " + side
	}
	return lines
}

func (t *Theme) label(text string, room int) string {
	if Width(text) == 0 || room < 3 {
		return ""
	}
	return " " + t.Cut(text, room-2) + " "
}

// Scroll returns the first visible row of a list after the least scrolling from top that shows the cursor.
func Scroll(top, cursor, rows, visible int) int {
	top = min(max(top, cursor-visible+1), cursor)
	return max(min(top, rows-visible), 0)
}
