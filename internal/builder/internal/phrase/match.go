// Package phrase reads what people type into the palette: search words, comparisons and values.
package phrase

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sahilm/fuzzy"
)

// How well one typed word matches one word of an offer. A score is their mean, plus up to fullCoverage.
const (
	Exact     = 100
	Prefix    = 80
	Inside    = 45
	Scattered = 25

	synonymLoss  = 10
	fullCoverage = 8
)

type word struct {
	text       string // in lower case
	start, end int
	part       bool // of a camelCase word that is also listed whole
}

// Text is search words or an offer's words, split up.
type Text struct {
	source string
	words  []word
}

// Split splits text at anything but letters and digits. Arrows and V1's other signs are words of their own.
func Split(source string) Text {
	t := Text{source: source}
	start := -1
	for i, r := range source + " " {
		letter := unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
		if !letter && start >= 0 {
			t.add(start, i)
			start = -1
		}
		if letter && start < 0 {
			start = i
		} else if !letter && strings.ContainsRune("←→↔≠&|", r) {
			t.add(i, i+utf8.RuneLen(r))
		}
	}
	return t
}

func (t *Text) add(start, end int) {
	whole := t.source[start:end]
	t.words = append(t.words, word{strings.ToLower(whole), start, end, false})
	previous := ' '
	for i, r := range whole {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			t.words = append(t.words, word{strings.ToLower(whole[i:]), start + i, end, true})
		}
		previous = r
	}
}

// IsEmpty reports whether the text has no words.
func (t Text) IsEmpty() bool { return len(t.words) == 0 }

// Match is how well a search fits an offer. The zero Match is no fit.
type Match struct {
	Score int
	Bytes []int // of the offer's words
}

// Find matches a search against an offer's words and its synonyms. Every word of the search must be found.
func (t Text) Find(in, synonyms Text) Match {
	var m Match
	typed, covered := 0, make([]bool, len(in.words))
	for _, w := range t.words {
		if w.part {
			continue
		}
		typed++
		best := 0
		for i, target := range in.words {
			if q, at := quality(w.text, target); q > 0 && q >= best {
				best, covered[i] = q, true
				m.Bytes = appendSpan(m.Bytes, at, min(at+w.end-w.start, target.end))
			}
		}
		for _, target := range synonyms.words {
			if q, _ := quality(w.text, target); q > Inside {
				best = max(best, q-synonymLoss)
			}
		}
		if best == 0 {
			return t.scattered(in)
		}
		m.Score += best
	}
	if typed == 0 {
		return Match{}
	}
	slices.Sort(m.Bytes)
	return Match{m.Score/typed + coverage(in, covered), slices.Compact(m.Bytes)}
}

func quality(typed string, target word) (score, at int) {
	at = strings.Index(target.text, typed)
	switch {
	case typed == target.text && target.part:
		return Exact - synonymLoss, target.start
	case typed == target.text:
		return Exact, target.start
	case at == 0 && target.part:
		return Prefix - synonymLoss, target.start
	case at == 0, len(target.text) > 2 && (typed == target.text+"s" || typed == target.text+"es"):
		return Prefix, target.start
	case at > 0 && len(typed) > 2:
		return Inside, target.start + at
	}
	return 0, 0
}

func coverage(in Text, covered []bool) int {
	all, found := 0, 0
	for i, w := range in.words {
		if r, _ := utf8.DecodeRuneInString(w.text); !w.part && !unicode.IsSymbol(r) {
			all++
			if covered[i] {
				found++
			}
		}
	}
	return fullCoverage * found / max(all, 1)
}

// scattered accepts letters left out, as in "hrse", where the rest stand close together from the start of a word.
func (t Text) scattered(in Text) Match {
	letters := strings.TrimSpace(t.source)
	if len(t.words) != 1 || len(letters) < 3 {
		return Match{}
	}
	for _, w := range in.words {
		if rest := in.source[w.start:min(len(in.source), w.start+2*len(letters))]; w.text[0] == t.words[0].text[0] {
			for _, found := range fuzzy.Find(letters, []string{rest}) {
				m := Match{Score: Scattered}
				for _, i := range found.MatchedIndexes {
					m.Bytes = append(m.Bytes, w.start+i)
				}
				return m
			}
		}
	}
	return Match{}
}

func appendSpan(bytes []int, from, to int) []int {
	for i := from; i < to; i++ {
		bytes = append(bytes, i)
	}
	return bytes
}

// Resembles scores a name or a value from the data against what was typed. Only the whole of it, as it is
// written, is exact: data holds so many words that one of them is often the start of something else.
func Resembles(typed, datum string) int {
	const caseLoss, partLoss = 10, 10
	switch {
	case typed == datum:
		return Exact
	case strings.EqualFold(typed, datum):
		return Exact - caseLoss
	case strings.HasPrefix(strings.ToLower(datum), strings.ToLower(typed)):
		return Prefix - caseLoss/2
	}
	return max(Scattered, min(Split(typed).Find(Split(datum), Text{}).Score, Prefix)-partLoss)
}
