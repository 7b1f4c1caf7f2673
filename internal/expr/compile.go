package expr

import (
	"errors"

	"striate/internal/schema"
)

// ErrTooLarge says that a value would exceed the size limit, as the set of a vast interval would.
var ErrTooLarge = errors.New("the value is too large")

// Scope is what an expression may name.
type Scope struct {
	Schema     *schema.Schema
	Properties []schema.Property // of the owner; Number is 0 where its possible types number one differently
	Owner      string            // how messages name the owner, such as "Horse"
	// Tag gives the type and units of {n}, or says why it cannot be read here.
	Tag func(n int) (*schema.Type, string, error)
}

// Error is a fault at a place in an expression's text.
type Error struct {
	Source     string
	Start, End int // bytes of Source
	Message    string
}

func (e *Error) Error() string { return e.Message }

// Compile parses and types an expression, folding constants. Its error is an *Error.
func Compile(source string, scope Scope) (*Node, error) { panic("unbuilt") }

// CompileConstraint types a constraint on a left side of that type. op may be in ASCII.
func CompileConstraint(left *schema.Type, op, right string, red bool, scope Scope) (*Constraint, error) {
	panic("unbuilt")
}

// CompileAggregation types an A3 operator over an expression.
func CompileAggregation(op string, over *Node) (*Aggregation, error) { panic("unbuilt") }

// Canonical rewrites a valid expression in the V1 author's spelling, with numbers for names.
// expected, which may be nil, is the type of a constraint's left side: it tells what a bare "white" is.
func Canonical(source string, expected *schema.Type, scope Scope) string { panic("unbuilt") }

// Readable rewrites an expression as a diagram shows it: names for numbers, {1} for ${1}, bare dates.
// What it cannot resolve stays as written.
func Readable(source string, expected *schema.Type, scope Scope) string { panic("unbuilt") }

// Tags lists the {n} that an expression reads, without typing it.
func Tags(source string) []int { panic("unbuilt") }
