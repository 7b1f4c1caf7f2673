package duplicates

import (
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"striate/internal/resolve/entities"
	"striate/internal/resolve/names"
	"striate/internal/resolve/romanise"
	"striate/internal/resolve/spelling"
	"striate/schema"
)

// Level is how far two entities agree on a property.
type Level uint8

// The levels.
const (
	Missing Level = iota // on either side
	Same
	Close // a slip apart, or another spelling
	Similar
	Swapped // with another property
	Different
	levels
)

func (l Level) String() string {
	return [levels]string{"missing", "same", "close", "similar", "swapped", "different"}[l]
}

// mayBeAlike is false if two values share too few pairs of letters.
func mayBeAlike(a, b cell) bool {
	count := func(x, y uint32) int { return bits.OnesCount32(x) + bits.OnesCount32(y) }
	fewer := min(count(a.digest[0], a.digest[1]), count(b.digest[0], b.digest[1]))
	return 5*count(a.digest[0]&b.digest[0], a.digest[1]&b.digest[1]) >= 2*fewer
}

// compare sets the level of each column for two rows.
func (t *table) compare(r1, r2 uint32, out []Level) {
	a, b := t.row(r1), t.row(r2)
	for i, c := range t.columns {
		out[i] = t.level(c, a[i], b[i])
		if j := c.partner; j >= 0 && (out[i] == Different || out[i] == Missing) &&
			crossed(c, t.columns[j], a[i], b[j]) {
			out[i] = Swapped
		}
	}
	// of two relatives, one of whom has their names swapped, it is the given name that differs
	for i, c := range t.columns {
		if c.Role == entities.Given && c.partner >= 0 && out[i] == Swapped && out[c.partner] == Different {
			out[i], out[c.partner] = Different, Swapped
		}
	}
}

func crossed(c, other *column, a, b cell) bool {
	return a.code != 0 && b.code != 0 && mayBeAlike(a, b) && byLetters(c.values[a.code], other.values[b.code]) <= Close
}

func (t *table) level(c *column, a, b cell) Level {
	switch {
	case a.code == 0 || b.code == 0:
		return Missing
	case a.code == b.code:
		return Same
	case c.Type.Kind == schema.Float || c.Type.Kind == schema.Location:
		return Different // what is measured is not spelt: neighbours share most of their digits
	}
	x, y := c.values[a.code], c.values[b.code]
	if c.Role.IsName() && min(len(x), len(y)) == 1 && x[0] == y[0] {
		return Similar // an initial
	}
	switch {
	case !mayBeAlike(a, b):
		return Different
	case c.isWholeName() && len(x) >= 12 && byLetters(x, y) <= Close && slices.Equal(loneLetters(x), loneLetters(y)):
		return Close
	case c.isWholeName():
		return t.byNames(c.written[a.code], c.written[b.code])
	}
	best := Different
	for x := range strings.SplitSeq(x, "|") {
		for y := range strings.SplitSeq(y, "|") {
			level := max(byLetters(x, y), Close)
			if level == Different && c.isText() {
				level = byWords(x, y)
			}
			best = min(best, level)
		}
	}
	return best
}

// loneLetters returns the words of one letter, which tell Fund A from Fund B.
func loneLetters(text string) []string {
	return slices.DeleteFunc(strings.Fields(text), func(word string) bool { return len(word) > 1 })
}

func (t *table) byNames(a, b string) Level {
	const nearly, likely = 0.87, 0.72
	best := 0.0
	for x := range strings.SplitSeq(a, "\n") {
		name := names.Parse(x, names.WordOf)
		for y := range strings.SplitSeq(b, "\n") {
			best = max(best, names.Compare(name, names.Parse(y, names.WordOf), t.kind).Score)
		}
	}
	switch {
	case best >= nearly:
		return Close
	case best >= likely:
		return Similar
	}
	return Different
}

// byLetters counts slips, whatever the spaces.
func byLetters(a, b string) Level {
	const longest = 64
	if max(len(a), len(b)) > longest {
		if a == b {
			return Same
		}
		return Different
	}
	var first, second [longest]byte
	x, y := appendLetters(first[:0], a), appendLetters(second[:0], b)
	letters := max(len(x), len(y))
	switch n := slips(x, y, max(1, letters*3/10)); {
	case n == 0:
		return Same
	case n == 1 && letters >= 4 && (!strings.Contains(a, " ") || slices.Equal(digits(x), digits(y))):
		return Close
	case n <= max(1, letters*3/10) && letters > 1:
		return Similar
	}
	return Different
}

func appendLetters(out []byte, text string) []byte {
	for i := range len(text) {
		if text[i] != ' ' {
			out = append(out, text[i])
		}
	}
	return out
}

// digits is empty for a text without letters, in which a wrong digit is a slip like any other.
func digits(text []byte) []byte {
	if !slices.ContainsFunc(text, func(b byte) bool { return b > '9' }) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(text), func(b byte) bool { return b > '9' })
}

// slips is the fewest letters to add, drop, change or swap, or any figure over the limit. Neither text is over 64.
func slips(a, b []byte, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) > limit {
		return limit + 1
	}
	var rows [3][65]uint8
	older, above, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		above[j] = uint8(j)
	}
	for i := range a {
		row[0] = uint8(i + 1)
		least := row[0]
		for j := range b {
			n := above[j]
			if a[i] != b[j] {
				n = min(n, above[j+1], row[j]) + 1
				if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
					n = min(n, older[j-1]+1)
				}
			}
			row[j+1], least = n, min(least, n)
		}
		if int(least) > limit {
			return limit + 1
		}
		older, above, row = above, row, older
	}
	return int(above[len(b)])
}

// byWords is for texts whose words are in another order, are cut short, or sound alike.
func byWords(a, b string) Level {
	if len(a) > len(b) {
		a, b = b, a
	}
	if !strings.Contains(b, " ") {
		if a != "" && !strings.ContainsFunc(a, unicode.IsDigit) && (len(a) >= 3 && strings.HasPrefix(b, a) ||
			spelling.Likeness(spelling.Of(a, romanise.Latin), spelling.Of(b, romanise.Latin)) > 0) {
			return Similar
		}
		return Different
	}
	others, shared := strings.Fields(b), 0
	for word := range strings.FieldsSeq(a) {
		i := slices.IndexFunc(others, func(other string) bool {
			return word == other || word[0] > '9' && (strings.HasPrefix(other, word) || strings.HasPrefix(word, other))
		})
		if i >= 0 {
			shared += len(word) + 1
			others = slices.Delete(others, i, i+1)
		}
	}
	switch {
	case shared > len(a) && len(others) == 0:
		return Close
	case 3*shared > len(a)+len(b):
		return Similar
	}
	return Different
}
