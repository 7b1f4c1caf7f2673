package graph

import (
	"math/bits"
	"sort"
	"sync"

	"striate/internal/store/bitset"
)

// rankedFrom is the number of rows from which a column is ranked.
const rankedFrom = 1 << 12

// ranks lets a range be selected without reading the column, for under four bytes a row. It lists each chunk's
// rows in order of code, and keeps as a bitset the rows that come before every cutRows-th of them.
// The rows below any code are then the nearest of those bitsets, with a few bits flipped.
type ranks struct {
	order []uint16
	cuts  bitset.Set // chunk by chunk, and in each cut by cut
}

const (
	cutRows      = 1 << 12
	cutsPerChunk = chunkRows/cutRows - 1
)

func wordCount(rows int) int { return (rows + 63) / 64 }

// cutCount is the number of cuts strictly inside a chunk of that many rows.
func cutCount(rows int) int { return (rows - 1) / cutRows }

func cutWords(rows int) int {
	last := rows % chunkRows
	return rows/chunkRows*cutsPerChunk*chunkWords + cutCount(last)*wordCount(last)
}

// chunk returns the ranks of the rows from lo, which starts a chunk, to hi, which ends it.
func (r *ranks) chunk(lo, hi int) ranks { return ranks{r.order[lo:hi], r.cuts[cutWords(lo):]} }

// cut returns the first n*cutRows rows of a chunk's order.
func (r *ranks) cut(n int) bitset.Set {
	words := wordCount(len(r.order))
	return r.cuts[(n-1)*words : n*words]
}

func newRanks(c *Column) ranks {
	r := ranks{allocate[uint16](c.rows), allocate[uint64](cutWords(c.rows))}
	eachChunk(c.rows, func(lo, hi int) {
		chunk := r.chunk(lo, hi)
		sortRows(c, lo, chunk.order)
		var below [chunkWords]uint64
		for n := 1; n <= cutCount(hi-lo); n++ {
			flip(&below, chunk.order[(n-1)*cutRows:n*cutRows])
			copy(chunk.cut(n), below[:])
		}
	})
	return r
}

func flip(words *[chunkWords]uint64, rows []uint16) {
	for _, row := range rows {
		words[row>>6] ^= 1 << (row & 63)
	}
}

var rowBuffers = sync.Pool{New: func() any { return new([2][chunkRows]uint64) }}

// sortRows orders the rows from lo by code, with a radix sort of words that hold part of a code above a row.
func sortRows(c *Column, lo int, order []uint16) {
	const rowBits, mostDigitBits, digitsPerWord = 16, 11, 4
	buffers := rowBuffers.Get().(*[2][chunkRows]uint64)
	defer rowBuffers.Put(buffers)
	from, to := &buffers[0], &buffers[1]
	for i := range order {
		from[i] = uint64(i)
	}
	codeBits := bits.Len64(c.greatest)
	digits := (codeBits + mostDigitBits - 1) / mostDigitBits
	for digit := range digits {
		digitBits, items := (codeBits+digits-1)/digits, from[:len(order)]
		if digit%digitsPerWord == 0 {
			for i, item := range items {
				row := uint16(item)
				items[i] = c.codes.at(uint32(lo)+uint32(row))>>(digit*digitBits&63)<<rowBits | uint64(row)
			}
		}
		shift, mask := uint(rowBits+digit%digitsPerWord*digitBits)&63, uint64(1<<digitBits-1)&(1<<mostDigitBits-1)
		var next [1 << mostDigitBits]uint32
		for _, item := range items {
			next[item>>shift&mask]++
		}
		countsToStarts(next[:mask+1], 0)
		for _, item := range items {
			place := &next[item>>shift&mask]
			to[uint16(*place)] = item
			*place++
		}
		from, to = to, from
	}
	for i := range order {
		order[i] = uint16(from[i])
	}
}

// selector selects the codes from first to last: the rows up to last, less those below first.
func (r *ranks) selector(c *Column, first, last uint64) selector {
	return func(lo, hi int, words *[chunkWords]uint64) {
		chunk := r.chunk(lo, hi)
		rankAbove := func(code uint64) int {
			return sort.Search(hi-lo, func(i int) bool { return c.codes.at(uint32(lo)+uint32(chunk.order[i])) > code })
		}
		from, to := 0, hi-lo
		if first > 0 {
			from = rankAbove(first - 1)
		}
		if last < c.greatest {
			to = rankAbove(last)
		}
		if to-from <= cutRows {
			flip(words, chunk.order[from:to])
			return
		}
		chunk.flipFirst(from, words)
		chunk.flipFirst(to, words)
	}
}

// flipFirst flips the first count rows of a chunk's order, and perhaps rows past the chunk's end.
func (r *ranks) flipFirst(count int, words *[chunkWords]uint64) {
	n := (count + cutRows/2) / cutRows
	at := n * cutRows
	switch {
	case n > cutCount(len(r.order)):
		at = len(r.order)
		for i := range words {
			words[i] = ^words[i]
		}
	case n > 0:
		cut := r.cut(n)
		for i := range words[:len(cut)] {
			words[i] ^= cut[i]
		}
	}
	flip(words, r.order[min(at, count):max(at, count)])
}
