package search

import (
	"slices"

	"striate/engine/internal/lanes"
	"striate/engine/internal/plan"
)

// A plan is made for the average entity. What would be a waste there may be vital at a hub,
// so some choices wait until the entity is known.

// hubDegree is how many neighbours make a hub.
const hubDegree = 32

// mayMeetHub reports whether a step starts with a run along the neighbours of what may be a hub.
func (s *step) mayMeetHub() bool {
	m := s.moves[0]
	return m.way == expanding && m.probe == nil && m.arms[0].greatest() > hubDegree
}

func (a *arm) greatest() (degree float64) {
	for _, lane := range a.lanes {
		degree = max(degree, float64(lane.Table.GreatestDegree(!lane.Along)))
	}
	return degree
}

// degreeMet guesses an arm's degree in a search of some items. One that is repeated for each neighbour along
// another link comes to a hub as often as the hub has such neighbours.
func (p *problem) degreeMet(a *arm, items []*item, bound plan.Vars) float64 {
	more := 0.0
	for _, it := range p.items {
		link, isLink := it.factor.(*plan.Link)
		if isLink && len(it.uses) == 2 && it.uses.Has(a.near) && it.uses.Within(bound) && !slices.Contains(items, it) {
			if back := p.arm(link, a.near); back.greatest() > hubDegree {
				more = max(more, a.greatest()*back.greatest()/float64(back.rels.whole))
			}
		}
	}
	return a.degree + more
}

// ignoresDegree reports whether an operation on a step takes no longer at a hub.
func (s *step) ignoresDegree(op operation) bool {
	m := s.bare()
	return m != nil && (op == counting && m.byDegree() || op == existing && m.domain.set == nil && m.arms[0].rels.set == nil)
}

// byHub compiles a choice between two ways to work out a step that may meet a hub.
func (w *Worker) byHub(s *step, ordinary, atHub func() int64) func() int64 {
	some, near := s.moves[0].arms[0].lanes, &w.IDs[s.moves[0].arms[0].near]
	return func() int64 {
		if lanes.Degree(some, *near) > hubDegree {
			return atHub()
		}
		return ordinary()
	}
}
