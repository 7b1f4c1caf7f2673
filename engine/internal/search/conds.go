package search

import (
	"cmp"
	"fmt"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// cond compiles a condition. varying is the entities and values that differ from one call to the next.
func (w *Worker) cond(at ast.ID, c plan.Cond, varying plan.Vars) func() bool {
	switch c := c.(type) {
	case *plan.Compare:
		left, right, holds := w.cachedValue(at, c.Left), w.cachedValue(at, c.To), w.comparer(c.Comparison)
		test := func() bool { return holds(left(), right()) }
		if near := proximityOf(c); near != nil && w.may(SpatialIndex) {
			return w.spatialTest(at, c, near, test)
		}
		return test
	case *plan.Pair:
		return w.pair(c)
	case *plan.OfType:
		return w.within(c.Var, w.domainOfTypes(c.Types))
	case *plan.IsEntity:
		entity, found := w.graph.Find(c.Type, c.ID)
		return func() bool { return found && w.IDs[c.Var] == entity }
	case *plan.SameValue:
		a, b := w.value(at, c.A), w.value(at, c.B)
		return func() bool { value := a(); return (c.OrNull || !value.IsNull()) && schema.Equal(value, b()) }
	case *plan.IsBound:
		return func() bool { return w.IDs[c.Var] != Unbound }
	case *plan.Kept:
		find := w.finder(c.Aggregate, c.Key)
		return func() bool { return find() >= 0 }
	case *plan.Quantified:
		return w.quantified(at, c, varying)
	case *plan.Exists:
		return w.semiJoin(c, varying)
	default:
		panic(fmt.Sprintf("unknown condition %T", c))
	}
}

// orderings says which outcomes of a comparison each simple operator passes: less, equal, greater.
var orderings = map[operator.Comparison][3]bool{
	operator.Less: {true, false, false}, operator.AtMost: {true, true, false}, operator.Equal: {false, true, false},
	operator.NotEqual: {true, false, true}, operator.AtLeast: {false, true, true}, operator.More: {false, false, true},
}

// comparer compiles a comparison.
func (r *Run) comparer(c expr.Comparison) func(left, right schema.Value) bool {
	holds := c.Test()
	passes, simple := orderings[c.Op]
	if !simple || !r.may(TypedComparison) {
		return holds
	}
	return func(left, right schema.Value) bool {
		switch kind := left.Kind(); {
		case kind != right.Kind():
		case isWhole(kind):
			return passes[1+cmp.Compare(left.Whole(), right.Whole())]
		case kind == schema.Float && left.Float() < right.Float():
			return passes[0]
		case kind == schema.Float && left.Float() > right.Float():
			return passes[2]
		}
		return holds(left, right)
	}
}

func (w *Worker) within(v plan.Var, d *domain) func() bool {
	return func() bool { return d.has(w.IDs[v]) }
}

func (w *Worker) pair(c *plan.Pair) func() bool {
	a, b := &w.IDs[c.A], &w.IDs[c.B]
	switch c.Op {
	case plan.Differ:
		return func() bool { return *a != *b || *a == Unbound }
	case plan.Before:
		return func() bool { return *a < *b || *a == Unbound }
	case plan.NotAfter:
		return func() bool { return *a <= *b || *a == Unbound }
	case plan.Agree:
		return func() bool { return *a == Unbound || *b == Unbound || w.identical(c.A, c.B) }
	default:
		return func() bool { return w.identical(c.A, c.B) }
	}
}

func (w *Worker) quantified(at ast.ID, c *plan.Quantified, varying plan.Vars) func() bool {
	var branches []func() bool
	for _, branch := range c.Branches {
		branches = append(branches, w.cond(at, branch, varying))
	}
	passes, same := outcomes(c)
	return func() bool {
		n := 0
		for i := 0; same[n] < len(branches)-i; i++ {
			if branches[i]() {
				n++
			}
		}
		return passes[n]
	}
}

// outcomes returns, for each number of branches that hold, whether it passes, and how many more leave that as it is.
func outcomes(c *plan.Quantified) (passes []bool, same []int) {
	branches := len(c.Branches)
	passes, same = make([]bool, branches+1), make([]int, branches+1)
	for n := branches; n >= 0; n-- {
		passes[n] = c.Quantifier.Passes(n, branches)
		if n < branches && passes[n] == passes[n+1] {
			same[n] = same[n+1] + 1
		}
	}
	return passes, same
}

// nestedStep plans a semi-join, once.
func (j *Job) nestedStep(c *plan.Exists) *step {
	if j.nested[c] == nil {
		j.nested[c] = j.prepare(c.Body, c.Uses(), nil).query(goal{}, manyCalls)
	}
	return j.nested[c]
}

func (w *Worker) semiJoin(c *plan.Exists, varying plan.Vars) func() bool {
	exists := w.exists(w.nestedStep(c), varying)
	// A part that is counted by a semi-join may be joined to the row as well, whose bindings must outlast the search.
	own := slices.DeleteFunc(plan.Declared(c.Body), func(v plan.Var) bool { return !w.plan.Vars[v].Nullable })
	if len(own) == 0 {
		return exists
	}
	saved := newRow(len(own))
	return func() bool {
		for i, v := range own {
			saved.Set(plan.Var(i), &w.Row, v)
		}
		found := exists()
		for i, v := range own {
			w.Set(v, &saved, plan.Var(i))
		}
		return found
	}
}

func every(tests []func() bool) func() bool {
	switch len(tests) {
	case 0:
		return func() bool { return true }
	case 1:
		return tests[0]
	}
	return func() bool {
		for _, test := range tests {
			if !test() {
				return false
			}
		}
		return true
	}
}

// searches reports whether a condition holds a semi-join, which costs far more than a comparison.
func searches(c plan.Cond) bool {
	if quantified, ok := c.(*plan.Quantified); ok {
		for _, branch := range quantified.Branches {
			if searches(branch) {
				return true
			}
		}
	}
	exists, ok := c.(*plan.Exists)
	return ok && len(plan.Declared(exists.Body)) > 0
}
