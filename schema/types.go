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
	IntType      = &Type{Kind: Int}
	FloatType    = &Type{Kind: Float}
	StringType   = &Type{Kind: String}
	DateType     = &Type{Kind: Date}
	DateTimeType = &Type{Kind: DateTime}
	DurationType = &Type{Kind: Duration}
	LocationType = &Type{Kind: Location}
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

var frameTypes = []*Type{frameType("dateframe", DateType), frameType("datetimeframe", DateTimeType)}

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

// Ordered reports whether the type is ordinal: whether < and min apply to it.
func (t *Type) Ordered() bool {
	return t.Kind >= Int && t.Kind <= Duration || t.Kind == Categorical && t.Ordinal
}
