// Package phrase reads what people type into the palette: search words, comparisons and values.
package phrase

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sahilm/fuzzy"

	"striate/internal/text/unitext"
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
	t := Text{source: source, words: make([]word, 0, min(len(source), strings.Count(source, " ")+2))}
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

// Score matches a search against an offer's words and synonyms. It is zero unless every word of the search is found.
func (t Text) Score(in, synonyms Text) int {
	total, typed := 0, 0
	var covered uint64 // a bit for each of the offer's first words
	for _, w := range t.words {
		if w.part {
			continue
		}
		best := 0
		for i, target := range in.words {
			if q, _ := quality(w.text, target); q > 0 && q >= best {
				best, covered = q, covered|1<<i
			}
		}
		for _, target := range synonyms.words {
			if q, _ := quality(w.text, target); q > Inside {
				best = max(best, q-synonymLoss)
			}
		}
		if best == 0 && len(t.scattered(in)) > 0 {
			return Scattered
		} else if best == 0 {
			return 0
		}
		total, typed = total+best, typed+1
	}
	if typed == 0 {
		return 0
	}
	return total/typed + coverage(in, covered)
}

// Overlap adds up how well each word of a search matches some word of a text. Unlike Score, it needs only one to.
func (t Text) Overlap(in Text) int {
	total := 0
	for _, w := range t.words {
		best := 0
		for _, target := range in.words {
			score, _ := quality(w.text, target)
			best = max(best, score)
		}
		total += best
	}
	return total
}

// Marks lists the bytes of an offer's words that a search matches.
func (t Text) Marks(in Text) []int {
	var bytes []int
	for _, w := range t.words {
		best := 0
		for _, target := range in.words {
			if q, at := quality(w.text, target); q > 0 && q >= best && !w.part {
				best, bytes = q, appendSpan(bytes, at, min(at+w.end-w.start, target.end))
			}
		}
	}
	if len(bytes) == 0 {
		return t.scattered(in)
	}
	slices.Sort(bytes)
	return slices.Compact(bytes)
}

func quality(typed string, target word) (score, at int) {
	at = strings.Index(target.text, typed)
	switch {
	case typed == target.text && target.part:
		return Exact - synonymLoss, target.start
	case typed == target.text:
		return Exact, target.start
	case at == 0 && len(typed) > 2 && target.text[len(typed):] == "s" && !target.part:
		return Exact - synonymLoss/2, target.start
	case at == 0 && target.part:
		return Prefix - synonymLoss, target.start
	case at == 0, len(target.text) > 2 && (typed == target.text+"s" || typed == target.text+"es"):
		return Prefix, target.start
	case at > 0 && len(typed) > 2:
		return Inside, target.start + at
	}
	return 0, 0
}

func coverage(in Text, covered uint64) int {
	all, found := 0, 0
	for i, w := range in.words {
		if r, _ := utf8.DecodeRuneInString(w.text); !w.part && !unicode.IsSymbol(r) {
			all++
			if covered>>i&1 != 0 {
				found++
			}
		}
	}
	return fullCoverage * found / max(all, 1)
}

// scattered accepts letters left out, as in "hrse", where the rest stand close together from the start of a word.
func (t Text) scattered(in Text) []int {
	if len(t.words) != 1 || len(t.words[0].text) < 3 {
		return nil
	}
	letters := t.words[0].text
	for _, w := range in.words {
		if w.text[0] != letters[0] {
			continue
		}
		nearby := in.source[w.start:min(len(in.source), w.start+2*len(letters))]
		for _, found := range fuzzy.Find(letters, []string{nearby}) {
			for i := range found.MatchedIndexes {
				found.MatchedIndexes[i] += w.start
			}
			return found.MatchedIndexes
		}
	}
	return nil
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
	const caseLoss, partLoss = 5, 10
	switch plainTyped, plainDatum := unitext.Fold(typed), unitext.Fold(datum); {
	case typed == datum:
		return Exact
	case plainTyped == plainDatum:
		return Exact - caseLoss
	case strings.HasPrefix(plainDatum, plainTyped):
		return Prefix - caseLoss
	default:
		inner := max(Fit(typed, datum, ""), Fit(plainTyped, plainDatum, ""))
		return max(Scattered, min(inner, Prefix)-partLoss)
	}
}
