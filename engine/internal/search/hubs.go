package search

import (
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/plan"
)

// A plan is made for the average entity. What would be a waste there may be vital at a hub,
// so some choices wait until the entity is known.

// hubDegree is how many neighbours make a hub.
const hubDegree = 32

// mayMeetHub reports whether a step starts with a run along the neighbours of what may be a hub.
func (s *step) mayMeetHub() bool {
	m := s.moves[0]
	return m.method == expansion && m.rangeJoin == nil && m.edges[0].greatest() > hubDegree
}

func (e *edge) greatest() (degree float64) {
	for _, list := range e.tables {
		degree = max(degree, float64(list.Table.GreatestDegree(!list.Along)))
	}
	return degree
}

// degreeMet estimates an edge's degree in a search of some items. One that is repeated for each neighbour along
// another link comes to a hub as often as the hub has such neighbours.
func (p *problem) degreeMet(e *edge, items []*item, bound plan.Vars) float64 {
	more := 0.0
	for _, it := range p.items {
		link, isLink := it.factor.(*plan.Link)
		if isLink && len(it.uses) == 2 && it.uses.Has(e.near) && it.uses.Within(bound) && !slices.Contains(items, it) {
			if back := p.edge(link, e.near); back.greatest() > hubDegree {
				more = max(more, e.greatest()*back.greatest()/float64(back.rels.whole))
			}
		}
	}
	return e.degree + more
}

// ignoresDegree reports whether an operation on a step takes no longer at a hub.
func (s *step) ignoresDegree(op operation) bool {
	m := s.bare()
	if m == nil {
		return false
	}
	return op == counting && m.byDegree() || op == existing && m.domain.set == nil && m.edges[0].rels.set == nil
}

// byHub compiles a choice between two ways to work out a step that may meet a hub.
func (w *Worker) byHub(s *step, ordinary, atHub func() int64) func() int64 {
	w.mergeLists(s.moves[0].edges...)
	some, near := s.moves[0].edges[0].lists, &w.IDs[s.moves[0].edges[0].near]
	return func() int64 {
		if adjlist.Degree(some, *near) > hubDegree {
			return atHub()
		}
		return ordinary()
	}
}
