package builder_test

import (
	"flag"
	"testing"

	"striate/internal/demo"
)

const (
	smallPattern = "person⏎horse⏎white⏎>=5⏎A friend⏎"
	largePattern = smallPattern + "guild⏎A dragon⏎freezes⏎>10min⏎3 times⏎owned person⏎different A⏎kingdom⏎A not offspring⏎" +
		"A height > 170⏎A optional spotted⏎fires⏎D owns horse⏎"
)

var scale = flag.Int("scale", 1, "the size of the graph for BenchmarkKey; 620 has ten million links")

// BenchmarkKey measures what stands between a key and its frame, and what Enter waits for.
func BenchmarkKey(b *testing.B) {
	g := demo.Generate(*scale)
	for _, size := range [][2]string{{"small", smallPattern}, {"large", largePattern}} {
		u := newUser(b, g).keys(size[1]).at(1)
		b.Run(size[0]+"/arrow", func(b *testing.B) {
			for b.Loop() {
				u.builder.At(sealed(u.pattern), u.cursor).Search("")
			}
		})
		for _, text := range []string{"d", "dragon", ">=5", "top 3", "maren", "zzzz"} {
			b.Run(size[0]+"/key/"+text, func(b *testing.B) {
				for b.Loop() {
					u.builder.At(sealed(u.pattern), u.cursor).Search(text)
				}
			})
			b.Run(size[0]+"/enter/"+text, func(b *testing.B) {
				for b.Loop() {
					u.at(1).search(text)
				}
			})
		}
	}
}
