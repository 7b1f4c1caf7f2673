package plan

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// horizontal adds a horizontal quantifier. It returns its steps, and where the chain goes on below it:
// at the combiner that all its branches end in or, failing that, at whatever aggregators they lead to.
func (s *scope) horizontal(facts *check.Facts) (stages []*step, below []ast.ID, filters bool) {
	end, counted, start := facts.Join, facts.Branches, len(s.steps)
	for _, id := range facts.Element.Chained {
		for _, stage := range s.filters([]ast.ID{id}, end) {
			if !slices.Contains(counted, id) && stage.Element.Kind == ast.RExpr {
				s.expression(stage)
			}
		}
	}
	st := s.add(filtering, facts, func(f *frame) { f.horizontal(facts, counted, end) })
	st.reads = s.readWithin(s.filters(counted, end))
	if end != 0 {
		return s.steps[start:], []ast.ID{end}, true
	}
	return s.steps[start:], facts.Element.Chained, false
}

func (f *frame) horizontal(facts *check.Facts, branches []ast.ID, end ast.ID) {
	quantified := &Quantified{Quantifier: facts.Element.Quantifier}
	for _, id := range branches {
		branch := f.child()
		branch.runFilters([]ast.ID{id}, end)
		quantified.Branches = append(quantified.Branches, NewExists(branch.factors))
	}
	f.test(facts.Element.ID, quantified)
}

// runFilters lowers the expressions and horizontal quantifiers of a chain, down to end.
func (f *frame) runFilters(ids []ast.ID, end ast.ID) {
	s := &scope{lowering: f.lowering, seen: map[head]bool{{id: end}: true}}
	s.chain(ids, nil, true)
	s.steps = slices.DeleteFunc(s.steps, func(st *step) bool { return st.phase == aggregating })
	f.runSteps(s.steps)
}
