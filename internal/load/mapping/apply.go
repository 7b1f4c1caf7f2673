package mapping

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"striate/internal/load/layout"
	"striate/internal/load/table"
)

func findColumn(header []string, name string) int {
	if i := slices.Index(layout.ColumnKeys(header), name); i >= 0 {
		return i
	}
	for i, cell := range header {
		if layout.Plain(cell) == layout.Plain(name) || layout.Plain(layout.SplitHeading(cell).Name) == layout.Plain(name) || layout.Heading(nil, i) == name {
			return i
		}
	}
	return -1
}

// names reports whether the entry names a table's file and sheet.
func (m Table) names(t *table.Table) bool {
	if m.Sheet != "" && !strings.EqualFold(m.Sheet, t.Sheet) || m.File+m.Sheet == "" {
		return false
	}
	pattern := strings.TrimSuffix(m.File, ".gz")
	return m.File == "" || slices.ContainsFunc([]string{t.File.Path, path.Base(t.File.Path)}, func(name string) bool {
		matched, _ := path.Match(pattern, name) // a name that is no pattern may still be equal
		return matched || name == pattern
	})
}

// fits reports whether a table has all the entry's columns, as next month's file would.
func (m Table) fits(t *table.Table) bool {
	return len(m.Columns) > 0 && !m.Skip && (!m.NoHeader || len(m.Columns) == len(t.Header) && layout.StartsWithData(t)) &&
		!slices.ContainsFunc(m.Columns, func(c Column) bool { return findColumn(t.Header, c.Column) < 0 })
}

func (m Table) has(role layout.Role) bool {
	return slices.ContainsFunc(m.Columns, func(c Column) bool { return c.Role == role })
}

// entriesFor returns the entries that name a table, or else those whose columns it has.
func (m *Mapping) entriesFor(t *table.Table, recognised bool, all []*table.Table) (entries []Table) {
	for _, entry := range m.Tables {
		if entry.names(t) {
			entries = append(entries, entry)
		}
	}
	if entries != nil {
		return entries
	}
	for _, entry := range m.Tables {
		sameFile := len(entries) == 0 || entries[0].File == entry.File && entries[0].Sheet == entry.Sheet
		if sameFile && entry.fits(t) && (!recognised || !slices.ContainsFunc(all, entry.names)) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// Apply corrects what was recognised in a table. Each entry for it gives one reading of its rows.
func (m *Mapping) Apply(t *table.Table, recognised []*layout.Layout, all []*table.Table) (layouts []*layout.Layout, mapped bool, err error) {
	entries := m.entriesFor(t, recognised != nil, all)
	if entries == nil {
		return recognised, false, nil
	}
	for _, entry := range entries {
		bases := recognised
		if entry.Skip {
			continue
		}
		if entry.NoHeader {
			bases = []*layout.Layout{layout.New(layout.WithoutHeader(t), "mapped table")}
		} else if len(bases) == 0 || entry.has(layout.RoleFrom) && (!bases[0].IsLinks() || len(bases) > 1 || bases[0].Table != t) {
			bases = []*layout.Layout{layout.Typed(t, "mapped table")}
		}
		for _, base := range bases {
			l := *base
			l.Columns = slices.Clone(base.Columns)
			if err := entry.correct(&l); err != nil {
				return nil, true, err
			}
			layouts = append(layouts, &l)
		}
	}
	return layouts, true, nil
}

func (m Table) correct(l *layout.Layout) error {
	t := l.Table
	for _, c := range m.Columns {
		i := findColumn(t.Header, c.Column)
		if i < 0 {
			return fmt.Errorf("%s: the mapping has a column %q, but the header was read as: %s", t.Name(), c.Column, layout.QuoteAll(t.Header))
		}
		if c.Role != "" {
			l.Assign(i, c.Role)
		}
		declared, err := TypeNamed(c.Type)
		if err != nil {
			return err
		}
		if own := &l.Columns[i]; own.Role.IsProperty() {
			own.Name, own.Declared, own.Order = cmp.Or(c.Name, own.Name), cmp.Or(declared, own.Declared), c.DateOrder
		}
	}
	if !l.IsComplete() {
		return fmt.Errorf("%s: the mapping must give one column the role %q and another %q, or else one the role %q", t.Name(), layout.RoleFrom, layout.RoleTo, layout.RoleID)
	}
	if l.Format == "mapped table" {
		l.Space = layout.Plain(cmp.Or(m.Type, layout.StemOf(t)))
	}
	l.TypeName, l.Undirected = cmp.Or(m.Type, l.TypeName, layout.StemOf(t)), l.Undirected || m.Undirected
	l.UnknownEnds = l.UnknownEnds || m.has(layout.RoleFrom)
	if m.FromType != "" {
		l.From = layout.End{TypeName: m.FromType}
	}
	if m.ToType != "" {
		l.To = layout.End{TypeName: m.ToType}
	}
	return nil
}

// Entities stands for the entity tables that only the mapping makes known.
func (m *Mapping) Entities(tables []*table.Table) (layouts []*layout.Layout) {
	for _, t := range tables {
		for _, entry := range m.entriesFor(t, true, tables) {
			if entry.has(layout.RoleID) && !entry.has(layout.RoleFrom) {
				layouts = append(layouts, &layout.Layout{TypeName: cmp.Or(entry.Type, layout.StemOf(t))})
			}
		}
	}
	return layouts
}
