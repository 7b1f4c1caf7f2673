package cell

import (
	"math"
	"slices"
	"strconv"

	"striate/internal/lang/words"
)

// Fixed writes a number with so many decimals.
func Fixed(v float64, decimals int) string {
	return words.Grouped(strconv.FormatFloat(v, 'f', decimals, 64))
}

// Decimals returns the fewest decimals that show some values fairly. Each keeps two of them and three digits, where
// it has so many. None comes to look like another value or a bound, and one that is a bound is written in full.
func Decimals(values, bounds []float64) int {
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(values, bounds))))
	for decimals := 0; ; decimals++ {
		round := func(v float64) float64 {
			r, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'f', decimals, 64), 64)
			return r
		}
		misleads := func(v float64) bool {
			r := round(v)
			if math.IsNaN(v) || r == v {
				return false
			}
			at, _ := slices.BinarySearch(all, v)
			return decimals < 2 || math.Abs(r) < math.Pow10(2-decimals) || slices.Contains(bounds, v) ||
				at > 0 && round(all[at-1]) == r || at+1 < len(all) && round(all[at+1]) == r
		}
		if !slices.ContainsFunc(values, misleads) {
			return decimals
		}
	}
}
