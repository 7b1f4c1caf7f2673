// Package recognise finds what the columns of plain tables are for, and proposes a mapping where it is not sure.
package recognise

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

// Dialects lays out a table whose header only one tool writes. It returns nil for any other.
type Dialects func(*table.Table) []*layout.Layout

// IsHeader is the table.Recogniser.
func (d Dialects) IsHeader(row []string) bool {
	t := &table.Table{Header: row}
	if slices.ContainsFunc(row, func(cell string) bool { return infer.Kind(cell) != schema.String }) {
		return false
	}
	p, found := findPair(t)
	return d(t) != nil || layout.ColumnNamed(row, "id", "nodeid") >= 0 || found && p.isBare() && !p.isFaint()
}

// recogniser lays out tables by their headers, names and first rows, and by the tables beside them.
type recogniser struct {
	dialects    Dialects
	names       []tableName
	entityTypes []string
	hasEntities bool
	hasEdgeList bool // some table plainly holds links
}

// joinHeaders puts a header that has a file to itself, as neo4j-admin allows, over the parts that go with it.
func (d Dialects) joinHeaders(tables []*table.Table) []*table.Table {
	key := func(t *table.Table) string { return path.Dir(t.File.Path) + "/" + layout.StemOf(t) }
	headers := map[string][]string{}
	for _, t := range tables {
		isNamedSo := strings.Contains(t.File.Path, "header")
		if len(t.Sample) == 0 && d.IsHeader(t.Header) || headers[key(t)] == nil && isNamedSo {
			headers[key(t)] = t.Header
		}
	}
	for i, t := range tables {
		header := headers[key(t)]
		if header != nil && t.Sheet == "" && !slices.Equal(header, t.Header) && d(t) == nil && !d.IsHeader(t.Header) {
			tables[i] = t.WithHeader(header)
		}
	}
	return tables
}

// byItself recognises the tables that need no others to be understood: all entity tables, and some link tables.
func (r *recogniser) byItself(t *table.Table) []*layout.Layout {
	named := typeFromName(t, r.names)
	if layouts := r.dialects(t); layouts != nil {
		for _, l := range layouts {
			if !l.IsComplete() {
				return nil
			}
			orient(l)
			if !l.IsLinks() {
				l.TypeName = cmp.Or(l.TypeName, named, layout.PlainEntity)
			}
		}
		return layouts
	}
	l := layout.Typed(t, entityTable)
	id := slices.IndexFunc(l.Columns, func(c layout.Column) bool { return layout.Plain(c.Name) == "id" })
	if id < 0 {
		id = slices.IndexFunc(t.Header, func(cell string) bool {
			return layout.Plain(cell) == "nodeid" || infer.NamesAnID(cell) && mentions(cell, named)
		})
	}
	if id < 0 && nameOf(t).entities && !layout.StartsWithData(t) {
		id = max(layout.ColumnNamed(t.Header, "key", "node", "name", "label"), 0)
	}
	p, paired := findPair(t)
	paired = paired && (p.namesIDs() || !r.hasEdgeList)
	if id < 0 || !nameOf(t).entities && (paired || nameOf(t).links || ldbcEnds(t) != nil) {
		return nil
	}
	l.Assign(id, layout.RoleID)
	l.TypeName, l.Space = cmp.Or(named, layout.PlainEntity), layout.Plain(named)
	if named == "" {
		l.Assign(typeColumn(t, "nodetype", "entitytype", "type", "labels", "kind"), layout.RoleType)
		l.Labels = ";"
	}
	return []*layout.Layout{l}
}

// isJoinTable reports whether a table that has ids of its own is better read as links between two others.
func (r *recogniser) isJoinTable(layouts []*layout.Layout) bool {
	if r.hasEdgeList || len(layouts) != 1 || layouts[0].Format != entityTable {
		return false
	}
	return len(r.mentioningColumns(layouts[0].Table)) == 2
}

// The formats of tables that no tool's dialect covers.
const (
	entityTable = "entity table"
	linkTable   = "link table"
)

// typeColumn finds a column with one of the names whose values could name types, or returns -1. Many values will do
// if they repeat, or if the heading says whose type it is, as rel_type does.
func typeColumn(t *table.Table, names ...string) int {
	for _, name := range names {
		i := layout.ColumnNamed(t.Header, name)
		if i < 0 {
			continue
		}
		cells := layout.SampleOf(t, i)
		few := layout.Distinct(cells) <= max(layout.MostTypesInSample, len(cells)/2)
		explicit := name != "type" && strings.HasSuffix(name, "type")
		if (few || explicit) && layout.Mostly(schema.String, cells) && !areDirections(cells) {
			return i
		}
	}
	return -1
}

func areDirections(cells []string) bool {
	return 2*len(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool {
		_, known := layout.ReadDirection(cell)
		return known
	})) < len(cells)
}

func (r *recogniser) learnEntities(layouts []*layout.Layout) {
	for _, l := range layouts {
		if !l.IsLinks() {
			r.hasEntities = true
			if l.TypeName != "" && l.Find(layout.RoleType) < 0 && !slices.Contains(r.entityTypes, l.TypeName) {
				r.entityTypes = append(r.entityTypes, l.TypeName)
			}
		}
	}
}
