package graph

import (
	"sync"

	"striate/internal/store/bitset"
)

// inbound keeps a table's copies of columns in the order of its In list.
type inbound struct {
	mutex  sync.Mutex
	copies map[*Column]func() *Column
}

// InboundBytes returns the memory that Inbound takes for a column.
func (t *Table) InboundBytes(c *Column) int64 { return int64(c.codes.size(t.Rels.Len())) }

// Inbound returns a copy of a scalar column of the table's type, whose rows are the positions of the In list.
// first is the type's first relationship. What an entity has received then lies together, as what it has sent does.
//
// The copy is made when it is first asked for, which takes as long as to read the column in that order once.
// It is kept with the graph and never stored.
func (t *Table) Inbound(c *Column, first Rel) *Column {
	t.inbound.mutex.Lock()
	if t.inbound.copies == nil {
		t.inbound.copies = map[*Column]func() *Column{}
	}
	if t.inbound.copies[c] == nil {
		t.inbound.copies[c] = sync.OnceValue(func() *Column { return c.reordered(t.In.Rels, first) })
	}
	copyOf := t.inbound.copies[c]
	t.inbound.mutex.Unlock()
	return copyOf()
}

func (c *Column) reordered(rows []uint32, first uint32) *Column {
	out := &Column{
		Type: c.Type, rows: len(rows), codes: newPacked(len(rows), c.greatest), greatest: c.greatest,
		base: c.base, step: c.step, divisor: c.divisor, dictionary: c.dictionary,
	}
	if c.present != nil {
		out.present = bitset.New(len(rows))
	}
	eachChunk(len(rows), func(lo, hi int) {
		var codes [512]int64
		for at := lo; at < hi; at += len(codes) {
			some := rows[at:min(at+len(codes), hi)]
			c.GatherCodes(codes[:], some, first)
			out.codes.put(at, codes[:len(some)])
		}
		for at := lo; c.present != nil && at < hi; at++ {
			out.present[at>>6] |= c.present.Bit(rows[at]-first) << (at & 63)
		}
	})
	return out
}
