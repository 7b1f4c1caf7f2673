package vector

import (
	"striate/internal/lang/operator"
	"striate/schema"
)

type number interface{ int64 | float64 }

// Compare marks the rows where two vectors of one kind meet one of =, ≠, <, ≤, > and ≥. It ignores nulls.
func Compare(out Mask, op operator.Comparison, kind schema.Kind, a, b []int64) {
	if kind == schema.Float {
		compare(out, op, floats(a), floats(b))
	} else {
		compare(out, op, a, b)
	}
}

// Compares reports whether Compare takes an operator.
func Compares(op operator.Comparison) bool {
	switch op {
	case operator.Equal, operator.NotEqual, operator.Less, operator.AtMost, operator.More, operator.AtLeast:
		return true
	default:
		return false
	}
}

func compare[T number](out Mask, op operator.Comparison, a, b []T) {
	if op == operator.More || op == operator.AtLeast {
		a, b = b, a
	}
	a, b = a[:len(out)], b[:len(out)]
	switch op {
	case operator.Less, operator.More:
		for i := range out {
			out[i] = Bit(a[i] < b[i])
		}
	case operator.AtMost, operator.AtLeast:
		for i := range out {
			out[i] = Bit(a[i] <= b[i])
		}
	default:
		negated := Bit(op == operator.NotEqual)
		for i := range out {
			out[i] = Bit(a[i] == b[i]) ^ negated
		}
	}
}

// Within marks the rows where a value is in an interval, whose ends may be out of order. It ignores nulls.
func Within(out Mask, kind schema.Kind, values, low, high []int64, open schema.Openness) {
	if kind == schema.Float {
		within(out, floats(values), floats(low), floats(high), open)
	} else {
		within(out, values, low, high, open)
	}
}

func within[T number](out Mask, values, low, high []T, open schema.Openness) {
	values, low, high = values[:len(out)], low[:len(out)], high[:len(out)]
	closedLow, closedHigh := Bit(open&schema.OpenLow == 0), Bit(open&schema.OpenHigh == 0)
	for i, v := range values {
		lo, hi := low[i], high[i]
		if hi < lo {
			lo, hi = hi, lo
		}
		out[i] = (Bit(lo < v) | Bit(lo == v)&closedLow) & (Bit(v < hi) | Bit(v == hi)&closedHigh)
	}
}

// Negate turns a mask round.
func Negate(mask Mask) {
	for i := range mask {
		mask[i] ^= 1
	}
}

// SetWhere gives the rows of another mask, which may be nil, a bit.
func SetWhere(mask, where Mask, bit uint8) {
	for i, here := range where {
		mask[i] = mask[i]&^here | here&bit
	}
}
