package search

import (
	"slices"
	"sort"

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

// withProbe lets a scan or an expansion take over the most selective comparison that it can search by.
func (p *problem) withProbe(m *move, items []*item, bound plan.Vars) *move {
	if m.way != scanning && m.way != expanding || len(m.pins)+len(m.order) > 0 {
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
	value    schema.Value
	rel, far uint32
}

func (w *Worker) probed(m *move, varying plan.Vars, next func() bool) func() bool {
	at, meter := m.probe.item.factor.Origin(), w.meter(m)
	own, readKnown, holds := w.Term(at, m.probe.own), w.steady(at, m.probe.known), m.probe.Holds
	if m.probe.own != m.probe.Left {
		holds = func(own, known schema.Value) bool { return m.probe.Holds(known, own) }
	}
	nearID, relID, farID := new(uint32), new(uint32), &w.IDs[m.to]
	if m.way == expanding {
		nearID, relID = &w.IDs[m.arms[0].near], &w.IDs[m.arms[0].link.Rel]
	}
	var known schema.Value
	var sorted []candidate
	var held int64
	unsorted := w.loop(m, varying, func() bool { return !holds(own(), known) || next() })
	gather := w.loop(m, varying, func() bool {
		if value := own(); !value.IsNull() {
			sorted = append(sorted, candidate{value, *relID, *farID})
		}
		return true
	})
	near, calls := Unbound, 0
	return func() bool {
		if *nearID != near {
			near, calls = *nearID, 0
		}
		known = readKnown()
		switch calls++; calls {
		case 1:
			return unsorted()
		case 2:
			sorted = sorted[:0]
			gather()
			w.holdAll(at, &held, (valueBytes+8)*int64(cap(sorted)))
			slices.SortFunc(sorted, func(a, b candidate) int { return schema.Compare(a.value, b.value) })
		}
		found := m.probe.around(sorted, known)
		meter.spend(len(found))
		for i := range found {
			if c := &found[i]; holds(c.value, known) {
				if *relID, *farID = c.rel, c.far; !next() {
					return false
				}
			}
		}
		return true
	}
}

// around returns a stretch of sorted candidates outside which none can pass.
func (p *probe) around(sorted []candidate, known schema.Value) []candidate {
	low, high := known, known
	switch {
	case known.IsNull() || len(sorted) == 0:
		return nil
	case p.op == "∈" && known.Kind() != schema.Interval:
		return sorted
	case p.op == "∈":
		low, high = known.Items()[0], known.Items()[1]
	}
	if kind := low.Kind(); kind >= schema.Composite || sorted[0].value.Kind() != kind || sorted[len(sorted)-1].value.Kind() != kind {
		return sorted
	}
	if p.op != "<" && p.op != "≤" {
		sorted = sorted[sort.Search(len(sorted), func(i int) bool { return schema.Compare(sorted[i].value, low) >= 0 }):]
	}
	if p.op != ">" && p.op != "≥" {
		sorted = sorted[:sort.Search(len(sorted), func(i int) bool { return schema.Compare(sorted[i].value, high) > 0 })]
	}
	return sorted
}
