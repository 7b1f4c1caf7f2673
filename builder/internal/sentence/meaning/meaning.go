// Package meaning holds what a line says, once its words are resolved and before it is a pattern.
// Readings share their parts, so nothing here is changed once made.
package meaning

import (
	"slices"

	"striate/builder/internal/sentence/lexicon"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// Entity is what a noun phrase stands for.
type Entity struct {
	Types      lexicon.Types
	Named      *engine.Entity
	Refers     Reference // to an entity that is already there
	Conditions []Condition
	Plural     bool
	Unique     bool // the data has exactly one
	Other      bool // it is none of those mentioned before
	Top        int  // how many a rank keeps, if the words say
}

// With returns the entity with more conditions.
func (e Entity) With(more ...Condition) Entity {
	e.Conditions = slices.Concat(e.Conditions, more)
	return e
}

// Reference says how to find an entity that was mentioned before. The zero Reference is to none.
type Reference struct {
	Kind ReferenceKind
	Up   int    // of Ancestor: 0 is the entity that is spoken of, and 1 the one that led to it
	Tag  string // of Tagged
}

// ReferenceKind is a way to refer back.
type ReferenceKind uint8

// The ways to refer back.
const (
	New      ReferenceKind = iota
	Ancestor               // back, itself
	Pronoun                // it, them, that address: the one earlier entity that fits
	Tagged                 // A
	Implied                // "the same surname", with no "as": an earlier entity or, where there is none, any other
)

// Condition is something said of an entity or of a link.
type Condition interface{ isCondition() }

// All holds where each of its conditions does.
type All []Condition

// Flattened lists conditions with each All among them taken apart.
func Flattened(list []Condition) []Condition {
	var flat []Condition
	for _, c := range list {
		if all, ok := c.(All); ok {
			flat = append(flat, Flattened(all)...)
		} else {
			flat = append(flat, c)
		}
	}
	return flat
}

// Any holds where one of its conditions does.
type Any []Condition

// Not holds where its condition does not.
type Not struct{ Condition }

// Test constrains an expression.
type Test struct {
	Expr string
	Con  ast.Constraint
}

// Theirs stands in the texts of a Comparison for the value that is compared with.
const Theirs = "\x00"

// Comparison is a test that reads a value of another entity or, where it is said of a link, of an earlier link.
type Comparison struct {
	Test
	With     Entity
	Link     *Link // of links: one of the same entity's that the words bring in, in place of an earlier one
	Property *lexicon.Property
	Distinct bool // nothing counts as matching itself
	Time     bool // of links: the earlier one's time is meant, whatever it is called
}

// IsAlike reports whether a condition is "the same colour" or the like, with no word of whose.
func IsAlike(c Condition) bool {
	comparison, ok := c.(Comparison)
	return ok && comparison.With.Refers.Kind == Implied && comparison.Con.Op == operator.Equal
}

// Rank keeps those with the greatest or least value of an expression.
type Rank struct {
	Expr string
	End  operator.Aggregate
	Top  int  // of a link: rank the links themselves, and keep that many
	Each bool // for each entity that they leave
}

// Tally counts entities for each value of some expressions.
type Tally struct{ By []string }

// Link says that a route leads to an entity.
type Link struct {
	Route lexicon.Route
	To    Entity
	Tests []Condition // on the relation's link or event
	Scope Scope
	// Among is set by "each other", which speaks of two of those that the line asks for.
	Among bool
	// SharedWith is another entity from which the same route leads to the same entity.
	SharedWith *Entity
	Measures   []Measure
	Groups     Groups
}

// Scope is how many of a link's far ends are meant.
type Scope uint8

// The scopes.
const (
	Some  Scope = iota
	Only        // some, and no others
	Every       // all that there are
)

// Groups splits the links that are measured. One group that passes is enough.
type Groups struct {
	Values  []string // expressions of the link
	OnFar   bool     // the values and the window are of the entity at the far end
	Far     bool     // by the entity at the far end
	Overall bool     // and not by the entity that they leave
	Window  *Test    // the links whose time passes this test against that of any one of them
}

// IsEmpty reports whether all the links are measured together.
func (g Groups) IsEmpty() bool { return len(g.Values) == 0 && !g.Far && g.Window == nil }

// Measure is a number worked out over an entity's links, and what is asked of it.
type Measure struct {
	Of        Measured
	Aggregate operator.Aggregate // of LinkValues and FarValues
	Expr      string
	Goal
}

// Measured is what a measure is taken over.
type Measured uint8

// What can be measured.
const (
	Links Measured = iota
	FarEnds
	LinkValues
	FarValues
)

// Goal is what is asked of a number. The zero Goal only shows it.
type Goal struct {
	Con   *ast.Constraint
	Zero  bool               // zero passes the constraint
	End   operator.Aggregate // or it is ranked
	Than  *Link              // the link whose one measure stands for Theirs in the constraint
	Whose *Entity            // whose link that is, if not the same entity's
}

// Path says that a run of links leads to an entity.
type Path struct {
	Steps    []lexicon.Step // the kinds of link that it may use; none for any
	Side     lexicon.Side   // where it may use any: the end of their arrows at which it starts
	Length   *ast.Constraint
	Shortest bool
	To       Entity
	Limits   []Limit
}

// Limit says what a path may pass through.
type Limit struct {
	Kind   LimitKind
	Entity *Entity      // inner entities like this
	Step   lexicon.Step // or links of this kind
	Tests  []Condition  // that pass these
}

// LimitKind is how a limit bears on a path.
type LimitKind uint8

// The kinds of limit.
const (
	Avoiding LimitKind = iota
	OnlyThrough
	Via
)

// OnLink holds what is said of the link that is at the cursor, or that leads to it.
type OnLink struct{ Link }

// OnPath holds what is said of the path that is at the cursor, or that leads to it.
type OnPath struct{ Limits []Limit }

func (All) isCondition()    {}
func (Any) isCondition()    {}
func (Test) isCondition()   {}
func (Rank) isCondition()   {}
func (Tally) isCondition()  {}
func (Link) isCondition()   {}
func (Path) isCondition()   {}
func (OnPath) isCondition() {}
