package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
)

// A join that follows an aggregator repeats the aggregator's input. Each group that was kept has a row of that input,
// so whatever nothing else reads of it need not be searched again.

// dropImplied drops the parts of the join that an entity's being in a kept group bears out.
func (p *problem) dropImplied(needed plan.Vars) {
	if len(p.items) > largeJoin || !p.may(GroupsForRows) {
		return
	}
	for _, it := range slices.Backward(slices.Clone(p.items)) {
		kept, ok := it.cond().(*plan.Kept)
		for i := 0; ok && i < len(kept.Key) && slices.Contains(p.items, it); i++ {
			if p.tables[kept.Aggregate].entities[i] != nil {
				p.dropImpliedAt(it, i, needed)
			}
		}
	}
}

func (p *problem) dropImpliedAt(test *item, part int, needed plan.Vars) {
	kept := test.cond().(*plan.Kept)
	v := kept.Key[part].Var
	scan, isInput := scanOf(p.items, v), p.inputs.Has(v)
	if scan == nil && !isInput {
		return
	}
	isNew := func(it *item) bool {
		// Candidates that a later aggregator has narrowed are a test that this one's input did not have.
		scan, isScan := it.factor.(*plan.Scan)
		return it != test && !slices.Contains(kept.Aggregate.Input, it.factor) ||
			isScan && p.domain(scan.Var).set != nil
	}
	ready, groups := split(without(p.items, scan), plan.Vars{v})
	for _, it := range ready {
		if it != test && it.cond() != nil && !isNew(it) {
			p.items = without(p.items, it)
		}
	}
	for _, group := range groups {
		holdsTest := slices.Contains(group, test)
		if touchedBy(group).Without(v).Meets(needed.With(p.inputs...)) || slices.ContainsFunc(group, isNew) ||
			holdsTest && isInput {
			continue
		}
		p.items = without(p.items, group...)
		if holdsTest {
			p.narrow(v, p.tables[kept.Aggregate].entities[part])
		}
	}
}

// groupsAlone returns the table whose keys are just the bindings of some variables in a join, or nil.
func (r *Run) groupsAlone(body []plan.Factor, wanted plan.Vars) *table {
	kept := lastKept(body)
	if kept == nil || !r.may(GroupsForRows) || !slices.Equal(plan.Identities(kept.Key), wanted) ||
		slices.ContainsFunc(kept.Key, func(t *plan.Term) bool { return t.Kind != plan.Identity }) {
		return nil
	}
	if len(beyondInput(body, kept)) > 0 {
		return nil
	}
	return r.tables[kept.Aggregate]
}

func lastKept(body []plan.Factor) *plan.Kept {
	for _, f := range slices.Backward(body) {
		if test, ok := f.(*plan.Test); ok {
			if kept, ok := test.Cond.(*plan.Kept); ok {
				return kept
			}
		}
	}
	return nil
}

// beyondInput returns the factors of a join that are neither a test of an aggregator's outcome nor in its input.
func beyondInput(body []plan.Factor, kept *plan.Kept) []plan.Factor {
	return slices.DeleteFunc(slices.Clone(body), func(f plan.Factor) bool {
		test, isTest := f.(*plan.Test)
		return isTest && test.Cond == kept || slices.Contains(kept.Aggregate.Input, f)
	})
}

// narrowToGroups narrows a variable to the candidates whose part of a key is that of some kept group.
func (p *problem) narrowToGroups(v plan.Var, kept *plan.Kept) {
	t := p.tables[kept.Aggregate]
	for i, term := range kept.Key {
		if t.entities[i] != nil && term.Var == v && term.Kind == plan.Identity {
			p.narrow(v, t.entities[i])
		} else if t.coded != nil && term.Var == v {
			p.narrowToCodes(v, t.coded, i)
		}
	}
}

func (p *problem) narrowToCodes(v plan.Var, t *codedTable, part int) {
	c := t.codings[part]
	if c.term.Kind == plan.Identity {
		set := p.newSet(v)
		t.codesUsed(part, set, c.least)
		p.narrow(v, set)
		return
	}
	if c.column.Column == nil || c.size > uint64(c.column.Len()) || p.domains[v].share() < nestedShare {
		return
	}
	used := bitset.New(int(c.size))
	t.codesUsed(part, used, 0)
	if 2*used.Count() <= int(c.size) {
		set := p.newSet(v)
		c.column.SelectCodes(used, set, c.column.rows.Lo)
		p.narrow(v, set)
	}
}
