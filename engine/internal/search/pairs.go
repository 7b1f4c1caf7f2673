package search

import (
	"encoding/binary"
	"slices"

	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/internal/store/graph"
)

// pairIndex finds groups whose key is two entities. Unlike a hash table, it keeps those of one first entity together,
// and that is how a search asks for them.
type pairIndex struct {
	starts  []uint32 // by first entity, where its entries start
	entries []uint64 // the second entity above the group's place
}

// newPairIndex returns nil if the groups are too few to repay an array as long as the entities.
func newPairIndex(account budget.Account, lists []*groups, entities int) *pairIndex {
	total := size(lists)
	if total*32 < entities {
		return nil
	}
	account(4*int64(entities) + 8*int64(total))
	x := &pairIndex{starts: make([]uint32, entities+2), entries: make([]uint64, total)}
	each := func(visit func(first, second graph.Entity)) {
		for _, list := range lists {
			for i := range list.values {
				key := list.keys.At(i)
				visit(binary.LittleEndian.Uint32(key), binary.LittleEndian.Uint32(key[4:]))
			}
		}
	}
	each(func(first, _ graph.Entity) { x.starts[first+2]++ })
	for e := 2; e < len(x.starts); e++ {
		x.starts[e] += x.starts[e-1]
	}
	place := uint64(0)
	each(func(first, second graph.Entity) {
		x.entries[x.starts[first+1]] = uint64(second)<<32 | place
		x.starts[first+1]++
		place++
	})
	for e := range entities {
		if own := x.entries[x.starts[e]:x.starts[e+1]]; len(own) > 1 {
			slices.Sort(own)
		}
	}
	return x
}

// appendSeconds appends, in order, the entities that are in a group with a first one.
func (x *pairIndex) appendSeconds(seconds []graph.Entity, first graph.Entity) []graph.Entity {
	for _, entry := range x.entries[x.starts[first]:x.starts[first+1]] {
		seconds = append(seconds, graph.Entity(entry>>32))
	}
	return seconds
}

// keptPairs returns an index that holds every pair of ends which an expansion's tests let through, or nil.
func (w *Worker) keptPairs(m *move) *pairIndex {
	isVar := func(t *plan.Term, v plan.Var) bool { return t.Kind == plan.Identity && t.Var == v }
	for _, test := range m.tests {
		kept, ok := test.cond().(*plan.Kept)
		if ok && slices.EqualFunc(kept.Key, []plan.Var{m.edges[0].near, m.to}, isVar) {
			return w.tables[kept.Aggregate].pairs
		}
	}
	return nil
}

// find returns a group's place, or -1.
func (x *pairIndex) find(first, second graph.Entity) int {
	if first == Unbound {
		return -1
	}
	own := x.entries[x.starts[first]:x.starts[first+1]]
	i, _ := slices.BinarySearch(own, uint64(second)<<32)
	if i < len(own) && graph.Entity(own[i]>>32) == second {
		return int(uint32(own[i]))
	}
	return -1
}
