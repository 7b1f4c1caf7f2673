package schema

import (
	"math"
	"slices"
	"time"
	"unsafe"
)

// Value is one immutable datum. The zero Value is null. The matcher copies millions, so it is three words,
// and four fields: the compiler keeps no struct with more in registers.
type Value struct {
	reference
	num  int64 // the number, or the length of what ref points at
	kind Kind
	open Openness
}

type reference struct {
	_   [0]func()      // == would compare addresses; use Equal
	ref unsafe.Pointer // the bytes of a text, or the items of a collection
}

// Openness says which ends of an interval are left out.
type Openness uint8

// The ends of an interval.
const (
	Closed   Openness = 0
	OpenLow  Openness = 1
	OpenHigh Openness = 2
)

// NewWhole makes a value of a kind held as one whole number: an Int, a Date (days since 1970-01-01),
// a DateTime (microseconds since then), a Duration (microseconds) or a Categorical (its Val).
func NewWhole(kind Kind, n int64) Value { return Value{kind: kind, num: n} }

// NewInt makes an int.
func NewInt(n int64) Value { return NewWhole(Int, n) }

// NewFloat makes a float.
func NewFloat(f float64) Value { return Value{kind: Float, num: int64(math.Float64bits(f))} }

// NewString makes a string.
func NewString(s string) Value {
	return Value{kind: String, reference: reference{ref: unsafe.Pointer(unsafe.StringData(s))}, num: int64(len(s))}
}

func newItems(kind Kind, items []Value) Value {
	return Value{kind: kind, reference: reference{ref: unsafe.Pointer(unsafe.SliceData(items))}, num: int64(len(items))}
}

// NewCollection makes a Set, a Bag or a List from its elements, a Composite from its fields in the type's order, or a
// Location from the Items of another. Sets and bags are sorted and hold no nulls. It keeps and may reorder the slice.
func NewCollection(kind Kind, items []Value) Value {
	if kind == Set || kind == Bag {
		items = slices.DeleteFunc(items, Value.IsNull)
		slices.SortFunc(items, Compare)
	}
	if kind == Set {
		items = slices.CompactFunc(items, Equal)
	}
	return newItems(kind, items)
}

// NewInterval makes an interval, swapping ends that are out of order. It is null if either end is.
func NewInterval(low, high Value, open Openness) Value {
	if low.IsNull() || high.IsNull() {
		return Value{}
	}
	if Compare(high, low) < 0 {
		low, high = high, low
	}
	v := newItems(Interval, []Value{low, high})
	v.open = open
	return v
}

// Kind returns the value's kind, Null for null.
func (v Value) Kind() Kind { return v.kind }

// IsNull reports whether the value is null.
func (v Value) IsNull() bool { return v.kind == Null }

// Whole returns the number that NewWhole was given.
func (v Value) Whole() int64 { return v.num }

// Float returns a float, or an int as a float.
func (v Value) Float() float64 {
	if v.kind == Int {
		return float64(v.num)
	}
	return math.Float64frombits(uint64(v.num))
}

// Text returns a string's text.
func (v Value) Text() string {
	if v.kind != String {
		return ""
	}
	return unsafe.String((*byte)(v.ref), v.num)
}

// Items returns a collection's elements, a composite's fields or an interval's ends. They must not be changed.
func (v Value) Items() []Value {
	if v.kind < Composite {
		return nil
	}
	return unsafe.Slice((*Value)(v.ref), v.num)
}

// Openness returns which ends of an interval are left out.
func (v Value) Openness() Openness { return v.open }

// Time returns a date or datetime, in UTC.
func (v Value) Time() time.Time {
	if v.kind == Date {
		return time.UnixMicro(v.num * 24 * time.Hour.Microseconds()).UTC()
	}
	return time.UnixMicro(v.num).UTC()
}
