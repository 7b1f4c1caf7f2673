package recognise

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/derive"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
	"striate/internal/text/safetext"
)

// Mappable is a table whose roles a user can choose. It outlives the load, and keeps only the first rows.
type Mappable struct {
	File        string
	MappingFile string         // where its mapping belongs; empty if there is no such place
	Current     *mapping.Table // how it is read; nil if it is not
	LeftOut     bool

	start     *table.Table
	pattern   string            // by which an entry names its file
	like      *mapping.Table    // how another party's file with these columns is read
	listed    []string          // the types that tables list
	typesByID map[string]string // of those cells that other tables have as ids
}

// Preview is the start of a table, and its mapping.
type Preview struct {
	Header []string
	Rows   [][]string
	Entry  mapping.Table // it lists every column, in order
}

// NoHeader reports whether the first row is taken for data.
func (m *Mappable) NoHeader() bool {
	if known := cmp.Or(m.Current, m.like); known != nil {
		return known.NoHeader
	}
	return layout.StartsWithData(m.start)
}

// Preview gives the current mapping or proposes one, taking the first row for a header or for data.
func (m *Mappable) Preview(noHeader bool) Preview {
	t := m.start
	if noHeader {
		t = layout.WithoutHeader(t)
	}
	var entry mapping.Table
	if known := cmp.Or(m.Current, m.like); known != nil && known.NoHeader == noHeader {
		entry = *known
		entry.Columns = slices.Clone(known.Columns)
	} else {
		entry = m.propose(t)
	}
	entry.File, entry.Sheet, entry.Folder = m.pattern, t.Sheet, mapping.FolderOf(t.File)
	entry.NoHeader, entry.Skip = noHeader, m.LeftOut
	return Preview{Header: t.Header, Rows: t.Sample, Entry: entry}
}

// apply applies an entry to the table's first rows, or says what is wrong with it.
func (m *Mappable) apply(entry mapping.Table) (*layout.Layout, error) {
	entry.Skip = false
	layouts, err := entry.Apply(m.start, nil)
	if err != nil {
		return nil, err
	}
	return layouts[0], nil
}

// Check says what is wrong with an entry for the table, without reading its rows.
func (m *Mappable) Check(entry mapping.Table) error {
	l, err := m.apply(entry)
	if err == nil {
		_, err = derive.Columns(l, &ledger.Ledger{})
	}
	return err
}

// Ways returns what tells the way of a row under an entry, even if an end is missing. It is nil if no column does.
func (m *Mappable) Ways(entry mapping.Table) func(row []string) derive.Way {
	entry.FixedFrom, entry.FixedTo = "?", "?"
	l, err := m.apply(entry)
	if err != nil {
		return nil
	}
	if orienter, _ := derive.NewOrienter(l); orienter != nil {
		return orienter.Way
	}
	return nil
}

// NeedsMappingError says that a table does not show which of its columns are entities.
type NeedsMappingError struct {
	*Mappable
	Reason string // may be empty
}

func (e *NeedsMappingError) Error() string {
	entry := e.Preview(e.NoHeader()).Entry
	lines := []string{e.File + " needs a mapping that says which columns are entities."}
	if e.Reason != "" {
		lines = append(lines, e.Reason)
	}
	if entry.HoldsLinks() && entry.Find(layout.RoleFrom) < 0 {
		lines = append(lines, `It looks like the records of one party: add that party's id as "fixedFrom".`)
	}
	proposal := mapping.Mapping{Tables: []mapping.Table{entry}}
	return safetext.VisibleLines(fmt.Sprintf(`%s
Its header was read as: %s
Choose in the app, which previews the table and saves the choice. Or correct this proposal, save it as
%s and run again, or save it anywhere and pass it with --mapping:
%s`, strings.Join(lines, "\n"), layout.QuoteAll(e.start.Header), cmp.Or(e.MappingFile, "a file"),
		strings.TrimSpace(string(proposal.Encode()))))
}
