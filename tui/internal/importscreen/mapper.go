package importscreen

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/load/recognise"
	"striate/internal/term/field"
	"striate/internal/term/theme"
)

// The settings are the first rows of the list, and the table's columns are the rest.
const (
	fromTypeRow = iota
	linkTypeRow
	toTypeRow
	directionRow
	headerRow
	skipRow
	saveRow
	settingRows
)

// mapper lets the user correct the proposed roles of a table's columns.
type mapper struct {
	needs       *recognise.NeedsMappingError
	rows        [][]string
	table       mapping.Table
	texts       map[int]*field.Field // the settings that are typed, by row
	rename      *field.Field         // the name of the column under the cursor, while it is being typed
	cursor, top int
}

func newMapper(needs *recognise.NeedsMappingError) *mapper {
	m := &mapper{needs: needs, texts: map[int]*field.Field{fromTypeRow: {}, linkTypeRow: {}, toTypeRow: {}, saveRow: {}}}
	if folder, err := os.Stat(filepath.Dir(needs.MappingFile)); err == nil && folder.Mode().Perm()&0o222 != 0 {
		m.texts[saveRow].Set(needs.MappingFile) // a read-only folder may be evidence, which even root must leave alone
	}
	m.propose(needs.NoHeader())
	m.cursor = settingRows + max(m.find(layout.RoleFrom), 0)
	return m
}

func (m *mapper) propose(noHeader bool) {
	preview := m.needs.Preview(noHeader)
	m.rows, m.table = preview.Rows, preview.Proposal
	m.texts[fromTypeRow].Set(m.table.FromType)
	m.texts[linkTypeRow].Set(m.table.Type)
	m.texts[toTypeRow].Set(m.table.ToType)
}

func (m *mapper) find(role layout.Role) int {
	return slices.IndexFunc(m.table.Columns, func(c mapping.Column) bool { return c.Role == role })
}

func (m *mapper) text(row int) string { return strings.TrimSpace(m.texts[row].Text()) }

// column returns the column under the cursor, or nil on a setting.
func (m *mapper) column() *mapping.Column {
	if m.cursor < settingRows {
		return nil
	}
	return &m.table.Columns[m.cursor-settingRows]
}

func (m *mapper) update(msg tea.Msg) {
	switch {
	case m.rename != nil:
		m.updateName(msg)
	case movement(msg) != 0:
		m.cursor = max(min(m.cursor+movement(msg), settingRows+len(m.table.Columns)-1), 0)
	case m.column() != nil:
		m.updateColumn(msg, m.column())
	case m.texts[m.cursor] != nil:
		m.texts[m.cursor].Update(msg)
	case !pressed(msg, keyNext, keyPrevious):
	case m.cursor == directionRow:
		m.table.Undirected = !m.table.Undirected
	case m.cursor == headerRow:
		m.propose(!m.table.NoHeader)
	case m.cursor == skipRow:
		m.table.Skip = !m.table.Skip
	}
}

func (m *mapper) updateName(msg tea.Msg) {
	if pressed(msg, keyAccept) {
		m.column().Name = strings.TrimSpace(m.rename.Text())
	}
	if pressed(msg, keyAccept, keyCancel) {
		m.rename = nil
	} else {
		m.rename.Update(msg)
	}
}

var roleOrder = []layout.Role{
	layout.RoleProperty, layout.RoleFrom, layout.RoleFromProperty, layout.RoleTo, layout.RoleToProperty,
	layout.RoleID, layout.RoleType, layout.RoleIgnore,
}

func turn[T comparable](choices []T, current T, by int) T {
	return choices[(slices.Index(choices, current)+by+len(choices))%len(choices)]
}

func (m *mapper) updateColumn(msg tea.Msg, c *mapping.Column) {
	switch {
	case pressed(msg, keyNext):
		c.Role = turn(roleOrder, c.Role, 1)
	case pressed(msg, keyPrevious):
		c.Role = turn(roleOrder, c.Role, -1)
	case pressed(msg, keyFrom):
		m.moveEnd(c, layout.RoleFrom, layout.RoleFromProperty)
	case pressed(msg, keyTo):
		m.moveEnd(c, layout.RoleTo, layout.RoleToProperty)
	case pressed(msg, keyIgnore) && c.Role == layout.RoleIgnore:
		c.Role = layout.RoleProperty
	case pressed(msg, keyIgnore):
		c.Role = layout.RoleIgnore
	case pressed(msg, keyType) && c.Role.IsProperty():
		c.Type = turn(append(mapping.TypeNames(), ""), c.Type, 1)
	case pressed(msg, keyRename) && c.Role.IsProperty():
		m.rename = &field.Field{}
	}
}

// moveEnd makes a column an end. If that is another entity, the columns that described the old one go back to the link.
func (m *mapper) moveEnd(to *mapping.Column, end, described layout.Role) {
	sameEntity := to.Role == end || to.Role == described
	for i := range m.table.Columns {
		if c := &m.table.Columns[i]; c.Role == end && sameEntity {
			c.Role = described
		} else if c.Role == end || c.Role == described && !sameEntity {
			c.Role, c.Name = layout.RoleProperty, ""
		}
	}
	to.Role = end
}

// holdsEntities reports whether the roles make a row an entity rather than a link.
func (m *mapper) holdsEntities() bool {
	return m.find(layout.RoleFrom) < 0 && m.find(layout.RoleTo) < 0 && m.find(layout.RoleID) >= 0
}

func (m *mapper) check() error {
	for i, c := range m.table.Columns {
		if first := m.find(c.Role); c.Role.Unique() && first != i {
			return fmt.Errorf("only one column can be the %s: change %q or %q", roleNames[c.Role], m.table.Columns[first].Column, c.Column)
		}
	}
	switch {
	case m.holdsEntities() && max(m.find(layout.RoleFromProperty), m.find(layout.RoleToProperty)) < 0:
	case m.find(layout.RoleFrom) < 0:
		return errors.New("press f on the column that says who each link is from")
	case m.find(layout.RoleTo) < 0:
		return errors.New("press t on the column that says who each link is to")
	}
	return nil
}

// entry is the choice as it is saved.
func (m *mapper) entry() mapping.Table {
	if m.table.Skip {
		return mapping.Table{File: m.table.File, Sheet: m.table.Sheet, Skip: true}
	}
	entry := m.table
	entry.Type, entry.FromType, entry.ToType = m.text(linkTypeRow), m.text(fromTypeRow), m.text(toTypeRow)
	if m.holdsEntities() {
		entry.FromType, entry.ToType, entry.Undirected = "", "", false
	}
	entry.Columns = slices.Clone(entry.Columns)
	for i, c := range entry.Columns {
		if !c.Role.IsProperty() {
			entry.Columns[i] = mapping.Column{Column: c.Column, Role: c.Role}
		}
	}
	return entry
}

func (m *mapper) answer(options *load.Options) error {
	if err := m.check(); err != nil && !m.table.Skip {
		return err
	}
	chosen := &mapping.Mapping{Tables: []mapping.Table{m.entry()}}
	options.Mapping = chosen.Merge(options.Mapping)
	path := m.text(saveRow)
	if path == "" {
		return nil
	}
	// The file may hold the choices for other sheets, and must not be replaced if it is something else.
	saved, err := mapping.Read(path)
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		err = chosen.Merge(saved).Save(path)
	}
	if err != nil {
		m.cursor = saveRow
		return fmt.Errorf("the mapping cannot be saved (%w); change the name, or clear it to load without saving", err)
	}
	return nil
}

func (m *mapper) hints() []theme.Hint {
	hints := []theme.Hint{{Key: "enter", Does: "load"}, {Key: "↑↓", Does: "move"}}
	switch c := m.column(); {
	case m.rename != nil:
		return []theme.Hint{{Key: "enter", Does: "rename"}, {Key: "esc", Does: "keep the name"}}
	case c != nil:
		hints = append(hints, theme.Hint{Key: "←→", Does: "role"}, theme.Hint{Key: "f", Does: "from"}, theme.Hint{Key: "t", Does: "to"})
		if c.Role.IsProperty() {
			hints = append(hints, theme.Hint{Key: "y", Does: "type"}, theme.Hint{Key: "r", Does: "rename"})
		}
		hints = append(hints, theme.Hint{Key: "x", Does: "omit"})
	case m.texts[m.cursor] != nil:
		hints = append(hints, theme.Hint{Key: "type", Does: "to change"})
	default:
		hints = append(hints, theme.Hint{Key: "←→", Does: "change"})
	}
	return append(hints, theme.Hint{Key: "esc", Does: "give up"})
}
