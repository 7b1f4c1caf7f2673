package trinosql

import (
	"slices"

	"striate/engine/internal/plan"
)

// An aggregator has rows of its own in the plan. Reading those anew for each one would double the scans with each
// link of a chain, so it is computed on the rows in hand wherever they give the same groups.

func perOf(a *plan.Aggregate) plan.Vars { return plan.Identities(a.Key[:a.Per]) }

func touchedBy(f plan.Factor) plan.Vars { return f.Uses().With(f.Declares()...) }

// tolerates reports whether a factor leaves an aggregator's groups as they are: it is one of the aggregator's own, or
// removes no row, or removes only whole groups.
func tolerates(a *plan.Aggregate, f plan.Factor) bool {
	_, isTest := f.(*plan.Test)
	_, isScan := f.(*plan.Scan)
	return hasFactor(a.Input, f) || plan.Dispensable(f) || (isTest || isScan) && touchedBy(f).Within(perOf(a))
}

// inputOf lists the factors that matter to an aggregator, and the variables that it reads of them.
func inputOf(a *plan.Aggregate) ([]plan.Factor, plan.Vars) {
	reads := plan.UsedBy(termsOf(a)...).With(slices.Concat(a.Counted...)...)
	return needed(a.Input, reads, plan.Factor.Uses, plan.Factor.Declares), reads
}

// coreOf lists the factors that decide a group's value. The others only decide which groups there are.
func coreOf(a *plan.Aggregate) (core []plan.Factor) {
	rest, reached := inputOf(a)
	reached = reached.Except(perOf(a))
	for size := -1; size < len(core); {
		size = len(core)
		rest = slices.DeleteFunc(rest, func(f plan.Factor) bool {
			if !touchedBy(f).Meets(reached) {
				return false
			}
			core, reached = append(core, f), reached.With(touchedBy(f).Except(perOf(a))...)
			return true
		})
	}
	return core
}

// fits reports whether the rows give each group that counts the value that the aggregator's own rows would.
func (r *relation) fits(a *plan.Aggregate) bool {
	if !r.testedBy(&plan.Kept{Aggregate: a}).Within(r.boundVars()) {
		return false
	}
	var touched plan.Vars
	for _, f := range r.applied {
		if !tolerates(a, f) {
			return false
		}
		touched = touched.With(touchedBy(f)...)
	}
	touched = touched.Except(perOf(a))
	input, _ := inputOf(a)
	return !slices.ContainsFunc(input, func(f plan.Factor) bool {
		done := hasFactor(r.applied, f) || f == plan.Factor(ownFans(a))
		return !done && (touchedBy(f).Meets(touched) || !hasFactor(r.conjuncts, f))
	})
}
