package search

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"sync"

	"striate/engine/internal/budget"
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/internal/store/bitset"
	"striate/schema"
)

// layout packs the codes of some terms into one word.
type layout struct {
	codings []*coding
	shifts  []int
	bits    int
}

// mostKeyBits is how many bits of a word a key may take.
const mostKeyBits = 62

// newLayout puts one coding, if top is not negative, above all the others.
func newLayout(codings []*coding, top int) layout {
	l := layout{codings: codings, shifts: make([]int, len(codings))}
	for i, c := range slices.Backward(codings) {
		if i != top {
			l.shifts[i], l.bits = l.bits, l.bits+c.bits()
		}
	}
	if top >= 0 {
		l.shifts[top], l.bits = l.bits, l.bits+codings[top].bits()
	}
	return l
}

// mask returns the bits that one of the codings takes.
func (l layout) mask(i int) int64 { return (1<<l.codings[i].bits() - 1) << l.shifts[i] }

func (l layout) code(key int64, i int) int64 { return key & l.mask(i) >> l.shifts[i] }

// keys compiles the words of a layout. One is null if any part of it is. They must not be changed.
func (b *batch) keys(at ast.ID, l layout) func() vector.Vector {
	var readers []func() vector.Vector
	for _, c := range l.codings {
		readers = append(readers, b.codes(at, c))
	}
	if len(readers) == 0 {
		return b.constant(func() schema.Value { return schema.NewInt(0) })
	}
	var buffer vector.Buffer
	return func() vector.Vector {
		words, keys := buffer.Words(b.rows), readers[0]()
		for i, scale := 1, int64(1)<<l.shifts[0]; i < len(readers); i, scale = i+1, 1 {
			codes := readers[i]()
			vector.Combine(words, keys.Words, scale, codes.Words, 1<<l.shifts[i])
			keys = vector.Vector{Words: words, Nulls: buffer.Either(keys.Nulls, codes.Nulls)}
		}
		return keys
	}
}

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
	if t.shift = max(t.bits-bits.Len(uint(n)), 0); t.shift <= 2 {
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
	return span{schema.NewWhole(t.kind, vector.Order(t.kind, least)), schema.NewWhole(t.kind, vector.Order(t.kind, greatest))}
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

// layoutFor returns the table's layout for the terms that a reader gives its key in, if they have the same codes.
func (t *codedTable) layoutFor(key []*plan.Term) (l layout, ok bool) {
	l = t.layout
	l.codings = slices.Clone(l.codings)
	for i, c := range l.codings {
		if key[i].Kind == plan.Identity && c.term.Kind == plan.Identity {
			own := *c
			own.term, l.codings[i] = key[i], &own
		} else if !sameTerm(key[i], c.term) {
			return l, false
		}
	}
	return l, true
}

// finder compiles where each row's group is in a coded table, and which have none. It may return nil.
func (b *batch) finder(a *plan.Aggregate, key []*plan.Term) func() (places []uint32, missing vector.Mask) {
	t := b.w.tables[a].coded
	if t == nil {
		return nil
	}
	l, ok := t.layoutFor(key)
	if !ok {
		return nil
	}
	var places []uint32
	var missing vector.Mask
	keys := b.keys(a.Element, l)
	return func() ([]uint32, vector.Mask) {
		places, missing := vector.Room(&places, b.rows), vector.Room(&missing, b.rows)
		t.find(places, missing, keys())
		return places, missing
	}
}

func (b *batch) kept(c *plan.Kept) func() vector.Mask {
	find := b.finder(c.Aggregate, c.Key)
	if find == nil {
		return nil
	}
	return func() vector.Mask {
		_, mask := find()
		vector.Negate(mask)
		return mask
	}
}

func (b *batch) lookup(t *plan.Term) func() vector.Vector {
	find := b.finder(t.Aggregate, t.Args)
	if find == nil {
		return nil
	}
	var buffer vector.Buffer
	values := b.w.tables[t.Aggregate].coded.values
	return func() vector.Vector {
		places, missing := find()
		v := buffer.Gather(values, places)
		v.Nulls = buffer.Either(v.Nulls, missing)
		return v.Tidied()
	}
}

// codedFinder compiles where the group of the worker's row is in a coded table, or -1.
func (w *Worker) codedFinder(a *plan.Aggregate, key []*plan.Term) func() int {
	top := w.topBatch()
	if find := top.finder(a, key); find != nil {
		return func() int {
			top.version++
			if places, missing := find(); missing[0] == 0 {
				return int(places[0])
			}
			return -1
		}
	}
	t := w.tables[a].coded
	const bytesPerGroup = 64
	w.Hold(a.Element, bytesPerGroup*int64(len(t.keys)))
	t.indexOnce.Do(t.indexByValues)
	return w.hashedFinder(a, key, &t.index)
}

// indexByValues spells each key as keyWriter does.
func (t *codedTable) indexByValues() {
	var spelt []byte
	for _, key := range t.keys {
		spelt = spelt[:0]
		for i, c := range t.codings {
			if value := c.value(t.code(key, i)); c.term.Kind == plan.Identity {
				spelt = binary.LittleEndian.AppendUint32(spelt, uint32(value.Whole()))
			} else {
				spelt = value.AppendKey(spelt)
			}
		}
		t.index.Add(spelt)
	}
}

// groups lists some of a coded table's groups as rows of its key's variables, under the top's one row.
func (b *batch) groups(at ast.ID, t *codedTable, next sink) func(lo, hi int) {
	out := b.below(t.witnessed)
	out.expected = float64(len(t.keys))
	for _, v := range t.witnessed {
		out.holdVar(v)
	}
	columns := map[int]int{}
	for i, c := range t.codings {
		if c.term.Kind == plan.Identity {
			out.binds, columns[i] = out.binds.With(c.term.Var), out.holdVar(c.term.Var)
		}
	}
	consume := next(out)
	return func(lo, hi int) {
		for i := range t.witnessed {
			out.held[i] = t.witnesses[i][lo:hi]
		}
		for i, column := range columns {
			ids, mask, shift := vector.Room(&out.buffers[column], hi-lo), t.mask(i), t.shifts[i]&63
			for row, key := range t.keys[lo:hi] {
				ids[row] = uint32(t.codings[i].least + key&mask>>shift)
			}
			out.held[column] = ids
		}
		out.show(at, b.w.zeros[:hi-lo])
		consume()
	}
}
