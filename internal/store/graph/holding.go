package graph

import (
	"encoding/binary"
	"math/bits"

	"striate/internal/store/bitset"
)

// SelectHolding is SelectTexts for a test that only texts which hold some piece can pass. It reads the dictionary
// eight bytes at a time, and asks only about the texts that may hold the piece, which must not be empty.
//
// With anyCase it also asks about those that hold it in other case, and about all that are not ASCII.
// newKeep makes the test for one goroutine.
func (c *Column) SelectHolding(
	piece string, anyCase bool, newKeep func() func(string) bool, out bitset.Set, base uint32,
) {
	kept, texts := bitset.New(c.dictionary.Len()+1), &c.dictionary
	eachChunk(texts.Len(), func(code, hi int) {
		keep, all := newKeep(), texts.bytes[:texts.ends[hi-1]]
		for ; code < hi; code++ {
			from := 0
			if code > 0 {
				from = int(texts.ends[code-1])
			}
			if at := mayHold(all, from, piece, anyCase); at >= 0 {
				for int(texts.ends[code]) <= at {
					code++
				}
			}
			if keep(texts.view(uint32(code))) {
				kept.Add(uint32(code))
			}
		}
	})
	c.SelectCodes(kept, out, base)
}

// mayHold returns a place in a text, from one on, before which a piece does not start, or -1 near the text's end.
// It compares three of the piece's bytes.
func mayHold(text []byte, from int, piece string, anyCase bool) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	var ignored, foreign uint64
	if anyCase {
		ignored, foreign = ('a'-'A')*ones, tops
	}
	middle, last := len(piece)/2, len(piece)-1
	a, b, z := uint64(piece[0])*ones, uint64(piece[middle])*ones, uint64(piece[last])*ones
	at := from
	for ; at+last+8 < len(text); at += 8 {
		word := binary.LittleEndian.Uint64(text[at : at+8])
		differ := ((word ^ a) | (binary.LittleEndian.Uint64(text[at+middle:at+middle+8]) ^ b) |
			(binary.LittleEndian.Uint64(text[at+last:at+last+8]) ^ z)) &^ ignored
		if found := (differ-ones)&^differ&tops | word&foreign; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	if at == from {
		return -1
	}
	return at
}
