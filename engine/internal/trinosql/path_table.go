package trinosql

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/lang/expr"
	"striate/schema"
)

// places binds, for each row of a path's table, how many stretches of a path one of its patterns fits. Unless other
// links are allowed, it drops the paths that those do not cover. Of the other variables it keeps the counts given.
func (w *walk) places(paths *half, counts []plan.Var, depth int) (places []plan.Var) {
	if len(w.Table) == 0 {
		return nil
	}
	own := plan.NewVars(paths.start, paths.at, paths.path).With(counts...)
	paths.project(own, "paths", "")
	path := paths.binding(paths.path)
	// A stretch starts at the path's entity of that number and ends at this one. One of no links is an inner entity.
	from := paths.unnest("sequence(1, cardinality("+path.key+"))", false, w.label, "from")
	till := paths.unnest(sqlform.Fill("sequence(greatest($1, 2), cardinality($2) + 1)", from, path.key), false, w.label, "till")
	paths.grow(paths.rows * float64(depth*depth))
	fitting, row, start, links := w.stretches()
	paths.join(fitting, true, sqlform.Fill("$1[$3] = $5 AND slice($2, $3, $4 - $3) = $6",
		path.entities, path.key, from, till, start, links))

	s := paths.open()
	s.grouped = true
	var columns []string
	for i := range w.Table {
		columns = append(columns, w.add(s, fmt.Sprintf("count_if(%s = %d)", row, i), w.label, "places"))
	}
	covered := w.add(s, sqlform.Fill("array_agg(IF($1 IS NOT NULL AND $3 > $2, sequence($2 + 1, $3), ARRAY[]))",
		row, from, till), w.label, "covered")
	paths.keep(own, s)
	paths.close(s, "places", remarkOn(w.Element, "where its patterns fit each path"))
	paths.rows /= float64(depth * depth)
	if !w.Other {
		paths.filter(sqlform.Fill("cardinality(array_distinct(flatten($1))) = cardinality($2)", covered, path.key))
	}
	return mapped(columns, func(n string) plan.Var {
		return paths.define(valueBinding(w.label+" places", expr.Operand{SQL: n, Type: schema.IntType}))
	})
}

// stretches makes a step of all that the table's patterns fit: the row, the entity that it starts at, and its links.
func (w *walk) stretches() (all joined, row, start, links string) {
	row, start, links = w.name(w.label, "row"), w.name(w.label, "terminal"), w.name(w.label, "line")
	var selections []*selection
	for i, tableRow := range w.Table {
		for _, pattern := range tableRow.Patterns {
			matches, terminal, line := w.matchesOf(pattern)
			selections = append(selections,
				matches.open(strconv.Itoa(i)+" AS "+row, terminal+" AS "+start, line+" AS "+links))
			all.rows, all.scans = all.rows+matches.rows, all.scans+matches.scans
		}
	}
	w.at = w.Element
	each := w.addStep("fits", remarkOn(w.Element, "what its patterns match"), selections...)
	all.name = w.addStep("fits", "", &selection{distinct: true, columns: []string{"*"}, from: each.name}).name
	return all, row, start, links
}

func (w *walk) matchesOf(pattern *plan.PathPattern) (matches *relation, terminal, line string) {
	var terminals []plan.Var
	body := where(pattern.Body, func(f plan.Factor) bool {
		if !f.Uses().Meets(plan.NewVars(pattern.From, pattern.To)) {
			return true
		}
		terminals = append(terminals, f.(*plan.Test).Cond.(*plan.Pair).A)
		return false
	})
	if len(plan.Inputs(body).With(plan.NewVars(terminals...).Except(plan.Declared(body))...)) > 0 {
		w.at = w.Element
		w.refuse(errors.New("match a path pattern that uses a tag from outside it"))
	}
	wanted := plan.NewVars(terminals...)
	for _, crossing := range slices.Concat(pattern.Lines...) {
		wanted = wanted.With(crossing.Var)
	}
	matches = w.newRelation()
	matches.conjuncts = w.conjuncts
	matches.run(body, wanted)
	matches.filter(matches.allBound(terminals...))
	terminal = matches.binding(terminals[0]).handle()
	if len(pattern.Lines) == 0 {
		return matches, terminal, "slice(" + sqlform.Array(terminal) + ", 1, 0)"
	}
	lines := mapped(pattern.Lines, func(crossings []plan.Crossing) string {
		return firstOr("concat", mapped(crossings, func(c plan.Crossing) string {
			if c.Backward {
				return sqlform.Call("reverse", matches.binding(c.Var).links())
			}
			return matches.binding(c.Var).links()
		}))
	})
	line = matches.unnest(sqlform.Array(lines...), false, w.label, "way")
	return matches, terminal, line
}
