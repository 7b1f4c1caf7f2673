package stage

import (
	"striate/internal/lang/valuetext"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/schema"
)

// Adopt turns a graph back into tables, and keeps its schema. The graph may be closed afterwards.
func (s *Stage) Adopt(g *graph.Graph, file *table.File) (layouts []*layout.Layout) {
	s.ledger.Note("%s: %d entities and %d links, with their own schema",
		file.Name, g.EntityCount()-g.Entities(schema.NullEntity).Len(), g.RelCount())
	entities, links := s.groupsOf(g.Schema)
	for _, t := range g.Schema.EntityTypes {
		layouts = append(layouts, respellEntities(g, file, t))
	}
	for _, t := range g.Tables {
		layouts = append(layouts, respellLinks(g, file, t))
	}
	for _, d := range g.Disagreements {
		of := entities[d.EntityType]
		disputed := &of.named(d.Property).dispute
		disputed.earlier, disputed.example = disputed.earlier+d.Entities, d.Example
		for _, value := range d.Links {
			group, rows := links[value.RelType], g.Rels(value.RelType).Len()
			group.feeds = append(group.feeds, feed{group.named(value.Property), of, d.Property, value.AtTarget, rows})
		}
	}
	return layouts
}

// stored is some entities or links of one type.
type stored struct {
	typeName   string
	properties []schema.Property
	span       graph.Span
	first      uint32 // the number of row 0 of the type's columns
	keys       []layout.Role
	keysOf     func(uint32) []string
	columnOf   func(name string) *graph.Column
	originOf   func(uint32) (graph.Origin, bool)
}

func respellEntities(g *graph.Graph, file *table.File, t *schema.EntityType) *layout.Layout {
	span := g.Entities(t.Number)
	lay := stored{
		typeName: t.Name, properties: t.Properties, span: span, first: span.Lo,
		keys:     []layout.Role{layout.RoleID},
		keysOf:   func(e uint32) []string { return []string{g.EntityID(e)} },
		columnOf: func(name string) *graph.Column { return g.EntityColumn(t.Number, name) },
		originOf: g.EntityOrigin,
	}.respell(file)
	lay.Space = layout.Plain(t.Name)
	return lay
}

func respellLinks(g *graph.Graph, file *table.File, links *graph.Table) *layout.Layout {
	t := g.Schema.Relationship(links.Type)
	id := func(e graph.Entity) string {
		if g.EntityType(e) == schema.NullEntity {
			return ""
		}
		return g.EntityID(e)
	}
	lay := stored{
		typeName: t.Name, properties: t.Properties, span: links.Rels, first: g.Rels(t.Number).Lo,
		keys: []layout.Role{layout.RoleID, layout.RoleFrom, layout.RoleTo},
		keysOf: func(r uint32) []string {
			from, to := g.Ends(r)
			return []string{g.LoadedRelID(r), id(from), id(to)}
		},
		columnOf: func(name string) *graph.Column { return g.RelColumn(t.Number, name) },
		originOf: g.RelOrigin,
	}.respell(file)
	lay.Undirected, lay.UnknownEnds = !t.Directional, true
	if links.FromType != schema.NullEntity {
		lay.From.TypeName = g.Schema.Entity(links.FromType).Name
	}
	if links.ToType != schema.NullEntity {
		lay.To.TypeName = g.Schema.Entity(links.ToType).Name
	}
	return lay
}

// respell writes the rows as a table.
func (s stored) respell(file *table.File) *layout.Layout {
	lay := &layout.Layout{TypeName: s.typeName, Exact: true}
	var header []string
	var values []*graph.Column
	for _, role := range s.keys {
		header, lay.Columns = append(header, string(role)), append(lay.Columns, layout.Column{Role: role})
	}
	for _, p := range s.properties {
		header, values = append(header, p.Name), append(values, s.columnOf(p.Name))
		lay.Columns = append(lay.Columns, layout.Column{Role: layout.RoleProperty, Name: p.Name, Declared: p.Type})
	}
	var rows table.Memory
	var origins keptOrigins
	for n := s.span.Lo; n < s.span.Hi; n++ {
		cells := s.keysOf(n)
		for _, column := range values {
			cells = append(cells, valuetext.Spell(column.Type, column.Value(n-s.first)))
		}
		rows.Add(int(n-s.first)+1, cells)
		origin, _ := s.originOf(n)
		origins.add(origin)
	}
	firstLine := int(s.span.Lo-s.first) + 1
	lay.Table = rows.Table(file, header)
	lay.Origin = func(line int) graph.Origin { return origins.at(line - firstLine) }
	lay.Table.Sheet = s.typeName
	return lay
}

// keptOrigins outlive the graph that they were read from.
type keptOrigins struct {
	sources []graph.Origin
	places  map[graph.Origin]uint32 // in sources
	rows    [][2]uint32             // a source and a line
}

func (k *keptOrigins) add(origin graph.Origin) {
	line := origin.Line
	origin.Line = 0
	if _, known := k.places[origin]; !known {
		if k.places == nil {
			k.places = map[graph.Origin]uint32{}
		}
		k.places[origin], k.sources = uint32(len(k.sources)), append(k.sources, origin)
	}
	k.rows = append(k.rows, [2]uint32{k.places[origin], uint32(line)})
}

func (k *keptOrigins) at(row int) graph.Origin {
	origin := k.sources[k.rows[row][0]]
	origin.Line = int(k.rows[row][1])
	return origin
}
