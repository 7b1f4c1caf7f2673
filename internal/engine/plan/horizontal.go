package plan

import (
	"slices"

	"striate/internal/check"
	"striate/internal/pattern"
)

// horizontal adds a horizontal quantifier. It returns its steps, and where the chain goes on below it:
// at the combiner that all its branches end in or, failing that, at whatever aggregators they lead to.
func (s *scope) horizontal(facts *check.Facts) (stages []*step, below []pattern.ID, filters bool) {
	end := s.commonCombiner(facts.Element)
	start := len(s.steps)
	var counted []pattern.ID
	for _, id := range facts.Element.Chained {
		branch := s.filters([]pattern.ID{id}, end)
		if slices.ContainsFunc(branch, constrains) {
			counted = append(counted, id)
			continue
		}
		for _, stage := range branch {
			if stage.Element.Kind == pattern.RExpr {
				s.expression(stage)
			}
		}
	}
	st := s.add(filtering, facts, func(f *frame) { f.horizontal(facts, counted, end) })
	st.reads = s.readWithin(s.filters(counted, end))
	if end != 0 {
		return s.steps[start:], []pattern.ID{end}, true
	}
	return s.steps[start:], facts.Element.Chained, false
}

func constrains(facts *check.Facts) bool {
	return facts.Con != nil || facts.Element.Kind == pattern.HQuant
}

// commonCombiner returns the first combiner that every branch runs into, or 0.
func (l *lowering) commonCombiner(quantifier *pattern.Element) pattern.ID {
	var common []*check.Facts
	for i, id := range quantifier.Chained {
		branch := l.filters([]pattern.ID{id}, 0)
		if i == 0 {
			common = branch
		}
		common = slices.DeleteFunc(common, func(facts *check.Facts) bool {
			return facts.Element.Kind != pattern.HComb || !slices.Contains(branch, facts)
		})
	}
	if len(common) == 0 || len(quantifier.Chained) < 2 {
		return 0
	}
	return common[0].Element.ID
}

func (f *frame) horizontal(facts *check.Facts, branches []pattern.ID, end pattern.ID) {
	tally := &Tally{Quantifier: facts.Element.Quantifier}
	for _, id := range branches {
		branch := f.child()
		branch.runFilters([]pattern.ID{id}, end)
		tally.Votes = append(tally.Votes, NewExists(branch.factors))
	}
	f.test(facts.Element.ID, tally)
}

// runFilters lowers the expressions and horizontal quantifiers of a chain, down to end.
func (f *frame) runFilters(ids []pattern.ID, end pattern.ID) {
	s := &scope{lowering: f.lowering, seen: map[head]bool{{id: end}: true}}
	s.chain(ids, nil, true)
	s.steps = slices.DeleteFunc(s.steps, func(st *step) bool { return st.phase == aggregating })
	f.runSteps(s.steps)
}
