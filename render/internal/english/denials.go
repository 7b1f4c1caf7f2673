package english

import (
	"slices"

	"striate/internal/lang/ast"
)

// denial says a negative part, or several that are negated together.
func (r *reader) denial(who subject, p part) clause {
	members := append([]part{p}, p.with...)
	var starts []*ast.Element
	for _, member := range members {
		if !member.denied || !member.Wrapper.Negates() {
			starts = append(starts, member.Element)
		}
	}
	var c clause
	free := r.apart(func() {
		if len(members) == 1 && p.Kind.IsLink() && p.denied != p.Wrapper.Negates() && !r.isFiltered(p.Element) {
			r.within(starts, func() { c = r.link(who, p.Element, true) })
			return
		}
		var lines []line
		steps := r.within(starts, func() { lines = r.affirmed(who, members) })
		c = clause{line: allOf(append(lines, steps...)).after("it is not true that"), open: true}
	})
	for _, tag := range free {
		if r.scope.negated[tag] && !r.scope.binds[tag] && !r.fixed(tag) {
			remark := "What is denied of " + tag + " is denied together: only one " + tag
			r.remarks = append(r.remarks, line{text: remark + " that fits it all rules a match out"})
		}
		r.scope.negated[tag] = true
	}
	return c
}

// isFiltered reports whether an aggregator decides what a link or anything right of it matches.
// A "not" inside the link's verb would not be seen to cover that.
func (r *reader) isFiltered(link *ast.Element) bool {
	found := false
	r.walk(link, func(e *ast.Element) bool {
		found = found || slices.ContainsFunc(r.below(e), filters)
		return !found
	})
	return found
}

// affirmed says negative parts without their negation.
func (r *reader) affirmed(who subject, members []part) []line {
	var lines []line
	for _, member := range members {
		if member.denied {
			lines = append(lines, r.statements(who, member.Element)...)
		} else {
			lines = append(lines, r.positive(who, member.Element).about(who))
		}
	}
	return lines
}
