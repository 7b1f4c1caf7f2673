// Package expr parses, types and evaluates V1 expressions, from one table of operators and functions.
package expr

import (
	"iter"
	"slices"

	"striate/internal/lang/datatype"
	"striate/internal/lang/operator"
	"striate/schema"
)

// NodeKind says what a node of an expression is.
type NodeKind uint8

// The kinds of node.
const (
	Constant NodeKind = iota
	Property
	Tag
	EntityTypeTag // ⟨n⟩, whose value is the type's number as an int
	RelTypeTag    // ⟪n⟫, likewise
	Now
	Call // a function, operator, constructor, coercion or sub-property of a computed value
	Fan  // el, subset or subbag
)

// Node is a typed expression. It is immutable and may be evaluated from several goroutines.
type Node struct {
	Kind  NodeKind
	Type  *schema.Type
	Units string

	Value    schema.Value // Constant
	Property string       // Property: its schema.Property.Name, the same in every type that the owner may have
	Fields   []int        // Property: indexes into nested composites' Fields
	Tag      int          // Tag, EntityTypeTag, RelTypeTag

	Name string // Call, Fan: the function's name or the operator's symbol
	Args []*Node
	// Apply computes a Call. It does not keep args. It fails only with ErrTooLarge.
	Apply func(args []schema.Value) (schema.Value, error)
	// Each lazily yields the distinct values of a Fan.
	Each func(arg schema.Value) iter.Seq[schema.Value]
}

// Equal reports whether two expressions compute the same thing in the same way, however they were spelled.
func (n *Node) Equal(other *Node) bool {
	return n.Kind == other.Kind && datatype.Same(n.Type, other.Type) && schema.Equal(n.Value, other.Value) &&
		n.Property == other.Property && slices.Equal(n.Fields, other.Fields) && n.Tag == other.Tag &&
		n.Name == other.Name && slices.EqualFunc(n.Args, other.Args, (*Node).Equal)
}

var brackets = map[string]schema.Openness{
	"[..]": schema.Closed, "(..]": schema.OpenLow, "[..)": schema.OpenHigh, "(..)": schema.OpenLow | schema.OpenHigh,
}

// Constraint is an operator and its right side, typed against a left side.
type Constraint struct {
	Op operator.Comparison
	// Coerced to the type that is compared, which may be wider than the left side's; nil for "is null" and "not null".
	Right *Node
	Red   bool
	// Holds applies coercions, three-valued logic and the operator's colour.
	Holds func(left, right schema.Value) bool

	left *schema.Type
}

// Aggregation is an A3 operator, typed against what it aggregates.
type Aggregation struct {
	Op    operator.Aggregate
	Type  *schema.Type
	Units string
	Empty schema.Value // its value over nothing
	// Apply folds values, skipping nulls. It may keep and reorder the slice.
	Apply func(values []schema.Value) schema.Value
}
