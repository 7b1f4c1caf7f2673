package builder_test

import "testing"

const (
	smallPattern = "person⏎horse⏎white⏎>=5⏎A friend⏎"
	largePattern = smallPattern + "guild⏎A dragon⏎freezes⏎>10min⏎3 times⏎owned person⏎different A⏎kingdom⏎A not offspring⏎A height > 170⏎A optional spotted⏎fires⏎D owns horse⏎"
)

// BenchmarkKey measures what the app does between a key and its frame.
func BenchmarkKey(b *testing.B) {
	for size, keys := range map[string]string{"small": smallPattern, "large": largePattern} {
		u := opening(b, "", 0).keys(keys).at(1)
		b.Run(size+"/arrow", func(b *testing.B) {
			for b.Loop() {
				u.builder.At(u.pattern, u.cursor).Search("")
			}
		})
		for _, text := range []string{"d", "dragon", ">=5", "top 3", "avg"} {
			b.Run(size+"/"+text, func(b *testing.B) {
				for b.Loop() {
					b.StopTimer()
					menu := u.builder.At(u.pattern, u.cursor)
					b.StartTimer()
					menu.Search(text)
				}
			})
		}
	}
}
