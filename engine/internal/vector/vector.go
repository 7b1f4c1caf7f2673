// Package vector works on batches of numbers: each operation is one tight loop over a column of a batch.
// It knows neither plans nor graphs.
package vector

import (
	"bytes"
	"encoding/binary"
	"unsafe"

	"striate/internal/store/bitset"
	"striate/schema"
)

// A Mask holds 1 for each row that something is true of, and 0 for the others.
type Mask = []uint8

// Vector is a number for each row of a batch: a whole number or a code, or the bits of a float.
type Vector struct {
	Words []int64 // anything where the row is null
	Nulls Mask    // nil if no row is
}

// Holds reports whether values of a kind fit in a Vector.
func Holds(kind schema.Kind) bool {
	return kind == schema.Int || kind == schema.Float || schema.Date <= kind && kind <= schema.Categorical
}

// IsNull reports whether a row is null.
func (v Vector) IsNull(i int) bool { return v.Nulls != nil && v.Nulls[i] != 0 }

// Value returns a row as a value of a kind.
func (v Vector) Value(kind schema.Kind, i int) schema.Value {
	if v.IsNull(i) {
		return schema.Value{}
	}
	return schema.NewWhole(kind, v.Words[i]) // a float's word is its bits there too
}

func floats(words []int64) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}

// Room returns the first n items of a buffer, which it replaces if that is too short. They hold anything.
func Room[T any](buffer *[]T, n int) []T {
	if cap(*buffer) < n || *buffer == nil {
		*buffer = make([]T, max(n, 2*cap(*buffer)))
	}
	return (*buffer)[:n]
}

// Filled is Room with every item set.
func Filled[T any](buffer *[]T, n int, item T) []T {
	items := Room(buffer, n)
	for i := range items {
		items[i] = item
	}
	return items
}

// Gather returns the items at some places. The buffer may hold the items themselves, if the places ascend.
func Gather[T any](buffer *[]T, items []T, places []uint32) []T {
	out := Room(buffer, len(places))
	for i, place := range places {
		out[i] = items[place]
	}
	return out
}

// Buffer is the memory of a Vector that is written again for each batch.
type Buffer struct {
	words []int64
	nulls Mask
}

// Words returns room for n words.
func (b *Buffer) Words(n int) []int64 { return Room(&b.words, n) }

// Nulls returns room for n nulls.
func (b *Buffer) Nulls(n int) Mask { return Room(&b.nulls, n) }

// Gather returns the rows of a vector at some places.
func (b *Buffer) Gather(v Vector, places []uint32) Vector {
	out := Vector{Words: Gather(&b.words, v.Words, places)}
	if v.Nulls != nil {
		out.Nulls = Gather(&b.nulls, v.Nulls, places)
	}
	return out
}

// Either returns the rows that are in one of two masks, where nil holds none. It may return one of them.
func (b *Buffer) Either(x, y Mask) Mask {
	if x == nil {
		return y
	} else if y == nil {
		return x
	}
	out := b.Nulls(len(x))
	y = y[:len(out)]
	for i, bit := range x[:len(out)] {
		out[i] = bit | y[i]
	}
	return out
}

// Places returns the places in a mask that hold a bit, which is 0 or 1.
func Places(buffer *[]uint32, mask Mask, bit uint8) []uint32 {
	return placesFrom(Room(buffer, len(mask)), mask, bit, 0)
}

// placesFrom goes by the last bit of each byte, and adds first to each place.
func placesFrom(out []uint32, mask Mask, bit uint8, first uint32) []uint32 {
	const ones, gather = 0x0101010101010101, 0x0102040810204080
	n, turned := 0, uint64(bit)-1
	for ; len(mask) >= 64; mask, first = mask[64:], first+64 {
		var word uint64
		for block, i := (*[64]byte)(mask), 0; i < 64; i += 8 {
			word = word>>8 | binary.LittleEndian.Uint64(block[i&56:i&56+8])&ones*gather>>56<<56
		}
		n += bitset.Spread((*[64]uint32)(out[n:]), word^turned, first)
	}
	for i, own := range mask {
		out[n] = first + uint32(i)
		n += int(own&1 ^ bit ^ 1)
	}
	return out[:n]
}

// Bit is 1 for true. It compiles to no branch.
func Bit(b bool) (bit uint8) {
	if b {
		bit = 1
	}
	return bit
}

// Any reports whether a mask holds a row.
func Any(mask Mask) bool { return bytes.IndexByte(mask, 1) >= 0 }

// All reports whether a mask holds every row.
func All(mask Mask) bool { return bytes.IndexByte(mask, 0) < 0 }

// Tidied returns the vector without its Nulls, if no row is null.
func (v Vector) Tidied() Vector {
	if !Any(v.Nulls) {
		v.Nulls = nil
	}
	return v
}

// Scatter writes some items to their places.
func Scatter[T any](out []T, places []uint32, items []T) {
	for i, place := range places {
		out[place] = items[i]
	}
}
