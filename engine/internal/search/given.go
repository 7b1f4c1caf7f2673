package search

import (
	"slices"

	"striate/engine/internal/plan"
)

// withParameters returns a copy of a plan that has, for each reported variable, one of its kind that no factor binds.
func withParameters(p *plan.Plan) (_ *plan.Plan, parameters map[plan.Var]plan.Var) {
	own := *p
	own.Vars, parameters = slices.Clone(p.Vars), map[plan.Var]plan.Var{}
	add := func(v plan.Var) {
		like := p.Vars[v]
		parameters[v] = plan.Var(len(own.Vars))
		own.Vars = append(own.Vars, plan.Variable{Kind: like.Kind, Name: like.Name, Element: like.Element})
	}
	for _, tag := range p.Tags {
		add(tag.Var)
	}
	for _, link := range p.Links {
		add(link.Var)
	}
	return &own, parameters
}

// Given narrows a join to the rows that bind some reported variables as one row does. It returns, beside
// those variables, where that row's bindings are to be put.
func (r *Run) Given(body []plan.Factor, reported plan.Vars) (narrowed []plan.Factor, inputs []plan.Var) {
	sure := plan.Declared(slices.DeleteFunc(slices.Clone(body), func(f plan.Factor) bool {
		path, isPath := f.(*plan.Path)
		return plan.Dispensable(f) || isPath && len(path.Reads()) > 0 // a given path must still narrow what it reads
	}))
	body = slices.Clone(body)
	for _, v := range reported {
		input := v
		if !sure.Has(v) {
			input = r.parameters[v]
			body = append(body, &plan.Test{Cond: &plan.Pair{A: v, B: input, Op: plan.Identical}})
		}
		inputs = append(inputs, input)
	}
	return r.pushBindings(body), inputs
}

// pushBindings passes each test that a variable is identical to an input on to the optional parts that bind it.
func (r *Run) pushBindings(body []plan.Factor) []plan.Factor {
	for _, f := range body {
		if test, ok := f.(*plan.Test); ok && r.may(BindingPushdown) {
			if pair, ok := test.Cond.(*plan.Pair); ok && pair.Op == plan.Identical {
				body = pushBinding(body, pair.A, pair.B)
			}
		}
	}
	return body
}

func pushBinding(body []plan.Factor, v, given plan.Var) []plan.Factor {
	body = lookOnlyFor(body, v, given, false)
	for _, f := range body {
		if merge, ok := f.(*plan.Merge); ok && merge.Var == v {
			for _, from := range merge.From {
				if from.Guard == plan.Always {
					body = lookOnlyFor(body, from.Var, given, true)
				}
			}
		}
	}
	return body
}

// lookOnlyFor lets the optional part that declares v look only for given. A left join that thereby finds nothing
// leaves v unbound, which the test outside rejects. Where another variable could stand in for v, only a free part
// may be told.
func lookOnlyFor(body []plan.Factor, v, given plan.Var, onlyFree bool) []plan.Factor {
	body = slices.Clone(body)
	for i, f := range body {
		if part, ok := f.(*plan.Optional); ok && (part.Free || !onlyFree) && plan.Declared(part.Body).Has(v) {
			agrees := &plan.Test{At: part.At, Cond: &plan.Pair{A: v, B: given, Op: plan.Agree}}
			body[i] = part.WithBody(append(lookOnlyFor(part.Body, v, given, onlyFree), agrees))
		}
	}
	return body
}
