package search

import (
	"slices"

	"striate/engine/internal/lanes"
	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
)

// arm is a link as seen from one of its ends.
type arm struct {
	link       *plan.Link
	near       plan.Var
	lanes      []lanes.Lane
	rels, ends *domain // its relationships; the near end's candidates
	degree     float64
	overlaps   bool // whether two lanes may lead from one entity to one neighbour
	bothWays   bool // whether a relationship may be crossed either way
}

type armKey struct {
	link       *plan.Link
	near       plan.Var
	rels, ends *domain
}

func (p *problem) arm(link *plan.Link, near plan.Var) *arm {
	key := armKey{link, near, p.domain(link.Rel), p.domain(near)}
	if known := p.arms[key]; known != nil {
		return known
	}
	a := &arm{link: link, near: near, rels: key.rels, ends: key.ends}
	p.arms[key] = a
	left, right := p.types(link.Left), p.types(link.Right)
	a.lanes = lanes.Of(p.graph, near == link.Left, func(t *graph.Table, arrow ast.Direction) bool {
		from, to := t.FromType, t.ToType
		if arrow == ast.In {
			from, to = to, from
		}
		return slices.Contains(p.types(link.Rel), t.Type) && slices.Contains(left, from) && slices.Contains(right, to) &&
			lanes.Fits(p.graph, t, arrow, link.Dir)
	})
	for i, lane := range a.lanes {
		a.degree += float64(lane.Table.Rels.Len()) / float64(max(a.ends.whole, 1))
		for _, other := range a.lanes[:i] {
			a.overlaps = a.overlaps || other.Entities == lane.Entities && other.Far == lane.Far
			a.bothWays = a.bothWays || other.Table == lane.Table
		}
	}
	if a.ends.set != nil && a.ends.size > 0 {
		sample, total := a.ends.sample(), 0
		for _, e := range sample {
			total += lanes.Degree(a.lanes, e)
		}
		a.degree = float64(total) / float64(len(sample))
	}
	return a
}

// toOne reports whether no entity has two neighbours along the arm.
func (a *arm) toOne() bool {
	return a.single(func(l *lanes.Lane) (int, bool) { return l.NearType, !l.Along })
}

// fromOne reports whether no entity is the neighbour of two.
func (a *arm) fromOne() bool {
	return a.single(func(l *lanes.Lane) (int, bool) { return l.FarType, l.Along })
}

func (a *arm) single(end func(*lanes.Lane) (eType int, isTarget bool)) bool {
	var types []int
	for i := range a.lanes {
		eType, isTarget := end(&a.lanes[i])
		if slices.Contains(types, eType) || a.lanes[i].Table.GreatestDegree(isTarget) > 1 {
			return false
		}
		types = append(types, eType)
	}
	return true
}
