package records

import (
	"fmt"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// Graph gathers the entities and links of a data model that names their types, in a table for each type and file.
type Graph struct {
	// Declare is called for each new column, to say what the model knows of it.
	Declare func(typeName string, c *layout.Column, hasNumbers bool)
	// Undirected reports whether the links of a type have no direction. It may be nil.
	Undirected func(typeName string) bool

	byKey  map[tableKey]*Table
	tables []tableKey
}

type tableKey struct {
	file     *table.File
	typeName string
	links    bool
}

// Place is where a record starts.
type Place struct {
	File *table.File
	Line int
}

// Link is one link. An empty end is an unknown party.
type Link struct {
	Type, ID string
	From, To string
	Headings [2]string // what the model calls the ends
	Fields   []Field
}

// AddEntity adds one.
func (g *Graph) AddEntity(at Place, typeName, id string, fields []Field) error {
	return g.add(tableKey{at.File, typeName, false}, at.Line, []Key{{"id", layout.RoleID}}, []string{id}, fields)
}

// AddLink adds one.
func (g *Graph) AddLink(at Place, l Link) error {
	keys := []Key{{"id", layout.RoleID}, {l.Headings[0], layout.RoleFrom}, {l.Headings[1], layout.RoleTo}}
	return g.add(tableKey{at.File, l.Type, true}, at.Line, keys, []string{l.ID, l.From, l.To}, l.Fields)
}

const maxTables = 5000

func (g *Graph) add(key tableKey, line int, keys []Key, cells []string, fields []Field) error {
	if g.byKey == nil {
		g.byKey = map[tableKey]*Table{}
	}
	if g.byKey[key] == nil {
		if len(g.tables) >= maxTables && g.tables[len(g.tables)-maxTables].file == key.file {
			problem := fmt.Sprintf("it names more than the limit of %d types", maxTables)
			return &table.LimitError{File: key.file.Name, Line: line, Problem: problem}
		}
		g.byKey[key], g.tables = NewTable(key.file, "", keys...), append(g.tables, key)
	}
	return g.byKey[key].Add(line, cells, fields)
}

// AddTo hands over the tables. A property that is a list in one file is a list in all.
func (g *Graph) AddTo(sink format.Sink, formatName string) {
	type property struct{ typeName, name string }
	lists := map[property]bool{}
	for key, t := range g.byKey {
		for _, c := range t.columns {
			lists[property{key.typeName, c.Name}] = lists[property{key.typeName, c.Name}] || c.list
		}
	}
	for _, key := range g.tables {
		t := g.byKey[key]
		t.SortColumns()
		for i := t.keys; i < len(t.columns); i++ {
			c := &t.columns[i]
			c.list = lists[property{key.typeName, c.Name}]
			g.Declare(key.typeName, &c.Column, c.number)
		}
		l := t.Layout(formatName+" "+key.typeName, key.typeName)
		l.Undirected, l.UnknownEnds = key.links && g.Undirected != nil && g.Undirected(key.typeName), true
		sink.AddLayout(l)
	}
}
