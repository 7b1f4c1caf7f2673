package ast

import (
	"encoding/json"
	"strconv"

	"striate/internal/lang/operator"
	"striate/schema"
)

// ID is an element's elNum. Start is 0 and nothing points at it, so 0 in a pointer means "none".
type ID int

// Kind is an element's type, as V1 JSON spells it.
type Kind string

// The kinds of element.
const (
	Start    Kind = "Start"
	Concrete Kind = "Concrete"
	Typed    Kind = "Typed"
	Untyped  Kind = "Untyped"
	Rel      Kind = "Rel"
	Path     Kind = "Path"
	PathSeg  Kind = "PathSeg"
	EExpr    Kind = "EExpr"
	RExpr    Kind = "RExpr"
	Quant    Kind = "Quant"
	HQuant   Kind = "HQuant"
	Comb     Kind = "Comb"
	HComb    Kind = "HComb"
	A1       Kind = "A1"
	A2       Kind = "A2"
	A3       Kind = "A3"
	M1       Kind = "M1"
	M2       Kind = "M2"
	M3       Kind = "M3"
	R1       Kind = "R1"
)

// Kinds lists every kind of element.
var Kinds = []Kind{
	Start, Concrete, Typed, Untyped, Rel, Path, PathSeg, EExpr, RExpr,
	Quant, HQuant, Comb, HComb, A1, A2, A3, M1, M2, M3, R1,
}

// IsExpression reports whether the kind is an entity's or a relationship's expression.
func (k Kind) IsExpression() bool { return k == EExpr || k == RExpr }

// HasValueTag reports whether an element of the kind carries an {n}.
func (k Kind) HasValueTag() bool { return k.IsExpression() || k.IsAggregator() && !k.IsRank() }

// IsEntity reports whether the kind is a concrete, typed or untyped entity.
func (k Kind) IsEntity() bool { return k == Concrete || k == Typed || k == Untyped }

// IsLink reports whether the kind is a relationship or a path.
func (k Kind) IsLink() bool { return k == Rel || k == Path }

// IsAggregator reports whether the kind is one of the seven aggregators.
func (k Kind) IsAggregator() bool { return k == A1 || k == A2 || k == A3 || k.IsRank() }

// IsRank reports whether the kind is an aggregator that keeps the k best.
func (k Kind) IsRank() bool { return k == M1 || k == M2 || k == M3 || k == R1 }

// Direction is the way a relationship's arrow points.
type Direction string

// The directions.
const (
	Out    Direction = "O"
	In     Direction = "I"
	Either Direction = "-"
)

// Wrapper is what stands in front of a link or a quantifier.
type Wrapper string

// The wrappers.
const (
	X  Wrapper = "X"
	N  Wrapper = "N"
	XN Wrapper = "XN"
	O  Wrapper = "O"
	ON Wrapper = "ON"
)

// Wrappers lists every wrapper.
var Wrappers = []Wrapper{X, N, XN, O, ON}

// Negates reports whether the wrapper holds a negator.
func (w Wrapper) Negates() bool { return w == X || w == XN }

// Optional reports whether the wrapper holds an O.
func (w Wrapper) Optional() bool { return w == O || w == ON }

// Absent reports whether the wrapper holds a relationship/path-negator.
func (w Wrapper) Absent() bool { return w == N || w == XN || w == ON }

// TypeRef names an entity or relationship type by name or, where Name is empty, by number.
type TypeRef struct {
	Number int
	Name   string
}

// EntityIn returns the entity type that t names in a schema, or nil.
func (t TypeRef) EntityIn(s *schema.Schema) *schema.EntityType {
	if t.Name != "" {
		return s.EntityNamed(t.Name)
	}
	return s.Entity(t.Number)
}

// RelationshipIn returns the relationship type that t names in a schema, or nil.
func (t TypeRef) RelationshipIn(s *schema.Schema) *schema.RelationshipType {
	if t.Name != "" {
		return s.RelationshipNamed(t.Name)
	}
	return s.Relationship(t.Number)
}

// String is the name or, without one, the number.
func (t TypeRef) String() string {
	if t.Name != "" {
		return t.Name
	}
	return strconv.Itoa(t.Number)
}

// IDProperty is the name under which the expression id() reads an entity's id, as if it were a property.
const IDProperty = "id()"

// Constraint is an operator and its right side.
type Constraint struct {
	Op    operator.Comparison
	Expr  string
	Red   bool // an unknown outcome passes
	Extra Extra
}

// Key is an aggregator's per or els. An entity tag may be "<", ">" or "<>".
type Key struct {
	Tags        []string
	Exprs       []string
	EntityTypes []int // etts
	RelTypes    []int // rtts
	Extra       Extra
}

// IsEmpty reports whether the key names nothing.
func (k Key) IsEmpty() bool {
	return len(k.Tags)+len(k.Exprs)+len(k.EntityTypes)+len(k.RelTypes) == 0
}

// The arrows that stand for entity tags in an aggregator.
const (
	LeftArrow  = "<"
	RightArrow = ">"
	BothArrows = "<>"
)

// Extra is the unknown keys of an object inside an element, as a JSON object, or empty.
type Extra string

// PathItem allows a type along a path or, with a constraint, bounds its count.
type PathItem struct {
	Type  TypeRef
	Dir   Direction // relationships only; may be empty
	Con   *Constraint
	Extra Extra
}

// Segment is a row of a path pattern table.
type Segment struct {
	Con      *Constraint
	Patterns []ID // PathSeg elements
	Extra    Extra
}

// Element is one element of a pattern. Its Kind says which fields apply.
type Element struct {
	ID      ID
	Kind    Kind
	Next    []ID // to the right: at most one, but for a Quant
	Chained []ID // below: at most one, but for an HQuant
	Wrapper Wrapper

	Tag        string // eTag
	EntityID   string // eID
	EntityName string // eName
	Latent     bool   // expLatent

	Type     *TypeRef  // eType or rType; nil when untyped
	TypeTag  int       // ett or rtt
	Types    []TypeRef // eTypes or rTypes of an untyped element
	TypeTags []int     // etts or rtts
	Exclude  bool      // "valid": false
	Dir      Direction

	Shortest     bool
	PathRels     []PathItem
	PathEntities []PathItem
	Segments     []Segment
	Other        bool
	Left, Right  string // the terminals of a PathSeg

	ValueTag int // EAtag
	Expr     string
	Con      *Constraint

	Quantifier Quantifier

	Per     Key
	Els     Key
	Counted [][]string         // eTags of A1 and M1: a union of products
	Op      operator.Aggregate // aggOp of A3; "min" or "max" of a rank
	K       int                // negative: all but

	Parameters []Parameter

	Saved   *SavedTypes                // nil unless the element was read from a saved session
	Unknown map[string]json.RawMessage // keys that survive a load and save
}

// IsArrow reports whether a tag is one of the arrows, which stand for the entities at a link's ends.
func IsArrow(tag string) bool { return tag == LeftArrow || tag == RightArrow || tag == BothArrows }
