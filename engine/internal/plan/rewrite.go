package plan

import "slices"

func withoutListing(body []Factor) []Factor {
	var kept []Factor
	for _, f := range body {
		if optional, ok := f.(*Optional); ok {
			f = optional.withBody(withoutListing(optional.Body))
		}
		if test, ok := f.(*Test); !ok || !test.listing {
			kept = append(kept, f)
		}
	}
	return kept
}

// listingTests returns the tests that only a listing makes. They are taken out of optional parts,
// so that they never decide whether one has a match.
func listingTests(body []Factor) (tests []Factor) {
	for _, f := range body {
		if test, ok := f.(*Test); ok && test.listing {
			tests = append(tests, test)
		} else if optional, ok := f.(*Optional); ok {
			for _, inner := range listingTests(optional.Body) {
				tests = append(tests, &Test{At: optional.At, Cond: atLeast(1, not(&IsBound{optional.Flag}), inner.(*Test).Cond)})
			}
		}
	}
	return tests
}

func (f *Optional) withBody(body []Factor) *Optional {
	return &Optional{At: f.At, Flag: f.Flag, Body: body, Free: f.Free}
}

// Require narrows a join to the rows that bind some variables. The optional parts that hold them become plain joins.
func Require(body []Factor, vars Vars) []Factor {
	var narrowed []Factor
	for _, f := range body {
		if !f.Declares().Meets(vars) {
			narrowed = append(narrowed, f)
			continue
		}
		switch f := f.(type) {
		case *Optional:
			narrowed = append(narrowed, Require(f.Body, vars)...)
			narrowed = append(narrowed, &Merge{f.At, f.Flag, []Guarded{{Always, Always}}})
		case *Merge:
			narrowed = append(narrowed, f, &Test{At: f.At, Cond: &IsBound{f.Var}})
		default:
			narrowed = append(narrowed, f)
		}
	}
	return narrowed
}

// Given narrows a join to the rows that bind some reported variables as one row does. It returns, beside
// those variables, where that row's bindings are to be put.
func (p *Plan) Given(body []Factor, reported Vars) (narrowed []Factor, inputs []Var) {
	sure := Declared(slices.DeleteFunc(slices.Clone(body), func(f Factor) bool {
		walk, isWalk := f.(*Walk)
		return Dispensable(f) || isWalk && len(walk.Reads()) > 0 // a given path must still narrow what it reads
	}))
	for _, v := range reported {
		if sure.Has(v) {
			inputs = append(inputs, v)
		} else {
			body, inputs = pin(body, v, p.spare[v]), append(inputs, p.spare[v])
		}
	}
	return body, inputs
}

// Dispensable reports whether a factor never removes a row, so that it matters only for what it binds.
func Dispensable(f Factor) bool {
	_, optional := f.(*Optional)
	_, merge := f.(*Merge)
	return optional || merge
}

// pin narrows a join to the rows where v is identical to given, bound or not.
func pin(body []Factor, v, given Var) []Factor {
	body = hint(body, v, given, false)
	for _, f := range body {
		if merge, ok := f.(*Merge); ok && merge.Var == v {
			for _, from := range merge.From {
				if from.Guard == Always {
					body = hint(body, from.Var, given, true)
				}
			}
		}
	}
	return append(body, &Test{Cond: &Pair{v, given, Identical}})
}

// hint lets the optional part that declares v look only for given. A left join that thereby finds nothing leaves
// v unbound, which pin's test rejects; where another variable could stand in for v, only free parts may be told.
func hint(body []Factor, v, given Var, onlyFree bool) []Factor {
	body = slices.Clone(body)
	for i, f := range body {
		if optional, ok := f.(*Optional); ok && (optional.Free || !onlyFree) && Declared(optional.Body).Has(v) {
			inner := hint(optional.Body, v, given, onlyFree)
			body[i] = optional.withBody(append(inner, &Test{At: optional.At, Cond: &Pair{v, given, Agree}}))
		}
	}
	return body
}

// Sources lists variables whose bindings, over all rows, together make up those of v.
func Sources(body []Factor, v Var) Vars {
	for _, f := range body {
		switch f := f.(type) {
		case *Optional:
			if f.Declares().Has(v) {
				return Sources(f.Body, v)
			}
		case *Merge:
			if f.Var == v && !slices.ContainsFunc(f.From, func(g Guarded) bool { return g.Guard != Always }) {
				return mergedSources(body, f)
			}
		}
	}
	return Vars{v}
}

func mergedSources(body []Factor, merge *Merge) (vars Vars) {
	if !merge.Uses().Within(Declared(body)) {
		return Vars{merge.Var}
	}
	for _, from := range merge.From {
		vars = vars.With(Sources(body, from.Var)...)
	}
	return vars
}
