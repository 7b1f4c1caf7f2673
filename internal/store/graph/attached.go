package graph

import "striate/schema"

// Attached is a property that is not part of the data: a column for each entity type that has it.
type Attached map[int]*Column

// NewAttached gives some entities the values beside them, and the others of those types one value, which may be null.
// An entity that is not of those types is passed over.
func (g *Graph) NewAttached(
	t *schema.Type, types []int, entities []Entity, valueAt func(int) schema.Value, otherwise schema.Value,
) (Attached, error) {
	places := make([]uint32, g.EntityCount()) // in entities, plus one
	for i, e := range entities {
		if e != NoEntity {
			places[e] = uint32(i + 1)
		}
	}
	attached := Attached{}
	for _, eType := range types {
		span := g.Entities(eType)
		rows := NewColumnBuilder(t, span.Len())
		for _, place := range places[span.Lo:span.Hi] {
			if place == 0 {
				rows.Append(otherwise)
			} else {
				rows.Append(valueAt(int(place - 1)))
			}
		}
		column := &Column{Type: t, Fields: newColumns(t.Fields)}
		if err := column.encode([]*ColumnBuilder{rows}); err != nil {
			return nil, err
		}
		column.finish(nil)
		attached[eType] = column
	}
	return attached, nil
}

// With returns the graph under a schema that lists further properties, whose columns are given by name. They replace
// any that g has. The two share all their data, so closing either closes both. The new one is not for saving.
func (g *Graph) With(s *schema.Schema, attached map[string]Attached) *Graph {
	return &Graph{
		Name: g.Name, Schema: s, Tables: g.Tables, Notes: g.Notes, Disagreements: g.Disagreements,
		entities: g.entities, rels: g.rels, search: g.search, entityTypes: g.entityTypes, relTypes: g.relTypes,
		file: g.file, attached: attached,
	}
}
