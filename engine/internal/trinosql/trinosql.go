// Package trinosql lowers a plan to Trino's SQL.
//
// A statement is a chain of WITH steps, none of which is correlated. Trino runs a step again wherever it is read, so
// nearly all are read once: a nested part is a left join, and an aggregator groups the rows so far or is a window over
// them. An entity is its type and key. Its table is joined only if something else is read of it.
package trinosql

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/cluster/tables"
	"striate/internal/lang/ast"
	"striate/internal/slice"
	"striate/schema"
)

// Lowering writes the statements about one pattern. It may be used from several goroutines.
type Lowering struct {
	Plan   *plan.Plan
	Tables *tables.Graph
	Now    schema.Value
	// Keys holds the concrete entities that have been looked up, so that a link's end is compared with a literal.
	// One that the graph lacks is null.
	Keys map[Concrete]schema.Value

	// Ask returns the number that a query gives, or 0 for null, and may remember it by the key. It tells how far a path
	// without a limit must be followed. If it is nil, such a path is written out for a few steps, with a remark.
	Ask func(key, query string) (int64, error)
}

// Concrete names an entity.
type Concrete struct {
	Type int
	ID   string
}

// Refusal says that an element cannot be computed exactly on a cluster, whatever the data.
type Refusal struct {
	Element ast.ID
	Reason  string
}

func (r *Refusal) Error() string { return fmt.Sprintf("element %d: %s", r.Element, r.Reason) }

// TooDeep says that a path goes further in the data than one query can follow.
type TooDeep Refusal

func (t *TooDeep) Error() string { return (*Refusal)(t).Error() }

// Trino's limits as it is shipped are 150 stages, of which each scan is one, and a million characters.
const (
	mostScans  = 100
	mostLength = 990_000
)

// compiler writes one statement. After a fault it goes on with nulls, and keeps the first.
type compiler struct {
	*Lowering
	vars   []plan.Variable // the plan's, and then those for aggregators' outcomes and other passing values
	groups map[*plan.Aggregate]outcome
	uses   map[plan.Factor]plan.Vars
	steps  []*step
	names  map[string]bool
	at     ast.ID // the element in hand
	err    error

	longest struct { // of the conditions, which is blamed if the statement is too long
		element ast.ID
		length  int
	}
}

// outcome is the variables that hold a row's group's value, and whether the group was kept.
type outcome struct{ value, kept plan.Var }

func (l *Lowering) compiler() *compiler {
	c := &compiler{
		Lowering: l, vars: slices.Clone(l.Plan.Vars), groups: map[*plan.Aggregate]outcome{}, names: map[string]bool{},
		uses: map[plan.Factor]plan.Vars{},
	}
	for _, a := range l.Plan.Aggregates {
		value := c.newVar(plan.ValueVar, fmt.Sprint("total", a.Element))
		c.groups[a] = outcome{value, c.newVar(plan.ValueVar, fmt.Sprint("kept", a.Element))}
	}
	return c
}

func (c *compiler) newVar(kind plan.VarKind, name string) plan.Var {
	c.vars = append(c.vars, plan.Variable{Kind: kind, Name: name})
	return plan.Var(len(c.vars) - 1)
}

func (c *compiler) fail(err error) { c.err = cmp.Or(c.err, err) }

// refuse takes what cannot be done, and nil if all is well.
func (c *compiler) refuse(what error) {
	if what != nil {
		c.fail(&Refusal{c.at, "a cluster cannot " + what.Error()})
	}
}

// typesOf lists the types that an entity or a relationship may have.
func (c *compiler) typesOf(v plan.Var) []int {
	switch {
	case c.vars[v].Types != nil:
		return c.vars[v].Types
	case c.vars[v].Kind == plan.EntityVar:
		return c.entityTypes()
	}
	return c.relationshipTypes()
}

func (c *compiler) entityTypes() []int { return slices.Sorted(maps.Keys(c.Tables.Entities)) }

func (c *compiler) relationshipTypes() []int {
	return slice.Map(c.Tables.Schema.RelationshipTypes, func(t *schema.RelationshipType) int { return t.Number })
}

// population is how many entities have one of some types, and at least 1.
func (c *compiler) population(types []int) (n float64) {
	for _, t := range types {
		n += float64(c.Tables.Entities[t].Count)
	}
	return max(n, 1)
}

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func among(types, allowed []int) []int {
	return slice.Where(types, func(t int) bool { return slices.Contains(allowed, t) })
}

func sortedSet(types ...int) []int { return slices.Compact(slices.Sorted(slices.Values(types))) }

func overlaps(a, b []int) bool { return len(among(a, b)) > 0 }
