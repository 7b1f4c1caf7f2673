package schema

import "slices"

// Kind is the family of a data type.
type Kind uint8

// The kinds. Null is the kind of the null value, and of the elements of an empty literal such as {}.
const (
	Null Kind = iota
	Int
	Float
	String
	Date
	DateTime
	Duration
	Categorical
	Composite
	Set
	Bag
	List
	Interval
	Location
)

// Type is a data type. Types are shared and never changed.
type Type struct {
	Kind       Kind
	Name       string     // of a categorical or composite type
	Elem       *Type      // of a collection or an interval
	Fields     []Property // of a composite
	Categories []Category // of a categorical type
	Ordinal    bool       // categories are ordered by Val
}

// Category is one value of a categorical type.
type Category struct {
	Val     int
	Display string
}

// The built-in types.
var (
	NullType     = &Type{Kind: Null}
	IntType      = &Type{Kind: Int}
	FloatType    = &Type{Kind: Float}
	StringType   = &Type{Kind: String}
	DateType     = &Type{Kind: Date}
	DateTimeType = &Type{Kind: DateTime}
	DurationType = &Type{Kind: Duration}
	LocationType = &Type{Kind: Location}

	DateFrameType     = frameType("dateframe", DateType)
	DateTimeFrameType = frameType("datetimeframe", DateTimeType)
)

var kindNames = [...]string{
	"null", "int", "float", "string", "date", "datetime", "duration",
	"categorical", "composite", "set", "bag", "list", "interval", "location",
}

func (k Kind) String() string { return kindNames[k] }

// IsCollection reports whether the kind is a set, a bag or a list.
func (k Kind) IsCollection() bool { return k == Set || k == Bag || k == List }

// IsNumber reports whether the kind is an int or a float.
func (k Kind) IsNumber() bool { return k == Int || k == Float }

func frameType(name string, end *Type) *Type {
	return &Type{Kind: Composite, Name: name, Fields: []Property{
		{Number: 1, Name: "since", Display: "since", Type: end},
		{Number: 2, Name: "till", Display: "till", Type: end},
	}}
}

// Of returns the set, bag, list or interval type over an element type.
func Of(kind Kind, elem *Type) *Type { return &Type{Kind: kind, Elem: elem} }

// String is the type's spelling in schema JSON.
func (t *Type) String() string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Elem != nil:
		return t.Kind.String() + "(" + t.Elem.String() + ")"
	}
	return t.Kind.String()
}

// Same reports whether two types hold the same values.
func (t *Type) Same(other *Type) bool {
	if t == other {
		return true
	}
	if t == nil || other == nil || t.Kind != other.Kind || t.Name != other.Name {
		return false
	}
	sameField := func(a, b Property) bool { return a.Name == b.Name && a.Type.Same(b.Type) }
	return t.Elem.Same(other.Elem) && slices.Equal(t.Categories, other.Categories) &&
		slices.EqualFunc(t.Fields, other.Fields, sameField)
}

// Ordered reports whether the type is ordinal: whether < and min apply to it.
func (t *Type) Ordered() bool {
	return t.Kind >= Int && t.Kind <= Duration || t.Kind == Categorical && t.Ordinal
}

// IsFrame reports whether the type is a composite of since and till, both dates or both datetimes.
func (t *Type) IsFrame() bool {
	if len(t.Fields) != 2 || t.Fields[0].Name != "since" || t.Fields[1].Name != "till" {
		return false
	}
	end := t.Fields[0].Type.Kind
	return (end == Date || end == DateTime) && t.Fields[1].Type.Kind == end
}
