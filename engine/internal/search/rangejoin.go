package search

import (
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/schema"
)

// rangeJoin is a comparison between a value of a move's candidates and one that is known before the move.
// When the same candidates are asked for again, they are sorted by that value and searched.
type rangeJoin struct {
	*plan.Compare
	item       *item
	own, known *plan.Term
	fan        *item               // if set, own reads its values, and the move binds each with its candidate
	op         operator.Comparison // as in "own op known"

	// overlaps is set in place of op if own has an extent: it is a window that holds known or, with near, a location.
	overlaps bool
	near     *proximity
}

var mirrored = map[operator.Comparison]operator.Comparison{
	operator.Equal: operator.Equal,
	operator.Less:  operator.More, operator.AtMost: operator.AtLeast,
	operator.More: operator.Less, operator.AtLeast: operator.AtMost,
}

// withRangeJoin lets a move take over the most selective comparison that it can search by.
func (p *problem) withRangeJoin(m *move, items []*item, bound plan.Vars) *move {
	if m.method != entityScan && m.method != expansion && m.method != relScan || len(m.pins) > 0 || !p.may(RangeJoin) {
		return m
	}
	for _, it := range items {
		found := m.rangeJoinBy(it, items, bound)
		if spatial := m.spatialJoinBy(it, bound); spatial != nil && p.may(SpatialIndex) {
			found = spatial
		}
		if found != nil && (m.rangeJoin == nil || p.selectivity(it) < p.selectivity(m.rangeJoin.item)) {
			m.rangeJoin = found
		}
	}
	if m.rangeJoin == nil {
		return m
	}
	// What is sorted must not depend on the row, so < and ≤ are left to be tested.
	m.takes = append(where(m.takes, func(it *item) bool { return it.cond() == nil }), m.rangeJoin.item)
	m.fanout, m.order = m.fanout*float64(1+len(m.order))*testShare(m.rangeJoin.item), nil
	if m.method != expansion || p.bandColumn(m) == nil { // which is tested as its run is read
		m.work *= testCost(m.rangeJoin.item)
	}
	m.work = min(m.work, searchCost+m.fanout)
	if fan := m.rangeJoin.fan; fan != nil {
		m.takes, m.binds = append(m.takes, fan), m.binds.With(fan.binds...)
	}
	return m
}

// rangeJoinBy returns an item as a range join of the move's candidates, or nil.
func (m *move) rangeJoinBy(it *item, items []*item, bound plan.Vars) *rangeJoin {
	c, ok := it.cond().(*plan.Compare)
	if !ok || c.Red || mirrored[c.Op] == "" && c.Op != operator.In || len(m.order) > 0 && testShare(it) > 1.0/4 {
		return nil
	}
	found := &rangeJoin{Compare: c, item: it, own: c.Left, known: c.To, op: c.Op}
	if c.Left.Uses().Within(bound) {
		found.own, found.known, found.op = c.To, c.Left, mirrored[c.Op]
	}
	var source plan.Vars
	if m.method == expansion {
		source = plan.Vars{m.edges[0].near}
	}
	own, known := found.own.Uses(), found.known.Uses()
	if found.op == "" && c.Op == operator.In && isWindow(c.To) && m.method != expansion {
		found.overlaps = own.Within(m.binds)
	}
	if found.op == "" && !found.overlaps || len(own) == 0 || !known.Within(bound) || known.Within(source) {
		return nil
	}
	if own.Within(m.binds) {
		return found
	}
	for _, other := range items {
		f, isFan := other.factor.(*plan.Fan)
		if isFan && overStoredItems(f) && other.uses.Within(m.binds) && own.Within(m.binds.With(f.Var)) {
			found.fan = other
			return found
		}
	}
	return nil
}

// overStoredItems reports whether a fan's values are those of a property, and so no more than the graph holds.
func overStoredItems(f *plan.Fan) bool {
	return f.Function.Name == "el" && f.Arg.Kind == plan.Property && f.Arg.Property.Type.Kind != schema.Interval
}
