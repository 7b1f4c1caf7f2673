package graph

import (
	"maps"
	"math/bits"
	"slices"
	"sync"

	"striate/internal/parallel"
)

// links is the relationships of one table in load order, in stretches that are worked on in parallel.
type links struct {
	from, to  *entityStore
	count     int
	stretches []stretch
}

// A stretch is some rows of one type. Each is first+i, unless rows says otherwise.
type stretch struct {
	from, to []Entity
	rows     []uint32
	first    uint32
}

func (s *stretch) row(i int) uint32 {
	if s.rows != nil {
		return s.rows[i]
	}
	return s.first + uint32(i)
}

// splitByPair sorts one type's relationships into tables, ordered by the types of their ends. It empties the batches.
func (g *Graph) splitByPair(list []*batch) []*links {
	var whole []stretch
	var first uint32
	for _, rows := range list {
		for lo := 0; lo < rows.rows; lo += stretchRows {
			hi := min(lo+stretchRows, rows.rows)
			whole = append(whole, stretch{from: rows.from[lo:hi], to: rows.to[lo:hi], first: first + uint32(lo)})
		}
		first += uint32(rows.rows)
		rows.from, rows.to = nil, nil
	}
	parts := make([]map[int]*stretch, len(whole))
	parallel.Each(len(whole), func(i int) { parts[i] = g.splitStretch(whole[i]) })
	byPair := map[int]*links{}
	for _, part := range parts {
		for pair, s := range part {
			if byPair[pair] == nil {
				byPair[pair] = &links{from: g.entities[pair/len(g.entities)], to: g.entities[pair%len(g.entities)]}
			}
			byPair[pair].stretches = append(byPair[pair].stretches, *s)
			byPair[pair].count += len(s.from)
		}
	}
	var tables []*links
	for _, pair := range slices.Sorted(maps.Keys(byPair)) {
		tables = append(tables, byPair[pair])
	}
	return tables
}

const stretchRows = 4 * chunkRows

func (g *Graph) splitStretch(s stretch) map[int]*stretch {
	pairOf := func(from, to Entity) int { return g.placeOf(from)*len(g.entities) + g.placeOf(to) }
	if pair := pairOf(slices.Min(s.from), slices.Min(s.to)); pair == pairOf(slices.Max(s.from), slices.Max(s.to)) {
		return map[int]*stretch{pair: &s}
	}
	parts := map[int]*stretch{}
	for i, from := range s.from {
		pair := pairOf(from, s.to[i])
		part := parts[pair]
		if part == nil {
			part = &stretch{}
			parts[pair] = part
		}
		part.from, part.to, part.rows = append(part.from, from), append(part.to, s.to[i]), append(part.rows, s.row(i))
	}
	return parts
}

// newTable sorts links both ways. Order gives the row in load order of each of the table's relationships.
func (g *Graph) newTable(rType int, first Rel, l *links) (t *Table, order []uint32) {
	t = &Table{Type: rType, FromType: l.from.number, ToType: l.to.number, Rels: Span{first, first + uint32(l.count)}}
	t.In = Adjacency{Entities: l.to.span, Neighbours: allocate[Entity](l.count), Rels: allocate[Rel](l.count)}

	// Grouping by target, then source, then target again leaves both sides sorted with no comparison at all.
	byTarget := stretch{from: allocate[Entity](l.count), to: t.In.Neighbours, rows: t.In.Rels}
	for i := range l.stretches {
		s := &l.stretches[i]
		s.from, s.to = s.to, s.from
	}
	t.In.index(l.stretches, byTarget)
	l.stretches, t.In.offsets = nil, nil
	reclaim(l.count)
	t.Sources, order = allocate[Entity](l.count), allocate[uint32](l.count)
	t.Out = Adjacency{Entities: l.from.span, Neighbours: allocate[Entity](l.count)}
	bySource := stretch{from: t.Sources, to: t.Out.Neighbours, rows: order}
	t.Out.index(stretchesOf(byTarget.to, byTarget.from, byTarget.rows, 0), bySource)
	t.In.index(stretchesOf(bySource.to, bySource.from, nil, first), byTarget)

	for i, to := range t.Out.Neighbours {
		t.Loops = t.Loops || to == t.Sources[i]
		t.Parallel = t.Parallel || i > 0 && to == t.Out.Neighbours[i-1] && t.Sources[i] == t.Sources[i-1]
	}
	return t, order
}

func stretchesOf(from, to []Entity, rows []uint32, first uint32) []stretch {
	var all []stretch
	for lo := 0; lo < len(from); lo += stretchRows {
		hi := min(lo+stretchRows, len(from))
		s := stretch{from: from[lo:hi], to: to[lo:hi], first: first + uint32(lo)}
		if rows != nil {
			s.rows = rows[lo:hi]
		}
		all = append(all, s)
	}
	return all
}

// group copies rows to out in order of from, which is within keys, keeping their order otherwise.
// It returns where each key starts. Two passes, by high bits and then low, keep the writes within the cache.
func group(in []stretch, keys Span, out stretch) (offsets []uint32) {
	const partBits = 8
	shift := uint(max(bits.Len32(uint32(keys.Len()-1))-partBits, 0)) & 31
	next := make([][1 << partBits]uint32, len(in))
	parallel.Each(len(in), func(i int) {
		counts := &next[i]
		for _, key := range in[i].from {
			counts[byte((key-keys.Lo)>>shift)]++
		}
	})
	var starts [1<<partBits + 1]uint32
	for part := range 1 << partBits {
		at := starts[part]
		for i := range next {
			next[i][part], at = at, at+next[i][part]
		}
		starts[part+1] = at
	}
	parallel.Each(len(in), func(i int) {
		s, places := &in[i], &next[i]
		for j, key := range s.from {
			place := &places[byte((key-keys.Lo)>>shift)]
			out.from[*place], out.to[*place], out.rows[*place] = key, s.to[j], s.row(j)
			*place++
		}
	})
	offsets = make([]uint32, keys.Len()+1)
	offsets[keys.Len()] = uint32(len(out.from))
	sortPart := func(part int) {
		lo, hi := starts[part], starts[part+1]
		sortWithin(stretch{from: out.from[lo:hi], to: out.to[lo:hi], rows: out.rows[lo:hi], first: lo},
			keys.Lo+uint32(part<<shift), offsets[part<<shift:min((part+1)<<shift, keys.Len())])
	}
	parallel.Each((keys.Len()-1)>>shift+1, sortPart)
	return offsets
}

// sortWithin sorts a stretch by from, in place, and fills in the offsets of its keys, which start at firstKey.
func sortWithin(s stretch, firstKey uint32, offsets []uint32) {
	for _, key := range s.from {
		offsets[key-firstKey]++
	}
	next := slices.Clone(offsets)
	countsToStarts(next, 0)
	countsToStarts(offsets, s.first)
	buffer := sortBuffers.Get().(*[][3]uint32)
	defer sortBuffers.Put(buffer)
	*buffer = slices.Grow((*buffer)[:0], len(s.from))
	sorted := (*buffer)[:len(s.from)]
	for i, key := range s.from {
		sorted[next[key-firstKey]] = [3]uint32{key, s.to[i], s.rows[i]}
		next[key-firstKey]++
	}
	for i, link := range sorted {
		s.from[i], s.to[i], s.rows[i] = link[0], link[1], link[2]
	}
}

var sortBuffers = sync.Pool{New: func() any { return new([][3]uint32) }}
