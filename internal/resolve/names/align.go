package names

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"striate/internal/resolve/romanise"
	"striate/internal/resolve/spelling"
)

// LongestJoin is how many words of one name may be written as one in the other.
const LongestJoin = 4

// span is a run of a name's words.
type span struct{ lo, hi int }

func (s span) bits() uint64 { return 1<<s.hi - 1<<s.lo }

// way is how two spans correspond.
type way uint8

const (
	same way = iota
	spelt
	joined
	translated
	shortened
	initial
)

// link says that a span of one name is a span of the other.
type link struct {
	spans    [2]span
	likeness float64
	way      way
}

// The likeness of words that correspond otherwise than by their spelling.
const (
	likeTranslated = 0.95
	likeShortened  = 0.92
	likeAcronym    = 0.85
	likeInitial    = 0.8
	likeFamiliar   = 0.78
	apart          = 0.98 // multiplies that of words that are run together
)

// align links the words of two names, the likest first, and returns those that are left over as bits.
func (c *comparison) align() (links []link, left [2]uint64) {
	var offered []link
	for i := range c.names[0].words {
		for j := range c.names[1].words {
			if likeness, way := c.likeness(i, j); likeness > 0 {
				offered = append(offered, link{[2]span{{i, i + 1}, {j, j + 1}}, likeness, way})
			}
		}
	}
	for side := range 2 {
		left[side] = span{0, len(c.names[side].words)}.bits()
	}
	take := func(least float64) {
		slices.SortStableFunc(offered, func(a, b link) int { return cmp.Compare(b.likeness, a.likeness) })
		for _, l := range offered {
			if a, b := l.spans[0].bits(), l.spans[1].bits(); l.likeness >= least && left[0]&a == a && left[1]&b == b {
				links, left[0], left[1] = append(links, l), left[0]&^a, left[1]&^b
			}
		}
	}
	take(1)
	for side := range 2 {
		offered = c.appendJoins(offered, side, left)
	}
	take(0)
	return links, left
}

// likeness compares one word of each name.
func (c *comparison) likeness(i, j int) (float64, way) {
	a, b := &c.names[0].words[i], &c.names[1].words[j]
	if c.isForm(a) && c.isForm(b) {
		return 0, same
	}
	if len(a.Text) > len(b.Text) {
		a, b = b, a
	}
	switch {
	case a.Text == b.Text && isHomophone(a, b):
		return likeShortened, spelt
	case a.Text == b.Text:
		return 1, same
	case c.isForm(a) || c.isForm(b):
		return 0, same
	case a.meaning != "" && a.meaning == b.meaning && (!c.people || a.roles&generation != 0):
		return likeTranslated, translated
	case c.isNumber(a) || c.isNumber(b):
		return 0, same
	case len(a.Text) == 1 && a.Script != romanise.Vowelless || isInitial(a):
		if c.people && c.weight(b) > slight && startsAlike(a, b) {
			return likeInitial, initial
		}
		return 0, same
	case c.people && differInGender(a, b):
		return 0, same
	case !c.people && a.Script == b.Script && (isLetters(a) || isLetters(b)):
		if abbreviates(a, b) {
			return likeShortened, shortened
		}
		return 0, same
	}
	likeness := spelling.Likeness(a.Word, b.Word)
	switch {
	case likeness > 0:
		return likeness, spelt
	case !c.people && abbreviates(a, b):
		return likeShortened, shortened
	case !c.people && isAdjectiveOf(a, b):
		return likeAcronym, translated
	case c.people && c.isGivenName(0, i) && c.isGivenName(1, j) && isFamiliar(a, b):
		return likeFamiliar, shortened
	}
	return 0, same
}

// isHomophone is true of two Chinese characters with one sound, which may be two forms of one character.
func isHomophone(a, b *Word) bool {
	first, _ := utf8.DecodeRuneInString(a.Written)
	second, _ := utf8.DecodeRuneInString(b.Written)
	return first != second && romanise.IsSyllable(first) && romanise.IsSyllable(second)
}

// isInitial knows a letter that takes several of ours, such as Ж or Yu.
func isInitial(w *Word) bool {
	first, size := utf8.DecodeRuneInString(w.Written)
	return size == len(w.Written) && !romanise.IsSyllable(first) || w.short && len(w.Text) == 2 && w.roles == 0
}

func startsAlike(short, long *Word) bool {
	const glides = "ij"
	a, b := short.Sound[0], long.Sound[0]
	return strings.HasPrefix(long.Text, short.Text) || strings.HasPrefix(long.Sound, short.Sound) ||
		len(short.Text) == 1 && strings.IndexByte(glides, a) >= 0 && strings.IndexByte(glides, b) >= 0 &&
			short.Script != long.Script
}

// differInGender is true of a man's and a woman's form of one name, which are a slip apart but are two people.
func differInGender(short, long *Word) bool {
	a, b := short.Sound, long.Sound
	if max(short.Script, long.Script) == romanise.Vowelless || min(len(a), len(b)) < 4 {
		return false
	}
	if strings.HasSuffix(a, "a") {
		a, b = b, a
	}
	stem, feminine := strings.CutSuffix(b, "a")
	return feminine && (a == stem && !spelling.IsVowel(stem[len(stem)-1]) || a == stem+"o")
}

// isLetters reports whether a word is said letter by letter, so that no other spelling is the same word.
func isLetters(w *Word) bool {
	return len(w.Text) <= 3 && w.Script == romanise.Latin && w.isCapitals() ||
		w.Script != romanise.Vowelless && !strings.ContainsAny(w.Text, "aeiouy")
}

// abbreviates is true of the start of a word, or of some of its letters with the last.
func abbreviates(short, long *Word) bool {
	a, b := short.Text, long.Text
	if len(a) < 3 || len(b) < len(a)+2 || a[0] != b[0] || short.roles&(vague|trade) != 0 {
		return false
	}
	if expected := short.short || long.roles&(vague|trade) != 0; !expected {
		return false
	}
	if strings.HasPrefix(b, a) {
		return true
	}
	for i := range len(b) {
		if a != "" && a[0] == b[i] {
			a = a[1:]
		}
	}
	return a == "" && !strings.ContainsAny(short.Text[2:], "aeiou")
}

// isAdjectiveOf is true of a place and the adjective that Slavic languages make of it.
func isAdjectiveOf(place, adjective *Word) bool {
	ending, ok := strings.CutPrefix(adjective.Sound, strings.TrimSuffix(place.Sound, "sk"))
	return ok && len(place.Sound) > 3 && slices.Contains([]string{"ski", "skaia", "skoe", "skoie"}, ending)
}

// isGivenName reports whether a word comes first in a name of several, after any titles.
func (c *comparison) isGivenName(side, i int) bool {
	words := c.names[side].words
	return i < len(words)-1 && !slices.ContainsFunc(words[:i], func(w Word) bool { return w.roles&title == 0 })
}

// isFamiliar is true of a given name that is cut short, but not of one with the ending of a surname or of a woman's.
func isFamiliar(short, long *Word) bool {
	rest, ok := strings.CutPrefix(long.Text, short.Text)
	endings := []string{"ov", "ev", "ova", "eva", "ovich", "evich", "ovna", "evna", "son", "sen", "a", "ia", "ina",
		"ine", "le", "la", "ne", "na", "ette"}
	return ok && len(short.Text) >= 3 && len(rest) >= 2 && !slices.Contains(endings, rest)
}

// appendJoins offers each run of one name's free words that is one free word of the other, or gives its letters.
func (c *comparison) appendJoins(offered []link, side int, free [2]uint64) []link {
	words, others := c.names[side].words, c.names[1-side].words
	for j := range others {
		one := &others[j]
		if free[1-side]>>j&1 == 0 || len(one.Text) < 2 {
			continue
		}
		for lo := range words {
			letters := 0
			for hi := lo + 1; hi <= len(words) && free[side]>>(hi-1)&1 == 1; hi++ {
				letters += len(words[hi-1].Text)
				if hi-lo == 1 {
					continue
				}
				l := link{likeness: c.acronym(words[lo:hi], one), way: initial}
				if gap := letters - len(one.Text); l.likeness == 0 && 2*max(gap, -gap) <= len(one.Text) {
					l.likeness, l.way = c.join(words[lo:hi], one), joined
				}
				if l.likeness > 0 {
					l.spans[side], l.spans[1-side] = span{lo, hi}, span{j, j + 1}
					offered = append(offered, l)
				}
			}
		}
	}
	return offered
}

func (c *comparison) join(parts []Word, one *Word) float64 {
	if c.isForm(one) || !startsNear(&parts[0], one) {
		return 0
	}
	whole := Joined(parts)
	if whole.Text == one.Text {
		return apart
	}
	exact := func(w Word) bool {
		return c.isNumber(&w) || c.isForm(&w) || len(w.Text) == 1 && w.Script == romanise.Latin
	}
	if len(parts) > LongestJoin || c.isNumber(one) || slices.ContainsFunc(parts, exact) {
		return 0
	}
	likeness := spelling.Likeness(whole.Word, one.Word)
	// A short word must not vanish into its neighbour as if it were a slip.
	if likeness == 0 || likeness <= spelling.Likeness(Joined(parts[1:]).Word, one.Word) ||
		likeness <= spelling.Likeness(Joined(parts[:len(parts)-1]).Word, one.Word) {
		return 0
	}
	if likeness < likeInitial || whole.Script == one.Script && len(one.Text) < 8 && likeness < likeAcronym {
		return 0
	}
	return apart * likeness
}

// startsNear spares most of the joins that could not match.
func startsNear(a, b *Word) bool {
	var first, second [64]byte
	x, y := a.AppendOutline(first[:0], true), b.AppendOutline(second[:0], true)
	return a.Text[0] == b.Text[0] || len(x) == 0 || len(y) == 0 || x[0] == y[0]
}

func (c *comparison) acronym(parts []Word, one *Word) float64 {
	if parts[0].Text[0] != one.Text[0] || parts[len(parts)-1].roles&linking != 0 || c.isForm(one) {
		return 0
	}
	var room [mostWords]byte
	letters := room[:0]
	for i := range parts {
		if len(parts[i].Text) == 1 && parts[i].roles&linking == 0 || parts[i].isNumber() {
			return 0
		}
		letters = parts[i].AppendInitial(letters)
	}
	switch {
	case string(letters) != one.Text:
	case c.people && isLetters(one):
		return likeInitial
	case !c.people && len(letters) >= 3 && one.isCapitals():
		return likeAcronym
	}
	return 0
}
