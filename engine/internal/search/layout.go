package search

import (
	"slices"

	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/schema"
)

// layout packs the codes of some terms into one word.
type layout struct {
	codings []*coding
	shifts  []int
	bits    int
}

// mostKeyBits is how many bits of a word a key may take.
const mostKeyBits = 62

// newLayout puts one coding, if top is not negative, above all the others.
func newLayout(codings []*coding, top int) layout {
	l := layout{codings: codings, shifts: make([]int, len(codings))}
	for i, c := range slices.Backward(codings) {
		if i != top {
			l.shifts[i], l.bits = l.bits, l.bits+c.bits()
		}
	}
	if top >= 0 {
		l.shifts[top], l.bits = l.bits, l.bits+codings[top].bits()
	}
	return l
}

// mask returns the bits that one of the codings takes.
func (l layout) mask(i int) int64 { return (1<<l.codings[i].bits() - 1) << l.shifts[i] }

func (l layout) code(key int64, i int) int64 { return key & l.mask(i) >> l.shifts[i] }

// keys compiles the words of a layout. One is null if any part of it is. They must not be changed.
func (b *batch) keys(at ast.ID, l layout) func() vector.Vector {
	var readers []func() vector.Vector
	for _, c := range l.codings {
		readers = append(readers, b.codes(at, c))
	}
	if len(readers) == 0 {
		return b.constant(func() schema.Value { return schema.NewInt(0) })
	}
	var buffer vector.Buffer
	return func() vector.Vector {
		words, keys := buffer.Words(b.rows), readers[0]()
		for i, scale := 1, int64(1)<<l.shifts[0]; i < len(readers); i, scale = i+1, 1 {
			codes := readers[i]()
			vector.Combine(words, keys.Words, scale, codes.Words, 1<<l.shifts[i])
			keys = vector.Vector{Words: words, Nulls: buffer.Either(keys.Nulls, codes.Nulls)}
		}
		return keys
	}
}
