// Package adjacent sorts an entity's relationships into groups, at a cost that does not grow with their number.
package adjacent

import (
	"slices"

	"striate/internal/store/graph"
)

// Kind is a relationship type, a direction and the entity type at the far end.
type Kind struct {
	Type  int
	In    bool // never so for a type that has no direction
	Other int
}

// Group is an entity's relationships of one kind.
type Group struct {
	Kind
	Count int
	runs  []run
}

// run is a stretch of one of the graph's adjacency lists.
type run struct {
	table  *graph.Table
	list   *graph.Adjacency
	lo, hi int
}

// Groups lists the groups that are not empty.
func Groups(g *graph.Graph, e graph.Entity) []*Group {
	var groups []*Group
	add := func(kind Kind, r run) {
		if r.lo == r.hi {
			return
		}
		i := slices.IndexFunc(groups, func(group *Group) bool { return group.Kind == kind })
		if i < 0 {
			i, groups = len(groups), append(groups, &Group{Kind: kind})
		}
		groups[i].Count += r.hi - r.lo
		groups[i].runs = append(groups[i].runs, r)
	}
	for _, t := range g.Tables {
		add(Kind{Type: t.Type, Other: t.ToType}, runOf(e, t, &t.Out))
		in := runOf(e, t, &t.In)
		if g.Schema.Relationship(t.Type).Directional {
			add(Kind{Type: t.Type, In: true, Other: t.FromType}, in)
			continue
		}
		for _, r := range in.without(e) { // a loop is in both lists
			add(Kind{Type: t.Type, Other: t.FromType}, r)
		}
	}
	return groups
}

func runOf(e graph.Entity, table *graph.Table, list *graph.Adjacency) run {
	lo, hi := list.Run(e)
	return run{table, list, int(lo), int(hi)}
}

func (r run) without(e graph.Entity) [2]run {
	first, _ := slices.BinarySearch(r.list.Neighbours[r.lo:r.hi], e)
	end, _ := slices.BinarySearch(r.list.Neighbours[r.lo:r.hi], e+1)
	return [2]run{{r.table, r.list, r.lo, r.lo + first}, {r.table, r.list, r.lo + end, r.hi}}
}

// At returns one of the relationships, counting from 0.
func (g *Group) At(i int) graph.Rel {
	runs := g.runs
	for i >= runs[0].hi-runs[0].lo {
		i, runs = i-(runs[0].hi-runs[0].lo), runs[1:]
	}
	r := runs[0]
	if r.list.Rels == nil {
		return r.table.Rels.Lo + graph.Rel(r.lo+i)
	}
	return r.list.Rels[r.lo+i]
}
