package importscreen

import (
	"cmp"
	"path/filepath"
	"strconv"
	"strings"

	"striate/internal/load/derive"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/term/theme"
)

func (m *mapper) view(t *theme.Theme, width, height int) theme.Pane {
	p := page{head: append(m.summary(t, width), "")}
	widths, rows := m.widths(width), m.rows()
	for i, r := range rows {
		here := i == m.cursor
		if i > 0 && r.column == nil != (rows[i-1].column == nil) {
			p.list = append(p.list, "")
		}
		if r.column != nil && r.place == 0 {
			p.list = append(p.list, "  "+t.Dim.Render(widths.join(t, "Column", "Is", "Property", "First values")))
		}
		switch {
		case r.column != nil && max(i-m.cursor, m.cursor-i) > height:
			p.add(t, false, "") // it cannot show, and a table may have thousands
		case r.column != nil:
			p.add(t, here, m.columnLine(t, r.place, here, widths))
		case r.text != nil:
			p.add(t, here, label(t, r.label, here)+r.text.View(t, width-labelWidth-2, r.placeholder, here))
		default:
			p.add(t, here, label(t, r.label, here)+choice(t, r.chosen, r.options...))
		}
	}
	p.explain(t, rows[m.cursor].help, width, 1+oneIf(theme.Width(rows[m.cursor].help) > width))
	pane := p.pane(t, "What does each row say?", height)
	pane.Note = t.Dim.Render(shown(filepath.Base(m.table.File)))
	return pane
}

// summary shows what a row will become, with an example of each way that it can go.
func (m *mapper) summary(t *theme.Theme, width int) []string {
	entry := m.entry()
	if entry.Skip {
		return []string{"This table will be left out.", ""}
	}
	lead, such := "  "+label(t, "Each row is", false), "  "+label(t, "such as", false)
	end := func(row []string, role layout.Role, fixed string) string {
		if i := entry.Find(role); i >= 0 && i < len(row) {
			fixed = row[i]
		}
		return t.Cut(shown(cmp.Or(fixed, "?")), max((width-labelWidth-8)/2, 8))
	}
	examples := m.examples(entry)
	if m.entities {
		return []string{lead + reading(t, entry), such + end(examples[0].row, layout.RoleID, "")}
	}
	lines := []string{lead + reading(t, entry)}
	for _, example := range examples {
		arrow := arrowOf(t, entry)
		if example.way == derive.Incoming && !entry.Undirected {
			arrow = t.Left + t.Horizontal
		}
		from, to := end(example.row, layout.RoleFrom, entry.FixedFrom), end(example.row, layout.RoleTo, entry.FixedTo)
		lines, such = append(lines, such+from+" "+arrow+" "+to), "  "+label(t, "or", false)
	}
	return lines
}

func arrowOf(t *theme.Theme, entry mapping.Table) string {
	if entry.Undirected {
		return t.Horizontal + t.Horizontal
	}
	return t.Horizontal + t.Right
}

// reading draws the types that an entry gives a row.
func reading(t *theme.Theme, entry mapping.Table) string {
	name := func(typeName string) string { return t.Accent.Render(shown(cmp.Or(typeName, "any"))) }
	if i := entry.Find(layout.RoleType); i >= 0 {
		entry.Type = "its " + entry.Columns[i].Column
	}
	if !entry.HoldsLinks() && entry.Find(layout.RoleID) >= 0 {
		return name(entry.Type)
	}
	link := t.Horizontal + t.Horizontal + " " + t.Strong.Render(shown(entry.Type)) + " " + arrowOf(t, entry)
	return name(entry.FromType) + " " + link + " " + name(entry.ToType)
}

type example struct {
	row []string
	way derive.Way
}

// examples returns the first outgoing row and the first incoming one, or else just the first row.
func (m *mapper) examples(entry mapping.Table) (found []example) {
	wayOf := m.table.Ways(entry)
	for _, way := range []derive.Way{derive.Outgoing, derive.Incoming} {
		for _, row := range m.Rows {
			if wayOf != nil && len(row) >= len(m.Header) && wayOf(row) == way {
				found = append(found, example{row, way})
				break
			}
		}
	}
	if found == nil && len(m.Rows) > 0 {
		return []example{{row: m.Rows[0]}}
	} else if found == nil {
		return []example{{}}
	}
	return found
}

// columnWidths are those of a heading, a role, a property and values.
type columnWidths [4]int

func (m *mapper) widths(width int) columnWidths {
	heading := labelWidth - 2
	for _, c := range m.Entry.Columns {
		heading = max(heading, theme.Width(shown(c.Column)))
	}
	w := columnWidths{min(heading, width/3), len(roles[layout.RoleType].name), min(max(width/5, 10), 28)}
	w[3] = max(width-2-w[0]-w[1]-w[2]-3*2, 0)
	return w
}

func (w columnWidths) join(t *theme.Theme, cells ...string) string {
	for i := range cells {
		cells[i] = t.Fit(cells[i], w[i])
	}
	return strings.Join(cells, "  ")
}

// property says what a column becomes.
func property(t *theme.Theme, c mapping.Column, width int) string {
	name := cmp.Or(c.Name, c.Column)
	switch {
	case c.Split == derive.Addresses:
		return "each address"
	case c.Split != "":
		return "split at " + strconv.Quote(c.Split)
	case c.Role == layout.RoleTime:
		return shown(c.Date)
	case c.Role == layout.RoleDebit || c.Role == layout.RoleCredit:
		name = cmp.Or(c.Name, "amount")
	case !givesAProperty(c.Role):
		return ""
	}
	if c.Type != "" {
		return t.Cut(shown(name), width-len(c.Type)-2) + ": " + c.Type
	}
	return shown(name)
}

func (m *mapper) columnLine(t *theme.Theme, i int, here bool, widths columnWidths) string {
	const mostValues = 8
	c := m.column(i)
	heading, role, becomes := shown(c.Column), m.roleName(c.Role), property(t, c, widths[2])
	values := m.firstValues(i, mostValues)
	for i := range values {
		values[i] = shown(values[i])
	}
	first := strings.Join(values, " "+t.Dot+" ")
	switch {
	case here && m.rename != nil:
		becomes = m.rename.View(t, widths[2], cmp.Or(c.Name, c.Column), true)
	case here:
		return t.Selected.Render(widths.join(t, heading, role, becomes, first))
	case c.Role == layout.RoleIgnore:
		return t.Dim.Render(widths.join(t, heading, role, becomes, first))
	case isEnd(c.Role) || m.entities && c.Role == layout.RoleID:
		heading, role = t.Accent.Render(heading), t.Accent.Render(role)
	case c.Role != layout.RoleProperty:
		role = t.Key.Render(role)
	}
	return widths.join(t, heading, role, becomes, t.Dim.Render(first))
}
