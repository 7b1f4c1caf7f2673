package resultspane

import (
	"image/color"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/renderapi"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// visibleRows is the room between the headings and the status line, if there is one.
func (m *Model) visibleRows() int {
	if m.hasStatus() {
		return max(m.height-2, 0)
	}
	return max(m.height-1, 0)
}

func (m *Model) hasStatus() bool {
	return m.typing || m.err != nil || len(m.selection) > 0 ||
		m.grid != nil && (m.grid.Filter != "" || m.grid.countErr != nil || m.grid.noted && m.focused)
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
	case len(m.selection) > 0 && g.Filter != "":
		return t.Cut(t.Accent.Render("/ ")+safe(g.Filter)+"  "+m.selectionLine(t), m.width)
	case len(m.selection) > 0:
		return m.selectionLine(t)
	case g.countErr != nil:
		return t.Warning.Render("Total unknown: " + safe(g.countErr.Error()))
	case g.Filter == "":
		return m.notesLine(t)
	}
	return t.Accent.Render("/ ") + safe(g.Filter) + t.Dim.Render("  esc clears")
}

func (m *Model) tableLines(t *theme.Theme) []string {
	g, visible := m.grid, m.visibleRows()
	lines := []string{g.headings(t, m.width)}
	for place := g.top; place < g.top+int64(visible) && (g.total < 0 || place < g.total); place++ {
		atCursor, picked := place == g.row, m.isSelected(g.at(place).row, g.selectedColumn())
		lines = append(lines, g.line(t, place, m.focused && atCursor, m.drawn && atCursor, picked))
	}
	if g.total == 0 {
		lines = append(lines, theme.Spaces(g.gutter())+t.Dim.Render(g.whyNoRows()))
	}
	if m.isSlow() && (!m.isCurrent() || m.opening.Running()) {
		fade(t, lines)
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
	if g.Filter != "" {
		return "No row passes the filter."
	}
	return "The answer has no " + g.tab.String() + "."
}

func tinted(style lipgloss.Style, ink color.Color) lipgloss.Style {
	if ink == nil {
		return style
	}
	return style.Foreground(ink)
}

// heading gives a column's tag the colour that it has in the diagram.
func heading(t *theme.Theme, s *sheet.Sheet, c *sheet.Column) string {
	if c.Tag == "" {
		return t.Strong.Render(safe(c.Heading()))
	}
	ink := renderapi.TagColor(s.Answer.Pattern(), c.Tag, t.Diagram())
	title := strings.TrimPrefix(c.Heading(), c.Tag)
	return tinted(t.Strong.Style, ink).Render(safe(c.Tag)) + t.Strong.Render(safe(title))
}

func (g *grid) heading(t *theme.Theme, i int) string {
	c := g.Columns[i]
	switch text := heading(t, g.Sheet, c); {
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
		cells[i] = g.Columns[s.column].Align(text, s.width)
	}
	if len(g.differences) > 0 {
		cells = append(cells, t.Warning.Render(differsBy))
	}
	margin := theme.Spaces(g.gutter())
	if g.left > 1 {
		margin = t.Fit(t.Dim.Render(t.Left), g.gutter())
	}
	line := margin + strings.Join(cells, theme.Spaces(columnGap))
	if g.left+len(g.spans)-1 < len(g.widths) {
		return t.Spread(strings.TrimRight(line, " "), t.Dim.Render(t.Right), width)
	}
	return line
}

func (g *grid) line(t *theme.Theme, place int64, selected, drawn, picked bool) string {
	e := g.at(place)
	if e.row == nil {
		return theme.Spaces(g.gutter()) + t.Dim.Render(t.Ellipsis)
	}
	pointer, mark, gap := " ", e.mark(t), theme.Spaces(columnGap)
	switch {
	case drawn:
		pointer = t.Accent.Render(t.Bullet)
	case selected:
		pointer = t.Accent.Render(t.Pointer)
	}
	if picked {
		mark = t.Accent.Render(t.Bullet)
	}
	if selected {
		gap = t.Selected.Render(gap)
	}
	cells := make([]string, len(g.spans))
	for i, s := range g.spans {
		c := g.Columns[s.column]
		switch text := c.Align(e.cell(t, c, s.column, s.width), s.width); {
		case selected && s.column == g.column:
			cells[i] = t.Inverse.Render(text)
		case selected:
			cells[i] = t.Selected.Render(text)
		case e.cells[s.column] == cell.Null:
			cells[i] = t.Dim.Render(text)
		case c.Key == sheet.TagsKey:
			cells[i] = safetext.Fit(g.tags(t, e.row), s.width, t.Ellipsis)
		default:
			cells[i] = text
		}
	}
	if text := g.differences[place]; text != "" {
		cells = append(cells, t.Warning.Render(text))
	}
	return t.Fit(pointer+mark, g.gutter()) + strings.Join(cells, gap)
}

// tags colours an entity's tags.
func (g *grid) tags(t *theme.Theme, row *engine.Row) string {
	report := g.Sheet.Report
	var tags []string
	for _, place := range row.Elements {
		tag := report.Elements[place].Element.Tag
		ink := renderapi.TagColor(g.Sheet.Answer.Pattern(), tag, t.Diagram())
		tags = append(tags, tinted(t.Strong.Style, ink).Render(safe(tag)))
	}
	return strings.Join(tags, " ")
}
