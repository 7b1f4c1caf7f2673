package graph

import (
	"encoding/binary"
	"math"

	"striate/internal/store/bitset"
	"striate/schema"
)

// These read many rows of a column in one loop, whose loads overlap. A row is given as first+row.

// Present returns the rows that are not null, or nil if all are. It must not be changed.
func (c *Column) Present() bitset.Set { return c.present }

// GatherCodes writes the Code of each row to out.
func (c *Column) GatherCodes(out []int64, rows []uint32, first uint32) {
	data, width, mask := c.codes.data, c.codes.width, c.codes.mask
	out = out[:len(rows)]
	if width == 1 {
		for i, row := range rows {
			out[i] = int64(data[row-first])
		}
		return
	}
	for i, row := range rows {
		at := uint64(row-first) * width
		out[i] = int64(binary.LittleEndian.Uint64(data[at:at+8]) & mask)
	}
}

// DecodeNumbers replaces each code of a column of numbers with its whole number, or the bits of its float.
func (c *Column) DecodeNumbers(codes []int64) {
	base, step, divisor := c.base, c.step, float64(c.divisor)
	switch {
	case c.Type.Kind != schema.Float:
		for i, code := range codes {
			codes[i] = base + code*step
		}
	case c.divisor != 0:
		for i, code := range codes {
			codes[i] = int64(math.Float64bits(float64(base+code*step) / divisor))
		}
	default:
		for i, code := range codes {
			codes[i] = flipNegative(base + code*step)
		}
	}
}

// CodesAround returns a first and a last code, outside which no row of a column of numbers lies between two others.
// Those are given as DecodeNumbers gives them. Unlike Codes it does not search, and may take in a few codes too many.
func (c *Column) CodesAround(low, high int64) (first, last uint64) {
	if c.Type.Kind == schema.Float {
		low, high = c.numberNear(low, math.MinInt64), c.numberNear(high, math.MaxInt64)
	}
	step := max(uint64(c.step), 1)
	return uint64(max(low, c.base)-c.base) / step, uint64(max(high, c.base)-c.base) / step
}

// numberNear returns the stored number of a float, or one a little beyond it, towards an end.
func (c *Column) numberNear(floatBits, end int64) int64 {
	f := math.Float64frombits(uint64(floatBits))
	scaled := f * float64(c.divisor)
	switch {
	case c.divisor == 0 && !math.IsNaN(f):
		return floatKey(f)
	case !(math.Abs(scaled) < 1<<51):
		return end
	case end < 0:
		return int64(scaled) - 2
	default:
		return int64(scaled) + 2
	}
}

// RowsBetween writes to out each row from lo up to hi whose code is from first to last, and returns how many.
func (c *Column) RowsBetween(out []uint32, lo, hi uint32, first, last uint64) (n int) {
	data, width, mask := c.codes.data, c.codes.width, c.codes.mask
	for row, at := lo, uint64(lo)*width; row < hi; row, at = row+1, at+width {
		out[n] = row
		if binary.LittleEndian.Uint64(data[at:at+8])&mask-first <= last-first {
			n++
		}
	}
	return n
}

// Allocate makes an array that will be read or written at random. T must hold no pointers.
func Allocate[T any](n int) []T { return allocate[T](n) }
