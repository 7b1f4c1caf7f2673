package walk

import (
	"slices"

	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// filter is the part of a path pattern table that judges each entity and relationship by itself, as "avoiding" and
// "only through" do. Distances that respect it guide the search round what is barred, and show at once that no way
// is left. A nil filter bars nothing.
type filter struct {
	barsEntity, barsRel []Pattern
	onlyCovered         bool // whether each relationship must match one of covers
	covers              []Pattern
	exact               bool // whether the table asks nothing more
	readsRow            bool

	judged, barred *keys.Marks // entities
	rel            [1]graph.Rel
}

func (w *Walker) newFilter() *filter {
	f := &filter{onlyCovered: !w.path.Other && w.reach <= 1, exact: w.path.Other || w.reach <= 1}
	for i, row := range w.path.Table {
		bars := forbids(row.Count)
		f.exact = f.exact && (bars || allowsAny(row.Count))
		for _, p := range w.rows[i] {
			f.readsRow = f.readsRow || p.ReadsRow
			switch {
			case bars && p.Span == 0:
				f.barsEntity = append(f.barsEntity, p)
			case bars:
				f.barsRel, f.exact = append(f.barsRel, p), f.exact && p.Span == 1
			case p.Span > 0:
				f.covers = append(f.covers, p)
			}
		}
	}
	f.judged, f.barred = keys.NewMarks(w.entities), keys.NewMarks(w.entities)
	return f
}

func allowsAny(count *plan.Bound) bool {
	return count == nil ||
		count.Op == operator.AtLeast && count.To.Kind == plan.Constant && schema.Equal(count.To.Value, schema.NewInt(0))
}

// mayPass reports whether an entity may be an inner one.
func (f *filter) mayPass(e graph.Entity) bool { return f == nil || !f.bars(e) }

func (f *filter) bars(e graph.Entity) bool {
	if f.judged.Mark(e) && slices.ContainsFunc(f.barsEntity, func(p Pattern) bool { return p.Matches(e, e, nil) }) {
		f.barred.Mark(e)
	}
	return f.barred.Has(e)
}

// mayCross reports whether a path may go on from an entity, away from one of its ends, by a position in a transition.
func (f *filter) mayCross(side Side, near graph.Entity, s *transition, at uint32) bool {
	return f == nil || f.allows(side, near, s, at)
}

func (f *filter) allows(side Side, near graph.Entity, s *transition, at uint32) bool {
	if len(f.barsRel) == 0 && !f.onlyCovered {
		return true
	}
	var ends [2]graph.Entity
	ends[side], ends[1-side], f.rel[0] = near, s.Neighbours[at], s.Rel(at)
	matches := func(p Pattern) bool { return p.Matches(ends[Left], ends[Right], f.rel[:]) }
	return !slices.ContainsFunc(f.barsRel, matches) && (!f.onlyCovered || slices.ContainsFunc(f.covers, matches))
}
