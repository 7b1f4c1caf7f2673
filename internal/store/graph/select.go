package graph

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"striate/internal/store/bitset"
	"striate/schema"
)

// Range is the values between two ends of a column's own kind. A null end is unbounded.
type Range struct {
	Low, High schema.Value
	Open      schema.Openness
}

// Codes returns the first and last Code of a scalar column whose value is in the range; ok is false if none is.
func (c *Column) Codes(r Range) (first, last uint64, ok bool) {
	if c.Type.Kind == schema.String && c.dictionary.Len() == 0 || isNaN(r.Low) || isNaN(r.High) {
		return 0, 0, false
	}
	first, ok = c.firstCode(func(v schema.Value) bool {
		return r.Low.IsNull() || isNaN(v) || exceeds(v, r.Low, r.Open&schema.OpenLow == 0)
	})
	beyond, bounded := c.firstCode(func(v schema.Value) bool {
		return isNaN(v) || !r.High.IsNull() && exceeds(v, r.High, r.Open&schema.OpenHigh != 0)
	})
	if !bounded {
		return first, c.greatest, ok
	}
	return first, beyond - 1, ok && first < beyond
}

func isNaN(v schema.Value) bool { return v.Kind() == schema.Float && math.IsNaN(v.Float()) }

func exceeds(v, bound schema.Value, orEquals bool) bool {
	order := schema.Compare(v, bound)
	return order > 0 || order == 0 && orEquals
}

// firstCode finds the least code whose value passes a test that all greater values pass too.
func (c *Column) firstCode(passes func(schema.Value) bool) (uint64, bool) {
	lo, hi := uint64(0), c.greatest
	for lo < hi {
		if mid := lo + (hi-lo)/2; passes(c.viewOf(mid)) {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return lo, passes(c.viewOf(lo))
}

// Select adds to out, as base+row, each row of a scalar column whose value is in the range. Null and NaN never are.
func (c *Column) Select(r Range, out bitset.Set, base uint32) {
	first, last, ok := c.Codes(r)
	if !ok {
		return
	}
	if c.ranks.order != nil {
		c.selectWords(out, base, c.ranks.selector(c, first, last))
		return
	}
	c.selectWords(out, base, func(lo, hi int, words *[chunkWords]uint64) {
		for row := lo; row < hi; row++ {
			_, outside := bits.Sub64(last-first, c.codes.at(uint32(row))-first, 0)
			words[uint16(row)>>6] |= (outside ^ 1) << (row & 63)
		}
	})
}

// SelectTexts adds to out, as base+row, each row of a string column that passes keep.
// It asks once for each distinct string, from several goroutines. keep must not hold on to the string.
func (c *Column) SelectTexts(keep func(string) bool, out bitset.Set, base uint32) {
	kept := bitset.New(c.dictionary.Len() + 1)
	eachChunk(c.dictionary.Len(), func(lo, hi int) {
		for code := uint32(lo); code < uint32(hi); code++ {
			if keep(c.dictionary.view(code)) {
				kept.Add(code)
			}
		}
	})
	c.SelectCodes(kept, out, base)
}

// SelectAny adds to out, as base+row, each row of a scalar column that has one of some values of its own kind.
func (c *Column) SelectAny(values []schema.Value, out bitset.Set, base uint32) {
	var codes []uint64
	for _, v := range values {
		// Several codes of a float column may stand for one value, but rows hold only one of them.
		first, last, found := c.Codes(Range{Low: v, High: v})
		for code := first; found && !v.IsNull(); code++ {
			codes, found = append(codes, code), code < last
		}
	}
	if c.greatest/64 < uint64(c.rows) && c.greatest < math.MaxUint32 {
		kept := bitset.New(int(c.greatest) + 1)
		for _, code := range codes {
			kept.Add(uint32(code))
		}
		c.SelectCodes(kept, out, base)
		return
	}
	slices.Sort(codes)
	c.selectWords(out, base, func(lo, hi int, words *[chunkWords]uint64) {
		for row := lo; row < hi; row++ {
			if _, found := slices.BinarySearch(codes, c.codes.at(uint32(row))); found {
				words[uint16(row)>>6] |= 1 << (row & 63)
			}
		}
	})
}

// SelectCodes adds to out, as base+row, each row whose Code is in a set with room for them all.
func (c *Column) SelectCodes(kept, out bitset.Set, base uint32) {
	c.selectWords(out, base, func(lo, hi int, words *[chunkWords]uint64) {
		for first := lo; first < hi; first += 64 {
			var word uint64
			for row := min(first+64, hi) - 1; row >= first; row-- {
				word = word<<1 | kept.Bit(uint32(c.codes.at(uint32(row))))
			}
			words[uint16(first)>>6] = word
		}
	})
}

const chunkWords = chunkRows / 64

// A selector marks, in words that start empty, those of a chunk's rows that it selects.
// It may also mark nulls, and rows past the chunk's end.
type selector func(lo, hi int, words *[chunkWords]uint64)

// selectWords runs a selector over the column in parallel and adds what it finds to out, moved up by base.
func (c *Column) selectWords(out bitset.Set, base uint32, mark selector) {
	out, shift := out[base/64:], base%64
	spills := make([]uint64, chunkCount(c.rows)) // what each chunk has for the first word of the next
	eachChunk(c.rows, func(lo, hi int) {
		buffer := wordBuffers.Get().(*[chunkWords]uint64)
		defer wordBuffers.Put(buffer)
		clear(buffer[:])
		mark(lo, hi, buffer)
		words := bitset.Set(buffer[:wordCount(hi-lo)])
		words[len(words)-1] &= ^uint64(0) >> (-hi & 63)
		if c.present != nil {
			words.And(c.present[lo/64:])
		}
		spills[lo/chunkRows] = orShifted(out[lo/64:], words, shift)
	})
	for i, spill := range spills {
		if spill != 0 {
			out[min((i+1)*chunkWords, wordCount(c.rows))] |= spill
		}
	}
}

var wordBuffers = sync.Pool{New: func() any { return new([chunkWords]uint64) }}

func orShifted(out, words []uint64, shift uint32) (spill uint64) {
	out = out[:len(words)]
	if shift == 0 {
		bitset.Set(out).Or(words)
		return 0
	}
	for i, w := range words {
		out[i] |= w<<(shift&63) | spill
		spill = w >> ((64 - shift) & 63)
	}
	return spill
}
