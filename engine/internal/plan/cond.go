package plan

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Cond is a condition on a row.
type Cond interface{ Uses() Vars }

// Bound is a constraint with its right side.
type Bound struct {
	expr.Comparison
	To *Term // nil where the operator takes none
}

// Compare holds where a value meets a constraint.
type Compare struct {
	Left *Term
	Bound
}

// PairOp is how two variables must relate.
type PairOp string

// The relations. All but Identical hold where either variable is unbound.
//
// Before and NotAfter follow the order of identity: a total order of a graph's entities, which its source fixes.
const (
	Differ    PairOp = "differs from"
	Before    PairOp = "precedes"
	NotAfter  PairOp = "is or precedes"
	Agree     PairOp = "agrees with"
	Identical PairOp = "is"
)

// Pair relates two variables.
type Pair struct {
	A, B Var
	Op   PairOp
}

// OfType holds where an entity has one of some types.
type OfType struct {
	Var   Var
	Types []int
}

// IsEntity holds for one concrete entity.
type IsEntity struct {
	Var  Var
	Type int
	ID   string
}

// SameValue holds where two values are equal and not null.
type SameValue struct {
	A, B   *Term
	OrNull bool // it holds for two nulls too
}

// IsBound holds where a variable is bound.
type IsBound struct{ Var Var }

// Kept holds where the row's group has come through an aggregator.
type Kept struct {
	Aggregate *Aggregate
	Key       []*Term
}

// Quantified holds where the number of branches that hold passes a quantifier.
type Quantified struct {
	Quantifier ast.Quantifier
	Branches   []Cond
}

// Exists is a semi-join. What Body declares is local to it, even where the rows around it have that variable too.
type Exists struct {
	Body   []Factor
	Inputs Vars // what Body takes from the rows around it
}

// NewExists makes the condition that body has a match.
func NewExists(body []Factor) *Exists {
	body = withoutListing(body)
	return &Exists{body, Inputs(body)}
}

func not(conds ...Cond) Cond { return &Quantified{ast.Quantifier{Kind: ast.None}, conds} }

func allOf(conds ...Cond) Cond { return &Quantified{ast.Quantifier{Kind: ast.All}, conds} }

func atLeast(n int, conds ...Cond) Cond {
	return &Quantified{ast.Quantifier{Kind: ast.AtLeast, N: n}, conds}
}

// TermKind says how a term gets its value.
type TermKind uint8

// The kinds of term. One that reads an unbound variable is null.
const (
	Constant TermKind = iota // Value
	Identity                 // Var itself: a value, or whatever tells entities or relationships apart
	Property                 // of Var
	TypeOf                   // the number of Var's type
	Now
	Call   // Function applied to Args
	Lookup // Aggregate's value for the key in Args
	Choice // the first of Args whose guard is bound, or else null
)

// Term is an expression over a row's variables.
type Term struct {
	Kind      TermKind
	Value     schema.Value
	Type      *schema.Type // of Value; nil for a null or a whole number that the pattern did not spell
	Var       Var
	Property  PropertyRef
	Function  expr.Function
	Args      []*Term
	Guards    []Var
	Aggregate *Aggregate
}

// Equal reports whether two terms are the same.
func (t *Term) Equal(other *Term) bool {
	return t.Kind == other.Kind && t.Var == other.Var && t.Aggregate == other.Aggregate &&
		t.Property.Name == other.Property.Name && slices.Equal(t.Property.Fields, other.Property.Fields) &&
		t.Function.Name == other.Function.Name &&
		t.Value.Kind() == other.Value.Kind() && schema.Equal(t.Value, other.Value) &&
		slices.Equal(t.Guards, other.Guards) && slices.EqualFunc(t.Args, other.Args, (*Term).Equal)
}

// PropertyRef names a property, or a sub-property of one. It is null in a type that has none of that name and type.
type PropertyRef struct {
	Name   string
	Fields []int // indexes into nested composites' Fields
	Type   *schema.Type
}
