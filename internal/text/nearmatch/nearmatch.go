// Package nearmatch finds the name that someone probably meant.
package nearmatch

import (
	"fmt"
	"strings"
	"unicode"
)

// longestName bounds the quadratic comparison; nobody mistypes a longer name.
const longestName = 200

// Closest returns the candidate nearest to name, if any is near enough to be a slip.
// Case, spaces and punctuation do not count, and the first of equally near candidates wins.
func Closest[S ~string](name S, candidates []S) (S, bool) {
	typed := fold(string(name))
	if len(typed) == 0 || len(typed) > longestName {
		return "", false
	}
	allowed := (len(typed) + 1) / 3
	best, least := S(""), allowed+2
	for _, candidate := range candidates {
		folded := fold(string(candidate))
		if len(folded) > longestName {
			continue
		}
		cost := distance(typed, folded)
		if cost > allowed {
			if !overlaps(typed, folded) {
				continue
			}
			cost = allowed + 1
		}
		if cost < least {
			best, least = candidate, cost
		}
	}
	return best, best != ""
}

// Hint returns `; did you mean "x"?` to end a message with, or nothing if no candidate is near.
func Hint[S ~string](name S, candidates []S) string {
	if best, ok := Closest(name, candidates); ok {
		return fmt.Sprintf("; did you mean %q?", best)
	}
	return ""
}

func fold(s string) []rune {
	var folded []rune
	for _, r := range s {
		if !unicode.IsSpace(r) && !unicode.IsPunct(r) {
			folded = append(folded, unicode.ToLower(r))
		}
	}
	return folded
}

// overlaps reports whether one name is a telling part of the other, as "birth" is of "birthDate".
func overlaps(a, b []rune) bool {
	return min(len(a), len(b)) >= 3 &&
		(strings.Contains(string(a), string(b)) || strings.Contains(string(b), string(a)))
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b []rune) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range b {
			replace := above[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
