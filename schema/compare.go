package schema

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"
)

// Compare is a total order, for sorting and grouping: null first, then by kind, then by content.
// It is not the language's <, which knows coercions and unknowns.
func Compare(a, b Value) int {
	switch {
	case a.kind != b.kind:
		return cmp.Compare(a.kind, b.kind)
	case a.kind == Float:
		return cmp.Compare(a.Float(), b.Float())
	case a.kind == String:
		return strings.Compare(a.Text(), b.Text())
	case a.kind >= Composite:
		return cmp.Or(slices.CompareFunc(a.Items(), b.Items(), Compare), cmp.Compare(a.open, b.open))
	default:
		return cmp.Compare(a.num, b.num)
	}
}

// Equal reports whether two values are the same datum. Null equals null.
func Equal(a, b Value) bool { return Compare(a, b) == 0 }

// AppendKey appends bytes that are the same for two values exactly when they are Equal.
func (v Value) AppendKey(key []byte) []byte {
	key = append(key, byte(v.kind)|byte(v.open)<<5)
	if f := v.Float(); v.kind == Float && (f == 0 || math.IsNaN(f)) {
		v = NewFloat(0)
		if f != 0 {
			v = NewFloat(math.NaN())
		}
	}
	key = append(binary.AppendVarint(key, v.num), v.Text()...)
	for _, item := range v.Items() {
		key = item.AppendKey(key)
	}
	return key
}
