package edit

import (
	"slices"

	"striate/internal/lang/ast"
)

// Remove takes out an element with what hangs on it. An entity takes the links that lead to it,
// and a stage of a chain leaves the stages below it.
func (t *Tree) Remove(id ast.ID) {
	e := t.At(id)
	t.sweeping(func() {
		switch {
		case id == 0:
			e.Next, e.Chained = nil, nil
		case e.Kind == ast.HQuant && t.stageAfter(e) != nil:
			t.redirect(id, t.closing(e).Chained...)
		case e.Kind == ast.HComb:
			t.redirect(id)
		case IsChained(e.Kind) && e.Kind != ast.HQuant:
			below := slices.DeleteFunc(slices.Clone(e.Chained), func(other ast.ID) bool { return other == id })
			t.redirect(id, below...)
		default:
			t.redirect(id)
		}
		if id != 0 {
			t.elements = slices.DeleteFunc(t.elements, func(other *ast.Element) bool { return other == e })
		}
	})
}

// sweeping makes a change and then removes what it left without a purpose.
// Whatever was already like that stays, so that a faulty file loses nothing unasked.
func (t *Tree) sweeping(change func()) {
	type fan struct{ in, out int }
	before := map[ast.ID]fan{}
	for _, e := range t.Below(0) {
		before[e.ID] = fan{len(t.Parents(e.ID)), len(branchesOf(e))}
	}
	lastBefore := t.lastID
	change()
	for changed := true; changed; {
		reached := t.Below(0)
		t.elements = slices.DeleteFunc(t.elements, func(e *ast.Element) bool {
			_, was := before[e.ID]
			return (was || e.ID > lastBefore) && !slices.Contains(reached, e)
		})
		changed = slices.ContainsFunc(reached, func(e *ast.Element) bool {
			was, old := before[e.ID]
			return t.tidy(e, len(branchesOf(e)) < was.out, !old || len(t.Parents(e.ID)) < was.in)
		})
	}
	t.Unpair(func(pair ast.TagPair) bool { return t.gone(pair.A) || t.gone(pair.B) })
}

func (t *Tree) gone(tag string) bool {
	return slices.Contains(t.takenTags, tag) && len(t.Tagged(tag)) == 0
}

func branchesOf(e *ast.Element) []ast.ID {
	if IsChained(e.Kind) {
		return e.Chained
	}
	return e.Next
}

// tidy removes one element that has lost its purpose, and reports whether it changed anything.
func (t *Tree) tidy(e *ast.Element, lostBranch, lostParent bool) bool {
	branches := branchesOf(e)
	emptyRow := func(row ast.Segment) bool { return len(row.Patterns) == 0 }
	emptyBranch := func(id ast.ID) bool { return t.get(id).Kind == ast.HComb }
	switch {
	case e.Kind == ast.Start || e.Kind.IsEntity() || e.Kind == ast.RExpr || e.Kind.IsAggregator():
		return false
	case slices.ContainsFunc(e.Segments, emptyRow):
		e.Segments = slices.DeleteFunc(e.Segments, emptyRow)
		e.Other = e.Other && len(e.Segments) > 0
	case e.Kind == ast.HQuant && len(branches) > 1 && slices.ContainsFunc(branches, emptyBranch):
		i := slices.IndexFunc(branches, emptyBranch)
		e.Chained = slices.Concat(branches[:i], branches[i+1:])
	case e.Kind == ast.HQuant && len(branches) == 1 && emptyBranch(branches[0]):
		t.redirect(e.ID, branches...)
	case lostBranch && len(branches) == 0:
		t.redirect(e.ID)
	case lostBranch && len(branches) == 1 && onlyHolds(e):
		t.redirect(e.ID, branches...)
	case e.Kind == ast.Comb && lostParent && len(t.Parents(e.ID)) == 1,
		e.Kind == ast.HComb && len(t.Parents(e.ID)) == 1 && !t.closesAlone(e):
		t.redirect(e.ID, branches...)
	default:
		return false
	}
	return true
}

// onlyHolds reports whether a quantifier of one branch means the same as that branch.
func onlyHolds(q *ast.Element) bool {
	return IsPlainAll(q) || isSome(q) && q.Wrapper == "" && (q.Kind == ast.HQuant || len(q.Chained) == 0)
}

// closesAlone reports whether a horizontal combiner ends the only branch of a quantifier.
func (t *Tree) closesAlone(comb *ast.Element) bool {
	return slices.ContainsFunc(t.Lineage(comb.ID), func(q *ast.Element) bool {
		return q.Kind == ast.HQuant && len(q.Chained) == 1 && t.stageAfter(q) == comb
	})
}
