package plan

import (
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Cond is a condition on a row.
type Cond interface{ Uses() Vars }

// Bound is a constraint with its right side.
type Bound struct {
	*expr.Constraint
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
const (
	Differ    PairOp = "≠"
	Before    PairOp = "<"
	NotAfter  PairOp = "≤"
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

// Tally holds where the number of votes that hold passes a quantifier.
type Tally struct {
	Quantifier ast.Quantifier
	Votes      []Cond
}

// Exists is a semi-join.
type Exists struct {
	Body []Factor
	// Shadows says that Body is joined elsewhere too. Here its variables are its own, and the row's are left as they are.
	Shadows bool
	inputs  Vars
}

// NewExists makes the condition that body has a match.
func NewExists(body []Factor) *Exists {
	body = withoutListing(body)
	return &Exists{Body: body, inputs: Inputs(body)}
}

func alsoExists(body []Factor) *Exists {
	exists := NewExists(body)
	exists.Shadows = true
	return exists
}

func not(conds ...Cond) Cond { return &Tally{ast.Quantifier{Kind: ast.None}, conds} }

func allOf(conds ...Cond) Cond { return &Tally{ast.Quantifier{Kind: ast.All}, conds} }

func atLeast(n int, conds ...Cond) Cond {
	return &Tally{ast.Quantifier{Kind: ast.AtLeast, N: n}, conds}
}

// TermKind says how a term gets its value.
type TermKind uint8

// The kinds of term. One that reads an unbound variable is null.
const (
	Constant TermKind = iota // Value
	Identity                 // Var itself: a value, or the number of an entity or relationship as an int
	Property                 // Node's property of Var
	TypeOf                   // the number of Var's type
	Now
	Call   // Node applied to Args
	Lookup // Aggregate's value for the key in Args
	Choice // the first of Args whose guard is bound, or else null
)

// Term is an expression over a row's variables.
type Term struct {
	Kind      TermKind
	Value     schema.Value
	Var       Var
	Node      *expr.Node
	Args      []*Term
	Guards    []Var
	Aggregate *Aggregate
}
