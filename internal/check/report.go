// Package check holds every rule on what a valid pattern is, and resolves a pattern against a schema.
package check

import (
	"striate/internal/expr"
	"striate/internal/pattern"
	"striate/internal/schema"
)

// Report is what the checker found. For an invalid pattern it holds as much as could be resolved.
type Report struct {
	Pattern  *pattern.Pattern // as given
	Schema   *schema.Schema
	Problems []Problem
	Elements map[pattern.ID]*Facts // one for each element
	Values   map[int]*ValueFacts   // one for each {n}
}

// Problem is an error or a warning at an element.
type Problem struct {
	Element pattern.ID
	Warning bool
	Message string
	In      *expr.Error // the place in an expression, if it has one
}

// Facts is what the checker worked out about one element.
type Facts struct {
	Element *pattern.Element
	// LeftTag is the nearest entity on the left, which is the owner of an EExpr; empty at the start.
	LeftTag string
	// Host is the link, quantifier or start that a chained element hangs under.
	Host pattern.ID
	// Hidden marks an element that is right of X or None on every way to it.
	Hidden bool
	// Types holds the entity or relationship types that this place may take, in schema order,
	// with schema.NullEntity last and only where it may match.
	Types []int

	Expr        *expr.Node        // EExpr, RExpr, A3, M3, R1
	Con         *expr.Constraint  // EExpr, RExpr, A1 to A3, and the length of a Path
	Aggregation *expr.Aggregation // A3

	Per, Els Key
	Counted  [][]string   // A1, M1: products of entity tags, arrows resolved
	Links    []pattern.ID // A2, M2, R1: what ↑ stands for

	PathRels, PathEntities []PathItem
	Segments               []*expr.Constraint // beside Element.Segments; nil where a row has none
}

// Key is a per or els with its arrows resolved. Type tags are among the Exprs.
type Key struct {
	Tags  []string
	Exprs []*expr.Node
}

// PathItem is a pattern.PathItem, resolved.
type PathItem struct {
	Type int
	Dir  pattern.Direction // Either where none was given or the type is bidirectional
	Con  *expr.Constraint
}

// ValueFacts describes an expression tag or an aggregation tag.
type ValueFacts struct {
	DefinedBy []pattern.ID // without boxes that only constrain the tag
	Type      *schema.Type
	Units     string
}

// Check lists every fault of a pattern and resolves what it can. It never panics, whatever the pattern.
func Check(p *pattern.Pattern, s *schema.Schema) *Report { panic("unbuilt") }

// Valid reports whether there is no error. Warnings are allowed.
func (r *Report) Valid() bool { panic("unbuilt") }

// Err returns all errors as one, each starting "element N", or nil.
func (r *Report) Err() error { panic("unbuilt") }

// Scope returns what an expression at that element may name.
func (r *Report) Scope(at pattern.ID) expr.Scope { panic("unbuilt") }

// Canonical returns a valid pattern in the V1 author's spelling: numbers for names, symbols for operators.
func (r *Report) Canonical() *pattern.Pattern { panic("unbuilt") }
