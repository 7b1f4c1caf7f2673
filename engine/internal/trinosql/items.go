package trinosql

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/internal/slice"
)

// item is a factor that waits to be joined. An aggregator's test is two: one computes the groups, and one filters.
type item struct {
	plan.Factor                 // as it is lowered
	origin      plan.Factor     // as the plan has it
	computes    *plan.Aggregate // nil for any other
	uses, binds plan.Vars       // with the outcomes of aggregators, and all that those read
}

// sameFactor also knows a left join that the plan has copied.
func sameFactor(a, b plan.Factor) bool {
	x, isOptional := a.(*plan.Optional)
	y, bothAre := b.(*plan.Optional)
	return a == b || isOptional && bothAre && x.Flag == y.Flag
}

func hasFactor(body []plan.Factor, f plan.Factor) bool {
	return slices.ContainsFunc(body, func(other plan.Factor) bool { return sameFactor(f, other) })
}

// keptBy returns the aggregator whose test a factor is, or nil.
func keptBy(f plan.Factor) *plan.Aggregate {
	if test, ok := f.(*plan.Test); ok {
		if kept, ok := test.Cond.(*plan.Kept); ok {
			return kept.Aggregate
		}
	}
	return nil
}

func (c *compiler) itemsOf(body []plan.Factor) (items []*item) {
	for _, f := range body {
		a := keptBy(f)
		if a == nil {
			items = append(items, &item{Factor: f, origin: f, uses: c.usedBy(f), binds: c.boundBy(f)})
			continue
		}
		items = append(items, &item{Factor: f, computes: a, uses: c.usedBy(f), binds: c.boundBy(f)},
			&item{Factor: f, origin: f, uses: plan.Vars{c.groups[a].kept}})
	}
	return items
}

func (c *compiler) boundBy(body ...plan.Factor) (vars plan.Vars) {
	for _, f := range body {
		vars = vars.With(f.Declares()...)
		if a := keptBy(f); a != nil {
			vars = vars.With(c.groups[a].value, c.groups[a].kept)
		} else if part, ok := f.(*plan.Optional); ok {
			vars = vars.With(c.boundBy(part.Body...)...)
		}
	}
	return vars
}

func (c *compiler) inputsOf(body []plan.Factor) (vars plan.Vars) {
	for _, f := range body {
		vars = vars.With(c.usedBy(f)...)
	}
	return vars.Except(c.boundBy(body...))
}

func (c *compiler) usedBy(f plan.Factor) plan.Vars {
	if known, ok := c.uses[f]; ok {
		return known
	}
	vars := f.Uses()
	switch f := f.(type) {
	case *plan.Optional:
		vars = c.inputsOf(f.Body)
	case *plan.Fan:
		vars = c.readBy(f.Arg)
	case *plan.Path:
		vars = c.readByPath(f).With(f.Left, f.Right)
	case *plan.Test:
		vars = c.testedBy(f.Cond)
	}
	c.uses[f] = vars
	return vars
}

func (c *compiler) testedBy(cond plan.Cond) (vars plan.Vars) {
	switch cond := cond.(type) {
	case *plan.Compare:
		return c.readBy(cond.Left, cond.To)
	case *plan.SameValue:
		return c.readBy(cond.A, cond.B)
	case *plan.Exists:
		return c.inputsOf(cond.Body)
	case *plan.Quantified:
		for _, branch := range cond.Branches {
			vars = vars.With(c.testedBy(branch)...)
		}
		return vars
	case *plan.Kept:
		vars = c.readByAggregate(cond.Aggregate)
		if fans := ownFans(cond.Aggregate); fans != nil {
			vars = vars.Except(fans.Outputs).With(c.usedBy(fans)...)
		}
		return vars
	}
	return cond.Uses()
}

// ownFans returns the left join that fans rows out for an aggregator's own expression, or nil.
func ownFans(a *plan.Aggregate) *plan.Optional {
	if len(a.Input) == 0 {
		return nil
	}
	if last, ok := a.Input[len(a.Input)-1].(*plan.Optional); ok && last.Element == a.Element {
		return last
	}
	return nil
}

func termsOf(a *plan.Aggregate) []*plan.Term {
	return slices.Concat(a.Key, a.Owners, []*plan.Term{a.Value})
}

func (c *compiler) readByAggregate(a *plan.Aggregate) plan.Vars {
	return c.readBy(termsOf(a)...).With(slices.Concat(a.Counted...)...).With(c.readByLimit(a)...)
}

// readByLimit lists the values of the whole answer that an aggregator's constraint compares with.
func (c *compiler) readByLimit(a *plan.Aggregate) plan.Vars {
	if a.Limit == nil {
		return nil
	}
	return c.readBy(a.Limit.To)
}

// readBy is Term.Uses, but an aggregator's value is read from the row, and not looked up by its key.
func (c *compiler) readBy(terms ...*plan.Term) (vars plan.Vars) {
	for _, t := range terms {
		switch {
		case t == nil:
		case t.Kind == plan.Lookup:
			vars = vars.With(c.groups[t.Aggregate].value)
			if addsFloats(t.Aggregate) {
				vars = vars.With(c.readBy(t.Args...)...)
			}
		default:
			vars = vars.With(t.Var).With(t.Guards...).With(c.readBy(t.Args...)...)
		}
	}
	return vars
}

// addsFloats reports whether two readings of an aggregator's rows may give values that differ in the last digit.
// Rows are never joined on such a value, but on its key.
func addsFloats(a *plan.Aggregate) bool {
	return (a.Function == operator.Sum || a.Function == operator.Avg) && a.Type.Kind.IsNumber()
}

// needed leaves out the left joins of which nothing is read.
func needed(body []plan.Factor, wanted plan.Vars, uses, binds func(plan.Factor) plan.Vars) []plan.Factor {
	kept := make([]bool, len(body))
	for grown := true; grown; {
		grown = false
		for i, f := range slices.Backward(body) {
			if !kept[i] && (!plan.Dispensable(f) || binds(f).Meets(wanted)) {
				kept[i], grown, wanted = true, true, wanted.With(uses(f)...)
			}
		}
	}
	var factors []plan.Factor
	for i, f := range body {
		if kept[i] {
			factors = append(factors, f)
		}
	}
	return factors
}

func (c *compiler) needed(body []plan.Factor, wanted plan.Vars) []plan.Factor {
	return needed(body, wanted, c.usedBy, func(f plan.Factor) plan.Vars { return c.boundBy(f) })
}

// reuseLeftJoins lets a quantifier see whether a branch has matched, where that branch is joined anyway.
func (c *compiler) reuseLeftJoins(items []*item) {
	var rewrite func(cond plan.Cond) plan.Cond
	rewrite = func(cond plan.Cond) plan.Cond {
		switch cond := cond.(type) {
		case *plan.Quantified:
			return &plan.Quantified{Quantifier: cond.Quantifier, Branches: slice.Map(cond.Branches, rewrite)}
		case *plan.Exists:
			for _, it := range items {
				part, ok := it.Factor.(*plan.Optional)
				if ok && !part.Free && len(part.Body) > 0 && slices.EqualFunc(part.Body, cond.Body, sameFactor) {
					return &plan.IsBound{Var: part.Flag}
				}
			}
		}
		return cond
	}
	for _, it := range items {
		if test, ok := it.Factor.(*plan.Test); ok && nests(test.Cond) {
			it.Factor = &plan.Test{At: test.At, Cond: rewrite(test.Cond)}
			it.uses = c.usedBy(it.Factor)
		}
	}
}

// nests reports whether a condition has a join of its own.
func nests(cond plan.Cond) bool {
	switch cond := cond.(type) {
	case *plan.Exists:
		return !isPlain(cond.Body...)
	case *plan.Quantified:
		return slices.ContainsFunc(cond.Branches, nests)
	}
	return false
}

// isPlain reports whether factors only test the row in hand.
func isPlain(body ...plan.Factor) bool {
	return !slices.ContainsFunc(body, func(f plan.Factor) bool {
		test, ok := f.(*plan.Test)
		return !ok || keptBy(f) != nil || nests(test.Cond)
	})
}
