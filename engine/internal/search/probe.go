package search

import (
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
)

// probe is a comparison between a value of a move's candidates and one that is known before the move.
// When the same candidates are asked for again, they are sorted by that value and searched.
type probe struct {
	*plan.Compare
	item       *item
	own, known *plan.Term
	fan        *item               // if set, own reads its values, and the move binds each with its candidate
	op         operator.Comparison // as in "own op known"
}

var mirrored = map[operator.Comparison]operator.Comparison{operator.Equal: operator.Equal, operator.Less: operator.More, operator.AtMost: operator.AtLeast, operator.More: operator.Less, operator.AtLeast: operator.AtMost}

// withProbe lets a move take over the most selective comparison that it can search by.
func (p *problem) withProbe(m *move, items []*item, bound plan.Vars) *move {
	if m.way != scanning && m.way != expanding && m.way != listing || len(m.pins) > 0 {
		return m
	}
	for _, it := range items {
		if found := m.probeBy(it, items, bound); found != nil && (m.probe == nil || testShare(it) < testShare(m.probe.item)) {
			m.probe = found
		}
	}
	if m.probe == nil {
		return m
	}
	// What is sorted must not depend on the row, so < and ≤ are left to be tested.
	m.takes = append(where(m.takes, func(it *item) bool { return it.cond() == nil }), m.probe.item)
	m.fanout, m.order = m.fanout*float64(1+len(m.order))*testShare(m.probe.item), nil
	m.work = min(m.work*testCost(m.probe.item), searchCost+m.fanout)
	if fan := m.probe.fan; fan != nil {
		m.takes, m.binds = append(m.takes, fan), m.binds.With(fan.binds...)
	}
	return m
}

// probeBy returns an item as a probe of the move's candidates, or nil.
func (m *move) probeBy(it *item, items []*item, bound plan.Vars) *probe {
	c, ok := it.cond().(*plan.Compare)
	if !ok || c.Red || mirrored[c.Op] == "" && c.Op != operator.In || len(m.order) > 0 && testShare(it) > 1.0/4 {
		return nil
	}
	found := &probe{Compare: c, item: it, own: c.Left, known: c.To, op: c.Op}
	if c.Left.Uses().Within(bound) {
		found.own, found.known, found.op = c.To, c.Left, mirrored[c.Op]
	}
	var anchor plan.Vars
	if m.way == expanding {
		anchor = plan.Vars{m.arms[0].near}
	}
	own, known := found.own.Uses(), found.known.Uses()
	if found.op == "" || len(own) == 0 || !known.Within(bound) || known.Within(anchor) {
		return nil
	}
	if own.Within(m.binds) {
		return found
	}
	for _, other := range items {
		f, isFan := other.factor.(*plan.Fan)
		if isFan && f.OverStoredItems() && other.uses.Within(m.binds) && own.Within(m.binds.With(f.Var)) {
			found.fan = other
			return found
		}
	}
	return nil
}
