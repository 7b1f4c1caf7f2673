// Package walk finds the simple paths that a pattern's path allows.
package walk

import (
	"math"
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// Side is an end of a path.
type Side int

// The ends.
const (
	Left Side = iota
	Right
)

// transition is a list that a path may take.
type transition struct {
	adjlist.List
	passable              bool  // its far end may be an inner entity
	counters, farCounters []int // the limits that it counts towards, and those of its far end
	turned                []int // what a loop counts towards if it is crossed the other way
}

// transitions holds the transitions from one type of entity.
type transitions struct {
	from     graph.Span
	passable bool
	all      []transition
}

// limit is a constraint on a count, for the row at hand.
type limit struct {
	bound *plan.Bound
	holds func(count, right schema.Value) bool
	read  func() schema.Value
	right schema.Value
	most  int
	count int
}

func (l *limit) refresh() {
	l.most, l.count = math.MaxInt32, 0
	if l.bound != nil {
		l.right = l.read()
		l.most = ceiling(l.bound.Op, l.right)
		if l.bound.To != nil && l.right.IsNull() && !l.passes(0) {
			l.most = -1 // every count fails against a null
		}
	}
}

func (l *limit) passes(n int) bool {
	return l.bound == nil || l.holds(schema.NewInt(int64(n)), l.right)
}

// passesAllUpTo reports whether every count from 1 to most passes.
func (l *limit) passesAllUpTo(most int) bool {
	if l.bound == nil || l.bound.Op == operator.AtMost || l.bound.Op == operator.Less {
		return l.passes(1) && l.passes(most)
	}
	for n := 1; n <= most; n++ {
		if !l.passes(n) {
			return false
		}
	}
	return true
}

// ceiling returns a number that no passing count exceeds.
func ceiling(op operator.Comparison, right schema.Value) int {
	most := 0.0
	for _, v := range append([]schema.Value{right}, right.Items()...) {
		if v.Kind() == schema.Int || v.Kind() == schema.Float {
			most = max(most, v.Float())
		}
	}
	if op == operator.Less {
		most = math.Ceil(most) - 1
	}
	bounds := op == operator.Equal || op == operator.Less || op == operator.AtMost || op == operator.In
	if right.IsNull() || !bounds || !(most < math.MaxInt32) {
		return math.MaxInt32
	}
	return int(most)
}

// forbids reports whether a constraint is a constant that only zero passes, so that no count need be kept.
func forbids(b *plan.Bound) bool {
	return b != nil && b.To != nil && b.To.Kind == plan.Constant &&
		ceiling(b.Op, b.To.Value) == 0 && b.Test()(schema.NewInt(0), b.To.Value)
}

// applyList says whether a type list lets something through, and which of its items count it.
func applyList(items []plan.PathItem, matches func(plan.PathItem) bool) (allowed bool, counting []int) {
	allowed = !slices.ContainsFunc(items, func(item plan.PathItem) bool { return item.Count == nil })
	for i, item := range items {
		switch {
		case !matches(item):
		case forbids(item.Count):
			return false, nil
		case item.Count != nil:
			allowed, counting = true, append(counting, i)
		default:
			allowed = true
		}
	}
	return allowed, counting
}

// transitionsFrom returns what a path may take, going away from one of its ends. Limits are numbered Rels, then Inner.
// The lists of the tables may be merged only if no type of relationship is counted.
func transitionsFrom(g *graph.Graph, path *plan.Path, side Side, merged bool) (byType []transitions) {
	allowsRel := func(t *graph.Table, arrow ast.Direction) (bool, []int) {
		fits := func(item plan.PathItem) bool { return item.Type == t.Type && adjlist.Fits(g, t, arrow, item.Dir) }
		return applyList(path.Rels, fits)
	}
	allowsEntity := func(eType int) (bool, []int) {
		allowed, counting := applyList(path.Inner, func(item plan.PathItem) bool { return item.Type == eType })
		for i := range counting {
			counting[i] += len(path.Rels)
		}
		return allowed, counting
	}
	lists := adjlist.Of(g, side == Left, func(t *graph.Table, arrow ast.Direction) bool {
		allowed, _ := allowsRel(t, arrow)
		return allowed
	})
	if merged {
		lists = adjlist.Merge(lists)
	}
	for _, list := range lists {
		s := transition{List: list}
		if !merged {
			arrow, opposite := ast.In, ast.Out
			if list.Along == (side == Left) {
				arrow, opposite = opposite, arrow
			}
			_, s.counters = allowsRel(list.Table, arrow)
			s.turned = s.counters
			if allowed, counters := allowsRel(list.Table, opposite); allowed {
				s.turned = counters
			}
		}
		s.passable, s.farCounters = allowsEntity(list.FarType)
		i := slices.IndexFunc(byType, func(group transitions) bool { return group.from == list.Entities })
		if i < 0 {
			passable, _ := allowsEntity(list.NearType)
			i, byType = len(byType), append(byType, transitions{from: list.Entities, passable: passable})
		}
		byType[i].all = append(byType[i].all, s)
	}
	return byType
}

var noTransitions transitions

func transitionsAt(byType []transitions, e graph.Entity) *transitions {
	for i := range byType {
		if byType[i].from.Has(e) {
			return &byType[i]
		}
	}
	return &noTransitions
}
