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
	tables     []adjlist.List // one for each table and way to cross it
	lists      []adjlist.List // where neighbours are looked up: the same, until they are merged
	rels, ends *domain        // its relationships; the near end's candidates
	degree     float64
	sifted     bool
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
	left, right, rels := p.types(link.Left), p.types(link.Right), map[int]bool{}
	for _, t := range p.types(link.Rel) {
		rels[t] = true
	}
	along.tables = adjlist.Of(p.graph, near == link.Left, func(t *graph.Table, arrow ast.Direction) bool {
		from, to := t.FromType, t.ToType
		if arrow == ast.In {
			from, to = to, from
		}
		return rels[t.Type] && slices.Contains(left, from) && slices.Contains(right, to) &&
			adjlist.Fits(p.graph, t, arrow, link.Dir)
	})
	along.lists = along.tables
	joined := map[[2]int]bool{}
	for i, list := range along.tables {
		along.degree += float64(list.Table.Rels.Len()) / float64(max(along.ends.whole, 1))
		types := [2]int{list.NearType, list.FarType}
		along.overlaps, joined[types] = along.overlaps || joined[types], true
		along.bothWays = along.bothWays || i > 0 && along.tables[i-1].Table == list.Table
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

// isAlong reports whether the edge is crossed only from source to target, the order in which relationships lie.
func (e *edge) isAlong() bool {
	return !slices.ContainsFunc(e.tables, func(l adjlist.List) bool { return !l.Along })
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
	for i := range e.tables {
		eType, isTarget := end(&e.tables[i])
		if slices.Contains(types, eType) || e.tables[i].Table.GreatestDegree(isTarget) > 1 {
			return false
		}
		types = append(types, eType)
	}
	return true
}

// manyTables is how many tables an edge may have before it is worth merging them.
const manyTables = 16

// mergeLists gives edges one list in place of many, where to look in each table for every candidate would cost more.
// It is called as a search is compiled, before any worker runs it.
func (w *Worker) mergeLists(edges ...*edge) {
	for _, e := range edges {
		unmerged := len(e.lists) > 0 && e.lists[0].Table != nil
		if unmerged && w.mayMerge(e.link.Element, e.ends.size*len(e.tables), e.tables) {
			e.lists = adjlist.Merge(e.tables)
		}
	}
}

// mayMerge reports whether to merge some lists costs less than so many lookups in them. If so, it holds the memory.
func (j *Job) mayMerge(at ast.ID, lookups int, lists []adjlist.List) bool {
	if len(lists) <= manyTables || !j.may(MergedLists) {
		return false
	}
	rels := 0
	for i := range lists {
		rels += len(lists[i].Neighbours)
	}
	const lookupsPerRel = 4 // about what merging costs
	bytes := adjlist.MergeBytes * int64(rels)
	if lookups <= lookupsPerRel*rels || bytes > j.memory/8 {
		return false
	}
	j.Hold(at, bytes)
	return true
}

// sift gives a move's edges lists of only their candidate relationships, where to test each as it is met would cost
// more. A list that is crossed from source to target needs none: its relationships lie together in their set.
// It is called as a search is compiled, before any worker runs it.
func (b *batch) sift(m *move) {
	const buildCost, mostShare = 8, 1.0 / 3
	for _, e := range m.edges {
		if m.method == relScan || e.sifted || e.rels.set == nil || e.rels.share() > mostShare || !b.w.may(SiftedLists) {
			continue
		}
		b.w.mergeLists(e)
		cost := float64(buildCost*e.rels.size + e.ends.whole)
		bytes := adjlist.SiftBytes*int64(e.rels.size) + 4*int64(e.ends.whole)
		if b.expected*(e.degree+missCost) <= cost || bytes > b.w.memory/8 {
			continue
		}
		e.lists, e.sifted = slices.Clone(e.lists), true
		for i, list := range e.lists {
			if list.Table != nil && !list.Along {
				b.w.Hold(e.link.Element, bytes/int64(len(e.lists)))
				e.lists[i] = list.Sift(e.rels.set)
				b.w.poll(e.link.Element)
			}
		}
	}
}
