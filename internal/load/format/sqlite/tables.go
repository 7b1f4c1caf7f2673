package sqlite

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/records"
	"striate/internal/load/table"
)

// keyOf joins the values of a key's columns. It is empty if any is null.
func keyOf(row []cell, columns []int) string {
	if len(columns) == 1 {
		return row[columns[0]].text
	}
	parts := make([]string, len(columns))
	for i, column := range columns {
		if row[column].text == "" {
			return ""
		}
		parts[i] = strings.NewReplacer(`\`, `\\`, "/", `\/`).Replace(row[column].text)
	}
	return strings.Join(parts, "/")
}

// idOf returns a row's primary key, or its number if the table has none.
func (d *definition) idOf(row []cell, number int) string {
	if len(d.primary) == 0 {
		return strconv.Itoa(number)
	}
	return keyOf(row, d.primary)
}

// scan visits a table's rows as they are stored, from 1.
func (db *database) scan(ctx context.Context, d *definition, visit func(number int, row []cell) error) error {
	columns := make([]string, len(d.columns))
	for i, name := range d.columns {
		columns[i] = "+" + quoteName(name) // or the driver would read dates in its own way
	}
	number := 0
	query := "select " + strings.Join(columns, ", ") + " from " + quoteName(d.name) + " not indexed"
	return db.each(ctx, query, func(row []cell) error {
		number++
		return visit(number, row)
	})
}

// findIDs is for a foreign key that refers to other columns than the primary key.
func (db *database) findIDs(ctx context.Context, key *foreignKey) error {
	if slices.Equal(key.targets, key.parent.primary) {
		return nil
	}
	key.ids = map[string]string{}
	return db.scan(ctx, key.parent, func(number int, row []cell) error {
		value := keyOf(row, key.targets)
		if _, taken := key.ids[value]; taken && value != "" {
			return fmt.Errorf("a foreign key refers to %s.%s, where %.80q is in two rows; make it unique",
				key.parent.name, key.parent.columns[key.targets[0]], value)
		}
		key.ids[value] = key.parent.idOf(row, number)
		return nil
	})
}

// end returns the id of the row that a foreign key refers to. One that dangles must not pass for an id.
func (key *foreignKey) end(row []cell) string {
	value := keyOf(row, key.columns)
	if key.ids == nil || value == "" {
		return value
	}
	return cmp.Or(key.ids[value], key.parent.columns[key.targets[0]]+" "+value)
}

// output is one table that is made from the rows.
type output struct {
	rows *records.Table
	keys []table.Column
}

func (db *database) newOutput(name string, headings []string, keys ...table.Column) *output {
	var own []records.Key
	for _, heading := range headings {
		own = append(own, records.Key{Heading: heading})
	}
	o := &output{rows: records.NewTable(db.file, name, own...), keys: keys}
	o.rows.Rows = true
	return o
}

// tableReader makes of one table either links, or entities and the links of each foreign key.
type tableReader struct {
	*definition
	hasID      bool
	properties []int
	main       *output
	references []*output // beside the foreign keys, for entities
	leftOut    map[string]int
}

func (db *database) newTableReader(d *definition) *tableReader {
	r := &tableReader{definition: d, leftOut: map[string]int{}}
	var headings []string
	var keys []table.Column
	var used []int
	addKey := func(columns []int, otherwise string, key table.Column) {
		if len(columns) == 1 {
			otherwise, used = d.columns[columns[0]], append(used, columns[0])
		}
		headings, keys = append(headings, otherwise), append(keys, key)
	}
	// With no foreign keys at all, the tables are recognised by their names and headers like any others.
	related := slices.ContainsFunc(db.tables, func(t *definition) bool { return t.referred })
	needsID := (d.referred || len(d.foreign) > 0) && !d.isLinks()
	r.hasID = needsID || related && len(d.primary) == 1
	if r.hasID {
		addKey(d.primary, "row key", table.Column{Key: true})
		if len(used) > 0 && !d.isLinks() && !strings.Contains(d.types[used[0]], "INT") && d.column("id") != used[0] {
			used = nil // a key such as a name or an address is a property too
		}
	}
	for _, key := range d.foreign {
		refers := table.Column{Refers: key.parent.name}
		if d.isLinks() {
			addKey(key.columns, d.nameOf(key), refers)
			continue
		}
		ends := []string{d.name, d.columns[key.columns[0]]}
		o := db.newOutput(d.name+"."+d.nameOf(key), ends, table.Column{Refers: d.name}, refers)
		r.references = append(r.references, o)
		if len(key.columns) == 1 {
			used = append(used, key.columns[0])
		}
	}
	r.main = db.newOutput(d.name, headings, keys...)
	for i, name := range d.columns {
		if !slices.Contains(used, i) {
			r.properties = append(r.properties, i)
			r.main.rows.Column(name)
		}
	}
	return r
}

func (db *database) readTable(ctx context.Context, d *definition) error {
	for _, key := range d.foreign {
		if err := db.findIDs(ctx, key); err != nil {
			return err
		}
	}
	r := db.newTableReader(d)
	if err := db.scan(ctx, d, r.addRow); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(r.leftOut)) {
		db.sink.Warn("%s[%s]: in the column %q, %s left out", db.file.Name, d.name, name,
			format.Count(r.leftOut[name], "binary value is", "binary values are"))
	}
	for _, o := range slices.Insert(r.references, 0, r.main) {
		t := o.rows.Table()
		copy(t.Columns, o.keys)
		if err := db.sink.AddTable(ctx, t); err != nil {
			return err
		}
	}
	return nil
}

func (r *tableReader) addRow(number int, row []cell) error {
	var keys []string
	if r.hasID {
		keys = append(keys, r.idOf(row, number))
	}
	for i, key := range r.foreign {
		if end := key.end(row); r.references == nil {
			keys = append(keys, end)
		} else if end != "" {
			if err := r.references[i].rows.Add(number, []string{keys[0], end}, nil); err != nil {
				return err
			}
		}
	}
	fields := make([]records.Field, len(r.properties))
	for i, column := range r.properties {
		c := row[column]
		fields[i] = records.Field{Name: r.columns[column], Text: c.text, Number: c.number}
		if strings.HasPrefix(r.types[column], "BOOL") && (c.text == "0" || c.text == "1") {
			fields[i] = records.Field{Name: r.columns[column], Text: strconv.FormatBool(c.text == "1")}
		}
		if c.leftOut {
			r.leftOut[r.columns[column]]++
		}
	}
	return r.main.rows.Add(number, keys, fields)
}

// layOut gives roles to the columns that are marked as keys.
func layOut(t *table.Table) []*layout.Layout {
	if !t.Column(0).Key && t.Column(0).Refers == "" {
		return nil
	}
	l := layout.New(t, "SQLite")
	for i, c := range t.Columns {
		end := layout.End{Space: "table " + c.Refers, TypeName: c.Refers}
		switch {
		case c.Key:
			l.Assign(i, layout.RoleID)
		case c.Refers != "" && l.Find(layout.RoleFrom) < 0:
			l.Assign(i, layout.RoleFrom)
			l.From = end
		case c.Refers != "":
			l.Assign(i, layout.RoleTo)
			l.To = end
		}
	}
	l.TypeName, l.Space, l.UnknownEnds = t.Sheet, "table "+t.Sheet, true
	if name, isReference := strings.CutPrefix(t.Sheet, l.From.TypeName+"."); isReference && l.IsLinks() {
		l.TypeName = name
	} else {
		l.EitherWay = true
	}
	return []*layout.Layout{l}
}
