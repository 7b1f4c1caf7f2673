package trinosql

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// scan binds an entity to each of its types' rows, unless a link has bound it.
func (r *relation) scan(v plan.Var) {
	if r.has(v) {
		return
	}
	s := r.newScan("entity", r.vars[v].Name, r.tablesOf(plan.EntityVar, r.typesOf(v)))
	r.join(s.operand(), false, sqlform.True)
	r.bound[v], r.grain = r.own(s, plan.EntityVar), r.grain.With(v)
	r.grow(r.rows * s.rows)
}

// pin binds a concrete entity to its key, if that is known.
func (r *relation) pin(v plan.Var, e *plan.IsEntity) {
	if key, known := r.Keys[Concrete{e.Type, e.ID}]; known && !key.IsNull() && slices.Contains(r.typesOf(v), e.Type) {
		b := binding{kind: plan.EntityVar, name: r.vars[v].Name, concrete: e}
		b.key = sqltext.Literal(r.Tables.KeyType, key)
		r.bound[v] = b.typed([]int{e.Type}, "")
	}
}

func (r *relation) grow(rows float64) {
	r.rows = max(rows, 1)
	r.work += r.rows
}

// possibleTypes is typesOf, or what the rows so far have left of those.
func (r *relation) possibleTypes(v plan.Var) []int {
	if b, ok := r.bound[v]; ok {
		return b.types
	}
	return r.typesOf(v)
}

func (r *relation) linkTables(f *plan.Link) []table {
	left, right := r.possibleTypes(f.Left), r.possibleTypes(f.Right)
	return r.crossable(r.typesOf(f.Rel), func(rType int, backward bool, from, to int) bool {
		return r.goes(rType, backward, f.Dir) && slices.Contains(left, from) && slices.Contains(right, to)
	})
}

func (r *relation) rowsAfter(f *plan.Link, all []table) float64 {
	var rows float64
	for _, t := range all {
		rows += t.rows()
	}
	for _, end := range []plan.Var{f.Left, f.Right} {
		if r.has(end) {
			rows /= r.population(r.bound[end].types)
		}
	}
	return r.rows * rows
}

func (r *relation) link(f *plan.Link) {
	s := r.newScan("link", r.vars[f.Rel].Name, r.linkTables(f))
	s.remark = remarkOn(f.Element, "its relationships")
	rows := r.rowsAfter(f, s.tables)
	on := sqlform.And(r.meet(f.Left, r.end(s, r.vars[f.Left].Name, false)),
		r.meet(f.Right, r.end(s, r.vars[f.Right].Name, true)))
	r.join(s.operand(), false, on)
	r.bound[f.Rel], r.grain = r.own(s, plan.RelVar), r.grain.With(f.Rel)
	if slices.ContainsFunc(s.tables, func(t table) bool { return t.forward && t.backward }) {
		r.grain = r.grain.With(f.Left)
	} else {
		r.ends[f.Rel] = plan.NewVars(f.Left, f.Right)
	}
	r.grow(rows)
}

// meet binds an entity to an end of what is being joined, or returns the condition that it is that end.
func (r *relation) meet(v plan.Var, end binding) string {
	if b, ok := r.bound[v]; ok {
		return b.equals(end)
	}
	r.bound[v] = end
	return end.ofType(r.typesOf(v))
}

// fan binds each value of a multivalued function, and returns its column.
func (r *relation) fan(f *plan.Fan, keep bool) string {
	const assumed = 3
	values, err := f.Function.SQL([]expr.Operand{r.termAs(f.Arg, f.Function.Params[0])})
	r.refuse(err)
	unnest := r.unnest
	if values.Type.Kind >= schema.Composite {
		unnest = r.unnestAny
	}
	values.SQL = unnest(values.SQL, keep, f.Function.Name, "value")
	r.bound[f.Var], r.grain = valueBinding(f.Function.Name, values), r.grain.With(f.Var)
	r.grow(r.rows * assumed)
	return values.SQL
}

func (r *relation) merge(f *plan.Merge) {
	var types []int
	var merged binding
	var keys, typeChoices, entityChoices []string
	for _, from := range f.From {
		b := r.binding(from.Var)
		key := sqlform.If(r.binding(from.Guard).bound(), b.key)
		if b.kind == plan.FlagVar {
			key = sqlform.If(sqlform.And(r.binding(from.Guard).bound(), b.bound()), sqlform.True)
		}
		merged.value, merged.shapes, types = b.value, merged.shapes || b.shapes, append(types, b.types...)
		keys = append(keys, key)
		typeChoices = append(typeChoices, sqlform.If(sqlform.Known(key), b.typ))
		entityChoices = append(entityChoices, sqlform.If(sqlform.Known(key), b.entities))
	}
	merged.kind, merged.name, merged.nullable = r.vars[f.Var].Kind, r.vars[f.Var].Name, true
	merged.key, merged.entities = firstOr("coalesce", keys), firstOr("coalesce", entityChoices)
	r.vars[f.Var].Types = sortedSet(types...)
	r.bound[f.Var] = merged.typed(sortedSet(types...), firstOr("coalesce", typeChoices))
}

func (r *relation) test(f *plan.Test) {
	repeated := r.repeats
	condition := r.cond(f.Cond, false)
	r.filter(condition)
	if q, ok := f.Cond.(*plan.Quantified); ok && q.Quantifier.Kind == ast.None && len(q.Branches) == 1 {
		exists, negatesJoin := q.Branches[0].(*plan.Exists)
		if negatesJoin && !slices.ContainsFunc(exists.Body, isNestedTest) {
			r.repeats = repeated // only a row that finds matches is repeated, and it is dropped
		}
	}
	if condition != sqlform.True {
		r.rows = max(r.rows*r.passingShare(f.Cond), 1)
	}
	if concrete, ok := f.Cond.(*plan.IsEntity); ok {
		b := r.binding(concrete.Var)
		b.concrete = concrete
		r.bound[concrete.Var] = b
	}
	if a := keptBy(f); a != nil && a.Rank != nil && a.Per == 0 && !a.Rank.AllBut {
		r.rows = max(r.rows*min(float64(a.Rank.K)/r.distinctRows(plan.UsedBy(a.Key...).Among(r.boundVars())), 1), 1)
	}
}

func isNestedTest(f plan.Factor) bool {
	test, ok := f.(*plan.Test)
	return ok && nests(test.Cond)
}
