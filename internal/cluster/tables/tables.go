// Package tables describes, in pieces of SQL, where a graph lies on a cluster.
package tables

import (
	"striate/internal/store/graph"
	"striate/schema"
)

// Graph is a graph's tables. It is never changed once a source holds it.
type Graph struct {
	Schema   *schema.Schema
	KeyType  *schema.Type     // of every key: schema.IntType or schema.StringType
	Entities map[int]Entities // for every type, and for schema.NullEntity
	Links    []Links          // each kind of which there is any, in the order of the schema's relationship types

	Name, Checksum string
	Notes          []string
	Disagreements  []graph.Disagreement
	Origins        bool // any row can tell where it was read
}

// Rows is a relation, and expressions over its columns. They are not qualified, so select them from it alone.
type Rows struct {
	From       string   // a table, or a query in brackets
	Key        string   // never null, and unique within the type; rows are listed in its order
	ID         string   // a varchar
	Origin     string   // a varchar, which may be null
	Properties []string // beside the type's, each of its sqltext.Type
	Shapes     []string // the properties that hold a location which is not a point, by name
	Count      int64
}

// Entities is the entities of one type.
type Entities struct {
	Rows
	Name string // what people call it, or else its id
}

// Links is the relationships of one type from one type of entity to another.
type Links struct {
	Rows
	Type, FromType, ToType int
	Source, Target         string // the keys of entities that exist
	MostOut, MostIn        int64  // the most that share a source, and a target; 0 if that is not known
}
