package graph

import (
	"slices"

	"striate/schema"
)

// idColumn gives the ids as a text column. It is made when a pattern first reads id(), and never stored.
func (s *entityStore) idColumn() *Column {
	s.idsOnce.Do(func() {
		ids := NewColumnBuilder(schema.StringType, s.span.Len())
		for row := range uint32(s.span.Len()) {
			ids.AppendText(s.ids.At(row))
		}
		column := &Column{Type: schema.StringType}
		_ = column.encode([]*ColumnBuilder{ids}) // it fails only for more text than the ids themselves could hold
		column.finish(nil)
		s.idsAsColumn = column
	})
	return s.idsAsColumn
}

// EntityIDs returns the ids of a type's entities, by row. They stay valid once the graph is closed.
func (g *Graph) EntityIDs(eType int) *Texts {
	ids := g.entitiesOfType(eType).ids
	if ids.mapped {
		ids = Texts{ends: slices.Clone(ids.ends), bytes: slices.Clone(ids.bytes)}
	}
	return &ids
}
