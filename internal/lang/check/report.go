// Package check holds every rule on what a valid pattern is, and resolves a pattern against a schema.
package check

import (
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Report is what the checker found. For an invalid pattern it holds as much as could be resolved.
type Report struct {
	Pattern  *ast.Pattern // as given, but for conversions that keep the meaning with which it was saved
	Schema   *schema.Schema
	Problems []Problem
	Elements map[ast.ID]*Facts   // one for each element
	Values   map[int]*ValueFacts // one for each {n}

	Parameters []Parameter // in the order of their first elements

	layout *layout
}

// Problem is an error or a warning at an element.
type Problem struct {
	Element ast.ID
	Warning bool
	Message string
	In      *expr.Error // the place in an expression, if it has one
}

// Facts is what the checker worked out about one element.
type Facts struct {
	Element *ast.Element
	// LeftTag is the nearest entity on the left, which is the owner of an EExpr; empty at the start.
	LeftTag string
	// Host is the link, quantifier or start that a chained element hangs under.
	Host ast.ID
	// Hidden marks an element that is right of X or None on every way to it.
	Hidden bool
	// Types holds the entity or relationship types that this place may take, in schema order,
	// with schema.NullEntity last and only where it may match.
	Types []int
	// Listed holds the eTypes or rTypes of an untyped element. Where it also has type tags and does not
	// exclude, a type passes if it is listed or is that of one of the tags.
	Listed []int
	// Narrowed is set at the first element of an optional part, a counted branch or a path pattern. It holds
	// the entity tags that have fewer types in that part than their Types say.
	Narrowed []TagTypes

	// Branches holds the branches that a Quant or an HQuant counts.
	Branches []ast.ID
	// Join is the first HComb that joins all the branches of an HQuant: the chain goes on there, outside them.
	// What hangs under any earlier combiner is repeated in each branch that reaches it.
	Join ast.ID
	// Segment is the PathSeg that the element stands in, if any. Nothing in one is reported.
	Segment ast.ID
	// Lines holds the ways in which a PathSeg's links lead from its left terminal to its right one.
	// It is empty where the terminals are one entity.
	Lines []Line
	// Borrows holds the tags from outside its path pattern that an entity has, or is set against by ≠ or <.
	Borrows []string
	// OnlyConstrains marks an expression box {n} whose text is ${n}.
	OnlyConstrains bool

	Expr        *expr.Node        // EExpr, RExpr, A3, M3, R1
	Con         *expr.Constraint  // EExpr, RExpr, A1 to A3, and the length of a Path
	Aggregation *expr.Aggregation // A3

	Per, Els Key
	Counted  [][]string // A1, M1: products of entity tags, arrows resolved
	Links    []ast.ID   // A2, M2, R1: what ↑ stands for

	PathRels, PathEntities []PathItem
	Segments               []*expr.Constraint // beside Element.Segments; nil where a row has none
}

// TagTypes is the types that an entity tag may take in one part of a pattern.
type TagTypes struct {
	Tag   string
	Types []int
	Outer bool // every row around the part binds the tag, and the part fails for one that has another type
}

// Line is some links, each of which starts where the one before it ends.
type Line []Crossing

// Crossing is a link on a Line.
type Crossing struct {
	Link     ast.ID
	Backward bool // the line takes it from right to left
}

// Key is a per or els with its arrows resolved. Type tags are among the Exprs.
type Key struct {
	Tags  []string
	Exprs []*expr.Node
}

// PathItem is a pattern.PathItem, resolved.
type PathItem struct {
	Type int
	Dir  ast.Direction // Either where none was given or the type is bidirectional
	Con  *expr.Constraint

	given *ast.Constraint
}

// ValueFacts describes an expression tag or an aggregation tag.
type ValueFacts struct {
	DefinedBy []ast.ID // without boxes that only constrain the tag
	Type      *schema.Type
	Units     string
}
