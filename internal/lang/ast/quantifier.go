package ast

// QuantifierKind is a quantifier's qType.
type QuantifierKind string

// The twelve quantifiers.
const (
	All      QuantifierKind = "all"
	Some     QuantifierKind = "some"
	NotAll   QuantifierKind = "notall"
	None     QuantifierKind = "none"
	Exactly  QuantifierKind = "eq"
	More     QuantifierKind = "gt"
	AtLeast  QuantifierKind = "ge"
	Fewer    QuantifierKind = "lt"
	AtMost   QuantifierKind = "le"
	NotEqual QuantifierKind = "ne"
	Range    QuantifierKind = "range"
	NotRange QuantifierKind = "notrange"
)

// QuantifierKinds lists every quantifier.
var QuantifierKinds = []QuantifierKind{
	All, Some, NotAll, None, Exactly, More, AtLeast, Fewer, AtMost, NotEqual, Range, NotRange,
}

// Numbers returns how many numbers the quantifier's qVal holds.
func (k QuantifierKind) Numbers() int {
	switch k {
	case Exactly, More, AtLeast, Fewer, AtMost, NotEqual:
		return 1
	case Range, NotRange:
		return 2
	default:
		return 0
	}
}

// Quantifier is a test on how many branches match.
type Quantifier struct {
	Kind QuantifierKind
	N, M int // qVal; M is the upper end of a range
}

// Passes reports whether matched branches, out of those counted, pass the test.
func (q Quantifier) Passes(matched, counted int) bool {
	switch {
	case q.Kind == All:
		return matched == counted
	case q.Kind == None:
		return matched == 0
	case matched == 0:
		return false
	}
	switch q.Kind {
	case NotAll:
		return matched < counted
	case Exactly:
		return matched == q.N
	case More:
		return matched > q.N
	case AtLeast:
		return matched >= q.N
	case Fewer:
		return matched < q.N
	case AtMost:
		return matched <= q.N
	case NotEqual:
		return matched != q.N
	case Range:
		return q.N <= matched && matched <= q.M
	case NotRange:
		return matched < q.N || q.M < matched
	default:
		return true
	}
}
