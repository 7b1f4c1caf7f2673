// Package plan lowers a checked pattern to joins, anti-joins, groups and ranks.
//
// A plan is a plain value that any back end can run. It knows no graph and no order of execution, holds no code,
// and names each operator and function. Plan.String prints it.
package plan

import (
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Var numbers a variable of a row.
type Var int32

// Always is a variable that every row binds.
const Always Var = 0

// VarKind says what a variable is bound to.
type VarKind uint8

// The kinds of variable. A flag is bound, to nothing in particular, where its part has matched.
const (
	FlagVar VarKind = iota
	EntityVar
	RelVar
	PathVar
	ValueVar
)

// Variable describes a Var.
type Variable struct {
	Kind    VarKind
	Name    string
	Element ast.ID
	Types   []int // of an entity or relationship that a factor declares; nil allows any
	// Nullable says that a left join declares it, so that a row may leave it unbound.
	Nullable bool
}

// Plan is a pattern as the join of its factors.
type Plan struct {
	Schema     *schema.Schema
	Vars       []Variable
	Aggregates []*Aggregate // each after those that it reads
	Rows       []Factor
	Listed     []Factor // Rows without the joint matches that a further branch could extend

	Tags   []Output[string] // reported entity tags, left to right
	Links  []Output[ast.ID] // reported links
	Values []Calculation

	AnyTag  map[string]Var // every tag that a row may bind, latent ones too
	AnyLink map[ast.ID]Var
}

// Output is a reported part of a row.
type Output[Name string | ast.ID] struct {
	Name Name
	Var  Var
}

// Calculation is a {n} tag.
type Calculation struct {
	Tag     int
	Element ast.ID
	Term    *Term
	Owners  []Owner
}

// Owner is one part of what a value belongs to.
type Owner struct {
	Label string
	Term  *Term
	Type  *schema.Type // nil for an entity or a relationship
}

// Aggregate groups rows and gives each group a value. Kept and Lookup read the outcome.
type Aggregate struct {
	Element ast.ID
	Input   []Factor
	Key     []*Term // per, then what is ranked
	Per     int     // how much of Key is per

	// A group's value is either the number of distinct bindings of a union of products...
	Counted [][]Var
	// ...or Function of Value, taken once for each distinct binding of Owners. Nulls are skipped.
	Function operator.Aggregate
	Value    *Term
	Type     *schema.Type // of Value
	Owners   []*Term

	DropZero bool   // a group whose count is zero is left out
	Limit    *Bound // reads no variable; a constraint that does is a Test of its own
	Rank     *Rank
}

// Rank keeps the K best of each per, with ties, or all but those.
type Rank struct {
	K           int
	Max, AllBut bool
}

// Reported returns the names of the plan's Tags, Links and Values.
func (p *Plan) Reported() (tags []string, links []ast.ID, values []int) {
	for _, tag := range p.Tags {
		tags = append(tags, tag.Name)
	}
	for _, link := range p.Links {
		links = append(links, link.Name)
	}
	for _, value := range p.Values {
		values = append(values, value.Tag)
	}
	return tags, links, values
}
