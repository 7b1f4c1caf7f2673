package stored

import (
	"encoding/json"
	"slices"
	"strings"

	"striate/internal/lang/geo"
	"striate/internal/store/graph"
	"striate/schema"
)

// ManifestOf describes a graph that is to be written as a generation.
func ManifestOf(g *graph.Graph, generation int64) (*Manifest, error) {
	types, err := json.Marshal(g.Schema)
	m := &Manifest{
		Version: Version, Generation: generation, Name: g.Name, Checksum: g.Checksum(), Notes: g.Notes,
		Disagreements: g.Disagreements, Schema: types, Shapes: map[int][]string{},
		Entities: map[int]int64{schema.NullEntity: int64(g.Entities(schema.NullEntity).Len())},
	}
	known := func(_ graph.Origin, ok bool) bool { return ok }
	for _, t := range g.Schema.EntityTypes {
		span := g.Entities(t.Number)
		m.Entities[t.Number] = int64(span.Len())
		if found := shapes(t.Properties, t.Number, g.EntityColumn); found != nil {
			m.Shapes[t.Number] = found
		}
		m.Origins = m.Origins || span.Len() > 0 && known(g.EntityOrigin(span.Lo))
	}
	for _, t := range g.Tables {
		m.Links = append(m.Links, Kind{
			t.Type, t.FromType, t.ToType, int64(t.Rels.Len()), int64(g.Rels(t.Type).Lo),
			int64(t.GreatestDegree(false)), int64(t.GreatestDegree(true)),
			shapes(g.Schema.Relationship(t.Type).Properties, t.Type, g.RelColumn),
		})
		m.Origins = m.Origins || known(g.RelOrigin(t.Rels.Lo))
	}
	return m, err
}

func shapes(properties []schema.Property, owner int, column func(int, string) *graph.Column) (names []string) {
	for _, p := range properties {
		if !hasLocations(p.Type) {
			continue
		}
		c := column(owner, p.Name)
		for row := range uint32(c.Len()) {
			if geo.HoldsShapes(c.Value(row)) {
				names = append(names, p.Name)
				break
			}
		}
	}
	return names
}

func hasLocations(t *schema.Type) bool {
	return t.Kind == schema.Location || t.Elem != nil && hasLocations(t.Elem) ||
		slices.ContainsFunc(t.Fields, func(p schema.Property) bool { return hasLocations(p.Type) })
}

// Reader returns a function that gives the table's row at a place, beside its columns. It reuses the slice.
func (t Table) Reader(g *graph.Graph) func(place int64) []schema.Value {
	if t.Kind != nil {
		return t.linkReader(g)
	}
	var properties []*graph.Column
	for _, p := range g.Schema.Entity(t.Entity).Properties {
		properties = append(properties, g.EntityColumn(t.Entity, p.Name))
	}
	var row []schema.Value
	var o origins
	first := g.Entities(t.Entity).Lo
	return func(place int64) []schema.Value {
		e := first + uint32(place)
		file, line := o.split(g.EntityOrigin(e))
		row = append(row[:0],
			schema.NewInt(int64(e)), schema.NewString(g.EntityID(e)), file, line, schema.NewString(g.EntityName(e)))
		for _, column := range properties {
			row = append(row, column.Value(e-first))
		}
		return row
	}
}

func (t Table) linkReader(g *graph.Graph) func(int64) []schema.Value {
	var properties []*graph.Column
	for _, p := range g.Schema.Relationship(t.Kind.Type).Properties {
		properties = append(properties, g.RelColumn(t.Kind.Type, p.Name))
	}
	var first graph.Rel
	for _, own := range g.Tables {
		if own.Type == t.Kind.Type && own.FromType == t.Kind.From && own.ToType == t.Kind.To {
			first = own.Rels.Lo
		}
	}
	var row []schema.Value
	var o origins
	return func(place int64) []schema.Value {
		r := first + uint32(place)
		var id schema.Value
		if loaded := g.LoadedRelID(r); loaded != "" {
			id = schema.NewString(loaded)
		}
		from, to := g.Ends(r)
		file, line := o.split(g.RelOrigin(r))
		row = append(row[:0],
			schema.NewInt(int64(r)), id, file, line, schema.NewInt(int64(from)), schema.NewInt(int64(to)))
		for _, column := range properties {
			row = append(row, column.Value(r-uint32(t.Kind.First)))
		}
		return row
	}
}

// origins keeps the text of the last file, which most rows share.
type origins struct {
	file graph.Origin
	text schema.Value
}

func (o *origins) split(origin graph.Origin, known bool) (text, line schema.Value) {
	if !known {
		return text, line
	}
	line = schema.NewInt(int64(origin.Line))
	origin.Line = 1
	if origin != o.file {
		o.file, o.text = origin, schema.NewString(strings.TrimSuffix(origin.String(), " 1"))
	}
	return o.text, line
}
