package sheet

import (
	"slices"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
)

// HasTotals reports whether an answer has an aggregator's values, or nothing but values.
func HasTotals(answer engine.Answer) bool {
	report, reported := check.Of(answer.Pattern()), answer.Reported()
	isTotal := func(tag int) bool { return outline.IsAggregation(report, tag) }
	return len(reported.Tags) == 0 || slices.ContainsFunc(reported.Values, isTotal)
}

// Lead returns the listing that answers a pattern most directly. A count or a sum that has no condition
// is there to be read, and the matches would repeat it on row after row.
func Lead(answer engine.Answer) engine.Listing {
	report, reported := check.Of(answer.Pattern()), answer.Reported()
	isAsked := func(tag int) bool {
		return outline.IsAggregation(report, tag) && outline.Definer(report, tag).Con == nil
	}
	switch {
	case len(reported.Tags) == 0 || slices.ContainsFunc(reported.Values, isAsked):
		return engine.Totals
	case IsAboutLinks(answer):
		return engine.Assignments
	}
	return engine.Matches
}

// IsAboutLinks reports whether a pattern reads or ranks the relationships that it reports, so that each deserves a row.
// One that counts or sums is about its groups, and one with a path would have a row for every path.
func IsAboutLinks(answer engine.Answer) (about bool) {
	report, links := check.Of(answer.Pattern()), answer.Reported().Links
	for _, facts := range report.Elements {
		switch kind := facts.Element.Kind; {
		case facts.Hidden:
		case kind == ast.Path && slices.Contains(links, facts.Element.ID), kind.IsAggregator() && !kind.IsRank():
			return false
		case kind == ast.RExpr || kind == ast.R1:
			about = about || slices.Contains(links, facts.Host)
		}
	}
	return about
}

// InFirstOrder returns a query with the order that a listing starts in: the best first under a rank that is overall,
// and totals from the largest. Other rows stay as they come, so that the first page need not wait for the last.
func (q Query) InFirstOrder(answer engine.Answer, listing engine.Listing) Query {
	q.Sort, q.Descending = "", false
	report, values := check.Of(answer.Pattern()), answer.Reported().Values
	totals, matches := listing == engine.Totals, listing == engine.Matches || listing == engine.Assignments
	isShown := func(tag int) bool {
		return slices.Contains(values, tag) && (totals || matches) && totals == outline.IsAggregation(report, tag)
	}
	for _, facts := range outline.InOrder(report) {
		e := facts.Element
		if totals && e.Kind.IsAggregator() && isShown(e.ValueTag) {
			q.Sort, q.Descending = outline.ValueLabel(e.ValueTag), true
		}
		if e.Kind != ast.M3 && e.Kind != ast.R1 || !e.Per.IsEmpty() || e.K < 0 {
			continue
		}
		if score := scoreTag(report, values, facts); isShown(score) {
			q.Sort, q.Descending = outline.ValueLabel(score), e.Op == operator.Max
		}
	}
	return q
}

// scoreTag returns the {n} that shows what a rank goes by, or 0.
func scoreTag(report *check.Report, values []int, rank *check.Facts) int {
	if rank.Expr.Kind == expr.Tag {
		return rank.Expr.Tag
	}
	for _, tag := range values {
		box := outline.Definer(report, tag)
		if box.Element.Kind == ast.RExpr && box.Host == rank.Host && box.Element.Expr == rank.Element.Expr {
			return tag
		}
	}
	return 0
}
