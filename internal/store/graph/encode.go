package graph

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"striate/internal/parallel"
	"striate/internal/store/bitset"
	"striate/schema"
)

// encode fills the column from batches, in load order, and empties them.
func (c *Column) encode(parts []*ColumnBuilder) error {
	for _, part := range parts {
		c.rows += part.rows
	}
	if c.Type.Kind == schema.Composite {
		return c.encodeFields(parts)
	}
	pieces := cut(parts)
	switch layoutOf(c.Type) {
	case asFloat:
		c.floatsToNumbers(pieces)
	case asText, asSpelling:
		if err := c.textsToNumbers(parts); err != nil {
			return err
		}
	default:
	}
	c.pack(pieces)
	c.markPresent(parts)
	for _, part := range parts {
		*part = ColumnBuilder{dataType: part.dataType}
	}
	return nil
}

func (c *Column) encodeFields(parts []*ColumnBuilder) error {
	for i, field := range c.Fields {
		fieldParts := make([]*ColumnBuilder, len(parts))
		for j, part := range parts {
			fieldParts[j] = part.fields[i]
		}
		if err := field.encode(fieldParts); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(c.Fields, func(field *Column) bool { return field.present == nil }) && c.rows > 0 {
		c.present = bitset.New(c.rows)
		for _, field := range c.Fields {
			c.present.Or(field.present)
		}
	}
	return nil
}

// A piece is a stretch of a batch that one goroutine works on.
type piece struct {
	part    *ColumnBuilder
	numbers []int64
	inPart  int // the row of numbers[0] in its batch
	row     int // and in the column
}

func cut(parts []*ColumnBuilder) []piece {
	var pieces []piece
	first := 0
	for _, part := range parts {
		for lo := 0; lo < part.rows; lo += chunkRows {
			pieces = append(pieces, piece{part, part.numbers[lo:min(lo+chunkRows, part.rows)], lo, first + lo})
		}
		first += part.rows
	}
	return pieces
}

func (p *piece) isNull(i int) bool { return p.part.isNull(p.inPart + i) }

// floatsToNumbers keeps decimals such as money as whole numbers, which pack tighter, if that loses nothing.
func (c *Column) floatsToNumbers(pieces []piece) {
	for _, divisor := range []int64{100, 10_000_000} {
		if allDecimal(pieces, float64(divisor)) {
			c.divisor = divisor
			break
		}
	}
	parallel.Each(len(pieces), func(i int) {
		numbers, divisor := pieces[i].numbers, float64(c.divisor)
		for j, n := range numbers {
			if f := math.Float64frombits(uint64(n)); divisor != 0 {
				numbers[j] = int64(math.RoundToEven(f * divisor))
			} else {
				numbers[j] = floatKey(f)
			}
		}
	})
}

func allDecimal(pieces []piece, divisor float64) bool {
	var failed atomic.Bool
	parallel.Each(len(pieces), func(i int) {
		for j, n := range pieces[i].numbers {
			f := math.Float64frombits(uint64(n))
			whole := math.RoundToEven(f * divisor)
			if (whole/divisor != f || math.Abs(whole) > 1<<50) && !pieces[i].isNull(j) {
				failed.Store(true)
				return
			}
		}
	})
	return !failed.Load()
}

func (c *Column) textsToNumbers(parts []*ColumnBuilder) error {
	texts, firsts := make([]*Texts, len(parts)), make([]uint32, len(parts))
	for i, part := range parts {
		texts[i], firsts[i] = part.texts.Texts(), uint32(part.texts.Len())
	}
	countsToStarts(firsts, 0)
	all, err := joinTexts(texts)
	if err != nil {
		return err
	}
	var ranks []uint32
	c.dictionary, ranks = all.dictionary()
	parallel.Each(len(parts), func(i int) {
		for row, place := range parts[i].numbers {
			if !parts[i].isNull(row) {
				parts[i].numbers[row] = int64(ranks[firsts[i]+uint32(place)])
			}
		}
	})
	if layoutOf(c.Type) == asSpelling {
		for code := range uint32(c.dictionary.Len()) {
			if _, err := c.parse(code); err != nil {
				return fmt.Errorf("cannot store %q: %w", c.dictionary.At(code), err)
			}
		}
	}
	return nil
}

// A progression is the numbers least + i*step up to greatest. Its step is zero while it holds one number.
type progression struct {
	least, greatest int64
	step            uint64
	filled          bool
}

func distance(a, b int64) uint64 { return uint64(max(a, b) - min(a, b)) }

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (p progression) join(q progression) progression {
	if !p.filled || !q.filled {
		return cmp.Or(p, q)
	}
	step := gcd(gcd(p.step, q.step), distance(p.least, q.least))
	return progression{min(p.least, q.least), max(p.greatest, q.greatest), step, true}
}

// progression returns the sparsest that holds all the piece's numbers.
func (p *piece) progression() progression {
	var found progression
	by := newExactDivisor(0)
	for i, n := range p.numbers {
		if p.isNull(i) {
			continue
		}
		if !found.filled || !by.divides(distance(n, found.least)) {
			found = found.join(progression{n, n, 0, true})
			by = newExactDivisor(found.step)
		}
		found.least, found.greatest = min(found.least, n), max(found.greatest, n)
	}
	return found
}

// An exactDivisor divides its own multiples by multiplying. Only zero is a multiple of zero.
type exactDivisor struct {
	inverse, limit uint64
	twos           int
}

func newExactDivisor(d uint64) exactDivisor {
	if d == 0 {
		return exactDivisor{inverse: 1}
	}
	twos := bits.TrailingZeros64(d)
	odd := d >> twos
	inverse := odd
	for range 5 { // Newton's step doubles the number of right bits
		inverse *= 2 - odd*inverse
	}
	return exactDivisor{inverse, math.MaxUint64 / d, twos}
}

func (d exactDivisor) quotient(n uint64) uint64 { return bits.RotateLeft64(n*d.inverse, -d.twos) }

func (d exactDivisor) divides(n uint64) bool { return d.quotient(n) <= d.limit }

func (c *Column) pack(pieces []piece) {
	found := make([]progression, len(pieces))
	parallel.Each(len(pieces), func(i int) { found[i] = pieces[i].progression() })
	var all progression
	for _, p := range found {
		all = all.join(p)
	}
	by := newExactDivisor(all.step)
	c.base, c.step, c.greatest = all.least, int64(all.step), by.quotient(distance(all.least, all.greatest))
	c.codes = newPacked(c.rows, c.greatest)
	parallel.Each(len(pieces), func(i int) {
		p := &pieces[i]
		for j, n := range p.numbers {
			if p.isNull(j) {
				n = all.least
			}
			p.numbers[j] = int64(by.quotient(uint64(n - all.least)))
		}
		c.codes.put(p.row, p.numbers)
	})
}

func (c *Column) markPresent(parts []*ColumnBuilder) {
	first := uint32(0)
	for _, part := range parts {
		for row := range part.nulls.All() {
			if c.present == nil {
				c.present = bitset.New(c.rows)
				c.present.AddRange(0, uint32(c.rows))
			}
			c.present.Remove(first + row)
		}
		first += uint32(part.rows)
	}
}

// finish puts the rows in their last order, unless that is nil, and ranks them.
func (c *Column) finish(order []uint32) {
	for _, field := range c.Fields {
		field.finish(order)
	}
	if order != nil && c.present != nil {
		present := bitset.New(c.rows)
		eachChunk(c.rows, func(lo, hi int) {
			for row := lo; row < hi; row++ {
				present[row>>6] |= c.present.Bit(order[row]) << (row & 63)
			}
		})
		c.present = present
	}
	if order != nil && c.Type.Kind != schema.Composite {
		c.codes = c.codes.gather(order)
	}
	if layoutOf(c.Type) <= asText && c.rows >= rankedFrom {
		c.ranks = newRanks(c)
	}
}
