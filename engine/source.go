// Package engine says what a source of answers is, and opens one.
//
// A [Source] stands for a graph, wherever that is held. Everything above it knows entities only by type and id, and
// leaves filtering, ordering and paging to it. [Open] gives the source that is built in, which holds the graph in this
// process. Any other type that implements Source works with the builder, the app and the exports.
package engine

import (
	"context"

	"striate/pattern"
	"striate/schema"
)

// Source is a read-only graph. Its methods, and those of its answers, may be called from several goroutines at once.
// Any that takes a context may cost a round trip, which is why they take batches. Callers do not change what they get.
type Source interface {
	// Catalog returns what is known of the graph without reading it.
	Catalog() *Catalog
	// Checksum identifies the schema and the data, whatever the graph is called.
	Checksum(ctx context.Context) (string, error)

	// Names finds entities of some types, or of all if types is nil, by their whole id or by name, ignoring case and
	// accents. The best come first, in an order that never changes. An empty text gives the first of the data.
	Names(ctx context.Context, text string, types []int, limit int) ([]Found, error)
	// Describe returns an entity with its properties for each ref, and the zero Entity for one that the graph lacks.
	Describe(ctx context.Context, refs []Ref) ([]Entity, error)
	// Degrees returns, for each ref, the kinds of link that the entity has and how many of each.
	Degrees(ctx context.Context, refs []Ref) ([][]Degree, error)
	// Neighbours returns up to n of the links that one of an entity's degrees counts, from a place on, with their
	// properties. Their order never changes.
	Neighbours(ctx context.Context, of Ref, kind Degree, from int64, n int) ([]Link, error)
	// GreatestDegree returns the most links of a kind that leave one entity, and the most that arrive at one.
	GreatestDegree(ctx context.Context, kind LinkCount) (out, in int64, err error)

	// Values returns the values of a property that fit a text as names do: the best first, and then the commonest.
	// Of a set, a bag or a list it returns elements, each with the number of owners that hold it.
	Values(ctx context.Context, of Property, text string, limit int) ([]Frequency, error)
	// Bounds returns the least and the greatest value of a scalar property, or nulls if it has none.
	Bounds(ctx context.Context, of Property) (least, greatest schema.Value, err error)
	// Holds reports, for each value, whether a scalar property has it anywhere.
	Holds(ctx context.Context, of Property, values []schema.Value) ([]bool, error)

	// Match answers a pattern that was checked against the catalog's schema. It need not list any row yet.
	Match(ctx context.Context, p pattern.Checked, options Options) (Answer, error)

	// With returns a source of the same graph that shows the attachments, in place of any that this one has, as further
	// properties. It has the same Checksum, this one stays as it is, and closing either closes both. [Catalog.With]
	// makes its catalog.
	With(ctx context.Context, attachments []*Attachment) (Source, error)

	// Close frees the graph once the calls under way have returned. Later calls fail, and what was read stays valid.
	Close() error
}

// Catalog is a graph's name, schema and sizes.
type Catalog struct {
	Name     string
	Schema   *schema.Schema
	Notes    []string      // how the graph was made, for people
	Warnings []string      // what was left out or changed in opening it this time
	Entities map[int]int64 // how many there are of each type; schema.NullEntity counts the unknown parties
	Links    []LinkCount   // each kind of which there is any, in the order of the schema's relationship types

	Remote   bool       // the graph is not in this process: a call may take seconds, and is work for other machines
	Origins  bool       // entities and links can tell where they were read
	Attached []Attached // what Source.With was given, in that order
}

// LinkCount is how many relationships of one type lead from entities of one type to those of another.
// One that has no direction counts once, the way round that it is stored.
type LinkCount struct {
	Type, From, To int
	Count          int64
}

// Ref identifies an entity. The zero Ref stands for none.
type Ref struct {
	Type int    // its number in the schema
	ID   string // never empty, and unique within the type
}

// Entity is an entity and what was read of it.
type Entity struct {
	Ref
	Name       string         // what people call it, or else its id
	Properties []schema.Value // beside its type's; nil where they were not asked for
	Origin     string         // where it was read, such as "calls.csv, line 12"; empty if unknown or not asked for
}

// Link is a relationship and what was read of it.
type Link struct {
	Type       int
	ID         string         // made up, but always the same, if the data has none; the data may repeat one
	Key        uint64         // tells it from every other link of its type, and means nothing else
	From, To   Entity         // without their properties
	Backward   bool           // the path that it is in crosses it from To to From
	Properties []schema.Value // beside its type's; nil where they were not asked for
	Origin     string         // where it was read, such as "calls.csv, line 12"; empty if unknown or not asked for
}

// Found is an entity that a search found, without its properties.
type Found struct {
	Entity
	Exact bool // the text is its whole name or id
	Words bool // each word of the text starts a word of its name, or it is Exact
}

// Degree is how many links of one type and direction an entity has to entities of one type.
type Degree struct {
	Type  int
	In    bool // they arrive at the entity; never so for a type that has no direction
	Other int  // the type of the entities at their far ends
	Count int64
}

// Property names a property of an entity type or a relationship type, or a field of one.
type Property struct {
	Link bool     // Type is a relationship type
	Type int      // its number in the schema
	Path []string // the property's schema.Property.Name, and then that of each field on the way
}

// Frequency is a value and how many entities or links have it.
type Frequency struct {
	Value    schema.Value
	Count    int64
	Estimate bool // the count is scaled up from a sample
}
