package importer

import (
	"cmp"

	"striate/internal/lang/valuetext"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/schema"
)

// addGraphFile merges a snapshot or a graph folder with the other sources.
func (l *load) addGraphFile(source string) error {
	g, err := openGraph(source)
	if err != nil {
		return err
	}
	l.adopt(g, table.FileOf(source, nil))
	return g.Close()
}

// adopt turns a graph back into tables, and keeps its schema.
func (l *load) adopt(g *graph.Graph, file *table.File) {
	l.stage.adopted = cmp.Or(l.stage.adopted, g.Schema)
	l.note("%s: %d entities and %d links, with their own schema", file.Name, g.EntityCount()-g.Entities(schema.NullEntity).Len(), g.RelCount())
	groups := map[int]*group{}
	for _, t := range g.Schema.EntityTypes {
		group := l.stage.group(t.Name, false, false)
		group.entityType, groups[t.Number] = cmp.Or(group.entityType, t), group
		span := g.Entities(t.Number)
		layout := respell(file, t.Name, []Role{RoleID}, t.Properties, span, span.Lo,
			func(e uint32) []string { return []string{g.EntityID(e)} },
			func(name string) *graph.Column { return g.EntityColumn(t.Number, name) })
		layout.space = plain(t.Name)
		l.layouts = append(l.layouts, layout)
	}
	for _, t := range g.Schema.RelationshipTypes {
		directed, chosen := l.mapping.Directed[t.Name]
		group := l.stage.group(t.Name, true, chosen && !directed || !chosen && !t.Directional)
		group.linkType = cmp.Or(group.linkType, t)
		for _, pair := range t.Pairs {
			group.joins = append(group.joins, join{groups[pair.From], groups[pair.To]})
		}
		for _, p := range t.Properties {
			group.properties[group.property(p.Name)].ifEmpty = p.Type
		}
	}
	for _, links := range g.Tables {
		l.layouts = append(l.layouts, respellLinks(g, file, links))
	}
}

func respellLinks(g *graph.Graph, file *table.File, links *graph.Table) *layout {
	t := g.Schema.Relationship(links.Type)
	id := func(e graph.Entity) string {
		if g.EntityType(e) == schema.NullEntity {
			return ""
		}
		return g.EntityID(e)
	}
	layout := respell(file, t.Name, []Role{RoleID, RoleFrom, RoleTo}, t.Properties, links.Rels, g.Rels(t.Number).Lo,
		func(r uint32) []string {
			from, to := g.Ends(r)
			return []string{g.LoadedRelID(r), id(from), id(to)}
		},
		func(name string) *graph.Column { return g.RelColumn(t.Number, name) })
	layout.undirected, layout.unknownEnds = !t.Directional, true
	if links.FromType != schema.NullEntity {
		layout.from.typeName = g.Schema.Entity(links.FromType).Name
	}
	if links.ToType != schema.NullEntity {
		layout.to.typeName = g.Schema.Entity(links.ToType).Name
	}
	return layout
}

// respell writes the entities or links in a span as a table. Row 0 of their columns is the number first.
func respell(file *table.File, typeName string, keys []Role, properties []schema.Property, span graph.Span, first uint32,
	keysOf func(uint32) []string, columnOf func(string) *graph.Column,
) *layout {
	var header []string
	var columns []column
	var values []*graph.Column
	for _, role := range keys {
		header, columns = append(header, string(role)), append(columns, column{role: role})
	}
	for _, p := range properties {
		header, values = append(header, p.Name), append(values, columnOf(p.Name))
		columns = append(columns, column{role: RoleProperty, name: p.Name, declared: p.Type})
	}
	var rows table.Memory
	for n := span.Lo; n < span.Hi; n++ {
		cells := keysOf(n)
		for _, column := range values {
			cells = append(cells, valuetext.Spell(column.Type, column.Value(n-first)))
		}
		rows.Add(int(n-first)+1, cells)
	}
	t := rows.Table(file, header)
	t.Sheet = typeName
	return &layout{table: t, columns: columns, typeName: typeName, exact: true}
}
