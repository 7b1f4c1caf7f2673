// Package keys numbers distinct byte strings, without an allocation for each as a Go map would make.
package keys

import (
	"bytes"

	"github.com/zeebo/xxh3"

	"striate/engine/internal/budget"
)

// List holds byte strings end to end. Its zero value is empty.
type List struct {
	Account budget.Account

	bytes []byte
	ends  []int
}

// Append adds a copy of key.
func (l *List) Append(key []byte) {
	if len(key) > cap(l.bytes)-len(l.bytes) {
		l.bytes = budget.Grow(l.Account, l.bytes, len(key))
	}
	l.bytes = append(l.bytes, key...)
	l.ends = budget.Append(l.Account, l.ends, len(l.bytes))
}

// Len returns the number of keys.
func (l *List) Len() int { return len(l.ends) }

// At returns a key. It must not be changed.
func (l *List) At(i int) []byte {
	if i == 0 {
		return l.bytes[:l.ends[0]]
	}
	return l.bytes[l.ends[i-1]:l.ends[i]]
}

// Reset empties the list and keeps its memory.
func (l *List) Reset() { l.bytes, l.ends = l.bytes[:0], l.ends[:0] }

// Table numbers keys in the order of their arrival. Its zero value is empty.
type Table struct {
	list  List
	slots []uint64 // a key's hash in the upper half, its number plus one in the lower
}

// NewTable returns an empty table that pays for its growth.
func NewTable(account budget.Account) Table { return Table{list: List{Account: account}} }

const fewestSlots = 16

// Len returns the number of keys.
func (t *Table) Len() int { return t.list.Len() }

// At returns the key with that number. It must not be changed.
func (t *Table) At(i int) []byte { return t.list.At(i) }

// Reset empties the table and keeps its memory.
func (t *Table) Reset() {
	t.list.Reset()
	t.slots = t.slots[:0]
}

// Find returns a key's number.
func (t *Table) Find(key []byte) (int, bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	slot := *t.slot(key, xxh3.Hash(key))
	return int(uint32(slot)) - 1, slot != 0
}

// Add returns a key's number, and whether the key is new.
func (t *Table) Add(key []byte) (int, bool) {
	if 2*t.Len() >= len(t.slots) {
		t.grow()
	}
	hash := xxh3.Hash(key)
	slot := t.slot(key, hash)
	if *slot != 0 {
		return int(uint32(*slot)) - 1, false
	}
	t.list.Append(key)
	*slot = hash>>32<<32 | uint64(t.Len())
	return t.Len() - 1, true
}

func (t *Table) slot(key []byte, hash uint64) *uint64 {
	mask := uint64(len(t.slots) - 1)
	for i := hash >> 32; ; i++ {
		slot := &t.slots[i&mask]
		if *slot == 0 || *slot>>32 == hash>>32 && bytes.Equal(t.At(int(uint32(*slot))-1), key) {
			return slot
		}
	}
}

func (t *Table) grow() {
	old, size := t.slots, max(2*len(t.slots), fewestSlots)
	// The old slots move to the end of the room that a Reset left, if there is enough.
	if cap(old) >= size+len(old) {
		old = append(old[size:size], old...)
		t.slots = t.slots[:size]
		clear(t.slots)
	} else {
		t.slots = budget.Grow(t.list.Account, old[:0], max(size, cap(old)+1))[:size]
	}
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		i := slot >> 32
		for t.slots[i&uint64(size-1)] != 0 {
			i++
		}
		t.slots[i&uint64(size-1)] = slot
	}
}
