package matcher_test

import (
	"fmt"
	"strings"
	"testing"

	"striate/engine/internal/matcher"
	"striate/internal/lang/check"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

// repeated writes a text several times, with 1, 2, 3 and so on for each # in it.
func repeated(times int, format, separator string) string {
	texts := make([]string, times)
	for i := range texts {
		texts[i] = strings.ReplaceAll(format, "#", fmt.Sprint(i+1))
	}
	return strings.Join(texts, separator)
}

// largest has patterns of nearly as many elements as one may have, or as many values as people paste.
var largest = []struct{ name, text string }{
	{"chain", "(A:Person) " + repeated(499, "-knows- (B#:Person)", " ")},
	{"untyped chain", "(A) " + repeated(499, "-- (B#)", " ")},
	{"latent chain", "(A:Person) " + repeated(499, "-knows- (~B#:Person)", " ")},
	{"optional chain", "(A:Person) " + repeated(499, "O -knows- (B#:Person)", " ")},
	{"negated chain", "(A:Person) " + repeated(499, "X -knows- (B#:Person)", " ")},
	{"counted chain", "(A:Person) " + repeated(330, "-knows-[A1{#} per left of right] (B#:Person)", " ")},
	{"star", "(A:Person) all(" + repeated(498, "-knows- (B#:Person)", " | ") + ")"},
	{"some of a star", "(A:Person) some(" + repeated(498, "-knows- (B#:Person)", " | ") + ")"},
	{"nested some", "(A:Person) " + repeated(330, "some(-knows- (B#:Person)", " ") + strings.Repeat(")", 330)},
	{"one tag", "(A:Person) " + repeated(249, "O -knows- (B:Person) O -likes-> (C:Person)", " ")},
	{"ordered", "(A:Person) " + repeated(499, "-knows- (B#)", " ") + " where " + repeated(499, "A<B#", ", ")},
	{"expressions", "(A:Person) all(" + repeated(997, "{#: age ?≠ #}", " | ") + ")"},
	{"set of texts", "(A:Person) {1: name ∈ {" + repeated(50_000, "'name #'", ", ") + "}}"},
	{"list of numbers", "(A:Person) {1: age ∉ [" + repeated(50_000, "#", ", ") + "]}"},
}

func BenchmarkTheLargestPatterns(b *testing.B) {
	g := village.Graph("p1 age=0; p2 age=0; p1 knows p2")
	for _, c := range largest {
		p := notation.Must(c.text)
		b.Run(c.name+"/check", func(b *testing.B) {
			for b.Loop() {
				must.Do(check.Check(p, g.Schema).Err())
			}
		})
		b.Run(c.name+"/match", func(b *testing.B) {
			report := check.Check(p, g.Schema)
			for b.Loop() {
				result := must.Get(matcher.Match(b.Context(), g, report, matcher.Options{}))
				must.Do(countAll(b.Context(), result))
				must.Do(firstItem(b.Context(), result))
			}
		})
	}
}
