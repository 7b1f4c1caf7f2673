package search

import (
	"math"

	"striate/engine/internal/keys"
	"striate/engine/internal/vector"
)

// repeatFinder compiles a function that adds, to the rows to be skipped, those whose group has their member already.
func (c *codedCollector) repeatFinder(b *batch, pass pass) func(slots []uint32, skipped vector.Mask) vector.Mask {
	members := c.membersOf(c.w.Job, pass.product)
	var readers []func() vector.Vector
	for _, member := range members {
		readers = append(readers, b.codes(c.Element, member))
	}
	const mostMarks = 1 << 23
	if c.outerPart >= 0 && c.dense && c.marks == nil {
		slots := float64(int(c.reach(c.w.batchRows)) << c.shifts[c.outerPart])
		if room := math.Ldexp(slots, memberBits(members)); room <= mostMarks {
			c.account(int64(room / 4))
			c.marks = keys.NewMarks(int(room))
		}
	}
	var buffer vector.Buffer
	return func(slots []uint32, skipped vector.Mask) vector.Mask {
		words, repeated := buffer.Words(b.rows), buffer.Nulls(b.rows)
		for row, slot := range slots {
			words[row] = int64(slot)
		}
		for i, read := range readers {
			codes, bits := read(), members[i].bitsWithNull()&63
			for row, code := range codes.Words {
				if codes.IsNull(row) {
					code = int64(members[i].size)
				}
				words[row] = words[row]<<bits | code
			}
		}
		c.markFirsts(repeated, words)
		vector.Negate(repeated)
		vector.SetWhere(repeated, skipped, 1)
		return repeated
	}
}

func (c *codedCollector) markFirsts(firsts vector.Mask, words []int64) {
	switch {
	case c.repeats == anywhere:
		for row, word := range words {
			firsts[row] = uint8(^c.bitsOf[word>>5].Load() >> (word & 31) & 1)
		}
		for row, word := range words {
			if bit := uint32(1) << (word & 31); firsts[row] != 0 {
				firsts[row] = vector.Bit(c.bitsOf[word>>5].Or(bit)&bit == 0)
			}
		}
	case c.marks != nil:
		for row, word := range words {
			firsts[row] = vector.Bit(c.marks.Mark(uint32(word)))
		}
	default:
		before, numbers := len(c.hashed.Keys), vector.Room(&c.having.places, len(words))
		c.hashed.Number(numbers, words)
		vector.Firsts(firsts, numbers, before)
	}
}
