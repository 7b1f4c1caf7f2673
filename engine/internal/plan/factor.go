package plan

import (
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
)

// Factor is one part of a join. Each variable is declared by exactly one factor of a join.
type Factor interface {
	Origin() ast.ID
	// Declares lists the variables that the factor brings into the row.
	Declares() Vars
	// Uses lists the variables of other factors that it joins on or reads.
	Uses() Vars
}

// At is the element that a factor stands for.
type At struct{ Element ast.ID }

// Origin returns the element.
func (a At) Origin() ast.ID { return a.Element }

// Scan declares an entity.
type Scan struct {
	At
	Var Var
}

// Link joins two entities by a relationship.
type Link struct {
	At
	Left, Rel, Right Var
	Dir              ast.Direction
}

// Path joins two entities by a simple path.
type Path struct {
	At
	Left, Path, Right Var
	Length            *Bound
	Shortest          bool
	Rels, Inner       []PathItem
	Table             []PathRow
	Other             bool
}

// PathItem allows a type along a path or, with a Count, bounds how often it occurs.
type PathItem struct {
	Type  int
	Dir   ast.Direction
	Count *Bound
}

// PathRow is a row of a path pattern table.
type PathRow struct {
	Count    *Bound
	Patterns []*PathPattern
}

// PathPattern is a path pattern. Its Body reads From and To, two entities along the path.
type PathPattern struct {
	Body     []Factor
	From, To Var
	// Lines holds the ways from one terminal to the other. It fits a stretch of the path that is one of them
	// in some row of Body. Without any, it fits an inner entity.
	Lines [][]Crossing
}

// Crossing is a relationship or a path on a line. A backward path is taken from its right end.
type Crossing struct {
	Var      Var
	Backward bool
}

// Fan declares each value of el, subset or subbag.
type Fan struct {
	At
	Var      Var
	Function expr.Function
	Arg      *Term
}

// Merge declares a variable as the first of some others that is bound. It may stay unbound.
type Merge struct {
	At
	Var  Var
	From []Guarded
}

// Guarded is a variable that counts as unbound where Guard is.
type Guarded struct{ Var, Guard Var }

// Optional is a left join. A Free one also keeps each row unextended beside its matches.
type Optional struct {
	At
	Flag Var
	Body []Factor
	Free bool

	Inputs, Outputs Vars // what Body takes from the rows around it, and what it declares, with Flag
}

func newOptional(at At, flag Var, body []Factor, free bool) *Optional {
	declared := Declared(body)
	return &Optional{at, flag, body, free, UsedBy(body...).Except(declared), declared.With(flag)}
}

// Test keeps the rows that meet a condition.
type Test struct {
	At
	Cond Cond
}
