package results

import (
	"slices"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
)

// ViewsOf lists the views that an answer has, in the order that the app goes through them.
func ViewsOf(result *engine.Result) []View {
	switch {
	case len(result.Tags) == 0:
		return []View{Totals}
	case slices.ContainsFunc(result.Values, func(tag int) bool { return isAggregation(result, tag) }):
		return []View{Assignments, Entities, Links, Totals}
	}
	return []View{Assignments, Entities, Links}
}

// Lead returns the view that answers a pattern most directly. A count or a sum that has no condition
// is there to be read, and the matches would repeat it on row after row.
func Lead(result *engine.Result) View {
	isAsked := func(tag int) bool { return isAggregation(result, tag) && definer(result.Report, tag).Con == nil }
	if len(result.Tags) == 0 || slices.ContainsFunc(result.Values, isAsked) {
		return Totals
	}
	return Assignments
}

// InFirstOrder returns a query with the order that a view starts in: the best first under a rank that is overall,
// and totals from the largest. Other rows stay as they come, so that the first page need not wait for the last.
func (q Query) InFirstOrder(result *engine.Result, view View) Query {
	q.Sort, q.Descending = "", false
	isShown := func(tag int) bool {
		return slices.Contains(result.Values, tag) && (view == Assignments && !isAggregation(result, tag) || view == Totals && isAggregation(result, tag))
	}
	for _, facts := range inOrder(result.Report) {
		e := facts.Element
		if view == Totals && e.Kind.IsAggregator() && isShown(e.ValueTag) {
			q.Sort, q.Descending = valueKey(e.ValueTag), true
		}
		if e.Kind != ast.M3 && e.Kind != ast.R1 || !e.Per.IsEmpty() || e.K < 0 {
			continue
		}
		if score := scoreTag(result, facts); isShown(score) {
			q.Sort, q.Descending = valueKey(score), e.Op == operator.Max
		}
	}
	return q
}

// scoreTag returns the {n} that shows what a rank goes by, or 0.
func scoreTag(result *engine.Result, rank *check.Facts) int {
	if rank.Expr.Kind == expr.Tag {
		return rank.Expr.Tag
	}
	for _, tag := range result.Values {
		if box := definer(result.Report, tag); box.Element.Kind == ast.RExpr && box.Host == rank.Host && box.Element.Expr == rank.Element.Expr {
			return tag
		}
	}
	return 0
}
