// Package graph is the read-only column store and its snapshot.
package graph

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"sync"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// Entity numbers an entity. Numbers are dense. Each type has one run of them, as its rows were loaded; the runs follow
// the schema, and that of the Null entities is last.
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
	Notes  []string // what an import decided, for people; set them before the graph is shared

	// Disagreements are the properties that rows gave an entity several values of. Set them before the graph is shared.
	Disagreements []Disagreement

	entities []*entityStore // in schema order, then Null
	rels     []*store       // in schema order
	search   *nameSearch
	attached map[string]Attached // by property name

	entityTypes map[int]*entityStore
	relTypes    map[int]*store

	file         *mappedFile // nil unless the arrays lie in a file
	checksumOnce sync.Once
	checksum     uint64
}

// store holds the rows of one entity or relationship type.
type store struct {
	number     int
	span       Span
	ids        Texts // empty for Null entities, and for relationships loaded without
	properties []schema.Property
	columns    []*Column // beside properties
	origins    originColumn
}

type entityStore struct {
	store
	slots idTable
	name  []int // the places of the properties that make up a name

	idsOnce     sync.Once
	idsAsColumn *Column
	partsOnce   sync.Once
	parts       map[string]uint32 // the row of a merged entity, by the id of each of its parts
}

// newGraph lays out a graph of that schema with no rows.
func newGraph(name string, s *schema.Schema) *Graph {
	g := &Graph{Name: name, Schema: s, entityTypes: map[int]*entityStore{}, relTypes: map[int]*store{}}
	g.search = new(nameSearch)
	for _, t := range append(slices.Clone(s.EntityTypes), s.Entity(schema.NullEntity)) {
		rows := &entityStore{store: newStore(t.Number, t.Properties), name: datatype.NameProperties(t)}
		g.entities, g.entityTypes[t.Number] = append(g.entities, rows), rows
	}
	for _, t := range s.RelationshipTypes {
		rows := new(newStore(t.Number, t.Properties))
		g.rels, g.relTypes[t.Number] = append(g.rels, rows), rows
	}
	return g
}

func newStore(number int, properties []schema.Property) store {
	return store{number: number, properties: properties, columns: newColumns(properties)}
}

func (s *store) column(name string) *Column {
	if i := slices.IndexFunc(s.properties, func(p schema.Property) bool { return p.Name == name }); i >= 0 {
		return s.columns[i]
	}
	return nil
}

// Table holds the relationships of one type between one pair of entity types.
// A bidirectional relationship is stored once, the way round that it was loaded.
type Table struct {
	Type, FromType, ToType int
	Rels                   Span
	Sources                []Entity // by Rel - Rels.Lo; Out.Neighbours holds the targets likewise
	Out, In                Adjacency
	Parallel, Loops        bool // whether any two share both ends; whether any joins an entity to itself

	greatestOnce [2]sync.Once
	greatest     [2]uint32
	inbound      inbound
}

// GreatestDegree returns the most relationships that share a source, or a target if atTarget is set.
func (t *Table) GreatestDegree(atTarget bool) int {
	side, list := 0, &t.Out
	if atTarget {
		side, list = 1, &t.In
	}
	t.greatestOnce[side].Do(func() { t.greatest[side] = list.greatestDegree() })
	return int(t.greatest[side])
}

// EntityCount returns the number of entities, Null ones included.
func (g *Graph) EntityCount() int { return int(g.entities[len(g.entities)-1].span.Hi) }

// RelCount returns the number of relationships.
func (g *Graph) RelCount() int {
	if len(g.rels) == 0 {
		return 0
	}
	return int(g.rels[len(g.rels)-1].span.Hi)
}

// Entities returns the entities of a type.
func (g *Graph) Entities(eType int) Span { return g.entitiesOfType(eType).span }

// Rels returns the relationships of a type.
func (g *Graph) Rels(rType int) Span { return g.relsOfType(rType).span }

// EntityType returns the number of an entity's type.
func (g *Graph) EntityType(e Entity) int { return g.entitiesWith(e).number }

// RelType returns the number of a relationship's type.
func (g *Graph) RelType(r Rel) int { return g.TableOf(r).Type }

// TableOf returns the table that holds a relationship.
func (g *Graph) TableOf(r Rel) *Table {
	return g.Tables[sort.Search(len(g.Tables)-1, func(i int) bool { return r < g.Tables[i].Rels.Hi })]
}

// Ends returns a relationship's source and target.
func (g *Graph) Ends(r Rel) (from, to Entity) {
	t := g.TableOf(r)
	return t.Sources[r-t.Rels.Lo], t.Out.Neighbours[r-t.Rels.Lo]
}

// EntityColumn returns a property of an entity type by its schema.Property.Name, or nil.
func (g *Graph) EntityColumn(eType int, name string) *Column {
	if name == ast.IDProperty && eType != schema.NullEntity {
		return g.entitiesOfType(eType).idColumn()
	}
	if column := g.attached[name][eType]; column != nil {
		return column
	}
	return g.entitiesOfType(eType).column(name)
}

// RelColumn returns a property of a relationship type by its schema.Property.Name, or nil.
func (g *Graph) RelColumn(rType int, name string) *Column { return g.relsOfType(rType).column(name) }

// Find returns the entity of a type with that id, or the one that it was merged into. Null entities are never found.
func (g *Graph) Find(eType int, id string) (Entity, bool) {
	s := g.entitiesOfType(eType)
	if row, ok := s.slots.find(&s.ids, id); ok {
		return s.span.Lo + row, true
	}
	if row, ok := s.mergedInto(id); ok {
		return s.span.Lo + row, true
	}
	return NoEntity, false
}

// EntityID returns an entity's id, which is unique within its type. That of a Null entity is made up.
func (g *Graph) EntityID(e Entity) string {
	s := g.entitiesWith(e)
	if s.number == schema.NullEntity {
		return madeUpID("null", e-s.span.Lo)
	}
	return s.ids.At(e - s.span.Lo)
}

// RelID returns a relationship's id, or a stable made-up one if it was loaded without.
func (g *Graph) RelID(r Rel) string {
	if id := g.LoadedRelID(r); id != "" {
		return id
	}
	rType := g.RelType(r)
	return madeUpID(cmp.Or(g.Schema.Relationship(rType).Name, strconv.Itoa(rType)), r-g.Rels(rType).Lo)
}

// LoadedRelID returns the id that a relationship was loaded with, which may be empty.
func (g *Graph) LoadedRelID(r Rel) string {
	s := g.relsOfType(g.RelType(r))
	if s.ids.Len() == 0 {
		return ""
	}
	return s.ids.At(r - s.span.Lo)
}

func madeUpID(kind string, row uint32) string {
	return kind + "#" + strconv.FormatUint(uint64(row)+1, 10)
}

// A type that the schema lacks has no rows.
var (
	noEntities entityStore
	noRels     store
)

func (g *Graph) entitiesOfType(eType int) *entityStore {
	return cmp.Or(g.entityTypes[eType], &noEntities)
}

func (g *Graph) relsOfType(rType int) *store { return cmp.Or(g.relTypes[rType], &noRels) }

func (g *Graph) entitiesWith(e Entity) *entityStore { return g.entities[g.placeOf(e)] }

// placeOf returns the place in g.entities of an entity's type.
func (g *Graph) placeOf(e Entity) int {
	return sort.Search(len(g.entities)-1, func(i int) bool { return e < g.entities[i].span.Hi })
}
