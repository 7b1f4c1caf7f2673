package search

import (
	"striate/engine/internal/plan"
	"striate/internal/store/graph"
	"striate/schema"
)

// verdict keeps those of one worker's groups that pass an aggregator's constraint, or may be among its best.
type verdict struct {
	job       *Job
	aggregate *plan.Aggregate
	writeKey  func() ([]byte, int, bool)
	right     func() schema.Value
	holds     func(left, right schema.Value) bool
	fewest    int64   // no smaller count can pass
	most      int64   // nor can a greater one
	capped    bool    // whether most is, or may become, a real bound
	podium    *podium // of a rank without per
	ranked    *groups // where each binding of the lead moves is ranked by itself: its candidates
	out       groups
	stored    int64
}

func (w *Worker) newVerdict(g *grouping) *verdict {
	v := &verdict{job: w.Job, aggregate: g.Aggregate, writeKey: w.keyWriter(g.Aggregate, g.Key), most: g.ceiling}
	if g.Limit != nil {
		v.right, v.holds = w.value(g.Element, g.Limit.To), quickly(g.Limit.Constraint)
		if passing, ok := rangeOf(g.Limit.Op, v.right()); ok && g.Fold == nil {
			v.bound(passing)
		}
	}
	if g.Rank != nil && g.Per == 0 && !g.Rank.AllBut {
		v.podium, v.capped = newPodium(g.Rank), g.Fold == nil && !g.Rank.Max
	}
	if g.ranksHere {
		v.ranked = &groups{}
	}
	return v
}

// bound notes the range that a count must be in.
func (v *verdict) bound(passing graph.Range) {
	if passing.Low.Kind() == schema.Int {
		if v.fewest = passing.Low.Whole(); passing.Open&schema.OpenLow != 0 {
			v.fewest = plus(max(v.fewest, 0), 1)
		}
	}
	if passing.High.Kind() == schema.Int {
		v.most, v.capped = min(v.most, passing.High.Whole()), true
	}
}

// offer judges the group of the worker's row.
func (v *verdict) offer(value schema.Value) {
	if v.admits(value) {
		if key, perEnd, ok := v.writeKey(); ok {
			v.store(key, perEnd, value)
		}
	}
}

func (v *verdict) admits(value schema.Value) bool {
	switch a := v.aggregate; {
	case v.capped && value.Whole() > v.most, a.DropZero && value.Whole() == 0, a.Rank != nil && value.IsNull():
		return false
	case v.podium != nil:
		return v.podium.admits(value)
	default:
		return a.Limit == nil || v.holds(value, v.right())
	}
}

func (v *verdict) store(key []byte, perEnd int, value schema.Value) {
	if v.podium != nil {
		if v.podium.see(value); v.aggregate.Fold == nil && v.aggregate.Rank.Max {
			v.bound(graph.Range{Low: v.podium.bar})
		} else if v.aggregate.Fold == nil {
			v.bound(graph.Range{High: v.podium.bar})
		}
	}
	list := &v.out
	if v.ranked != nil {
		list = v.ranked
	}
	if list.add(key, perEnd, value); len(list.values)%256 == 0 {
		v.account()
	}
}

func (v *verdict) settleRanks() {
	if v.ranked != nil && len(v.ranked.values) > 0 {
		v.job.rank(v.aggregate, []*groups{v.ranked}, &v.out)
		v.account()
		v.ranked.reset()
	}
}

func (v *verdict) account() {
	size := v.out.size()
	if v.ranked != nil {
		size += v.ranked.size()
	}
	v.job.holdAll(v.aggregate.Element, &v.stored, size)
}
