// Package graph is the read-only column store and its snapshot.
package graph

import (
	"striate/internal/bitset"
	"striate/internal/schema"
)

// Entity numbers an entity. Numbers are dense: by type in schema order, then by load order, Null entities last.
type Entity = uint32

// Rel numbers a relationship. Numbers are dense: by type in schema order, then by Table, source and target.
type Rel = uint32

// NoEntity stands where there is no entity.
const NoEntity = ^Entity(0)

// Span is the numbers from Lo up to but not including Hi.
type Span struct{ Lo, Hi uint32 }

// Len returns how many numbers the span holds.
func (s Span) Len() int { return int(s.Hi - s.Lo) }

// Has reports whether n is in the span.
func (s Span) Has(n uint32) bool { return n-s.Lo < s.Hi-s.Lo }

// Graph is an immutable property graph, safe for any number of readers.
type Graph struct {
	Name   string
	Schema *schema.Schema
	Tables []*Table // those that hold a relationship, in the order of their Rels
}

// Table holds the relationships of one type between one pair of entity types.
// A bidirectional relationship is stored once, the way round that it was loaded.
type Table struct {
	Type, FromType, ToType int
	Rels                   Span
	Sources                []Entity // by Rel - Rels.Lo; Out.Neighbours holds the targets likewise
	Out, In                Adjacency
	Parallel, Loops        bool // whether any two share both ends; whether any joins an entity to itself
}

// Adjacency lists each entity's neighbours in ascending order, once for each relationship.
type Adjacency struct {
	Entities   Span     // the whole entity type
	Offsets    []uint32 // e's neighbours are Neighbours[Offsets[e-Entities.Lo]:Offsets[e-Entities.Lo+1]]
	Neighbours []Entity
	Rels       []Rel // beside Neighbours; nil for Out, where position i is Table.Rels.Lo + i
}

// Column holds one property of one type, by row: an entity's or relationship's number less its type's first.
type Column struct {
	Type   *schema.Type
	Fields []*Column // of a composite, which is null where all its fields are
}

// Value returns the value in a row. It does not allocate for a scalar.
func (c *Column) Value(row uint32) schema.Value { panic("unbuilt") }

// Range is the values between two ends of a column's own kind. A null end is unbounded.
type Range struct {
	Low, High schema.Value
	Open      schema.Openness
}

// Select adds to out, as base+row, each row of a scalar column whose value is in the range. Null and NaN never are.
func (c *Column) Select(r Range, out bitset.Set, base uint32) { panic("unbuilt") }

// EntityCount returns the number of entities, Null ones included.
func (g *Graph) EntityCount() int { panic("unbuilt") }

// RelCount returns the number of relationships.
func (g *Graph) RelCount() int { panic("unbuilt") }

// Entities returns the entities of a type.
func (g *Graph) Entities(eType int) Span { panic("unbuilt") }

// Rels returns the relationships of a type.
func (g *Graph) Rels(rType int) Span { panic("unbuilt") }

// EntityType returns the number of an entity's type.
func (g *Graph) EntityType(e Entity) int { panic("unbuilt") }

// RelType returns the number of a relationship's type.
func (g *Graph) RelType(r Rel) int { panic("unbuilt") }

// Ends returns a relationship's source and target.
func (g *Graph) Ends(r Rel) (from, to Entity) { panic("unbuilt") }

// EntityColumn returns a property of an entity type by its schema.Property.Name, or nil.
func (g *Graph) EntityColumn(eType int, name string) *Column { panic("unbuilt") }

// RelColumn returns a property of a relationship type by its schema.Property.Name, or nil.
func (g *Graph) RelColumn(rType int, name string) *Column { panic("unbuilt") }

// Find returns the entity of a type with that id.
func (g *Graph) Find(eType int, id string) (Entity, bool) { panic("unbuilt") }

// EntityID returns an entity's id, which is unique within its type.
func (g *Graph) EntityID(e Entity) string { panic("unbuilt") }

// RelID returns a relationship's id, or a stable made-up one if it was loaded without.
func (g *Graph) RelID(r Rel) string { panic("unbuilt") }

// EntityName returns what people call an entity.
func (g *Graph) EntityName(e Entity) string { panic("unbuilt") }
