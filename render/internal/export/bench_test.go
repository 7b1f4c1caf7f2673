package export

import (
	"fmt"
	"io"
	"testing"

	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
)

// BenchmarkExporting200000Links writes the matches in every format, and then their union.
func BenchmarkExporting200000Links(b *testing.B) {
	answer := ask.Graph(b, harbour.Fleet(200_000), harbour.OwnersAndCargo)
	for _, union := range []bool{false, true} {
		for _, format := range Formats() {
			b.Run(fmt.Sprintf("%s/union=%t", format, union), func(b *testing.B) {
				for b.Loop() {
					must.Get(write(b.Context(), io.Discard, answer, Options{Format: format, Union: union}))
				}
			})
		}
	}
}
