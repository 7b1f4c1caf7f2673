package choices

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
)

func joining(a, b string) func(ast.TagPair) bool {
	return func(pair ast.TagPair) bool { return edit.Joins(pair, a, b) }
}

// tagPairs lists the pairs of entities that share a neighbour and have the same types, each once.
func tagPairs(b *draft.Base) []draft.Joint {
	var all []draft.Joint
	for _, pair := range draft.Pairs(b.Tree) {
		overlap := slices.ContainsFunc(b.TypesOf(pair.A), func(t int) bool {
			return slices.Contains(b.TypesOf(pair.B), t)
		})
		listed := slices.ContainsFunc(all, func(j draft.Joint) bool {
			return edit.Joins(ast.TagPair{A: j.Left.Tag, B: j.Right.Tag}, pair.A.Tag, pair.B.Tag)
		})
		if overlap && !listed {
			all = append(all, draft.Joint{Left: pair.A, Right: pair.B})
		}
	}
	return all
}

// roundTrips lists the links that a later one returns. A link from an entity to itself could be both.
func roundTrips(b *draft.Base) []draft.Joint {
	var all []draft.Joint
	joints := draft.Joints(b.Tree)
	for i, out := range joints {
		if draft.CouldBeOne(out.Left, out.Right) && slices.ContainsFunc(joints[i+1:], func(back draft.Joint) bool {
			return back.Left.Tag == out.Right.Tag && back.Right.Tag == out.Left.Tag
		}) {
			all = append(all, out)
		}
	}
	return all
}

// sameOrDifferent finds the entities that share a neighbour or make a round trip, and so may turn out to be one.
func sameOrDifferent(b *draft.Base) []Choice {
	var all []Choice
	for _, pair := range slices.Concat(tagPairs(b), roundTrips(b)) {
		first, second := pair.Left.Tag, pair.Right.Tag
		if slices.ContainsFunc(b.Tree.Order, joining(first, second)) {
			continue
		}
		both := first + " and " + second
		all = append(all, switched(pair.Right.ID, slices.ContainsFunc(b.Tree.Nonidentical, joining(first, second)),
			reading{both + " may be the same one", func(d *draft.Draft) { d.Unmark(first, second) }},
			reading{both + " are different", func(d *draft.Draft) {
				d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: second, B: first})
			}}))
	}
	return all
}

// pairOrder finds the pairs that are listed twice, once each way round, and those that are kept to one order.
func pairOrder(b *draft.Base) []Choice {
	var all []Choice
	add := func(at ast.ID, pair ast.TagPair, isOrdered bool) {
		both := pair.A + " and " + pair.B
		once := "each pair of " + both + " is listed once"
		if isOrdered && !isSymmetric(b, pair.A, pair.B) {
			once = "only pairs where " + pair.A + " is earlier in the data than " + pair.B
		}
		all = append(all, switched(at, isOrdered,
			reading{both + " are listed both ways round", func(d *draft.Draft) {
				d.Unmark(pair.A, pair.B)
				if !pair.OrEqual {
					d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: pair.B, B: pair.A})
				}
			}},
			reading{once, func(d *draft.Draft) {
				d.Unmark(pair.A, pair.B)
				d.Order = append(d.Order, pair)
			}}))
	}
	for _, pair := range b.Tree.Order {
		add(b.Tagged(pair.B).ID, pair, true)
	}
	for _, j := range slices.Concat(draft.Joints(b.Tree), tagPairs(b)) {
		pair := ast.TagPair{A: j.Left.Tag, B: j.Right.Tag}
		// Without a ≠, an entity that matches with itself must stay.
		pair.OrEqual = !slices.ContainsFunc(b.Tree.Nonidentical, joining(pair.A, pair.B))
		if len(b.Tree.Order) == 0 && draft.CouldBeOne(j.Left, j.Right) && isSymmetric(b, pair.A, pair.B) {
			add(j.Right.ID, pair, false)
			break // with one pair in order, the others are no longer symmetric
		}
	}
	return all
}
