package graph

import (
	"encoding/binary"
	"math/bits"

	"github.com/zeebo/xxh3"
)

// NotFound is what Index.FindAll gives for a string that was never added.
const NotFound = ^uint32(0)

// Index numbers distinct strings in the order that they are added. The zero value is empty.
// Once adding is over, any number of goroutines may search it.
type Index struct {
	texts Texts
	slots []indexSlot
	shift uint8
}

// An indexSlot holds a short string itself, so that finding one costs a single cache miss, and else its hash.
type indexSlot struct {
	key  uint64
	next uint32 // the string's number plus one; zero in a free slot
}

func indexKey(s string) uint64 {
	switch n := len(s); {
	case n > keyBytes:
		return xxh3.HashString(s) | 0xff
	case n >= 4: // two loads that overlap, and no branch on the length
		head, tail := binary.BigEndian.Uint32([]byte(s[:4])), binary.BigEndian.Uint32([]byte(s[n-4:]))
		return uint64(head)<<32 | uint64(tail)<<((64-8*n)&63) | uint64(n)
	default:
		return prefixKey(s)
	}
}

func (x *Index) home(key uint64) uint64 {
	high, low := bits.Mul64(key, 0x9e3779b97f4a7c15)
	return (high ^ low) * 0xd6e8feb86659fd93 >> (x.shift & 63)
}

// slotOf returns the slot that holds s, or the free one where it belongs.
func (x *Index) slotOf(s string, key uint64) *indexSlot {
	for at := x.home(key); ; at = (at + 1) & uint64(len(x.slots)-1) {
		slot := &x.slots[at]
		if slot.next == 0 || slot.key == key && (len(s) <= keyBytes || x.texts.view(slot.next-1) == s) {
			return slot
		}
	}
}

// Grow makes room for n more strings.
func (x *Index) Grow(n int) {
	need := 2 * (x.Len() + n)
	if need <= len(x.slots) {
		return
	}
	old, size := x.slots, bits.Len(uint(max(need, 16)-1))
	x.slots, x.shift = allocate[indexSlot](1<<size), uint8(64-size)
	for _, slot := range old {
		if slot.next != 0 {
			at := x.home(slot.key)
			for x.slots[at].next != 0 {
				at = (at + 1) & uint64(len(x.slots)-1)
			}
			x.slots[at] = slot
		}
	}
}

// Add returns the number of s, and whether it is new. It copies s.
func (x *Index) Add(s string) (n uint32, added bool) {
	x.Grow(1)
	key := indexKey(s)
	slot := x.slotOf(s, key)
	added = slot.next == 0
	if added {
		x.texts.Append(s)
		*slot = indexSlot{key, uint32(x.Len())}
	}
	return slot.next - 1, added
}

// Find returns the number of s.
func (x *Index) Find(s string) (n uint32, ok bool) {
	if x.Len() == 0 {
		return NotFound, false
	}
	n = x.slotOf(s, indexKey(s)).next - 1
	return n, n != NotFound
}

// FindAll sets out[i] to the number of keys[i], or NotFound. It overlaps the cache misses that Find takes one by one.
func (x *Index) FindAll(keys []string, out []uint32) {
	if x.Len() == 0 {
		for i := range keys {
			out[i] = NotFound
		}
		return
	}
	const batch = 128
	var wanted [batch]uint64
	var nearest [batch][2]indexSlot // most strings are in their home slot or the next
	for lo := 0; lo < len(keys); lo += batch {
		part := keys[lo:min(lo+batch, len(keys))]
		for i, s := range part {
			wanted[i] = indexKey(s)
		}
		for i := range part {
			home := x.home(wanted[i])
			nearest[i] = [2]indexSlot{x.slots[home], x.slots[(home+1)&uint64(len(x.slots)-1)]}
		}
		for i, s := range part {
			which := 0
			if nearest[i][0].key != wanted[i] {
				which = 1
			}
			slot := &nearest[i][which]
			if slot.key != wanted[i] || len(s) > keyBytes {
				slot = x.slotOf(s, wanted[i])
			}
			out[lo+i] = slot.next - 1
		}
	}
}

// Len returns the number of strings.
func (x *Index) Len() int { return x.texts.Len() }

// Texts returns the strings by number.
func (x *Index) Texts() *Texts { return &x.texts }

// An idTable is the compact hash table of a snapshot: each slot holds a row plus one, or zero.
type idTable []uint32

// newIDTable indexes ids. If one is repeated, it returns that id's row; if not, NotFound.
func newIDTable(ids *Texts) (table idTable, repeated uint32) {
	table = make(idTable, ids.Len()+ids.Len()/2+1)
	for row := range uint32(ids.Len()) {
		slot := table.slotOf(ids, ids.view(row))
		if *slot != 0 {
			return nil, row
		}
		*slot = row + 1
	}
	return table, NotFound
}

func (t idTable) slotOf(ids *Texts, id string) *uint32 {
	at, _ := bits.Mul64(xxh3.HashString(id), uint64(len(t)))
	for range t { // only a snapshot that has been overwritten can have no free slot
		if t[at] == 0 || ids.view(t[at]-1) == id {
			break
		}
		at++
		if at == uint64(len(t)) {
			at = 0
		}
	}
	return &t[at]
}

func (t idTable) find(ids *Texts, id string) (row uint32, ok bool) {
	if len(t) == 0 {
		return 0, false
	}
	slot := *t.slotOf(ids, id)
	return slot - 1, slot != 0
}
