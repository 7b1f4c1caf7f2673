package ftm

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

// ftmTable is the entities or links of one type from one file.
type ftmTable struct {
	layout *layout.Layout
	shape  *ftmShape
	rows   table.Memory
}

// ftmShape is the properties that a schema uses in the data.
type ftmShape struct {
	several    map[string]bool // by property: whether any entity has more than one value
	references map[string]bool // by property: whether all its values are ids
	names      []string        // of those that become columns
}

type ftmTableKey struct {
	file  *table.File
	name  string
	links bool
}

// ftmConverter turns records into tables.
type ftmConverter struct {
	*ftmRecords
	shapes map[string]*ftmShape
	byKey  map[ftmTableKey]*ftmTable
	tables []*ftmTable
}

func addTables(records *ftmRecords, sink format.Sink) {
	c := &ftmConverter{ftmRecords: records, shapes: map[string]*ftmShape{}, byKey: map[ftmTableKey]*ftmTable{}}
	c.findShapes()
	for _, record := range c.list {
		if edge, isEdge := ftmEdges[record.schema]; isEdge {
			c.addEdge(record, edge)
		} else {
			c.addEntity(record)
		}
	}
	for _, t := range c.tables {
		t.layout.Table = t.rows.Table(t.layout.Table.File, t.layout.Table.Header)
		sink.AddLayout(t.layout)
	}
	if len(c.list) > 0 {
		sink.Note("FollowTheMoney: %s, with %s merged in; each entity and each link counts as a row", format.Count(len(c.list), "id", "ids"), format.Count(c.fragments, "further fragment", "further fragments"))
	}
}

// valuesOf leaves out the links that a nested export repeats inside their ends.
func (c *ftmConverter) valuesOf(record *ftmRecord) map[string][]string {
	return record.properties(func(v ftmValue) bool {
		if !v.nested {
			return true
		}
		inner := c.byID[v.text]
		_, isEdge := ftmEdges[inner.schema]
		return !isEdge && !slices.ContainsFunc(inner.values, func(back ftmValue) bool { return !back.nested && back.text == record.id })
	})
}

func (c *ftmConverter) findShapes() {
	for _, record := range c.list {
		shape := c.shapes[record.schema]
		if shape == nil {
			shape = &ftmShape{several: map[string]bool{}, references: map[string]bool{}}
			c.shapes[record.schema] = shape
		}
		for name, values := range c.valuesOf(record) {
			refers, seen := shape.references[name]
			allIDs := !slices.ContainsFunc(values, func(id string) bool { return c.byID[id] == nil || id == record.id })
			shape.references[name] = slices.Contains(ftmReferences, name) || allIDs && (refers || !seen) && ftmReadings(name) == 0
			shape.several[name] = shape.several[name] || len(values) > 1 || name == "datasets"
		}
	}
	for name, shape := range c.shapes {
		edge, isEdge := ftmEdges[name]
		shape.names = slices.DeleteFunc(slices.Sorted(maps.Keys(shape.several)), func(name string) bool {
			return !isEdge && shape.references[name] || isEdge && (name == edge.from || name == edge.to)
		})
	}
}

// table finds or starts a table whose first columns have those headings: an id, or an id and two ends.
func (c *ftmConverter) table(file *table.File, name string, shape *ftmShape, keys ...string) *ftmTable {
	key := ftmTableKey{file, name, len(keys) > 1}
	if t := c.byKey[key]; t != nil {
		return t
	}
	l := layout.New(&table.Table{File: file, Header: slices.Concat(keys, shape.names)}, "FollowTheMoney "+name)
	for i, role := range []layout.Role{layout.RoleID, layout.RoleFrom, layout.RoleTo}[:len(keys)] {
		l.Assign(i, role)
	}
	for i, property := range shape.names {
		own := &l.Columns[len(keys)+i]
		if own.Allow = ftmReadings(property); shape.several[property] {
			own.Declared = &schema.Type{Kind: schema.List}
		}
	}
	l.TypeName, l.Undirected, l.UnknownEnds = name, ftmEdges[name].undirected, true
	t := &ftmTable{layout: l, shape: shape}
	c.byKey[key], c.tables = t, append(c.tables, t)
	return t
}

func (t *ftmTable) add(line int, values map[string][]string, keys ...string) {
	for _, name := range t.shape.names {
		cell := ""
		if given := values[name]; len(given) > 0 && t.shape.several[name] {
			list, _ := json.Marshal(given) // strings cannot fail to be written
			cell = string(list)
		} else if len(given) > 0 {
			cell = given[0]
		}
		keys = append(keys, cell)
	}
	t.rows.Add(line, keys)
}

func (c *ftmConverter) addEntity(record *ftmRecord) {
	shape, values := c.shapes[record.schema], c.valuesOf(record)
	c.table(record.file, record.schema, shape, "id").add(record.line, values, record.id)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !shape.references[name] {
			continue
		}
		for _, id := range values[name] {
			c.table(record.file, name, &ftmShape{}, "link", "id", name).add(record.line, nil, "", record.id, id)
		}
	}
}

// addEdge gives a link for each pair of ends. An end that is missing is an unknown party.
func (c *ftmConverter) addEdge(record *ftmRecord, edge ftmEdge) {
	values := c.valuesOf(record)
	ends := func(name string) []string {
		if len(values[name]) == 0 {
			return []string{""}
		}
		return values[name]
	}
	t, n := c.table(record.file, record.schema, c.shapes[record.schema], "id", edge.from, edge.to), 0
	for _, from := range ends(edge.from) {
		for _, to := range ends(edge.to) {
			id := record.id
			if n++; n > 1 {
				id = fmt.Sprintf("%s#%d", id, n)
			}
			t.add(record.line, values, id, from, to)
		}
	}
}
