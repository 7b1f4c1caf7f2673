// Package outline finds and names the parts of a checked pattern that its answer is laid out by.
package outline

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
)

// InOrder lists a pattern's elements as they are read: each, then what hangs under it, then what is on its right.
func InOrder(report *check.Report) []*check.Facts {
	var order []*check.Facts
	seen := map[ast.ID]bool{}
	var visit func(ast.ID)
	visit = func(id ast.ID) {
		facts := report.Elements[id]
		if seen[id] || facts == nil {
			return
		}
		seen[id], order = true, append(order, facts)
		for _, next := range slices.Concat(facts.Element.Chained, facts.Element.Next) {
			visit(next)
		}
	}
	visit(0)
	return order
}

// Entity returns the first element that reports an entity tag, or else any that has it, or nil.
func Entity(report *check.Report, tag string) *check.Facts {
	var found *check.Facts
	for _, facts := range slices.Backward(InOrder(report)) {
		if e := facts.Element; e.Kind.IsEntity() && e.Tag == tag && (found == nil || !facts.Hidden && !e.Latent) {
			found = facts
		}
	}
	return found
}

// Reported lists the entities that an answer has, one element for each tag.
func Reported(report *check.Report) []*check.Facts {
	return slices.DeleteFunc(InOrder(report), func(f *check.Facts) bool {
		e := f.Element
		return !e.Kind.IsEntity() || e.Latent || f.Hidden || f.Segment != 0 || f != Entity(report, e.Tag)
	})
}

// Definer returns the first element that defines {n}.
func Definer(report *check.Report, tag int) *check.Facts {
	return report.Elements[report.Values[tag].DefinedBy[0]]
}

// IsAggregation reports whether an aggregator defines {n}.
func IsAggregation(report *check.Report, tag int) bool {
	return Definer(report, tag).Element.Kind.IsAggregator()
}

// RightTag returns the tag of the entity that a link leads to.
func RightTag(report *check.Report, link *check.Facts) string {
	right := link.Element
	for !right.Kind.IsEntity() && len(right.Next) > 0 {
		right = report.Elements[right.Next[0]].Element
	}
	return right.Tag
}

// Label is an entity's tag, or the tags at a link's ends: "A", "A-B".
func Label(report *check.Report, facts *check.Facts) string {
	if facts.Element.Kind.IsEntity() {
		return facts.Element.Tag
	}
	return facts.LeftTag + "-" + RightTag(report, facts)
}

// LinkTitle names a link by its type or, without one type, by the tags at its ends.
func LinkTitle(report *check.Report, link *check.Facts) string {
	if link.Element.Kind == ast.Rel && len(link.Types) == 1 {
		return report.Schema.Relationship(link.Types[0]).Label()
	}
	return Label(report, link)
}

// ValueLabel is how {n} is written.
func ValueLabel(tag int) string { return fmt.Sprintf("{%d}", tag) }

// ValueTitle says what {n} holds: "weight", "count of B", "sum weight".
func ValueTitle(report *check.Report, tag int) string {
	facts := Definer(report, tag)
	var counted []string
	for _, product := range facts.Counted {
		counted = append(counted, strings.Join(product, "*"))
	}
	for _, link := range facts.Links {
		counted = append(counted, LinkTitle(report, report.Elements[link]))
	}
	e := facts.Element
	if e.Kind == ast.A1 || e.Kind == ast.A2 {
		return "count of " + strings.Join(counted, ", ")
	}
	title := expr.Readable(e.Expr, nil, report.Scope(e.ID))
	if facts.Expr.Kind == expr.Tag && facts.Expr.Tag != tag {
		title = ValueTitle(report, facts.Expr.Tag)
	}
	return strings.TrimSpace(string(e.Op) + " " + title)
}
