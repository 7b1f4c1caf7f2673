package graph_test

import (
	"slices"
	"strings"
	"testing"

	"striate/internal/store/bitset"
	"striate/internal/text/unitext"
	"striate/schema"
)

func TestSelectHoldingFindsWhatAScanDoes(t *testing.T) {
	r := seeded()
	values := make([]schema.Value, 3000)
	for i := range values[1:] {
		var text strings.Builder
		for range r.IntN(7) {
			text.WriteString(oneOf(r, "a", "A", "ab", "Ba", " ", "ss", "xyzxyzxyzxyz", "x", "x", "ß", "Ä"))
		}
		values[i] = schema.NewString(text.String())
	}
	c := columnOf(t, schema.StringType, values)
	for _, piece := range []string{"a", "ab", "bass", "zx", "ß", "a xyzxyzxyzxyz", "none"} {
		for _, anyCase := range []bool{false, true} {
			holds := func(text string) bool {
				if anyCase {
					text = unitext.Fold(text)
				}
				return strings.Contains(text, piece)
			}
			got, want := bitset.New(len(values)), bitset.New(len(values))
			c.SelectHolding(piece, anyCase, func() func(string) bool { return holds }, got, 0)
			for row, v := range values {
				if holds(v.Text()) {
					want.Add(uint32(row))
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("%q, any case %v: got %d rows, want %d", piece, anyCase, got.Count(), want.Count())
			}
		}
	}
}
