package resultspane

import (
	"image/color"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/results"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/render"
)

const (
	columnGap    = 2
	gutter       = 2 // for the pointer
	leastHeading = 8
	leastName    = 14
	usualWide    = 32 // a column is wider only where there is room to spare
)

// span is where a column is drawn.
type span struct{ column, x, width int }

// visibleRows is the room between the headings and the status line, if there is one.
func (m *Model) visibleRows() int {
	if m.hasStatus() {
		return max(m.height-2, 0)
	}
	return max(m.height-1, 0)
}

func (m *Model) hasStatus() bool {
	return m.typing || m.err != nil || m.grid != nil && (m.grid.pager.Filter != "" || m.grid.countErr != nil)
}

func (m *Model) status(t *theme.Theme) string {
	g := m.grid
	switch {
	case m.typing && m.filterFault != nil:
		line := t.Accent.Render("/ ") + m.filter.View(t, m.width/2, "", true)
		return line + "  " + t.Error.Render(t.Text(safe(m.filterFault.Error())))
	case m.typing:
		return t.Accent.Render("/ ") + m.filter.View(t, m.width-2, "words, or a comparison such as > 5", true)
	case m.err != nil:
		return t.Error.Render("Incomplete: " + safe(m.err.Error()))
	case g.countErr != nil:
		return t.Warning.Render("Total unknown: " + safe(g.countErr.Error()))
	}
	return t.Accent.Render("/ ") + safe(g.pager.Filter) + t.Dim.Render("  esc clears")
}

func (m *Model) tableLines(t *theme.Theme, focused bool) []string {
	g, visible := m.grid, m.visibleRows()
	anchor := 0 // while the pattern is being built, what matters most is who matches
	if focused {
		anchor = g.column
	}
	g.layOut(t, m.width, anchor)
	lines := []string{g.headings(t, m.width)}
	for place := g.top; place < g.top+int64(visible) && (g.total < 0 || place < g.total); place++ {
		lines = append(lines, g.line(t, place, focused && place == g.row, m.drawn && place == g.row))
	}
	if g.total == 0 {
		lines = append(lines, theme.Spaces(gutter)+t.Dim.Render(g.whyNoRows()))
	}
	if m.isSlow() && (!m.isCurrent() || m.opening.running()) {
		for i, line := range lines {
			lines[i] = t.Dim.Render(ansi.Strip(line))
		}
	}
	lines = append(lines, make([]string, max(m.height-len(lines), 0))...)
	if last := m.height - 1; last >= 0 && m.hasStatus() {
		lines[last] = m.status(t)
	} else if progress := m.progress(t); last >= 0 && progress != "" {
		lines[last] = progress
	}
	return lines
}

func (g *grid) whyNoRows() string {
	if g.pager.Filter != "" {
		return "No row passes the filter."
	}
	return "The answer has no " + g.view.String() + "."
}

// layOut places the first column, which always stays, and as many others as fit with the anchor among them.
// Headings give way before cells do, and room to spare goes to the anchor first. A number is shown whole or not at all.
func (g *grid) layOut(t *theme.Theme, width, anchor int) {
	room := max(width-gutter, 1)
	wanted := make([]int, len(g.widths))
	for i, cells := range g.widths {
		wanted[i] = max(cells, theme.Width(g.heading(t, i)))
	}
	usual := g.usualWidths(wanted, room)
	if anchor > 0 {
		usual[anchor] = min(wanted[anchor], usualWide, room)
		usual[0] = min(usual[0], max(room-usual[anchor]-columnGap, room/3))
	}
	g.scrollTo(anchor, usual, room)
	g.spans = g.spans[:0]
	for i := 0; i < len(usual); i = max(i+1, g.left) {
		if i > anchor && (room < min(usual[i], leastHeading) || g.isNumber(i) && room < g.widths[i]) {
			break
		}
		g.spans = append(g.spans, span{column: i, width: max(min(usual[i], room), 0)})
		room -= usual[i] + columnGap
	}
	room = max(room+columnGap, 0)
	for _, anchorOnly := range []bool{true, false} {
		for i, s := range g.spans {
			if extra := min(wanted[s.column]-s.width, room); s.column == anchor || !anchorOnly {
				g.spans[i].width, room = s.width+extra, room-extra
			}
		}
	}
	for i, x := 0, gutter; i < len(g.spans); i++ {
		g.spans[i].x, x = x, x+g.spans[i].width+columnGap
	}
}

func (g *grid) isNumber(column int) bool { return g.pager.Columns[column].Type.Kind.IsNumber() }

// usualWidths narrows long texts where that makes room for all the pattern's own columns.
func (g *grid) usualWidths(wanted []int, room int) []int {
	within := func(limit int) (widths []int, fit bool) {
		used := -columnGap
		for i, cells := range g.widths {
			if !g.isNumber(i) {
				cells = min(cells, limit)
			}
			widths = append(widths, min(max(cells, min(wanted[i], leastHeading)), room))
			if !g.pager.Columns[i].Minor {
				used += widths[i] + columnGap
			}
		}
		return widths, used <= room
	}
	for limit := usualWide; limit >= leastName; limit-- {
		if widths, fit := within(limit); fit {
			return widths
		}
	}
	widths, _ := within(usualWide)
	return widths
}

// scrollTo sets the second column on screen: as little further on as shows the anchor, and back where the rest leaves room.
func (g *grid) scrollTo(anchor int, widths []int, room int) {
	fit := func(from, to int) bool {
		used := widths[0]
		for _, width := range widths[from : to+1] {
			used += columnGap + width
		}
		return used <= room
	}
	g.left = max(min(g.left, anchor), 1)
	for g.left < anchor && !fit(g.left, anchor) {
		g.left++
	}
	for g.left > 1 && fit(g.left-1, len(widths)-1) {
		g.left--
	}
}

func tinted(style lipgloss.Style, ink color.Color) lipgloss.Style {
	if ink == nil {
		return style
	}
	return style.Foreground(ink)
}

// heading gives a column's tag the colour that it has in the diagram.
func heading(t *theme.Theme, sheet *results.Sheet, c *results.Column) string {
	if c.Tag == "" {
		return t.Strong.Render(safe(c.Heading()))
	}
	ink := render.EntityColor(sheet.Result.Report, c.Tag, t.Diagram())
	if c.ValueTag != 0 {
		ink = render.ValueColor(sheet.Result.Report, c.ValueTag, t.Diagram())
	}
	return tinted(t.Strong.Style, ink).Render(safe(c.Tag)) + t.Strong.Render(safe(strings.TrimPrefix(c.Heading(), c.Tag)))
}

func (g *grid) heading(t *theme.Theme, i int) string {
	c := g.pager.Columns[i]
	switch text := heading(t, g.pager.Sheet, c); {
	case c.Key != g.query.Sort:
		return text
	case g.query.Descending:
		return t.Accent.Render(t.Down) + text
	default:
		return t.Accent.Render(t.Up) + text
	}
}

// headings underlines the selected column, and marks the sides where there are more.
func (g *grid) headings(t *theme.Theme, width int) string {
	cells := make([]string, len(g.spans))
	for i, s := range g.spans {
		text := t.Cut(g.heading(t, s.column), s.width)
		if s.column == g.column {
			underline := ansi.Style{}.Underline(true).String()
			text = underline + strings.ReplaceAll(text, ansi.ResetStyle, ansi.ResetStyle+underline) + ansi.ResetStyle
		}
		cells[i] = g.pager.Columns[s.column].Align(text, s.width)
	}
	margin := theme.Spaces(gutter)
	if g.left > 1 {
		margin = t.Dim.Render(t.Left) + " "
	}
	line := margin + strings.Join(cells, theme.Spaces(columnGap))
	if g.left+len(g.spans)-1 < len(g.widths) {
		return t.Spread(strings.TrimRight(line, " "), t.Dim.Render(t.Right), width)
	}
	return line
}

func (g *grid) line(t *theme.Theme, place int64, selected, drawn bool) string {
	e := g.at(place)
	if e.row == nil {
		return theme.Spaces(gutter) + t.Dim.Render(t.Ellipsis)
	}
	margin, gap := theme.Spaces(gutter), theme.Spaces(columnGap)
	switch {
	case drawn:
		margin = t.Accent.Render(t.Bullet) + " "
	case selected:
		margin = t.Accent.Render(t.Pointer) + " "
	}
	if selected {
		gap = t.Selected.Render(gap)
	}
	cells := make([]string, len(g.spans))
	for i, s := range g.spans {
		c := g.pager.Columns[s.column]
		switch text := c.Align(t.Cut(e.cells[s.column], s.width), s.width); {
		case selected && s.column == g.column:
			cells[i] = t.Inverse.Render(text)
		case selected:
			cells[i] = t.Selected.Render(text)
		case e.cells[s.column] == results.NullText:
			cells[i] = t.Dim.Render(text)
		case c.Key == results.TagsKey:
			cells[i] = safetext.Fit(g.tags(t, e.row), s.width, t.Ellipsis)
		default:
			cells[i] = text
		}
	}
	return margin + strings.Join(cells, gap)
}

// tags colours an entity's tags.
func (g *grid) tags(t *theme.Theme, row *results.Row) string {
	report := g.pager.Sheet.Result.Report
	var tags []string
	for _, place := range row.Places {
		tag := report.Elements[place].Element.Tag
		tags = append(tags, tinted(t.Strong.Style, render.EntityColor(report, tag, t.Diagram())).Render(safe(tag)))
	}
	return strings.Join(tags, " ")
}
