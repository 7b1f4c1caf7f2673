package search

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"

	"striate/engine/internal/budget"
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/store/bitset"
	"striate/schema"
)

// codedGroups is a list of groups whose keys are words and whose values are numbers.
type codedGroups struct {
	keys      []int64
	values    vector.Vector
	witnesses [][]uint32 // a row of each group, for the variables that the key reads and does not hold
}

// only returns a copy of the groups at some places.
func (g codedGroups) only(places []uint32) codedGroups {
	some := codedGroups{keys: vector.Gather(new([]int64), g.keys, places)}
	some.values = new(vector.Buffer).Gather(g.values, places).Tidied()
	for _, witness := range g.witnesses {
		some.witnesses = append(some.witnesses, vector.Gather(new([]uint32), witness, places))
	}
	return some
}

func (g codedGroups) bytes() int64 {
	const header = 128
	return header + int64(len(g.keys)*(8+8+4*len(g.witnesses))+len(g.values.Nulls))
}

// codedTable is the groups that have come through an aggregator, in the order of their keys.
type codedTable struct {
	codedGroups
	layout
	kind      schema.Kind // of the values
	witnessed plan.Vars

	starts []uint32 // where the keys with each value of the top bits start
	shift  int      // below those bits

	span      func() span
	indexOnce sync.Once
	index     keys.Table // by the keys' values, for readers that spell them differently
}

// fill sorts some lists of groups into the table.
func (t *codedTable) fill(account budget.Account, poll func(), lists []codedGroups) {
	n, anyNull := 0, false
	for _, list := range lists {
		n, anyNull = n+len(list.keys), anyNull || list.values.Nulls != nil
	}
	t.shift = t.bits - bits.Len(uint(n))
	if t.shift <= 2 { // a start for every key spares the search
		t.shift = 0
	}
	starts := vector.Grown[uint32](account, nil, 1<<(t.bits-t.shift)+2)
	t.keys, t.values.Words = vector.Grown[int64](account, nil, n), vector.Grown[int64](account, nil, n+1)
	if anyNull {
		t.values.Nulls = vector.Grown[uint8](account, nil, n+1)
	}
	for range t.witnessed {
		t.witnesses = append(t.witnesses, vector.Grown[uint32](account, nil, n))
	}
	shift := t.shift & 63
	for _, list := range lists {
		for _, key := range list.keys {
			starts[key>>shift+2]++
		}
	}
	for i, sum := 0, uint32(0); i < len(starts); i++ {
		sum += starts[i]
		starts[i] = sum
	}
	var buffer []uint32
	for _, list := range lists {
		poll()
		places := vector.Room(&buffer, len(list.keys))
		for i, key := range list.keys {
			places[i] = starts[key>>shift+1]
			starts[key>>shift+1]++
		}
		t.put(places, list)
	}
	t.starts = starts[:len(starts)-1]
	if t.shift > 0 {
		t.sortBuckets(poll)
	}
	t.span = sync.OnceValue(t.findSpan)
}

func (t *codedTable) put(places []uint32, list codedGroups) {
	vector.Scatter(t.keys, places, list.keys)
	vector.Scatter(t.values.Words, places, list.values.Words)
	if list.values.Nulls != nil {
		vector.Scatter(t.values.Nulls, places, list.values.Nulls)
	}
	for i, witness := range list.witnesses {
		vector.Scatter(t.witnesses[i], places, witness)
	}
}

func (t *codedTable) sortBuckets(poll func()) {
	var order []uint32
	for i := 1; i < len(t.keys); i++ {
		if t.keys[i-1] < t.keys[i] {
			continue
		}
		poll()
		bucket := t.keys[i] >> t.shift
		lo, hi := t.starts[bucket], t.starts[bucket+1]
		order = order[:0]
		for place := lo; place < hi; place++ {
			order = append(order, place)
		}
		slices.SortFunc(order, func(a, b uint32) int { return cmp.Compare(t.keys[a], t.keys[b]) })
		// Each group is swapped into its place, along the cycles of the order.
		for at := lo; at < hi; at++ {
			here := at
			for next := order[here-lo]; next != at && next != here; next = order[here-lo] {
				t.swap(here, next)
				order[here-lo], here = here, next
			}
			order[here-lo] = here
		}
		i = int(hi)
	}
}

func (t *codedTable) swap(a, b uint32) {
	swap(t.keys, a, b)
	swap(t.values.Words, a, b)
	if t.values.Nulls != nil {
		swap(t.values.Nulls, a, b)
	}
	for _, witness := range t.witnesses {
		swap(witness, a, b)
	}
}

func swap[T any](items []T, a, b uint32) { items[a], items[b] = items[b], items[a] }

func (t *codedTable) findSpan() span {
	least, greatest := int64(math.MaxInt64), int64(math.MinInt64)
	for i, word := range t.values.Words[:len(t.keys)] {
		if !t.values.IsNull(i) {
			least, greatest = min(least, vector.Order(t.kind, word)), max(greatest, vector.Order(t.kind, word))
		}
	}
	if least > greatest {
		least, greatest = 0, 0
	}
	least, greatest = vector.Order(t.kind, least), vector.Order(t.kind, greatest)
	return span{schema.NewWhole(t.kind, least), schema.NewWhole(t.kind, greatest)}
}

// codesUsed adds to a set, moved up by base, the codes that one part of the key has.
func (t *codedTable) codesUsed(part int, set bitset.Set, base int64) {
	mask, shift := t.mask(part), t.shifts[part]&63
	for _, key := range t.keys {
		set.Add(uint32(base + key&mask>>shift))
	}
}

// find writes the place of each key, and marks those that have none. Their place is past the last.
func (t *codedTable) find(places []uint32, missing vector.Mask, keys vector.Vector) {
	starts, shift, none := t.starts, t.shift&63, uint32(len(t.keys))
	for i, key := range keys.Words {
		places[i], missing[i] = starts[key>>shift], vector.Bit(starts[key>>shift] == starts[key>>shift+1])
	}
	for i := 0; shift > 0 && i < len(places); i++ {
		if key := keys.Words[i]; missing[i] == 0 {
			at, found := slices.BinarySearch(t.keys[places[i]:starts[key>>shift+1]], key)
			places[i], missing[i] = min(places[i]+uint32(at), none), vector.Bit(!found)
		}
	}
	vector.SetWhere(missing, keys.Nulls, 1)
}
