package search

import (
	"cmp"
	"slices"

	"striate/internal/engine/plan"
	"striate/internal/schema"
)

// probe is a comparison between a value of a move's candidates and one that is known before the move.
// When the same candidates are asked for again, they are sorted by that value and searched.
type probe struct {
	*plan.Compare
	item       *item
	own, known *plan.Term
	op         string // as in "own op known"
}

var mirrored = map[string]string{"=": "=", "<": ">", "≤": "≥", ">": "<", "≥": "≤"}

// withProbe lets a move take over the most selective comparison that it can search by.
func (p *problem) withProbe(m *move, items []*item, bound plan.Vars) *move {
	if m.way != scanning && m.way != expanding && m.way != listing || len(m.pins)+len(m.order) > 0 {
		return m
	}
	var anchor plan.Vars
	if m.way == expanding {
		anchor = plan.Vars{m.arms[0].near}
	}
	for _, it := range items {
		c, ok := it.cond().(*plan.Compare)
		if !ok || c.Red || mirrored[c.Op] == "" && c.Op != "∈" {
			continue
		}
		found := &probe{c, it, c.Left, c.To, c.Op}
		if !c.Left.Uses().Meets(m.binds) {
			found = &probe{c, it, c.To, c.Left, mirrored[c.Op]}
		}
		own, known := found.own.Uses(), found.known.Uses()
		fits := found.op != "" && len(own) > 0 && own.Within(m.binds) && known.Within(bound) && !known.Within(anchor)
		if fits && (m.probe == nil || testShare(it) < testShare(m.probe.item)) {
			m.probe = found
		}
	}
	if m.probe != nil {
		m.takes = append(slices.Clone(m.takes), m.probe.item)
		m.fanout *= testShare(m.probe.item)
		m.work = min(m.work*testCost(m.probe.item), searchCost+m.fanout)
	}
	return m
}

type candidate struct {
	value          schema.Value
	near, rel, far uint32
}

func (w *Worker) probed(m *move, varying plan.Vars, next func() bool) func() bool {
	at, meter, quick := m.probe.item.factor.Origin(), w.meter(m), quickly(m.probe.Constraint)
	own, readKnown, holds := w.Term(at, m.probe.own), w.steady(at, m.probe.known), quick
	if m.probe.own != m.probe.Left {
		holds = func(own, known schema.Value) bool { return quick(known, own) }
	}
	anchor, nearID, relID, farID := new(uint32), new(uint32), new(uint32), &w.IDs[m.to]
	if m.way != scanning {
		nearID, relID = &w.IDs[m.arms[0].near], &w.IDs[m.arms[0].link.Rel]
	}
	if m.way == expanding {
		anchor = nearID
	}
	var known schema.Value
	var sorted []candidate
	var held int64
	unsorted := w.loop(m, varying, func() bool { return !holds(own(), known) || next() })
	gather := w.loop(m, varying, func() bool {
		if value := own(); !value.IsNull() {
			sorted = append(sorted, candidate{value, *nearID, *relID, *farID})
			w.holdAll(at, &held, (valueBytes+16)*int64(cap(sorted)))
		}
		return true
	})
	// Sorting starts at the second call with one anchor, or at the first if the anchor before had several.
	last, calls, ready, eager := Unbound, 0, false, false
	return func() bool {
		if *anchor != last {
			last, calls, ready, eager = *anchor, 0, false, calls > 1
		}
		known = readKnown()
		if calls++; calls == 1 && !eager {
			return unsorted()
		}
		if !ready {
			sorted, ready = sorted[:0], true
			gather()
			slices.SortFunc(sorted, func(a, b candidate) int { return compare(a.value, b.value) })
		}
		found, exact := m.probe.around(sorted, known)
		meter.spend(len(found))
		for i := range found {
			if c := &found[i]; exact || holds(c.value, known) {
				if *nearID, *relID, *farID = c.near, c.rel, c.far; !next() {
					return false
				}
			}
		}
		return true
	}
}

func compare(a, b schema.Value) int {
	if a.Kind() == b.Kind() && isWhole(a.Kind()) {
		return cmp.Compare(a.Whole(), b.Whole())
	}
	return schema.Compare(a, b)
}

// around returns a stretch of sorted candidates outside which none can pass, and whether all within it do.
func (p *probe) around(sorted []candidate, known schema.Value) (_ []candidate, exact bool) {
	r, simple := rangeOf(p.op, known)
	if known.IsNull() || len(sorted) == 0 {
		return nil, true
	}
	kind := max(r.Low.Kind(), r.High.Kind())
	if !simple || kind >= schema.Composite || sorted[0].value.Kind() != kind || sorted[len(sorted)-1].value.Kind() != kind {
		return sorted, false
	}
	if !r.Low.IsNull() {
		sorted = sorted[firstBeyond(sorted, r.Low, r.Open&schema.OpenLow == 0):]
	}
	if !r.High.IsNull() {
		sorted = sorted[:firstBeyond(sorted, r.High, r.Open&schema.OpenHigh != 0)]
	}
	return sorted, kind != schema.Float // NaN sorts first and passes nothing
}

// firstBeyond returns the first candidate that is greater than a value, or that equals it if orEqual is set.
func firstBeyond(sorted []candidate, value schema.Value, orEqual bool) int {
	lo, hi := 0, len(sorted)
	for lo < hi {
		if mid, order := (lo+hi)/2, compare(sorted[(lo+hi)/2].value, value); order > 0 || order == 0 && orEqual {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return lo
}
