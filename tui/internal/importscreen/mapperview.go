package importscreen

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/load/layout"
	"striate/internal/term/theme"
)

var roleNames = map[layout.Role]string{
	layout.RoleFrom: "FROM", layout.RoleTo: "TO", layout.RoleFromProperty: "about FROM", layout.RoleToProperty: "about TO",
	layout.RoleProperty: "about link", layout.RoleID: "link's id", layout.RoleType: "link's type", layout.RoleIgnore: "omitted",
}

var entityRoleNames = map[layout.Role]string{layout.RoleProperty: "property", layout.RoleID: "id", layout.RoleType: "type"}

func (m *mapper) view(t *theme.Theme, width, height int) theme.Pane {
	head := append(m.summary(t, width), "")
	var list []string
	for row := range settingRows {
		list = append(list, m.setting(t, row, width))
	}
	widths := m.widths(width)
	list = append(list, "", "  "+t.Dim.Render(widths.join(t, "Column", "Is", "Property", "First values")))
	gap, at := len(list)-settingRows, m.cursor
	if at >= settingRows {
		at += gap
	}
	total := len(list) + len(m.table.Columns)
	if height < len(head)+4 {
		head = nil
	}
	visible := max(height-len(head), 1)
	m.top = theme.Scroll(m.top, at, total, visible)
	lines := head
	for i := m.top; i < min(total, m.top+visible); i++ {
		if i < len(list) {
			lines = append(lines, list[i])
		} else {
			lines = append(lines, m.columnLine(t, i-len(list), widths))
		}
	}
	pane := theme.Pane{Title: "Which columns are the entities?", Note: t.Dim.Render(shown(filepath.Base(m.needs.File))), Lines: lines}
	if below := total - m.top - visible; below > 0 {
		pane.Footer = t.Dim.Render(fmt.Sprintf("%s %d more", t.Down, min(below, len(m.table.Columns))))
	}
	return pane
}

// summary shows what a row will become, with the first row as an example.
func (m *mapper) summary(t *theme.Theme, width int) []string {
	name := func(row int) string { return shown(cmp.Or(m.text(row), "any")) }
	example := func(role layout.Role) string {
		if i := m.find(role); i >= 0 && len(m.rows) > 0 && i < len(m.rows[0]) {
			return t.Cut(shown(m.rows[0][i]), max((width-22)/2, 8))
		}
		return "?"
	}
	lead, such := t.Dim.Render("Each row is    "), t.Dim.Render("such as        ")
	switch {
	case m.table.Skip:
		return []string{"This table will be left out.", ""}
	case m.holdsEntities():
		return []string{lead + t.Accent.Render(name(linkTypeRow)), such + example(layout.RoleID)}
	}
	line, arrow := t.Horizontal+t.Horizontal, t.Horizontal+t.Right
	if m.table.Undirected {
		arrow = line
	}
	return []string{
		lead + t.Accent.Render(name(fromTypeRow)) + " " + line + " " + t.Strong.Render(name(linkTypeRow)) + " " + arrow + " " + t.Accent.Render(name(toTypeRow)),
		such + example(layout.RoleFrom) + " " + arrow + " " + example(layout.RoleTo),
	}
}

func (m *mapper) setting(t *theme.Theme, row, width int) string {
	const labelWidth = 13
	label := []string{"FROM is a", "Link is a", "TO is a", "Direction", "First row", "This table", "Save as"}[row]
	if row == linkTypeRow && m.holdsEntities() {
		label = "Entity is a"
	}
	either := func(second bool, choices ...string) string {
		marks := []string{t.Bullet, t.Hollow}
		if second {
			return t.Dim.Render(marks[1]+" "+choices[0]) + "   " + marks[0] + " " + choices[1]
		}
		return marks[0] + " " + choices[0] + "   " + t.Dim.Render(marks[1]+" "+choices[1])
	}
	var value string
	switch row {
	case directionRow:
		value = either(m.table.Undirected, "one way", "both ways")
	case headerRow:
		value = either(m.table.NoHeader, "header ", "data")
	case skipRow:
		value = either(m.table.Skip, "load   ", "leave out")
	case saveRow:
		value = m.texts[row].View(t, width-labelWidth-2, "not saved", row == m.cursor)
	default:
		value = m.texts[row].View(t, width-labelWidth-2, "any", row == m.cursor)
	}
	style := t.Dim
	if row == m.cursor {
		style = t.Strong
	}
	return pointer(t, row == m.cursor) + style.Render(t.Fit(label, labelWidth)) + value
}

// columnWidths are those of a heading, a role, a property and values.
type columnWidths [4]int

func (m *mapper) widths(width int) columnWidths {
	heading := len("Column")
	for _, c := range m.table.Columns {
		heading = max(heading, theme.Width(shown(c.Column)))
	}
	w := columnWidths{min(heading, width/3), len(roleNames[layout.RoleType]), min(max(width/5, 10), 28)}
	w[3] = max(width-2-w[0]-w[1]-w[2]-3*2, 0)
	return w
}

func (w columnWidths) join(t *theme.Theme, cells ...string) string {
	for i := range cells {
		cells[i] = t.Fit(cells[i], w[i])
	}
	return strings.Join(cells, "  ")
}

func (m *mapper) columnLine(t *theme.Theme, i int, widths columnWidths) string {
	c, here := m.table.Columns[i], m.cursor == settingRows+i
	heading, role, property, values := shown(c.Column), roleNames[c.Role], "", m.values(t, i)
	if m.holdsEntities() {
		role = cmp.Or(entityRoleNames[c.Role], role)
	}
	if c.Role.IsProperty() {
		property = shown(cmp.Or(c.Name, c.Column))
		if c.Type != "" {
			property = t.Cut(property, widths[2]-len(c.Type)-2) + ": " + c.Type
		}
	}
	switch {
	case here && m.rename != nil:
		property = m.rename.View(t, widths[2], cmp.Or(c.Name, c.Column), true)
	case here:
		return pointer(t, here) + t.Selected.Render(widths.join(t, heading, role, property, values))
	case c.Role == layout.RoleIgnore:
		return pointer(t, here) + t.Dim.Render(widths.join(t, heading, role, property, values))
	case c.Role == layout.RoleFrom || c.Role == layout.RoleTo:
		heading, role = t.Accent.Render(heading), t.Accent.Render(role)
	case c.Role == layout.RoleFromProperty || c.Role == layout.RoleToProperty:
		role = t.Key.Render(role)
	}
	return pointer(t, here) + widths.join(t, heading, role, property, t.Dim.Render(values))
}

// values lists a column's first few distinct values.
func (m *mapper) values(t *theme.Theme, column int) string {
	const most = 8
	var values []string
	for _, row := range m.rows {
		if column < len(row) && row[column] != "" && len(values) < most && !slices.Contains(values, shown(row[column])) {
			values = append(values, shown(row[column]))
		}
	}
	return strings.Join(values, " "+t.Dot+" ")
}
