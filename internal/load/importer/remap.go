package importer

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"striate/internal/load/table"
)

// columnKeys are the names by which a mapping knows the columns: a repeated or blank heading gives way to its place.
func columnKeys(header []string) []string {
	keys, taken := make([]string, len(header)), map[string]bool{}
	for i, cell := range header {
		if keys[i] = heading(header, i); taken[cell] {
			keys[i] = heading(nil, i)
		}
		taken[cell] = true
	}
	return keys
}

func findColumn(header []string, name string) int {
	if i := slices.Index(columnKeys(header), name); i >= 0 {
		return i
	}
	for i, cell := range header {
		if plain(cell) == plain(name) || plain(splitHeading(cell).name) == plain(name) || heading(nil, i) == name {
			return i
		}
	}
	return -1
}

// names reports whether the entry names a table's file and sheet.
func (m TableMapping) names(t *table.Table) bool {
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
func (m TableMapping) fits(t *table.Table) bool {
	return len(m.Columns) > 0 && !m.Skip && (!m.NoHeader || len(m.Columns) == len(t.Header) && startsWithData(t)) &&
		!slices.ContainsFunc(m.Columns, func(c ColumnMapping) bool { return findColumn(t.Header, c.Column) < 0 })
}

func (m TableMapping) has(role Role) bool {
	return slices.ContainsFunc(m.Columns, func(c ColumnMapping) bool { return c.Role == role })
}

// entriesFor returns the entries that name a table, or else those whose columns it has.
func (m *Mapping) entriesFor(t *table.Table, recognised bool, all []*table.Table) (entries []TableMapping) {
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

// mappedEntities stands for the entity tables that only the mapping makes known.
func (l *load) mappedEntities(tables []*table.Table) (layouts []*layout) {
	for _, t := range tables {
		for _, entry := range l.mapping.entriesFor(t, true, tables) {
			if entry.has(RoleID) && !entry.has(RoleFrom) {
				layouts = append(layouts, &layout{typeName: cmp.Or(entry.Type, stemOf(t))})
			}
		}
	}
	return layouts
}

// apply corrects what was recognised in a table. Each entry for it gives one reading of its rows.
func (m *Mapping) apply(t *table.Table, recognised []*layout, all []*table.Table) (layouts []*layout, mapped bool, err error) {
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
			bases = []*layout{newLayout(withoutHeader(t), "mapped table")}
		} else if len(bases) == 0 || entry.has(RoleFrom) && (!bases[0].isLinks() || len(bases) > 1 || bases[0].table != t) {
			bases = []*layout{typedLayout(t, "mapped table")}
		}
		for _, base := range bases {
			l := *base
			l.columns = slices.Clone(base.columns)
			if err := entry.correct(&l); err != nil {
				return nil, true, err
			}
			layouts = append(layouts, &l)
		}
	}
	return layouts, true, nil
}

func (m TableMapping) correct(l *layout) error {
	t := l.table
	for _, c := range m.Columns {
		i := findColumn(t.Header, c.Column)
		if i < 0 {
			return fmt.Errorf("%s: the mapping has a column %q, but the header was read as: %s", t.Name(), c.Column, quoteAll(t.Header))
		}
		if c.Role != "" {
			l.assign(i, c.Role)
		}
		declared, err := typeNamed(c.Type)
		if err != nil {
			return err
		}
		if own := &l.columns[i]; own.role.IsProperty() {
			own.name, own.declared, own.order = cmp.Or(c.Name, own.name), cmp.Or(declared, own.declared), c.DateOrder
		}
	}
	if !l.isComplete() {
		return fmt.Errorf("%s: the mapping must give one column the role %q and another %q, or else one the role %q", t.Name(), RoleFrom, RoleTo, RoleID)
	}
	if l.format == "mapped table" {
		l.space = plain(cmp.Or(m.Type, stemOf(t)))
	}
	l.typeName, l.undirected = cmp.Or(m.Type, l.typeName, stemOf(t)), l.undirected || m.Undirected
	l.unknownEnds = l.unknownEnds || m.has(RoleFrom)
	if m.FromType != "" {
		l.from = end{typeName: m.FromType}
	}
	if m.ToType != "" {
		l.to = end{typeName: m.ToType}
	}
	return nil
}
