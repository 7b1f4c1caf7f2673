package trinosql

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// stretches is what one path pattern fits: each entity that it starts at, with the links that it goes along.
type stretches struct {
	*relation
	inputs      plan.Vars // what it takes from the rows around the path
	start, line plan.Var
}

// withoutTerminals splits a path pattern's body from the tests that name its terminals.
func withoutTerminals(pattern *plan.PathPattern) (body []plan.Factor, terminals []plan.Var) {
	for _, f := range pattern.Body {
		if f.Uses().Meets(plan.NewVars(pattern.From, pattern.To)) {
			terminals = append(terminals, f.(*plan.Test).Cond.(*plan.Pair).A)
		} else {
			body = append(body, f)
		}
	}
	return body, terminals
}

func (c *compiler) readByPattern(pattern *plan.PathPattern) plan.Vars {
	return c.inputsOf(pattern.Body).Without(pattern.From, pattern.To)
}

func (w *walk) stretchesOf(pattern *plan.PathPattern) stretches {
	s := stretches{inputs: w.readByPattern(pattern).Among(w.boundVars())}
	s.relation = w.start(part{given: len(s.inputs) > 0, shared: s.inputs})
	body, terminals := withoutTerminals(pattern)
	wanted := s.inputs.With(terminals...)
	for _, crossing := range slices.Concat(pattern.Lines...) {
		wanted = wanted.With(crossing.Var)
	}
	s.run(body, wanted)
	w.at = w.Element
	s.filter(s.allBound(terminals...))
	s.start = s.define(s.binding(terminals[0]))
	line := binding{kind: plan.FlagVar, name: w.label + " line", nullable: true}
	line.key = "slice(" + sqlform.Array(s.binding(s.start).handle()) + ", 1, 0)"
	if len(pattern.Lines) > 0 {
		line.key = s.unnest(sqlform.Array(slice.Map(pattern.Lines, s.along)...), false, w.label, "line")
	}
	s.line, s.repeats = s.define(line), true
	s.project(s.inputs.With(s.start, s.line), "fits", remarkOn(w.Element, "what one of its patterns matches"))
	return s
}

func (r *relation) along(line []plan.Crossing) string {
	return firstOr("concat", slice.Map(line, func(c plan.Crossing) string {
		if c.Backward {
			return sqlform.Call("reverse", r.binding(c.Var).links())
		}
		return r.binding(c.Var).links()
	}))
}

// table makes the stretches of each pattern in each row of the path's table.
func (w *walk) table() [][]stretches {
	return slice.Map(w.Table, func(row plan.PathRow) []stretches { return slice.Map(row.Patterns, w.stretchesOf) })
}

// fitTable keeps the rows whose path passes its table. It gives each row once for each stretch of its path, sees which
// patterns fit that, and counts.
func (w *walk) fitTable(table [][]stretches) {
	all := w.boundVars()
	w.project(all, "rows", "")
	path, rows := w.binding(w.Path.Path), w.rows
	// A stretch runs between the path's entities of these numbers. One of no links is an inner entity.
	from := w.unnest("sequence(1, cardinality("+path.key+"))", false, w.label, "from")
	ends := sqlform.Fill("sequence(greatest($1, 2), cardinality($2) + 1)", from, path.key)
	till := w.unnest(ends, false, w.label, "till")
	fits := slice.Map(table, func(row []stretches) string {
		return sqlform.Or(slice.Map(row, func(s stretches) string {
			line := s.binding(s.line).key
			isStretch := sqlform.Fill("$1[$3] = $5 AND slice($2, $3, $4 - $3) = $6",
				path.entities, path.key, from, till, s.binding(s.start).handle(), line)
			w.join(s.settle(), true, sqlform.And(w.sameAs(s.relation, s.inputs), isStretch))
			w.work += s.work
			return sqlform.Known(line)
		})...)
	})
	s := w.open()
	s.grouped = true
	counts := slice.Map(fits, func(fit string) string { return w.add(s, "count_if("+fit+")", w.label, "places") })
	covered := w.add(s, sqlform.Fill("array_agg(IF($1 AND $3 > $2, sequence($2 + 1, $3), ARRAY[]))",
		sqlform.Or(fits...), from, till), w.label, "covered")
	w.keep(all, s)
	w.close(s, "places", remarkOn(w.Element, "where its patterns fit each path"))
	w.rows = rows
	if !w.Other {
		w.filter(sqlform.Fill("cardinality(array_distinct(flatten($1))) = cardinality($2)", covered, path.key))
	}
	for i, row := range w.Table {
		w.filter(w.meets(expr.Operand{SQL: counts[i], Type: schema.IntType}, row.Count))
	}
}
