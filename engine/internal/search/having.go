package search

import (
	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/internal/store/graph"
	"striate/schema"
)

// having keeps those of one worker's groups that pass an aggregator's constraint, or may be among its best.
type having struct {
	job       *Job
	aggregate *plan.Aggregate
	writeKey  func() ([]byte, int, bool)
	right     func() schema.Value
	holds     func(left, right schema.Value) bool
	fewest    int64   // no smaller count can pass
	most      int64   // nor can a greater one
	capped    bool    // whether most is, or may become, a real bound
	topK      *topK   // of a rank without per
	ranked    *groups // where each binding of the outer moves is ranked by itself: its candidates
	out       groups
	account   budget.Account
}

func (w *Worker) newHaving(g *grouping) *having {
	h := &having{job: w.Job, aggregate: g.Aggregate, writeKey: w.keyWriter(g.Aggregate, g.Key), most: g.ceiling}
	h.account = w.Account(g.Element)
	h.out = newGroups(h.account)
	if g.Limit != nil {
		h.right, h.holds = w.value(g.Element, g.Limit.To), w.comparer(g.Limit.Comparison)
		if passing, ok := rangeOf(g.Limit.Op, h.right()); ok && g.fold == nil {
			h.bound(passing)
		}
	}
	if g.Rank != nil && g.Per == 0 && !g.Rank.AllBut && w.may(TopK) {
		h.topK, h.capped = newTopK(g.Rank), g.fold == nil && !g.Rank.Max
	}
	if g.ranksHere {
		h.ranked = new(newGroups(h.account))
	}
	return h
}

// bound notes the range that a count must be in.
func (h *having) bound(passing graph.Range) {
	h.fewest = max(h.fewest, fewestIn(passing))
	if passing.High.Kind() == schema.Int {
		h.most, h.capped = min(h.most, passing.High.Whole()), true
	}
}

// fewestIn returns a count below which none is in a range.
func fewestIn(r graph.Range) int64 {
	if r.Low.Kind() != schema.Int {
		return 0
	} else if r.Open&schema.OpenLow != 0 {
		return plus(max(r.Low.Whole(), 0), 1)
	}
	return r.Low.Whole()
}

// offer judges the group of the worker's row.
func (h *having) offer(value schema.Value) {
	if h.admits(value) {
		if key, perEnd, ok := h.writeKey(); ok {
			h.store(key, perEnd, value)
		}
	}
}

func (h *having) admits(value schema.Value) bool {
	switch a := h.aggregate; {
	case h.capped && value.Whole() > h.most, a.DropZero && value.Whole() == 0, a.Rank != nil && value.IsNull():
		return false
	case h.topK != nil:
		return h.topK.admits(value)
	default:
		return a.Limit == nil || h.holds(value, h.right())
	}
}

func (h *having) store(key []byte, perEnd int, value schema.Value) {
	if h.topK != nil {
		h.topK.see(h.account, value)
		switch counts := h.aggregate.Function == ""; {
		case counts && h.aggregate.Rank.Max:
			h.bound(graph.Range{Low: h.topK.threshold})
		case counts:
			h.bound(graph.Range{High: h.topK.threshold})
		}
	}
	list := &h.out
	if h.ranked != nil {
		list = h.ranked
	}
	list.add(key, perEnd, value)
}

func (h *having) settleRanks() {
	if h.ranked != nil && len(h.ranked.values) > 0 {
		h.job.rank(h.aggregate, []*groups{h.ranked}, &h.out)
		h.ranked.reset()
	}
}
