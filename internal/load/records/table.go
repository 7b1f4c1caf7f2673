// Package records makes tables of records that name their own fields, such as JSON objects and GraphML nodes.
package records

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/valuetext"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

// Field is a named cell.
type Field struct {
	Name   string
	Text   string
	List   bool // the text is a JSON array of single values
	Number bool // it was stored as a number, or holds some that were
}

// ListOf makes a field of several texts. An empty one holds a place as null.
func ListOf(name string, texts []string) Field {
	items := make([]Field, len(texts))
	for i, text := range texts {
		items[i].Text = text
	}
	return Joined(name, items)
}

// Joined makes one list of values and lists.
func Joined(name string, items []Field) Field {
	list := Field{Name: name, List: true}
	var text []byte
	for _, item := range items {
		text = append(text, ',')
		switch {
		case item.Text == "":
			text = append(text, "null"...)
		case item.List:
			text = append(text, item.Text[1:len(item.Text)-1]...)
		case item.Number && json.Valid([]byte(item.Text)):
			text = append(text, item.Text...)
		default:
			text = valuetext.AppendJSONString(text, item.Text)
		}
		list.Number = list.Number || item.Number
	}
	if len(text) > 0 {
		list.Text = "[" + string(text[1:]) + "]"
	}
	return list
}

// Key is a column that every row starts with.
type Key struct {
	Heading string
	Role    layout.Role
}

// Table gains a column for each name that a record uses.
type Table struct {
	Rows bool // its lines are rows of a database

	file        *table.File
	sheet, name string
	columns     []column
	keys        int
	places      map[string]int
	rows        table.Memory
	count       int
	cells       []string
	fields      []Field // of the current row, by place
}

type column struct {
	layout.Column
	heading       string
	number        bool
	list, singles bool // what its cells have been
}

// NewTable starts a table of a file. The sheet names it if the file has several.
func NewTable(file *table.File, sheet string, keys ...Key) *Table {
	t := &Table{file: file, keys: len(keys), places: map[string]int{}}
	t.sheet, t.name = sheet, (&table.Table{File: file, Sheet: sheet}).Name()
	for _, key := range keys {
		t.columns = append(t.columns, column{heading: key.Heading, Column: layout.Column{Role: key.Role}})
	}
	return t
}

// Len returns the number of rows.
func (t *Table) Len() int { return t.count }

// Has reports whether there is a column for a field.
func (t *Table) Has(name string) bool {
	_, known := t.places[name]
	return known
}

// Column finds or adds the column for a field, so that the caller can declare its type.
func (t *Table) Column(name string) *layout.Column { return &t.columns[t.place(name)].Column }

func (t *Table) place(name string) int {
	place, known := t.places[name]
	if !known {
		place, name = len(t.columns), strings.Clone(name)
		own := layout.Column{Role: layout.RoleProperty, Name: cmp.Or(name, layout.Heading(nil, place))}
		own.Allow = infer.Anything
		t.places[name], t.columns = place, append(t.columns, column{heading: name, Column: own})
	}
	return place
}

// Add appends a row. Fields of one name become a list.
func (t *Table) Add(line int, keys []string, fields []Field) error {
	width := len(t.columns)
	var repeated map[int][]Field
	t.fields = append(t.fields[:0], make([]Field, width)...)
	for _, f := range fields {
		place := t.place(f.Name)
		if place == len(t.fields) {
			t.fields = append(t.fields, Field{})
		}
		switch {
		case f.Text == "":
		case t.fields[place].Text == "":
			t.fields[place] = f
		case repeated == nil:
			repeated = map[int][]Field{place: {f}}
		default:
			repeated[place] = append(repeated[place], f)
		}
	}
	for place, more := range repeated {
		t.fields[place] = Joined("", slices.Insert(more, 0, t.fields[place]))
	}
	t.cells = append(t.cells[:0], keys...)
	for place := t.keys; place < len(t.fields); place++ {
		f, c := t.fields[place], &t.columns[place]
		t.cells = append(t.cells, f.Text)
		if f.Text != "" {
			c.number, c.list, c.singles = c.number || f.Number, c.list || f.List, c.singles || !f.List
		}
	}
	t.rows.Add(line, t.cells)
	t.count++
	// A new column is also an empty cell in each earlier row.
	earlier := (t.count - 1) * (len(t.columns) - width)
	return cmp.Or(t.file.CountRow(t.name, line, t.cells), t.file.CountCells(earlier, 0))
}

// Rewrite changes the cells of every row, keys first.
func (t *Table) Rewrite(change func(cells []string)) {
	var rows table.Memory
	for line, cells := range t.rows.All {
		cells = append(cells, make([]string, len(t.columns)-len(cells))...)
		change(cells)
		rows.Add(line, cells)
	}
	t.rows = rows
}

// Fill puts a single value in the empty cells of a column that has others, and counts them.
func (t *Table) Fill(name, text string) (filled int) {
	place, known := t.places[name]
	if !known || !t.columns[place].list && !t.columns[place].singles {
		return 0
	}
	t.Rewrite(func(cells []string) {
		if cells[place] == "" {
			cells[place], t.columns[place].singles = text, true
			filled++
		}
	})
	return filled
}

// SortColumns puts those after the keys in the order of their names.
func (t *Table) SortColumns() {
	slices.SortFunc(t.columns[t.keys:], func(a, b column) int { return strings.Compare(a.heading, b.heading) })
	var before []string
	t.Rewrite(func(cells []string) {
		before = append(before[:0], cells...)
		for i := t.keys; i < len(cells); i++ {
			cells[i] = before[t.places[t.columns[i].heading]]
		}
	})
	for i := t.keys; i < len(t.columns); i++ {
		t.places[t.columns[i].heading] = i
	}
}

// settleLists makes a list of each single value in a column that also has lists, so that no separator in it counts.
func (t *Table) settleLists() {
	var mixed []int
	for i := range t.columns {
		c := &t.columns[i]
		if c.list && (c.Declared == nil || !c.Declared.Kind.IsCollection()) {
			c.Declared = &schema.Type{Kind: schema.List, Elem: c.Declared}
		}
		if c.list && c.singles {
			mixed, c.singles = append(mixed, i), false
		}
	}
	if mixed == nil {
		return
	}
	t.Rewrite(func(cells []string) {
		for _, i := range mixed {
			if cell := cells[i]; cell != "" && (cell[0] != '[' || !json.Valid([]byte(cell))) {
				cells[i] = Joined("", []Field{{Text: cell, Number: t.columns[i].number && isNumber(cell)}}).Text
			}
		}
	})
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// Table returns the rows so far, with no roles.
func (t *Table) Table() *table.Table {
	t.settleLists()
	header, columns := make([]string, len(t.columns)), make([]table.Column, len(t.columns))
	for i, c := range t.columns {
		header[i], columns[i] = c.heading, table.Column{Type: c.Declared, Stored: c.number}
	}
	made := t.rows.Table(t.file, header)
	made.Sheet, made.Rows, made.Columns = t.sheet, t.Rows, columns
	return made
}

// Layout returns the rows so far with the roles of the keys. The format is named in the notes of the load.
func (t *Table) Layout(format, typeName string) *layout.Layout {
	l := &layout.Layout{Table: t.Table(), Format: format, TypeName: typeName}
	for _, c := range t.columns {
		l.Columns = append(l.Columns, c.Column)
	}
	return l
}
