package vector

import (
	"math"
	"math/bits"
)

// wide is a whole number of 128 bits. Sums in it are exact, so they do not depend on the order of the rows.
type wide struct{ low, high uint64 }

func (w *wide) add(other wide) {
	var carry uint64
	w.low, carry = bits.Add64(w.low, other.low, 0)
	w.high += other.high + carry
}

func (w wide) negated() wide {
	low, borrow := bits.Sub64(0, w.low, 0)
	return wide{low, -w.high - borrow}
}

func addWholes(sums []wide, slots []uint32, words []int64) {
	for i, n := range words[:len(slots)] {
		sums[slots[i]].add(wide{uint64(n), uint64(n >> 63)})
	}
}

// A Scale makes whole numbers of floats: each is counted in units of two to this power.
type Scale int

const (
	fractionBits = 52
	exponentBias = 1023 + fractionBits
	// A float in units takes at most this many bits, so that 2^32 of them can be added.
	valueBits = 127 - 32
)

// MostSummed is how many floats a sum has room for.
const MostSummed = 1 << 32

// ScaleFor returns the finest scale for floats up to some size, if that is of an everyday magnitude.
func ScaleFor(greatest float64) (_ Scale, ok bool) {
	_, exponent := math.Frexp(greatest)
	return Scale(exponent - valueBits), greatest < 1e200 && (greatest == 0 || greatest > 1e-200)
}

// addFloats reports whether every float was a whole number of units, and not too large. If not, the sums are spoilt.
func addFloats(sums []wide, slots []uint32, words []int64, scale Scale) (exact bool) {
	least := exponentBias + int64(scale)
	for i, word := range words[:len(slots)] {
		mantissa, shift := uint64(word)&(1<<fractionBits-1)|1<<fractionBits, uint64(word>>fractionBits-least)
		units := wide{mantissa << (shift & 63), mantissa >> 1 >> (^shift & 63)}
		if shift >= valueBits-fractionBits { // all but ordinary positive numbers
			units, exact = unitsOf(word, least)
			if !exact {
				return false
			}
		}
		sums[slots[i]].add(units)
	}
	return true
}

func unitsOf(word, least int64) (units wide, exact bool) {
	size := word & math.MaxInt64
	mantissa, shift := uint64(size)&(1<<fractionBits-1)|1<<fractionBits, size>>fractionBits-least
	switch {
	case size == 0:
		return wide{}, true
	case shift >= valueBits-fractionBits || int64(bits.TrailingZeros64(mantissa)) < -shift:
		return wide{}, false
	case shift < 0:
		units.low = mantissa >> -shift
	default:
		units = wide{mantissa << shift, mantissa >> (64 - shift)}
	}
	if word < 0 {
		return units.negated(), true
	}
	return units, true
}

// float returns the nearest float to a number of units. Most are the sum of two floats, which rounds once.
func (w wide) float() float64 {
	const exactBits = fractionBits + 1
	if w.high+1<<(2*exactBits-64) >= 2<<(2*exactBits-64) {
		return w.largeFloat()
	}
	above, below := int64(w.high<<(64-exactBits)|w.low>>exactBits), int64(w.low&(1<<exactBits-1))
	return float64(above)*(1<<exactBits) + float64(below)
}

func (w wide) largeFloat() float64 {
	sign := w.high & (1 << 63)
	if sign != 0 {
		w = w.negated()
	}
	// The top 63 bits are kept, with the last one set if any below them is, which rounds as the whole would.
	dropped := bits.Len64(w.high) + 1
	top := w.high<<(64-dropped) | w.low>>dropped | uint64(Bit(w.low<<(64-dropped) != 0))
	return float64(int64(top)) * math.Float64frombits(sign|uint64(1023+dropped)<<fractionBits)
}
