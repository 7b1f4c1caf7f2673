// Package adjlist reads a graph's relationships as a pattern crosses them: from a near end to a far one.
package adjlist

import (
	"math/bits"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/store/graph"
)

// List is the adjacency list of one table of relationships, crossed one way.
type List struct {
	graph.Adjacency
	Table     *graph.Table
	Far       graph.Span // the type at the far end
	FarType   int
	NearType  int
	Along     bool // crossed from source to target
	SkipLoops bool // the table's other list has them
	Sifted    bool // it holds only some of the table's relationships
}

// Of returns the lists of the tables that keep lets through. keep is told the arrow of a crossing, as seen from
// left to right. rightward says whether the near end is the left one.
func Of(g *graph.Graph, rightward bool, keep func(t *graph.Table, arrow ast.Direction) bool) (lists []List) {
	for _, t := range g.Tables {
		forward := keep(t, ast.Out)
		if forward {
			lists = append(lists, cross(g, t, rightward))
		}
		if keep(t, ast.In) {
			list := cross(g, t, !rightward)
			list.SkipLoops = forward && t.Loops
			lists = append(lists, list)
		}
	}
	return lists
}

func cross(g *graph.Graph, t *graph.Table, along bool) List {
	if along {
		return List{
			Adjacency: t.Out,
			Table:     t,
			Far:       g.Entities(t.ToType),
			FarType:   t.ToType,
			NearType:  t.FromType,
			Along:     true,
		}
	}
	return List{Adjacency: t.In, Table: t, Far: g.Entities(t.FromType), FarType: t.FromType, NearType: t.ToType}
}

// Fits reports whether a crossing with that arrow goes the way that a pattern asks for.
func Fits(g *graph.Graph, t *graph.Table, arrow, asked ast.Direction) bool {
	return asked == arrow || asked != ast.Out && asked != ast.In || !g.Schema.Relationship(t.Type).Directional
}

// Within returns the positions of an entity's neighbours that lie in a range.
func (l *List) Within(near graph.Entity, window graph.Span) (lo, hi uint32) {
	lo, hi = l.Run(near)
	if window.Lo > l.Far.Lo {
		lo = l.Seek(lo, hi, window.Lo)
	}
	if window.Hi < l.Far.Hi {
		hi = l.Seek(lo, hi, window.Hi)
	}
	return lo, hi
}

// Between returns the positions of the relationships that join two entities.
func (l *List) Between(near, far graph.Entity) (lo, hi uint32) { return l.BetweenAt(0, near, far) }

// BetweenAt is Between, and quicker if they start at the position hinted at.
func (l *List) BetweenAt(hint uint32, near, far graph.Entity) (lo, hi uint32) {
	if !l.Far.Has(far) || l.SkipLoops && near == far {
		return 0, 0
	}
	lo, end := l.Run(near)
	if lo < hint && hint < end && l.Neighbours[hint-1] < far {
		lo = hint
	}
	if lo < end && l.Neighbours[lo] < far {
		lo = l.Seek(lo, end, far)
	}
	for hi = lo; hi < end && l.Neighbours[hi] == far; {
		hi++
	}
	return lo, hi
}

// Occurrences returns how many positions of a run hold a neighbour.
func (l *List) Occurrences(lo, hi uint32, far graph.Entity) (n int) {
	const short = 16
	if hi-lo > short && far != graph.NoEntity {
		lo = l.Seek(lo, hi, far)
		return int(l.Seek(lo, hi, far+1) - lo)
	}
	for _, neighbour := range l.Neighbours[lo:hi] {
		if neighbour == far {
			n++
		}
	}
	return n
}

// Seek returns the first position from lo up to hi whose neighbour is not less than far.
func (l *List) Seek(lo, hi uint32, far graph.Entity) uint32 {
	for n := hi - lo; n > 0; {
		half := n / 2
		_, less := bits.Sub32(l.Neighbours[lo+half], far, 0) // a branch here could not be predicted
		lo += (n - half) & -less
		n = half
	}
	return lo
}

// SeekAny returns the first position from lo up to hi whose neighbour is one of some sorted entities.
func (l *List) SeekAny(lo, hi uint32, sought []graph.Entity) uint32 {
	for lo < hi {
		i, found := slices.BinarySearch(sought, l.Neighbours[lo])
		sought = sought[i:]
		if found {
			return lo
		} else if len(sought) == 0 {
			break
		}
		lo = l.Seek(lo, hi, sought[0])
	}
	return hi
}

// Rel returns the relationship at a position.
func (l *List) Rel(at uint32) graph.Rel {
	if l.Along {
		return l.Table.Rels.Lo + at
	}
	return l.Rels[at]
}

// Ends returns the near and the far end of each of the table's relationships.
func (l *List) Ends() (nears, fars []graph.Entity) {
	if l.Along {
		return l.Table.Sources, l.Table.Out.Neighbours
	}
	return l.Table.Out.Neighbours, l.Table.Sources
}

// Skipped returns the neighbour that the list leaves to its twin, or graph.NoEntity.
func (l *List) Skipped(near graph.Entity) graph.Entity {
	if l.SkipLoops {
		return near
	}
	return graph.NoEntity
}

// Degree returns how many positions an entity has in some lists.
func Degree(lists []List, near graph.Entity) (n int) {
	for i := range lists {
		lo, hi := lists[i].Run(near)
		n += int(hi - lo)
	}
	return n
}
