package schema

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
)
