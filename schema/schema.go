// Package schema describes a graph: its entity, relationship and data types, and the values they hold.
package schema

import "slices"

// NullEntity is the number of the predefined entity type that stands for an unknown party.
const NullEntity = 0

// Schema lists a graph's types. It is never changed once a graph holds it.
type Schema struct {
	Name              string
	Version           string
	DataTypes         []*Type // categorical and composite types
	EntityTypes       []*EntityType
	RelationshipTypes []*RelationshipType
}

// Property is a named value of an entity, a relationship or a composite.
type Property struct {
	Number  int    // pType
	Name    string // DBpName
	Display string
	Type    *Type
	Units   string

	// Attached says how the values were got, if they are not part of the data. Such a property has the Number 0.
	Attached string

	report []string // the V1 format's hints on what to report; kept, not used
}

// EntityType is a kind of entity.
type EntityType struct {
	Number        int    // eType
	Name          string // DBeName
	Display       string
	Properties    []Property
	DisplayFormat []string
}

// RelationshipType is a kind of relationship.
type RelationshipType struct {
	Number      int    // rType
	Name        string // DBrName
	Display     string
	Directional bool
	// Mutual says whether a link that has an arrow is meant both ways, as "knows" is. Where nil, its name decides.
	Mutual     *bool
	Pairs      []Pair
	Properties []Property
}

// Pair is two entity types that a relationship type may join.
type Pair struct{ From, To int }

var nullEntityType = &EntityType{Number: NullEntity, Name: "Null", Display: "Null"}

// Entity returns the entity type with that number, Null included, or nil.
func (s *Schema) Entity(number int) *EntityType {
	if number == NullEntity {
		return nullEntityType
	}
	if i := slices.IndexFunc(s.EntityTypes, func(t *EntityType) bool { return t.Number == number }); i >= 0 {
		return s.EntityTypes[i]
	}
	return nil
}

// Relationship returns the relationship type with that number, or nil.
func (s *Schema) Relationship(number int) *RelationshipType {
	if i := slices.IndexFunc(s.RelationshipTypes, func(t *RelationshipType) bool {
		return t.Number == number
	}); i >= 0 {
		return s.RelationshipTypes[i]
	}
	return nil
}
