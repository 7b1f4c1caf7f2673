package graph

import (
	"encoding/binary"
	"strings"
	"unicode/utf8"
	"unsafe"

	"striate/internal/store/bitset"
)

// SelectHolding is SelectTexts for a test that only texts which hold some piece can pass. It searches the dictionary
// for the piece in long stretches, and asks about the texts where it is.
//
// If lower is set, the piece is sought in lower case. A text in ASCII is then given in lower case and called ready,
// and any other is always asked about, as it is. newKeep makes the test for one goroutine.
func (c *Column) SelectHolding(
	piece string, lower bool, newKeep func() func(text string, ready bool) bool, out bitset.Set, base uint32,
) {
	const stretch = 1 << 10 // texts
	kept := bitset.New(c.dictionary.Len() + 1)
	eachChunk(c.dictionary.Len(), func(lo, hi int) {
		keep := newKeep()
		var buffer []byte
		for ; lo < hi; lo += stretch {
			ends, start := c.dictionary.ends[lo:min(lo+stretch, hi)], uint32(0)
			if lo > 0 {
				start = c.dictionary.ends[lo-1]
			}
			all, plain := c.dictionary.bytes[start:ends[len(ends)-1]], true
			if lower {
				buffer = append(buffer[:0], all...)
				all, plain = buffer, lowerASCII(buffer)
			}
			eachHolding(unsafe.String(unsafe.SliceData(all), len(all)), ends, start, piece, func(i int, text string) {
				if (plain || isASCII(text)) && keep(text, true) {
					kept.Add(uint32(lo + i))
				}
			})
			for code := uint32(lo); !plain && code < uint32(lo+len(ends)); code++ {
				if text := c.dictionary.view(code); !isASCII(text) && keep(text, false) {
					kept.Add(code)
				}
			}
		}
	})
	c.SelectCodes(kept, out, base)
}

// eachHolding visits the texts in which a piece starts. They lie end to end, and their ends are counted from start.
func eachHolding(all string, ends []uint32, start uint32, piece string, visit func(i int, text string)) {
	for i, from := 0, 0; i < len(ends); i++ {
		at := strings.Index(all[from:], piece)
		if at < 0 {
			return
		}
		for at += from; piece != "" && int(ends[i]-start) <= at; i++ {
			from = int(ends[i] - start)
		}
		visit(i, all[from:ends[i]-start])
		from = int(ends[i] - start)
	}
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// lowerASCII lowers the letters A to Z, eight bytes at a time, and reports whether all the bytes are ASCII.
func lowerASCII(text []byte) (plain bool) {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	var seen uint64
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		low := word &^ tops
		capitals := (low + (0x80-'A')*ones) &^ (low + (0x80-'Z'-1)*ones) &^ word & tops
		binary.LittleEndian.PutUint64(text, word|capitals>>2)
		seen |= word
	}
	for i, b := range text {
		if 'A' <= b && b <= 'Z' {
			text[i] += 'a' - 'A'
		}
		seen |= uint64(b)
	}
	return seen&tops == 0
}
