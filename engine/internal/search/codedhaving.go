package search

import (
	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/schema"
)

// codedHaving keeps those of one worker's coded groups that pass an aggregator's constraint, or may be among its best.
type codedHaving struct {
	*codedGrouping
	w       *Worker
	account budget.Account
	out     []codedGroups
	settled int // how many of those have been ranked for good

	groups *batch // as many rows as the groups that are being judged, for the constraint
	values vector.Vector
	passes func() vector.Mask
	least  int64 // no smaller count passes

	perMask int64
	pers    vector.Numbering
	best    vector.Best

	passing       vector.Mask
	places, lists []uint32
	words, scores []int64
}

// ranksByBatch reports whether all the groups of a per come under one batch of the outer entity.
func (g *codedGrouping) ranksByBatch() bool { return g.outerPart >= 0 && g.outerPart < g.Per }

// isCapped reports whether an aggregator keeps only small counts.
func (j *Job) isCapped(a *plan.Aggregate) bool {
	if a.Limit == nil {
		return a.Rank != nil && a.Per == 0 && !a.Rank.Max && !a.Rank.AllBut
	}
	passing, ok := rangeOf(a.Limit.Op, j.NewWorker().value(a.Element, a.Limit.To)())
	return ok && passing.High.Kind() == schema.Int
}

func (w *Worker) newCodedHaving(g *codedGrouping) *codedHaving {
	h := &codedHaving{codedGrouping: g, w: w, account: w.Account(g.Element), groups: w.topBatch()}
	if g.Rank != nil {
		h.pers.Account, h.best = h.account, vector.Best{K: g.Rank.K, Account: h.account}
		for i := range g.Per {
			h.perMask |= g.mask(i)
		}
	}
	if g.Limit == nil {
		return h
	}
	right, holds := w.value(g.Element, g.Limit.To), g.Limit.Test()
	if passing, ok := rangeOf(g.Limit.Op, right()); ok {
		h.least = fewestIn(passing)
	}
	h.passes = h.groups.comparison(g.Element, g.Limit, g.kind, func() func() vector.Vector {
		return func() vector.Vector { return h.values }
	})
	if h.passes == nil || !w.may(TypedComparison) {
		h.passes = func() vector.Mask {
			mask := vector.Room(&h.passing, h.groups.rows)
			for i := range mask {
				mask[i] = vector.Bit(holds(h.values.Value(g.kind, i), right()))
			}
			return mask
		}
	}
	return h
}

// fewest returns a count below which no group is kept.
func (h *codedHaving) fewest() int64 {
	if h.Rank != nil && h.Per == 0 && h.Rank.Max && !h.Rank.AllBut {
		return h.best.Threshold(0)
	}
	return h.least
}

// offer judges some groups, whose memory it does not keep.
func (h *codedHaving) offer(groups codedGroups) {
	var mask vector.Mask
	h.groups.rows, h.values = len(groups.keys), groups.values
	if h.passes != nil {
		mask = h.passes()
	} else {
		mask = vector.Filled(&h.passing, len(groups.keys), 1)
	}
	for i := 0; h.DropZero && i < len(mask); i++ {
		mask[i] &= vector.Bit(groups.values.Words[i] != 0)
	}
	if h.Rank != nil {
		vector.SetWhere(mask, groups.values.Nulls, 0)
	}
	if h.Rank != nil && h.Per == 0 { // most fall short of the best so far
		threshold, turned := h.best.Threshold(0), -int64(vector.Bit(!h.Rank.Max))
		for i, word := range groups.values.Words[:len(mask)] {
			mask[i] &= vector.Bit(vector.Order(h.kind, word)^turned >= threshold)
		}
	}
	places := vector.Places(&h.places, mask, 1)
	if h.Rank != nil && !h.Rank.AllBut && h.w.may(TopK) {
		h.best.See(h.score(groups, places))
		places = h.among(places, true)
	}
	if len(places) > 0 {
		h.out = append(h.out, h.paidCopy(groups, places))
	}
}

func (h *codedHaving) paidCopy(groups codedGroups, places []uint32) codedGroups {
	some := groups.only(places)
	h.account(some.bytes())
	return some
}

// score returns, for the groups at some places, the number of their per and a score that is greater for the better.
func (h *codedHaving) score(groups codedGroups, places []uint32) (lists []uint32, scores []int64) {
	h.lists, h.scores = vector.Room(&h.lists, len(places)), vector.Gather(&h.scores, groups.values.Words, places)
	pers, turned := vector.Gather(&h.words, groups.keys, places), -int64(vector.Bit(!h.Rank.Max))
	for i, word := range h.scores {
		pers[i], h.scores[i] = pers[i]&h.perMask, vector.Order(h.kind, word)^turned
	}
	h.pers.Number(h.lists, pers)
	return h.lists, h.scores
}

// among returns those of the places that were last scored which are among the best of their per, or which are not.
func (h *codedHaving) among(places []uint32, best bool) []uint32 {
	n := 0
	for i, place := range places {
		places[n] = place
		n += int(vector.Bit(h.scores[i] >= h.best.Threshold(h.lists[i]) == best))
	}
	return places[:n]
}

// settle ranks the groups since it was last called, if no others share a per with them.
func (h *codedHaving) settle() {
	if h.Rank != nil && h.ranksByBatch() {
		h.out = append(h.out[:h.settled], h.ranked(h.out[h.settled:])...)
		h.settled = len(h.out)
	}
}

// ranked returns the groups that the rank keeps of some lists, which hold all that compete.
func (h *codedHaving) ranked(lists []codedGroups) (kept []codedGroups) {
	all := func(list codedGroups) []uint32 {
		h.w.spendAt(h.Element, len(list.keys))
		places := vector.Room(&h.places, len(list.keys))
		for i := range places {
			places[i] = uint32(i)
		}
		return places
	}
	forget := func() {
		h.pers.Reset()
		h.best.Reset()
	}
	forget()
	defer forget()
	for _, list := range lists {
		h.best.See(h.score(list, all(list)))
	}
	for _, list := range lists {
		places := all(list)
		h.score(list, places)
		places = h.among(places, !h.Rank.AllBut)
		if len(places) > 0 {
			kept = append(kept, h.paidCopy(list, places))
		}
		h.account(-list.bytes())
	}
	return kept
}
