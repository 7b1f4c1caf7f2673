package mapping

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/load/layout"
	"striate/internal/load/table"
)

const mappedTable = "mapped table"

func findColumn(header []string, name string) int {
	if i := slices.Index(layout.ColumnKeys(header), name); i >= 0 {
		return i
	}
	plain := layout.Plain(name)
	for i, cell := range header {
		if layout.Plain(cell) == plain || layout.Plain(layout.SplitHeading(cell).Name) == plain ||
			layout.Heading(nil, i) == name {
			return i
		}
	}
	return -1
}

// FolderOf is the Folder of an entry that is made for a file.
func FolderOf(f *table.File) string { return filepath.Dir(f.OnDisk) }

// names reports whether the entry names a table's file and sheet.
func (t Table) names(data *table.Table) bool {
	if t.Sheet != "" && !strings.EqualFold(t.Sheet, data.Sheet) || t.File+t.Sheet == "" {
		return false
	}
	if t.isForOneFile() && t.Folder != "" && t.Folder != FolderOf(data.File) {
		return false
	}
	pattern := strings.TrimSuffix(t.File, ".gz")
	parts := strings.Split(strings.TrimSuffix(filepath.ToSlash(data.File.Name), ".gz"), "/")
	tail := path.Join(parts[max(len(parts)-1-strings.Count(pattern, "/"), 0):]...)
	matches := func(name string) bool {
		matched, _ := path.Match(pattern, name) // a name that is no pattern may still be equal
		return matched || name == pattern
	}
	return t.File == "" || matches(data.File.Path) || matches(tail)
}

// fits reports whether a table has all the entry's columns, as next month's file would.
func (t Table) fits(data *table.Table) bool {
	lacks := func(c Column) bool { return findColumn(data.Header, c.Column) < 0 }
	return len(t.Columns) > 0 && !t.Skip && !slices.ContainsFunc(t.Columns, lacks) &&
		(!t.NoHeader || len(t.Columns) == len(data.Header) && layout.StartsWithData(data))
}

// EntriesFor returns the entries that name a table, or else those whose columns it has.
func (m *Mapping) EntriesFor(data *table.Table, recognised bool, all []*table.Table) (entries []Table) {
	for _, entry := range m.Tables {
		if entry.names(data) {
			entries = append(entries, entry)
		}
	}
	if entries != nil {
		folder := entries[0].Folder
		if slices.ContainsFunc(entries, func(t Table) bool { return t.Folder == FolderOf(data.File) }) {
			folder = FolderOf(data.File)
		}
		elsewhere := func(t Table) bool { return folder != "" && t.Folder != "" && t.Folder != folder }
		return slices.DeleteFunc(entries, elsewhere)
	}
	for _, entry := range m.Tables {
		sameFile := len(entries) == 0 || entries[0].replaces(entry)
		isFree := func() bool { return !recognised || !slices.ContainsFunc(all, entry.names) }
		if sameFile && !entry.isForOneFile() && entry.fits(data) && isFree() {
			entries = append(entries, entry)
		}
	}
	return entries
}

// Like returns an entry that would fit a table, but for saying whose records another file holds.
func (m *Mapping) Like(data *table.Table) (Table, bool) {
	if i := slices.IndexFunc(m.Tables, func(t Table) bool { return t.isForOneFile() && t.fits(data) }); i >= 0 {
		return m.Tables[i], true
	}
	return Table{}, false
}

// Entities stands for the entity tables that only the mapping makes known.
func (m *Mapping) Entities(tables []*table.Table) (layouts []*layout.Layout) {
	for _, data := range tables {
		for _, entry := range m.EntriesFor(data, true, tables) {
			if entry.Find(layout.RoleID) >= 0 && !entry.HoldsLinks() {
				layouts = append(layouts, &layout.Layout{TypeName: cmp.Or(entry.Type, layout.StemOf(data))})
			}
		}
	}
	return layouts
}

// Apply corrects what was recognised in a table, if anything was. It gives one reading of the rows.
func (t Table) Apply(data *table.Table, recognised []*layout.Layout) (layouts []*layout.Layout, err error) {
	bases := recognised
	switch {
	case t.Skip:
		return nil, nil
	case t.NoHeader:
		bases = []*layout.Layout{layout.New(layout.WithoutHeader(data), mappedTable)}
	case len(bases) == 0, t.HoldsLinks() && (!bases[0].IsLinks() || len(bases) > 1 || bases[0].Table != data):
		bases = []*layout.Layout{layout.Typed(data, mappedTable)}
	}
	for _, base := range bases {
		l := *base
		l.Columns = slices.Clone(base.Columns)
		if err := t.correct(&l); err != nil {
			return nil, fmt.Errorf("%s: %w", data.Name(), err)
		}
		layouts = append(layouts, &l)
	}
	return layouts, nil
}

func (t Table) correct(l *layout.Layout) error {
	for _, c := range t.Columns {
		if err := c.correct(l); err != nil {
			return err
		}
	}
	if t.FromType != "" {
		l.From = layout.End{TypeName: t.FromType}
	}
	if t.ToType != "" {
		l.To = layout.End{TypeName: t.ToType}
	}
	l.From.Fixed, l.To.Fixed, l.IDPrefix = t.FixedFrom, t.FixedTo, t.IDPrefix
	if !l.IsComplete() {
		return fmt.Errorf("the mapping must give one column the role %q and another %q, or else one the role %q",
			layout.RoleFrom, layout.RoleTo, layout.RoleID)
	}
	if l.Format == mappedTable {
		l.Space = layout.Plain(cmp.Or(t.Type, layout.StemOf(l.Table)))
	}
	l.TypeName = cmp.Or(t.Type, l.TypeName, layout.StemOf(l.Table))
	l.Undirected = l.Undirected || t.Undirected
	l.UnknownEnds = l.UnknownEnds || t.Find(layout.RoleFrom) >= 0 || l.IsOneParty()
	return nil
}

func (c Column) correct(l *layout.Layout) error {
	header := l.Table.Header
	for _, name := range []string{c.Column, cmp.Or(c.Date, c.Column)} {
		if findColumn(header, name) < 0 {
			return fmt.Errorf("the mapping has a column %q, but the header was read as: %s",
				name, layout.QuoteAll(header))
		}
	}
	declared, err := TypeNamed(c.Type)
	if err != nil {
		return err
	}
	i := findColumn(header, c.Column)
	own := &l.Columns[i]
	if c.Role != "" {
		l.Assign(i, c.Role)
		own.Split, own.Outgoing, own.Incoming = c.Split, c.Outgoing, c.Incoming
	}
	if own.Role.IsProperty() || own.Role.Orients() {
		own.Name, own.Declared, own.Order = cmp.Or(c.Name, own.Name), cmp.Or(declared, own.Declared), c.DateOrder
	}
	if c.Date != "" {
		own.Date = findColumn(header, c.Date)
	}
	return nil
}

// Describe returns the entry, less its file, that gives a layout. It lists every column in order, with the types
// that the entry which made the layout gave them.
func Describe(l *layout.Layout, made Table) Table {
	t := Table{
		NoHeader: made.NoHeader, Type: l.TypeName, FromType: l.From.TypeName, ToType: l.To.TypeName,
		FixedFrom: l.From.Fixed, FixedTo: l.To.Fixed, IDPrefix: l.IDPrefix, Undirected: l.Undirected,
	}
	keys := layout.ColumnKeys(l.Table.Header)
	for i, own := range l.Columns {
		c := Column{
			Column: keys[i], Role: own.Role, DateOrder: own.Order,
			Split: own.Split, Outgoing: own.Outgoing, Incoming: own.Incoming,
		}
		if own.Name != keys[i] {
			c.Name = own.Name
		}
		if own.Role == layout.RoleTime {
			c.Date = keys[own.Date]
		}
		t.Columns = append(t.Columns, c)
	}
	for _, c := range made.Columns {
		t.Columns[findColumn(l.Table.Header, c.Column)].Type = c.Type
	}
	return t
}
