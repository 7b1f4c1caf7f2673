package engineapi

// Listing numbers the listings for package engine, which documents them, and for its SQL. The numbers are public.
type Listing int

// The listings.
const (
	Matches Listing = iota
	Assignments
	Entities
	Links
	Relationships
	Totals
)

// Field numbers the fields in the same way.
type Field int

// The fields.
const (
	FieldName Field = iota
	FieldID
	FieldType
	FieldOrigin
	FieldProperty
	FieldMatches
	FieldLength
	FieldValue
	FieldElements
)
