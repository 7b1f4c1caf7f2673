package search

import (
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
)

// edge is a link as seen from one of its ends.
type edge struct {
	link       *plan.Link
	near       plan.Var
	lists      []adjlist.List
	rels, ends *domain // its relationships; the near end's candidates
	degree     float64
	overlaps   bool // whether two lists may lead from one entity to one neighbour
	bothWays   bool // whether a relationship may be crossed either way
}

type edgeKey struct {
	link       *plan.Link
	near       plan.Var
	rels, ends *domain
}

func (p *problem) edge(link *plan.Link, near plan.Var) *edge {
	key := edgeKey{link, near, p.domain(link.Rel), p.domain(near)}
	if known := p.edges[key]; known != nil {
		return known
	}
	along := &edge{link: link, near: near, rels: key.rels, ends: key.ends}
	p.edges[key] = along
	left, rels, right := p.types(link.Left), p.types(link.Rel), p.types(link.Right)
	along.lists = adjlist.Of(p.graph, near == link.Left, func(t *graph.Table, arrow ast.Direction) bool {
		from, to := t.FromType, t.ToType
		if arrow == ast.In {
			from, to = to, from
		}
		return slices.Contains(rels, t.Type) && slices.Contains(left, from) && slices.Contains(right, to) &&
			adjlist.Fits(p.graph, t, arrow, link.Dir)
	})
	for i, list := range along.lists {
		along.degree += float64(list.Table.Rels.Len()) / float64(max(along.ends.whole, 1))
		for _, other := range along.lists[:i] {
			along.overlaps = along.overlaps || other.Entities == list.Entities && other.Far == list.Far
			along.bothWays = along.bothWays || other.Table == list.Table
		}
	}
	if along.ends.set != nil && along.ends.size > 0 {
		sample, total := along.ends.sample(), 0
		for _, e := range sample {
			total += adjlist.Degree(along.lists, e)
		}
		along.degree = float64(total) / float64(len(sample))
	}
	return along
}

// toOne reports whether no entity has two neighbours along the edge.
func (e *edge) toOne() bool {
	return e.single(func(l *adjlist.List) (int, bool) { return l.NearType, !l.Along })
}

// fromOne reports whether no entity is the neighbour of two.
func (e *edge) fromOne() bool {
	return e.single(func(l *adjlist.List) (int, bool) { return l.FarType, l.Along })
}

func (e *edge) single(end func(*adjlist.List) (eType int, isTarget bool)) bool {
	var types []int
	for i := range e.lists {
		eType, isTarget := end(&e.lists[i])
		if slices.Contains(types, eType) || e.lists[i].Table.GreatestDegree(isTarget) > 1 {
			return false
		}
		types = append(types, eType)
	}
	return true
}
