package importscreen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/derive"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/load/recognise"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

// mapper lets the user correct the roles of a table's columns.
type mapper struct {
	recognise.Preview
	table    *recognise.Mappable
	entities bool                // a row is an entity rather than a link
	faulty   map[string][]string // by column: values beyond the first rows that the load has refused

	fromType, ownType, toType, fixedFrom, fixedTo, idPrefix, saveAs field.Field

	rename *field.Field // the name of the column under the cursor, while it is being typed
	cursor int          // among the rows
}

func newMapper(table *recognise.Mappable, faulty map[string][]string) *mapper {
	m := &mapper{table: table, faulty: faulty}
	offerToSave(&m.saveAs, table.MappingFile)
	m.propose(table.NoHeader())
	m.goTo(func(r row) bool {
		return r.text == &m.fixedFrom || r.column != nil && (r.column.Role == layout.RoleFrom || m.entities)
	})
	return m
}

func (m *mapper) propose(noHeader bool) {
	m.Preview = m.table.Preview(noHeader)
	m.entities = !m.Entry.HoldsLinks()
	m.fromType.Set(m.Entry.FromType)
	m.ownType.Set(m.Entry.Type)
	m.toType.Set(m.Entry.ToType)
	m.fixedFrom.Set(m.Entry.FixedFrom)
	m.fixedTo.Set(m.Entry.FixedTo)
	m.idPrefix.Set(m.Entry.IDPrefix)
}

// goTo puts the cursor on the first row that passes a test, if there is one.
func (m *mapper) goTo(test func(row) bool) {
	if i := slices.IndexFunc(m.rows(), test); i >= 0 {
		m.cursor = i
	}
}

func (m *mapper) update(msg tea.Msg, options load.Options) reply {
	rows := m.rows()
	here := rows[m.cursor]
	switch {
	case m.rename != nil:
		m.updateName(msg, here.column)
	case keys.Pressed(msg, keyCancel):
		return reply{close: true}
	case keys.Pressed(msg, keyAccept):
		return m.answer(options)
	case movement(msg) != 0:
		m.cursor = moved(m.cursor, len(rows), msg)
		return reply{}
	case here.column != nil:
		m.updateColumn(msg, here.column)
	case here.text != nil:
		here.text.Update(msg)
	case keys.Pressed(msg, keyNext, keyPrevious):
		here.change()
	}
	// Settings come and go with the roles.
	m.cursor = min(m.cursor, len(m.rows())-1)
	m.goTo(func(r row) bool { return r.label == here.label && r.column == here.column })
	return reply{}
}

func (m *mapper) updateName(msg tea.Msg, c *mapping.Column) {
	if keys.Pressed(msg, keyAccept) {
		c.Name = typed(m.rename)
	}
	if keys.Pressed(msg, keyAccept, keyCancel) {
		m.rename = nil
	} else {
		m.rename.Update(msg)
	}
}

func turn[T comparable](choices []T, current T, by int) T {
	return choices[(slices.Index(choices, current)+by+len(choices))%len(choices)]
}

func isEnd(role layout.Role) bool { return role == layout.RoleFrom || role == layout.RoleTo }

// givesAProperty reports whether a column with the role has a name and a type to choose.
func givesAProperty(role layout.Role) bool { return role.IsProperty() || role.Orients() }

func (m *mapper) updateColumn(msg tea.Msg, c *mapping.Column) {
	order := roleOrder
	if m.entities {
		order = slices.DeleteFunc(slices.Clone(order), layout.Role.NeedsLinks)
	}
	switch {
	case keys.Pressed(msg, keyNext):
		c.Role = turn(order, c.Role, 1)
	case keys.Pressed(msg, keyPrevious):
		c.Role = turn(order, c.Role, -1)
	case keys.Pressed(msg, keyFrom):
		m.moveEnd(c, layout.RoleFrom, layout.RoleFromProperty)
	case keys.Pressed(msg, keyTo):
		m.moveEnd(c, layout.RoleTo, layout.RoleToProperty)
	case keys.Pressed(msg, keyID):
		m.release(func(role layout.Role) bool { return role == layout.RoleID })
		c.Role = layout.RoleID
	case keys.Pressed(msg, keyIgnore) && c.Role == layout.RoleIgnore:
		c.Role = layout.RoleProperty
	case keys.Pressed(msg, keyIgnore):
		c.Role = layout.RoleIgnore
	case keys.Pressed(msg, keyType) && givesAProperty(c.Role):
		c.Type = turn(append(mapping.TypeNames(), ""), c.Type, 1)
	case keys.Pressed(msg, keyRename) && givesAProperty(c.Role):
		m.rename = &field.Field{}
	case keys.Pressed(msg, keySplit) && isEnd(c.Role):
		c.Split = turn([]string{"", ";", ",", "|", derive.Addresses}, c.Split, 1)
	}
}

// release makes properties of the row out of the columns with some roles.
func (m *mapper) release(roles func(layout.Role) bool) {
	for i, c := range m.Entry.Columns {
		if roles(c.Role) {
			m.Entry.Columns[i].Role, m.Entry.Columns[i].Name = layout.RoleProperty, ""
		}
	}
}

// moveEnd makes a column an end. If that is another entity, those that described the old one go back to the link.
func (m *mapper) moveEnd(to *mapping.Column, end, described layout.Role) {
	m.entities = false
	if old := m.Entry.Find(end); old >= 0 && to.Role == described {
		c, name := &m.Entry.Columns[old], "name" // not its heading, which would give each end a property of its own
		if infer.NamesAnID(c.Column) {
			name = "other_id"
		}
		c.Role, c.Name = described, cmp.Or(c.Name, name)
	} else if to.Role != end && to.Role != described {
		m.release(func(role layout.Role) bool { return role == end || role == described })
	}
	to.Role = end
}

// switchKind turns a table of links into one of entities, or the other way round.
func (m *mapper) switchKind() {
	m.entities = !m.entities
	if m.entities {
		m.release(layout.Role.NeedsLinks)
	}
}

// entry is the choice as it is saved.
func (m *mapper) entry() mapping.Table {
	all := m.Entry
	entry := mapping.Table{File: all.File, Sheet: all.Sheet, Folder: all.Folder, Skip: all.Skip}
	if entry.Skip {
		return entry
	}
	entry.NoHeader, entry.Type, entry.IDPrefix = all.NoHeader, typed(&m.ownType), typed(&m.idPrefix)
	if !m.entities {
		entry.FromType, entry.ToType, entry.Undirected = typed(&m.fromType), typed(&m.toType), all.Undirected
	}
	if !m.entities && all.Find(layout.RoleFrom) < 0 {
		entry.FixedFrom = typed(&m.fixedFrom)
	}
	if !m.entities && all.Find(layout.RoleTo) < 0 {
		entry.FixedTo = typed(&m.fixedTo)
	}
	for i := range all.Columns {
		entry.Columns = append(entry.Columns, m.column(i))
	}
	return entry
}

// column keeps of a column's choices only those that its role takes.
func (m *mapper) column(i int) mapping.Column {
	all := m.Entry.Columns[i]
	c := mapping.Column{Column: all.Column, Role: all.Role}
	if givesAProperty(c.Role) {
		c.Name, c.Type, c.DateOrder = all.Name, all.Type, all.DateOrder
	}
	switch {
	case isEnd(c.Role):
		c.Split = all.Split
	case c.Role == layout.RoleTime:
		c.Date = all.Date
		if date := recognise.DateFor(m.Header, m.Rows, i); c.Date == "" && date >= 0 {
			c.Date = m.Entry.Columns[date].Column
		}
	case c.Role == layout.RoleSignedAmount && slices.Contains(all.Outgoing, "+"):
		c.Outgoing = []string{"+"}
	case c.Role == layout.RoleInOut:
		c.Outgoing, c.Incoming = all.Outgoing, all.Incoming
	}
	return c
}

// check says what is left to choose, and puts the cursor there.
func (m *mapper) check(entry mapping.Table) error {
	for i, c := range entry.Columns {
		if first := entry.Find(c.Role); c.Role.Unique() && first != i {
			return fmt.Errorf("only one column can be the %s: change %q or %q",
				m.roleName(c.Role), entry.Columns[first].Column, c.Column)
		}
		if c.Role == layout.RoleTime && c.Date == "" {
			return fmt.Errorf("%q is a time of day, but no column holds its date", c.Column)
		}
	}
	switch {
	case m.entities && entry.Find(layout.RoleID) < 0:
		return errors.New("press i on the column that tells one entity from another")
	case m.entities:
	case entry.Find(layout.RoleFrom) < 0 && entry.FixedFrom == "":
		m.goTo(func(r row) bool { return r.text == &m.fixedFrom })
		return errors.New("type whose records these are, or press f on the column that says who each link is from")
	case entry.Find(layout.RoleTo) < 0 && entry.FixedTo == "":
		return errors.New("press t on the column that says who each link is to")
	}
	isOpen := func(r row) bool { return r.chosen < 0 }
	if i := slices.IndexFunc(m.rows(), isOpen); i >= 0 {
		m.cursor = i
		return fmt.Errorf("choose whether %s is outgoing or incoming", m.rows()[i].label)
	}
	return m.table.Check(entry)
}

func (m *mapper) answer(options load.Options) reply {
	entry := m.entry()
	if !entry.Skip {
		if err := m.check(entry); err != nil {
			return reply{problem: err}
		}
	}
	chosen := &mapping.Mapping{Tables: []mapping.Table{entry}}
	if err := save(chosen, &m.saveAs); err != nil {
		m.goTo(func(r row) bool { return r.text == &m.saveAs })
		return reply{problem: err}
	}
	options.Mapping = chosen.Merge(options.Mapping)
	if m.table.Current != nil {
		options.RejectsFile = "" // leave to skip rows was given for the old roles
	}
	return loadAgain(options)
}

func (m *mapper) hints() []theme.Hint {
	hints := theme.HintsOf("enter", "load")
	switch here := m.rows()[m.cursor]; {
	case m.rename != nil:
		return theme.HintsOf("enter", "rename")
	case here.text != nil:
		return append(hints, theme.HintsOf("↑↓", "move", "type", "to change")...)
	case here.column == nil:
		return append(hints, theme.HintsOf("↑↓", "move", "←→", "change")...)
	case m.entities:
		hints = append(hints, theme.HintsOf("←→", "role", "i", "id")...)
	default:
		hints = append(hints, theme.HintsOf("←→", "role", "f", "from", "t", "to")...)
	}
	if role := m.rows()[m.cursor].column.Role; givesAProperty(role) {
		hints = append(hints, theme.HintsOf("y", "type", "r", "rename")...)
	} else if isEnd(role) {
		hints = append(hints, theme.HintsOf("d", "divide")...)
	}
	return append(hints, theme.HintsOf("x", "omit")...)
}
