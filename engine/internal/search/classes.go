package search

import (
	"slices"

	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/schema"
)

// countByClass compiles the count of a step that ends by finding the entities equal to the row in some value, or
// returns nil. Those with one value are a class, so each class is counted once by its size, and none is listed.
func (w *Worker) countByClass(s *step, varying plan.Vars) func() int64 {
	before, m := s.moves[:len(s.moves)-1], s.moves[len(s.moves)-1]
	join := m.rangeJoin
	if len(before) == 0 || len(s.parts)+len(m.tests)+len(m.checks) > 0 || m.method != entityScan || join == nil ||
		join.op != operator.Equal || join.fan != nil || !slices.Equal(m.dedupe, plan.Vars{m.to}) ||
		!w.may(CountByClass) {
		return nil
	}
	index, meter, listed := w.rangeSearch(m, w.varyingAfter(before, varying)), w.meter(m), w.sum(s, varying)
	w.Hold(meter.at, int64(m.domain.size/4))
	counted, total, built := keys.NewMarks(m.domain.size+1), int64(0), false
	search := w.through(&step{moves: before}, varying, func() bool {
		meter.spend(1)
		lo, hi, exact := index.lookup(index.sought())
		if lo < hi && counted.Mark(uint32(lo)) {
			total += int64(hi - lo)
		}
		return exact
	})
	return func() int64 {
		if !built {
			index.build()
			built = true
		}
		total = 0
		counted.Reset()
		if search() {
			return total
		}
		return listed()
	}
}

// countsApart reports whether an aggregator counts several entities that can never be the same one.
func (r *Run) countsApart(a *plan.Aggregate) bool {
	var types []int
	for _, product := range a.Counted {
		if len(product) != 1 || r.kind(product[0]) != plan.EntityVar {
			return false
		}
		types = append(types, r.types(product[0])...)
	}
	slices.Sort(types)
	return len(a.Counted) > 1 && len(types) == len(slices.Compact(types)) && r.may(CountByClass)
}

// summedCounts compiles such an aggregator as the sum of its products' counts.
func (c *collector) summedCounts() func() {
	var counts []func() int64
	found := func() bool { return false }
	for _, pass := range c.passes {
		if pass.product == nil {
			found = c.exists(pass.step, c.outerVars)
		} else {
			counts = append(counts, c.count(pass.step, c.outerVars))
		}
	}
	return func() {
		var n int64
		for _, count := range counts {
			n += count()
		}
		if n > 0 || found() {
			c.offer(schema.NewInt(n))
		}
	}
}
