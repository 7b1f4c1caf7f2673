package graph

import (
	"math/bits"
	"slices"
)

// Adjacency lists each entity's neighbours in ascending order, once for each relationship.
//
// An offset for every entity in every table would grow as entities times relationship types. So a sparse list has one
// for each bucket of 1<<shift entities, and finds an entity within its bucket by a search.
type Adjacency struct {
	Entities   Span // the whole entity type
	Neighbours []Entity
	Rels       []Rel // beside Neighbours; nil for Out, where position i is Table.Rels.Lo + i

	offsets []uint32 // where each bucket starts in Neighbours, and where the last one ends
	shift   uint32
	dense   uint32   // how many entities have an offset of their own: all or none
	owners  []Entity // of a sparse list, beside Neighbours: whose neighbour each is
}

// NewAdjacency lists some relationships, each of which leads from one of some entities to a neighbour, of another
// span. It takes over the slices, which must not be empty.
func NewAdjacency(entities, others Span, from, to []Entity, rels []Rel) Adjacency {
	n := len(rels)
	byNeighbour := stretch{from: make([]Entity, n), to: make([]Entity, n), rows: make([]Rel, n)}
	(&Adjacency{Entities: others}).index(stretchesOf(to, from, rels, 0), byNeighbour)
	out := stretch{from: from, to: to, rows: rels}
	return listInto(entities, byNeighbour.to, byNeighbour.from, byNeighbour.rows, out)
}

// NewSortedAdjacency is NewAdjacency for relationships that are in the order of their neighbours already.
func NewSortedAdjacency(entities Span, from, to []Entity, rels []Rel) Adjacency {
	n := len(rels)
	out := stretch{from: make([]Entity, n), to: make([]Entity, n), rows: make([]Rel, n)}
	return listInto(entities, from, to, rels, out)
}

func listInto(entities Span, from, to []Entity, rels []Rel, out stretch) Adjacency {
	a := Adjacency{Entities: entities, Neighbours: out.to, Rels: out.rows}
	a.index(stretchesOf(from, to, rels, 0), out)
	return a
}

// bucketShift returns the shift of a list of that many relationships. A sparse list has about a bucket for each.
func bucketShift(entities Span, rels int) uint32 {
	const mostOffsetsPerRel = 16
	if entities.Len() <= mostOffsetsPerRel*rels {
		return 0
	}
	return uint32(bits.Len(uint(entities.Len()/rels)) - 1)
}

func bucketCount(entities Span, shift uint32) int { return (entities.Len()-1)>>shift + 1 }

// Run returns the positions of an entity's neighbours. An entity of another type has none.
func (a *Adjacency) Run(e Entity) (lo, hi uint32) { return a.run(e, (*Adjacency).sparseRun) }

// run is given its slow way as an argument, since the compiler then finds it small enough to inline.
func (a *Adjacency) run(e Entity, slow func(*Adjacency, Entity) (lo, hi uint32)) (lo, hi uint32) {
	if at := e - a.Entities.Lo; at < a.dense {
		return a.offsets[at], a.offsets[at+1]
	}
	return slow(a, e)
}

func (a *Adjacency) setShift(shift uint32) {
	a.shift = shift
	if shift == 0 {
		a.dense = uint32(a.Entities.Len())
	}
}

func (a *Adjacency) sparseRun(e Entity) (lo, hi uint32) {
	if !a.Entities.Has(e) {
		return 0, 0
	}
	bucket := (e - a.Entities.Lo) >> a.shift
	start := a.offsets[bucket]
	owners := a.owners[start:a.offsets[bucket+1]]
	first, found := slices.BinarySearch(owners, e)
	if !found {
		return 0, 0
	}
	count, _ := slices.BinarySearch(owners[first:], e+1)
	return start + uint32(first), start + uint32(first+count)
}

// Runs returns the positions of the neighbours of all entities from a first to a last, if each has an offset.
func (a *Adjacency) Runs(first, last Entity) (lo, hi uint32, ok bool) {
	first, last = first-a.Entities.Lo, last-a.Entities.Lo
	if first > last || last >= a.dense {
		return 0, 0, false
	}
	return a.offsets[first], a.offsets[last+1], true
}

func (a *Adjacency) greatestDegree() (greatest uint32) {
	if a.shift == 0 {
		for e := 1; e < len(a.offsets); e++ {
			greatest = max(greatest, a.offsets[e]-a.offsets[e-1])
		}
		return greatest
	}
	start := 0
	for i, owner := range a.owners {
		if owner != a.owners[start] {
			start = i
		}
		greatest = max(greatest, uint32(i-start+1))
	}
	return greatest
}

// index sorts rows into out by their from, which is one of Entities, and notes where each entity's run is.
func (a *Adjacency) index(rows []stretch, out stretch) {
	a.setShift(bucketShift(a.Entities, len(out.from)))
	if a.shift == 0 {
		a.offsets = group(rows, a.Entities, out)
		return
	}
	groupSparse(rows, out)
	a.owners, a.offsets = out.from, make([]uint32, bucketCount(a.Entities, a.shift)+1)
	for _, owner := range a.owners {
		a.offsets[(owner-a.Entities.Lo)>>a.shift]++
	}
	countsToStarts(a.offsets, 0)
}

// groupSparse orders rows as group does, in a time that does not depend on how many keys there could be.
func groupSparse(in []stretch, out stretch) {
	sorted := make([]uint64, 0, len(out.from)) // a key above its row's place in the input
	rest := make([][2]uint32, 0, len(out.from))
	for i := range in {
		s := &in[i]
		for j, key := range s.from {
			sorted = append(sorted, uint64(key)<<32|uint64(len(rest)))
			rest = append(rest, [2]uint32{s.to[j], s.row(j)})
		}
	}
	slices.Sort(sorted)
	for i, word := range sorted {
		out.from[i], out.to[i], out.rows[i] = uint32(word>>32), rest[uint32(word)][0], rest[uint32(word)][1]
	}
}
