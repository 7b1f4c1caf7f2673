package trinosql

import (
	"fmt"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/slice"
)

// part is a nested scope, split for a left join.
type part struct {
	inside  []plan.Factor // joined in a step of their own
	outside []plan.Factor // tests that the join makes, since they read the rows around
	shared  plan.Vars     // what it is joined on
	local   plan.Vars
	// given says that the step starts from the distinct bindings of shared in the rows around, which are thus read
	// twice. Otherwise it finds them at the ends of its own links.
	given bool
}

func (r *relation) split(body []plan.Factor) part {
	p := part{local: r.boundBy(body...)}
	var links int
	for _, f := range body {
		if link, ok := f.(*plan.Link); ok {
			links, p.shared = links+1, p.shared.With(link.Uses().Except(p.local)...)
		}
	}
	var groups []*plan.Aggregate
	for _, f := range body {
		_, isTest := f.(*plan.Test)
		uses := r.usedBy(f)
		a, readsMore := keptBy(f), !uses.Within(p.local.With(p.shared...))
		if isTest && a == nil && !uses.Meets(p.local) || readsMore && isPlain(f) {
			p.outside = append(p.outside, f)
			continue
		}
		p.inside = append(p.inside, f)
		_, walks := f.(*plan.Path)
		p.given = p.given || readsMore || walks && !uses.Within(p.local)
		if a != nil {
			groups = append(groups, a)
		}
	}
	for _, a := range groups {
		per := plan.Identities(a.Key[:a.Per])
		narrows := func(f plan.Factor) bool {
			return hasFactor(a.Input, f) && f.Uses().Meets(p.local) && !f.Uses().Within(per)
		}
		p.given = p.given || !p.shared.Within(per) || slices.ContainsFunc(p.outside, narrows)
	}
	p.given = p.given || (links > 1 || groups != nil) && r.isNarrow(p.shared)
	if p.given {
		p.inside, p.outside, p.shared = body, nil, r.inputsOf(body).Among(r.boundVars())
		return p
	}
	for _, v := range p.shared { // so that what reads one waits for its link
		p.inside = append(p.inside, &plan.Scan{Var: v})
	}
	return p
}

// crossing lists the tests that read both sides of a part's join.
func (r *relation) crossing(p part) []plan.Factor {
	return slice.Where(p.outside, func(f plan.Factor) bool { return r.usedBy(f).Meets(p.local) })
}

// isNarrow reports whether the rows hold so few of a large graph's entities that a part had better start from them.
func (r *relation) isNarrow(shared plan.Vars) bool {
	const share = 1e-3
	return slices.ContainsFunc(shared, func(v plan.Var) bool { return r.rows < share*r.population(r.possibleTypes(v)) })
}

// leftJoin joins a part where a condition holds too, and returns a column that is null where it has no match.
func (r *relation) leftJoin(p part, wanted plan.Vars, condition, remark string) (flag string) {
	at := r.at
	own := wanted.Among(p.local)
	for _, f := range p.outside {
		own = own.With(r.usedBy(f).Among(p.local)...)
	}
	inner := r.start(p)
	inner.run(p.inside, own.With(p.shared...))
	r.at = at

	// What the tests read is joined in on both sides before either is closed, and passed on afterwards.
	on, both := []string{condition}, r.crossing(p)
	for _, f := range p.outside {
		if !slices.Contains(both, f) {
			on = append(on, r.all(false, f))
		}
	}
	r.across(inner, p.local, both)
	s := inner.project(own.With(p.shared...).Among(inner.boundVars()), "part", remarkOn(at, remark))
	flag = r.add(s, sqlform.True, "matched", fmt.Sprint(at))
	if p.given {
		on = append(on, r.sameAs(inner, p.shared))
	} else {
		for _, v := range p.shared {
			on = append(on, r.binding(v).equals(inner.binding(v)))
		}
	}
	on = append(on, r.across(inner, p.local, both))
	r.join(inner.settle(), true, sqlform.And(on...))

	for _, v := range wanted.Among(p.local) {
		b := inner.binding(v)
		b.nullable, b.concrete = true, nil
		r.bound[v], r.ends[v] = b, inner.ends[v].Among(p.local)
	}
	r.grain = r.grain.With(inner.grain.Among(p.local)...)
	r.work += inner.work
	r.grow(r.rows * max(inner.rows/inner.distinctRows(p.shared), 1))
	return flag
}

func (r *relation) start(p part) *relation {
	if p.given {
		return r.fork(p.shared, remarkOn(r.at, "what it starts from"))
	}
	inner := r.newRelation()
	inner.conjuncts = slices.Concat(r.conjuncts, p.outside)
	return inner
}

// across writes tests that read both these rows and a part's.
func (r *relation) across(inner *relation, local plan.Vars, tests []plan.Factor) string {
	r.nested, r.local = inner, local
	defer func() { r.nested, r.local = nil, nil }()
	return r.all(false, tests...)
}

func (r *relation) all(definite bool, tests ...plan.Factor) string {
	at := r.at
	defer func() { r.at = at }()
	return sqlform.And(slice.Map(tests, func(f plan.Factor) string {
		r.at = f.Origin()
		return r.cond(f.(*plan.Test).Cond, definite)
	})...)
}

func (r *relation) exists(body []plan.Factor, definite bool) string {
	if isPlain(body...) {
		return r.all(definite, body...)
	}
	p := r.split(r.needed(body, nil))
	if p.inside == nil {
		return r.all(definite, p.outside...)
	}
	grain, rows := r.grain, r.rows
	flag := r.leftJoin(p, nil, sqlform.True, "what has a match")
	r.repeats = r.repeats || len(r.crossing(p)) > 0
	r.grain, r.rows = grain, rows
	return sqlform.Known(flag)
}

func (r *relation) optional(f *plan.Optional, live plan.Vars) {
	taken := sqlform.True
	if f.Free {
		taken = r.unnest("ARRAY[false, true]", false, "branch", fmt.Sprint(f.Element, " taken"))
		r.grain = r.grain.With(f.Flag)
		r.grow(2 * r.rows)
	}
	flag := binding{kind: plan.FlagVar, name: fmt.Sprint("matched", f.Element), nullable: true}
	switch p := r.split(r.needed(f.Body, live)); {
	case len(f.Body) == 1 && isFan(f.Body[0]) && !f.Free:
		flag.key = "IF(" + sqlform.Known(r.fan(f.Body[0].(*plan.Fan), true)) + ", true)"
	case p.inside == nil:
		flag.key = "IF(" + sqlform.And(taken, r.all(false, p.outside...)) + ", true)"
	default:
		flag.key = r.leftJoin(p, live, taken, "its matches")
	}
	r.bound[f.Flag] = flag
	if f.Free {
		r.filter(sqlform.Or("NOT "+taken, flag.bound()))
	}
}

func isFan(f plan.Factor) bool {
	_, ok := f.(*plan.Fan)
	return ok
}

// sameAs holds where a fork of the rows has the same bindings of some variables.
func (r *relation) sameAs(fork *relation, vars plan.Vars) string {
	for a, out := range r.groups {
		if addsFloats(a) {
			vars = vars.Without(out.value)
		}
	}
	return sqlform.And(slice.Map(vars, func(v plan.Var) string { return r.same(r.binding(v), fork.binding(v)) })...)
}
