package oracle

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
	"striate/schema"
)

// agreeing extends a row by each of its base's matches that agrees with it.
func (m *matcher) agreeing(r, base *row, matches map[*row][]*row) []*row {
	return flatMap(matches[base], func(match *row) []*row { return only(m.merge(r, match, base)) })
}

func (m *matcher) optionalStep(part *scope) *step {
	prepare := func(rows []*row) func(r, base *row) []*row {
		matches := part.matches(rows)
		return func(r, base *row) []*row {
			if extended := m.agreeing(r, base, matches); len(extended) > 0 {
				return extended
			}
			return only(m.withDefaults(r, part.binds()))
		}
	}
	return &step{phase: optional, reads: part.reads(), binds: part.binds(), prepare: prepare}
}

// withDefaults gives the aggregation tags of an unmatched part their values over nothing.
func (m *matcher) withDefaults(r *row, names []name) *row {
	for _, n := range names {
		if n.kind != valueTag || r.has(n) {
			continue
		}
		switch facts := m.definition(int(n.number)); facts.Element.Kind {
		case ast.A1, ast.A2:
			r = m.bind(r, n, schema.NewInt(0))
		case ast.A3:
			r = m.bind(r, n, facts.Aggregation.Empty)
		}
	}
	return r
}

func (m *matcher) negativeStep(part *scope) *step {
	return &step{phase: negative, reads: part.reads(), prepare: func(rows []*row) func(r, base *row) []*row {
		matches := part.matches(rows)
		return func(r, base *row) []*row { return keepIf(len(matches[base]) == 0, r) }
	}}
}

func horizontalStep(q ast.Quantifier, branches []*scope) *step {
	return &step{phase: joining, reads: flatMap(branches, (*scope).reads), prepare: eachRow(func(r *row) []*row {
		passed := 0
		for _, branch := range branches {
			passed += min(1, len(branch.run([]*row{r})))
		}
		return keepIf(q.Passes(passed, len(branches)), r)
	})}
}

// joint is a row extended by some branches together.
type joint struct {
	row      *row
	branches []int
}

func (m *matcher) countingStep(q ast.Quantifier, branches []*scope) *step {
	prepare := func(rows []*row) func(r, base *row) []*row {
		matches := slice.Map(branches, func(branch *scope) map[*row][]*row { return branch.matches(rows) })
		return func(r, base *row) []*row { return m.quantify(q, r, base, matches) }
	}
	reads, binds := flatMap(branches, (*scope).reads), flatMap(branches, (*scope).binds)
	return &step{phase: counting, reads: reads, binds: binds, prepare: prepare}
}

func (m *matcher) quantify(q ast.Quantifier, r, base *row, matches []map[*row][]*row) []*row {
	joints, most := []joint{{row: r}}, 0
	for i, branch := range matches {
		for _, j := range joints {
			for _, extended := range m.agreeing(j.row, base, branch) {
				joints = append(joints, joint{extended, append(slices.Clone(j.branches), i)})
				most = max(most, len(j.branches)+1)
			}
		}
	}
	if !q.Passes(most, len(matches)) {
		return nil
	}
	fewest := most
	for q.Passes(fewest-1, len(matches)) {
		fewest--
	}
	return flatMap(joints, func(j joint) []*row {
		if len(j.branches) < fewest {
			return nil
		}
		for i, branch := range matches {
			if !slices.Contains(j.branches, i) && len(m.agreeing(j.row, base, branch)) > 0 {
				return only(m.bind(j.row, name{kind: extendable}, schema.Value{}))
			}
		}
		return only(j.row)
	})
}
