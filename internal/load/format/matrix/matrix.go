// Package matrix reads an adjacency matrix: a table with a row and a column for each entity.
package matrix

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/internal/text/unitext"
	"striate/schema"
)

// Format knows a matrix by its names, which are the same across the top and down the side.
var Format = format.Format{ClaimsTable: claims, ReadTable: read}

// withCorner puts in the empty first heading that R leaves out.
func withCorner(t *table.Table) *table.Table {
	if len(t.Sample) > 0 && len(t.Sample[0]) == len(t.Header)+1 && t.Sample[0][0] == t.Header[0] {
		return t.WithHeadings(slices.Concat([]string{""}, t.Header))
	}
	return t
}

// namesOf returns the names across the top, and the column of the first. A sheet may have empty columns before it.
func namesOf(t *table.Table) (names []string, first int) {
	for len(t.Sample) > 0 && first < len(t.Header)-1 && t.Header[first] == "" && len(layout.SampleOf(t, first)) == 0 {
		first++
	}
	names = t.Header[min(first+1, len(t.Header)):]
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	return names, first + 1
}

// isUnnamed reports whether a table is a square of numbers with zeros down its diagonal, as NumPy writes a matrix.
// With three columns it could as well be weighted links.
func isUnnamed(t *table.Table) bool {
	rows := slices.Concat([][]string{t.Header}, t.Sample)
	if len(t.Header) < 4 || len(rows) != min(len(t.Header), table.SampleRows) {
		return false
	}
	isText := func(cell string) bool { return infer.Kind(cell) != schema.Float }
	for i, row := range rows {
		if len(row) != len(t.Header) || !isNoLink(row[i]) || slices.ContainsFunc(row, isText) {
			return false
		}
	}
	return true
}

func claims(t *table.Table) bool { return isUnnamed(t) || isNamed(withCorner(t)) }

func isNamed(t *table.Table) bool {
	names, first := namesOf(t)
	if len(names) < 2 || len(t.Sample) < 2 || len(t.Sample) > len(names) || layout.Distinct(names) < len(names) {
		return false
	}
	places := placesOf(names)
	var order []int32
	for _, name := range layout.SampleOf(t, first-1) {
		place, known := places.find(name)
		if !known || slices.Contains(order, place) {
			return false
		}
		order = append(order, place)
	}
	if len(order) < len(t.Sample) {
		return false
	}
	corner := t.Header[first-1]
	_, isName := places.find(corner)
	isStart := slices.IsSorted(order) && int(order[len(order)-1]) == len(order)-1
	isWhole := len(order) >= min(len(names), table.SampleRows-1)
	// With no header, 0,1,2 over 1,0,5 and 2,3,4 is more likely a list of weighted links.
	return corner == "" || infer.Kind(corner) == schema.String && !isName && (isStart || isWhole)
}

// places finds the column of a name. Case counts only if it tells two names apart.
type places struct {
	byName map[string]int32
	key    func(string) string
}

func placesOf(names []string) places {
	p := placesBy(names, func(name string) string { return unitext.Lower(unitext.Normal(name)) })
	if len(p.byName) < len(names) {
		return placesBy(names, func(name string) string { return name })
	}
	return p
}

func placesBy(names []string, key func(string) string) places {
	p := places{map[string]int32{}, key}
	for i, name := range names {
		p.byName[key(name)] = int32(i)
	}
	return p
}

func (p places) find(name string) (place int32, known bool) {
	place, known = p.byName[p.key(name)]
	return place, known
}

// cell is one that is not empty or zero.
type cell struct {
	row, column int32
}

type entry struct {
	cell
	line int
	text string
}

func read(ctx context.Context, t *table.Table, sink format.Sink) error {
	m := &matrix{lines: map[int32]int{}}
	if isUnnamed(t) {
		for i := range t.Header {
			m.names = append(m.names, strconv.Itoa(i))
		}
		m.table = t.WithHeader(m.names)
		sink.Warn("%s is read as a matrix with no names, so its entities are numbered from 0", t.Name())
	} else {
		m.table = withCorner(t)
		m.names, m.first = namesOf(m.table)
	}
	m.places = placesOf(m.names)
	err := m.table.Scan(ctx, func(b *table.Batch) error {
		b.InOrder(func() { m.addRows(b, sink) })
		return nil
	})
	if err != nil {
		return err
	}
	m.warnOfGaps(sink)
	return m.addTo(sink)
}

type matrix struct {
	table   *table.Table
	names   []string
	first   int // the column of the first name; 0 if the rows have none
	places  places
	lines   map[int32]int // of the rows so far
	entries []entry       // in the order of the file
	unknown int           // cells off the diagonal with a null marker
}

func (m *matrix) addRows(b *table.Batch, sink format.Sink) {
	for _, flaw := range b.Flaws {
		sink.Reject(m.table.File, flaw.Line, strings.Join(flaw.Cells, ","), flaw.Problem)
	}
	for _, remark := range b.Remarks {
		sink.Warn("%s, line %d: %s", m.table.Name(), remark.Line, remark.Text)
	}
	for i := range b.Len() {
		row, known := int32(len(m.lines)), len(m.lines) < len(m.names)
		if m.first > 0 {
			row, known = m.places.find(b.Cell(i, m.first-1))
		}
		if !known || m.lines[row] > 0 {
			const problem = "each row of a matrix must start with another of the names across its top"
			sink.Reject(m.table.File, b.Line(i), strings.Join(b.Row(i), ","), problem)
			continue
		}
		m.lines[row] = b.Line(i)
		for column := range m.names {
			if text := b.Cell(i, m.first+column); !isNoLink(text) {
				m.entries = append(m.entries, entry{cell{row, int32(column)}, b.Line(i), strings.Clone(text)})
			} else if int32(column) != row && infer.NullMarker(text) {
				m.unknown++
			}
		}
	}
}

func (m *matrix) warnOfGaps(sink format.Sink) {
	if m.unknown > 0 {
		sink.Warn("%s: %s a marker such as NA, which is read as no link",
			m.table.Name(), format.Count(m.unknown, "cell has", "cells have"))
	}
	for i, name := range m.names {
		if m.lines[int32(i)] == 0 {
			sink.Warn("%s is read as a matrix, in which %.80q is an entity that has a column but no row",
				m.table.Name(), name)
			return
		}
	}
}

func isNoLink(text string) bool {
	if strings.Trim(text, "0.,") == "" || strings.EqualFold(text, "false") || infer.NullMarker(text) {
		return true
	}
	n, err := strconv.ParseFloat(text, 64)
	return err == nil && n == 0
}

func (m *matrix) isSymmetric() bool {
	order := func(a, b entry) int { return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column)) }
	sorted := slices.SortedFunc(slices.Values(m.entries), order)
	return !slices.ContainsFunc(sorted, func(e entry) bool {
		i, found := slices.BinarySearchFunc(sorted, entry{cell: cell{e.column, e.row}}, order)
		return !found || sorted[i].text != e.text
	})
}

// addTo gives an entity for each name, so that those with no link are there too, and a link for each entry.
func (m *matrix) addTo(sink format.Sink) error {
	typeName := layout.StemOf(m.table)
	directed, chosen := sink.Directed(typeName)
	undirected := !directed && m.isSymmetric()
	if undirected && !chosen {
		sink.Warn("%s is a symmetric matrix, so each pair has one link with no direction; "+
			"a mapping can make %s directed", m.table.Name(), typeName)
	}
	var links table.Memory
	for _, e := range m.entries {
		if !undirected || e.row <= e.column {
			cells := []string{m.names[e.row], m.names[e.column], e.text}
			if err := m.table.File.CountRow(m.table.Name(), e.line, cells); err != nil {
				return err
			}
			links.Add(e.line, cells)
		}
	}
	t := links.Table(m.table.File, []string{"source", "target", "weight"})
	t.Sheet, t.Rows, t.Delimiter = m.table.Sheet, m.table.Rows, m.table.Delimiter
	stored := slices.ContainsFunc(m.table.Columns, func(c table.Column) bool { return c.Stored })
	t.Columns = []table.Column{2: {Stored: stored}}
	l := layout.New(t, "adjacency matrix")
	l.Assign(0, layout.RoleFrom)
	l.Assign(1, layout.RoleTo)
	l.TypeName, l.Undirected = typeName, undirected
	sink.AddLayout(l)
	sink.Imply(m.table, m.names)
	return nil
}
