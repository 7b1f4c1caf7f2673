package search

import (
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
)

// testCost estimates the work of a test, in candidates tried.
func testCost(test *item) float64 {
	switch c := test.cond().(type) {
	case *plan.Pair, *plan.IsBound:
		return 0.5
	default:
		if searches(c) {
			return 10
		}
		return 4
	}
}

// passShare is testShare, with what is known of the groups that an aggregator has kept.
func (p *problem) passShare(test *item) float64 {
	kept, isKept := test.cond().(*plan.Kept)
	if !isKept || len(test.uses) < 2 {
		return testShare(test)
	}
	most := 1
	for _, v := range test.uses {
		if p.isEntityOrRel(v) {
			most = max(most, p.domain(v).size)
		}
	}
	return min(testShare(test), float64(p.tables[kept.Aggregate].size()+1)/float64(most))
}

// testShare estimates the share of rows that pass a test.
func testShare(test *item) float64 {
	switch c := test.cond().(type) {
	case *plan.Pair:
		if c.Op == plan.Differ || c.Op == plan.Identical {
			return 1
		}
		return 0.5
	case *plan.Compare:
		switch {
		case c.Op == operator.Equal:
			return 0.01
		case c.Op == operator.In && isWindow(c.To):
			return 0.02
		case proximityOf(c) != nil:
			return 0.03
		}
	}
	return 0.4
}

// isWindow reports whether a term is an interval both of whose ends follow the row, as "within five minutes" does.
func isWindow(t *plan.Term) bool {
	_, isWritten := t.Function.Brackets()
	return isWritten && len(t.Args[0].Uses()) > 0 && len(t.Args[1].Uses()) > 0
}
