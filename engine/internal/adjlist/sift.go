package adjlist

import (
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// SiftBytes bounds the memory that Sift needs for each relationship that it keeps.
const SiftBytes = 48

// Sift returns a list that is crossed from target to source with only some of its relationships.
// If it has none of them, it stays as it is.
func (l List) Sift(keep bitset.Set) List {
	span := l.Table.Rels
	rels := make([]graph.Rel, keep.CountRange(span.Lo, span.Hi))
	if len(rels) == 0 {
		return l
	}
	keep.Fill(rels, span.Lo, span.Hi)
	nears, fars := l.Ends()
	from, to := make([]graph.Entity, len(rels)), make([]graph.Entity, len(rels))
	for i, rel := range rels {
		from[i], to[i] = nears[rel-span.Lo], fars[rel-span.Lo]
	}
	l.Adjacency, l.Sifted = graph.NewSortedAdjacency(l.Entities, from, to, rels), true
	return l
}
