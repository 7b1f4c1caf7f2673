package duplicates

import (
	"cmp"
	"context"
	"hash/maphash"
	"math"
	"slices"
	"strings"

	"striate/internal/parallel"
)

// pair is two rows, the earlier in the high half.
type pair uint64

func pairOf(a, b uint32) pair { return pair(min(a, b))<<32 | pair(max(a, b)) }

func (p pair) rows() (a, b uint32) { return uint32(p >> 32), uint32(p) }

// key gives each row a number, which is 0 for none. Only rows that share a key or two are compared.
type key []uint32

// keys returns the most telling columns, and keys of the words of names and other long texts.
func (t *table) keys() (keys []key) {
	const mostColumns, mostWordy, few = 10, 2, 3
	order := make([]int, len(t.columns))
	for i := range order {
		order[i] = i
	}
	worth := func(i int) float64 { return t.columns[i].bits() * float64(len(t.ids)-int(t.columns[i].counts[0])) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
	order = slices.DeleteFunc(order, func(i int) bool { return t.columns[i].unique || len(t.columns[i].values) < 2 })
	add := func(i int, of func(code int) uint32) {
		byCode, k := make([]uint32, len(t.columns[i].values)), make(key, len(t.ids))
		for code := 1; code < len(byCode); code++ {
			byCode[code] = of(code)
		}
		for r := range k {
			k[r] = byCode[t.row(uint32(r))[i].code]
		}
		keys = append(keys, k)
	}
	wordy := 0
	for rank, i := range order {
		c := t.columns[i]
		if rank < mostColumns || c.Role.IsName() {
			add(i, func(code int) uint32 { return uint32(code) })
		}
		if c.isWordy() && (wordy < mostWordy || c.isWholeName()) {
			wordy++
			rarest := c.rarestWords()
			add(i, func(code int) uint32 { return rarest[code][0] })
			add(i, func(code int) uint32 { return rarest[code][1] })
		}
		if c.isText() && len(order) <= few { // one slip leaves either end as it was
			end := func(text string, lo, hi int) uint32 { return hashOf(text[max(lo, 0):min(hi, len(text))]) }
			add(i, func(code int) uint32 { return end(c.values[code], 0, 4) })
			add(i, func(code int) uint32 { return end(c.values[code], len(c.values[code])-4, math.MaxInt) })
		}
	}
	return keys
}

func hashOf(text string) uint32 {
	h := uint32(2166136261) // FNV, so that the same data always gives the same pairs
	for i := range len(text) {
		h = (h ^ uint32(text[i])) * 16777619
	}
	return max(h, 1)
}

// rarestWords gives the two rarest words of each value, of those that another entity has too.
func (c *column) rarestWords() [][2]uint32 {
	counts, rarest := c.wordCounts(), make([][2]uint32, len(c.values))
	for code, value := range c.values {
		least := [2]uint64{math.MaxUint64, math.MaxUint64}
		for word := range strings.FieldsFuncSeq(value, isGap) {
			count := counts[maphash.String(seed, word)]
			if rank := uint64(count)<<32 | uint64(hashOf(word)); count > 1 && rank != least[0] {
				least = [2]uint64{min(rank, least[0]), min(least[1], max(rank, least[0]))}
			}
		}
		for i, rank := range least {
			if rank != math.MaxUint64 {
				rarest[code][i] = uint32(rank)
			}
		}
	}
	return rarest
}

// blocker finds the pairs that share one key, or that key and a later one.
type blocker struct {
	*table
	largest int       // the most rows of which every pair is looked at
	bits    []float64 // beside columns
	needed  float64
	pairs   []pair
}

// candidates returns, in order, the pairs that share enough to be worth a full comparison.
func (t *table) candidates(ctx context.Context) []pair {
	const effort, slack = 1_500_000, 9
	keys, start := t.keys(), blocker{table: t, largest: max(6, min(60, effort/len(t.ids)))}
	all := 0.0
	for _, c := range t.columns {
		start.bits = append(start.bits, c.bits())
		all += c.bits()
	}
	start.needed = min(math.Log2(float64(len(t.ids))), all) - slack
	found := make([][]pair, len(keys))
	parallel.Each(len(keys), func(i int) {
		b := start
		rows := make([]uint64, len(t.ids))
		for r := range rows {
			rows[r] = uint64(r)
		}
		var within []uint64
		eachBlock(keys[i], rows, func(block []uint64) {
			if ctx.Err() != nil {
				return
			}
			if len(block) <= b.largest || i == len(keys)-1 {
				b.offer(block)
				return
			}
			for _, second := range keys[i+1:] {
				within = append(within[:0], block...)
				eachBlock(second, within, b.offer)
			}
		})
		slices.Sort(b.pairs)
		found[i] = slices.Clone(slices.Compact(b.pairs))
	})
	pairs := slices.Concat(found...)
	slices.Sort(pairs)
	return slices.Clone(slices.Compact(pairs))
}

// eachBlock visits each run of rows with one key. A row is in the low half of its number; the rest is overwritten.
func eachBlock(k key, rows []uint64, visit func([]uint64)) {
	for i, r := range rows {
		rows[i] = uint64(k[uint32(r)])<<32 | uint64(uint32(r))
	}
	slices.Sort(rows)
	for lo, hi := 0, 0; lo < len(rows); lo = hi {
		for hi < len(rows) && rows[hi]>>32 == rows[lo]>>32 {
			hi++
		}
		if hi-lo > 1 && rows[lo]>>32 != 0 {
			visit(rows[lo:hi])
		}
	}
}

// offer looks at every pair of a small block, and in a large one at the rows that sort next to each other.
func (b *blocker) offer(block []uint64) {
	window := len(block)
	if window > b.largest {
		if window > 50*b.largest {
			return // its rows share nothing that is rare
		}
		window = 2
		slices.SortFunc(block, func(x, y uint64) int {
			byCode := func(a, b cell) int { return cmp.Compare(a.code, b.code) }
			return cmp.Or(slices.CompareFunc(b.row(uint32(x)), b.row(uint32(y)), byCode), cmp.Compare(x, y))
		})
	}
	for i, x := range block {
		for _, y := range block[i+1 : min(i+window, len(block))] {
			if b.promising(b.row(uint32(x)), b.row(uint32(y))) {
				b.pairs = append(b.pairs, pairOf(uint32(x), uint32(y)))
			}
		}
	}
}

// promising is a hopeful guess at the evidence for a pair, from no more than its cells.
func (b *blocker) promising(x, y []cell) bool {
	const against = 2.5
	hope := 0.0
	for i, c := range b.columns {
		switch j := c.partner; {
		case x[i].code != 0 && x[i].code == y[i].code:
			hope += b.bits[i]
		case j >= 0 && x[i].code != 0 && y[j].code != 0 && x[i].digest == y[j].digest:
			hope += b.bits[i]
		case x[i].code == 0 || y[i].code == 0 || c.unique:
		case !mayBeAlike(x[i], y[i]):
			hope -= against
		case c.isWholeName():
			hope += b.bits[i]
		case c.isText():
			hope += b.bits[i] / 2
		}
	}
	return hope >= b.needed
}
