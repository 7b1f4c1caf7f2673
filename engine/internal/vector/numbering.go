package vector

import (
	"math/bits"

	"striate/engine/internal/budget"
)

// Numbering numbers keys in the order of their arrival. For as long as they ascend, as those that follow
// an adjacency list do, it needs no hash table.
type Numbering struct {
	Account budget.Account
	Keys    []int64 // by number

	slots    []uint32 // a key's number plus one; empty while the keys ascend
	shift    uint
	expected int
}

// Expect makes room for so many keys, so that it need not grow step by step.
func (t *Numbering) Expect(keys int) {
	t.Keys, t.expected = Grown(t.Account, t.Keys, keys)[:len(t.Keys)], keys
}

// Reset forgets the keys and keeps the memory.
func (t *Numbering) Reset() { t.Keys, t.slots = t.Keys[:0], t.slots[:0] }

// Number writes the number of each key to out.
func (t *Numbering) Number(out []uint32, keys []int64) {
	t.Keys = budget.Grow(t.Account, t.Keys, len(keys))
	done := 0
	if len(t.slots) == 0 && len(keys) > 0 {
		done = t.numberAscending(out, keys)
	}
	if done < len(keys) {
		t.numberHashed(out[done:], keys[done:])
	}
}

func (t *Numbering) numberAscending(out []uint32, keys []int64) (done int) {
	if len(t.Keys) == 0 {
		t.Keys = append(t.Keys, keys[0])
	}
	known, n := t.Keys[:cap(t.Keys)], len(t.Keys)-1
	for last := known[n]; done < len(keys) && keys[done] >= last; done++ {
		n += int(Bit(keys[done] != last))
		last = keys[done]
		known[n], out[done] = last, uint32(n)
	}
	t.Keys = known[:n+1]
	return done
}

func (t *Numbering) numberHashed(out []uint32, keys []int64) {
	if most := len(t.Keys) + len(keys); 2*most > len(t.slots) {
		t.rehash(max(3*most, 2*t.expected))
	}
	known, slots, mask := t.Keys, t.slots, uint64(len(t.slots)-1)
	for i, key := range keys {
		at := hash(key) >> (t.shift & 63)
		for slots[at] != 0 && known[slots[at]-1] != key {
			at = (at + 1) & mask
		}
		if slots[at] == 0 {
			known = append(known, key)
			slots[at] = uint32(len(known))
		}
		out[i] = slots[at] - 1
	}
	t.Keys = known
}

func hash(key int64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	mixed := uint64(key) * odd
	return (mixed ^ mixed>>32) * odd
}

func (t *Numbering) rehash(atLeast int) {
	width := bits.Len(uint(atLeast))
	t.shift = uint(64 - width)
	if cap(t.slots) < 1<<width {
		t.Account(-4 * int64(cap(t.slots)))
		t.slots = Grown[uint32](t.Account, nil, 1<<width)
	} else {
		t.slots = t.slots[:1<<width]
		clear(t.slots)
	}
	for n, key := range t.Keys {
		at := hash(key) >> t.shift
		for t.slots[at] != 0 {
			at = (at + 1) & (1<<width - 1)
		}
		t.slots[at] = uint32(n + 1)
	}
}

// Firsts marks, among the numbers that Number gave when it knew some keys before, the first of each new one.
func Firsts(out Mask, numbers []uint32, before int) {
	next := uint32(before)
	for i, n := range numbers {
		out[i] = Bit(n == next)
		next += uint32(out[i])
	}
}
