package load

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"striate/internal/load/format/delimited"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

// isHeader is the table.Recogniser.
func isHeader(row []string) bool {
	t := &table.Table{Header: row}
	if slices.ContainsFunc(row, func(cell string) bool { return infer.Kind(cell) != schema.String }) {
		return false
	}
	p, found := findPair(t)
	return dialectOf(t) != nil || layout.ColumnNamed(row, "id", "nodeid") >= 0 || found && p.isBare() && !p.isFaint()
}

// recogniser lays out tables by their headers, names and first rows, and by the tables beside them.
type recogniser struct {
	names       []tableName
	entityTypes []string
	hasEntities bool
	hasEdgeList bool // some table plainly holds links
}

// layOutTables gives every table a layout, or says that the user must.
func (l *loader) layOutTables() error {
	tables := joinHeaders(l.tables)
	r := &recogniser{}
	for _, t := range tables {
		p, paired := findPair(t)
		r.names, r.hasEdgeList = append(r.names, nameOf(t)), r.hasEdgeList || paired && p.isBare() || ldbcEnds(t) != nil
	}
	found := make([][]*layout.Layout, len(tables))
	for i, t := range tables {
		found[i] = r.byItself(t)
	}
	r.learnEntities(slices.Concat(l.layouts, slices.Concat(found...), l.mappedEntities(tables)))
	for i := range found {
		if r.isJoinTable(found[i]) {
			found[i] = nil
		}
	}
	var unknown []*table.Table
	sure := l.options.MappingFile != ""
	for i, t := range tables {
		found[i] = r.amongOthers(t, found[i])
		sure = sure || slices.ContainsFunc(found[i], (*layout.Layout).IsLinks)
		layouts, mapped, err := l.mapping.apply(t, found[i], tables)
		switch {
		case err != nil:
			return err
		case mapped && len(layouts) == 0:
			l.ledger.warn("%s is left out, as the mapping says", t.Name())
		case len(layouts) == 0:
			unknown = append(unknown, t)
		}
		l.layouts = append(l.layouts, layouts...)
	}
	l.tables = nil
	return l.leaveOut(unknown, sure, r.hasEntities)
}

// leaveOut passes over tables that merely lie beside a graph, and asks about any other.
func (l *loader) leaveOut(unknown []*table.Table, besideAGraph, hasEntities bool) error {
	var ask *table.Table
	for _, t := range unknown {
		_, paired := findPair(t)
		switch {
		case !t.File.Named && !delimited.IsTableName(t.File.Path) && t.Sheet == "":
			l.note("%s is not a table", t.Name())
		case besideAGraph && !paired && len(l.layouts) > 0 && (!t.File.Named || t.Sheet != "") && !nameOf(t).links && !nameOf(t).entities:
			l.ledger.warn("%s is left out: it has neither ids nor links among %s", t.Name(), quoteAll(t.Header))
		case ask == nil || paired:
			ask = t
		}
	}
	if ask == nil {
		return nil
	}
	return &NeedsMappingError{File: ask.Name(), MappingFile: mappingBeside(ask.File.OnDisk), table: ask, hasEntities: hasEntities, typesByID: typesByID(l.layouts)}
}

// joinHeaders puts a header that has a file to itself, as neo4j-admin allows, over the parts that go with it.
func joinHeaders(tables []*table.Table) []*table.Table {
	key := func(t *table.Table) string { return path.Dir(t.File.Path) + "/" + layout.StemOf(t) }
	headers := map[string][]string{}
	for _, t := range tables {
		if len(t.Sample) == 0 && isHeader(t.Header) || headers[key(t)] == nil && strings.Contains(t.File.Path, "header") {
			headers[key(t)] = t.Header
		}
	}
	for i, t := range tables {
		if header := headers[key(t)]; header != nil && t.Sheet == "" && !slices.Equal(header, t.Header) && dialectOf(t) == nil && !isHeader(t.Header) {
			tables[i] = t.WithHeader(header)
		}
	}
	return tables
}

// byItself recognises the tables that need no others to be understood: all entity tables, and some link tables.
func (r *recogniser) byItself(t *table.Table) []*layout.Layout {
	named := typeFromName(t, r.names)
	if layouts := dialectOf(t); layouts != nil {
		for _, l := range layouts {
			if !l.IsComplete() {
				return nil
			}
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
	if id < 0 && nameOf(t).entities && !startsWithData(t) {
		id = max(layout.ColumnNamed(t.Header, "key", "node", "name", "label"), 0)
	}
	p, paired := findPair(t)
	if paired = paired && (p.namesIDs() || !r.hasEdgeList); id < 0 || !nameOf(t).entities && (paired || nameOf(t).links || ldbcEnds(t) != nil) {
		return nil
	}
	l.Assign(id, layout.RoleID)
	if l.TypeName, l.Space = cmp.Or(named, layout.PlainEntity), layout.Plain(named); named == "" {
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

const entityTable = "entity table"

// typeColumn finds a column with one of the names whose values could name types, or returns -1.
func typeColumn(t *table.Table, names ...string) int {
	for _, name := range names {
		if i := layout.ColumnNamed(t.Header, name); i >= 0 {
			if cells := layout.SampleOf(t, i); layout.Mostly(schema.String, cells) && layout.Distinct(cells) <= layout.MostTypesInSample && !areDirections(cells) {
				return i
			}
		}
	}
	return -1
}

func areDirections(cells []string) bool {
	return 2*len(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool {
		_, known := isUndirected(cell)
		return known
	})) < len(cells)
}

func isUndirected(cell string) (undirected, known bool) {
	undirected = strings.EqualFold(cell, "undirected") || strings.EqualFold(cell, "mutual")
	return undirected, undirected || strings.EqualFold(cell, "directed")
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
