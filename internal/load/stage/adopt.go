package stage

import (
	"cmp"

	"striate/internal/lang/valuetext"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/schema"
)

// Adopt turns a graph back into tables, and keeps its schema.
func (s *Stage) Adopt(g *graph.Graph, file *table.File) (layouts []*layout.Layout) {
	s.adopted = cmp.Or(s.adopted, g.Schema)
	s.ledger.Note("%s: %d entities and %d links, with their own schema", file.Name, g.EntityCount()-g.Entities(schema.NullEntity).Len(), g.RelCount())
	groups := map[int]*group{}
	for _, t := range g.Schema.EntityTypes {
		group := s.group(t.Name, false, false)
		group.entityType, groups[t.Number] = cmp.Or(group.entityType, t), group
		span := g.Entities(t.Number)
		lay := respell(file, t.Name, []layout.Role{layout.RoleID}, t.Properties, span, span.Lo,
			func(e uint32) []string { return []string{g.EntityID(e)} },
			func(name string) *graph.Column { return g.EntityColumn(t.Number, name) })
		lay.Space = layout.Plain(t.Name)
		layouts = append(layouts, lay)
	}
	for _, t := range g.Schema.RelationshipTypes {
		directed, chosen := s.mapping.Directed[t.Name]
		group := s.group(t.Name, true, chosen && !directed || !chosen && !t.Directional)
		group.linkType = cmp.Or(group.linkType, t)
		for _, pair := range t.Pairs {
			group.joins = append(group.joins, join{groups[pair.From], groups[pair.To]})
		}
		for _, p := range t.Properties {
			group.properties[group.property(p.Name)].ifEmpty = p.Type
		}
	}
	for _, links := range g.Tables {
		layouts = append(layouts, respellLinks(g, file, links))
	}
	return layouts
}

func respellLinks(g *graph.Graph, file *table.File, links *graph.Table) *layout.Layout {
	t := g.Schema.Relationship(links.Type)
	id := func(e graph.Entity) string {
		if g.EntityType(e) == schema.NullEntity {
			return ""
		}
		return g.EntityID(e)
	}
	lay := respell(file, t.Name, []layout.Role{layout.RoleID, layout.RoleFrom, layout.RoleTo}, t.Properties, links.Rels, g.Rels(t.Number).Lo,
		func(r uint32) []string {
			from, to := g.Ends(r)
			return []string{g.LoadedRelID(r), id(from), id(to)}
		},
		func(name string) *graph.Column { return g.RelColumn(t.Number, name) })
	lay.Undirected, lay.UnknownEnds = !t.Directional, true
	if links.FromType != schema.NullEntity {
		lay.From.TypeName = g.Schema.Entity(links.FromType).Name
	}
	if links.ToType != schema.NullEntity {
		lay.To.TypeName = g.Schema.Entity(links.ToType).Name
	}
	return lay
}

// respell writes the entities or links in a span as a table. Row 0 of their columns is the number first.
func respell(file *table.File, typeName string, keys []layout.Role, properties []schema.Property, span graph.Span, first uint32,
	keysOf func(uint32) []string, columnOf func(string) *graph.Column,
) *layout.Layout {
	var header []string
	var columns []layout.Column
	var values []*graph.Column
	for _, role := range keys {
		header, columns = append(header, string(role)), append(columns, layout.Column{Role: role})
	}
	for _, p := range properties {
		header, values = append(header, p.Name), append(values, columnOf(p.Name))
		columns = append(columns, layout.Column{Role: layout.RoleProperty, Name: p.Name, Declared: p.Type})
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
	return &layout.Layout{Table: t, Columns: columns, TypeName: typeName, Exact: true}
}
