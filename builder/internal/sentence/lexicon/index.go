package lexicon

import (
	"slices"
	"strings"

	"striate/builder/internal/sentence/english"
	"striate/internal/lang/words"
)

// What it costs to take words for a name that they do not spell in full. Readings whose costs differ by less than
// Margin are about equally good.
const (
	Margin   = 10
	Derived  = 4  // owner for owns
	Loose    = 12 // a synonym
	Partial  = 14 // some of the name's words
	Misspelt = 16 // or cut short
)

// Sense is one thing that words may stand for.
type Sense[T comparable] struct {
	Item     T
	Cost     int
	Converse bool // of a link: the words see it from the other end than its name does
}

// index holds senses by the stems of their words, run together, so that "post code" finds postcode.
type index[T comparable] map[string][]Sense[T]

func keys(parts []string) []string {
	var whole, stems strings.Builder
	for _, part := range parts {
		part = english.InFull(part)
		whole.WriteString(part)
		stems.WriteString(english.Stem(part))
	}
	return slices.Compact([]string{english.Stem(whole.String()), stems.String()})
}

func (x index[T]) add(parts []string, item T, cost int, others english.Thesaurus) {
	x.addSense(parts, Sense[T]{Item: item, Cost: cost}, others)
}

func (x index[T]) addSense(parts []string, sense Sense[T], others english.Thesaurus) {
	if len(parts) == 0 {
		return
	}
	for _, key := range keys(parts) {
		x.addKey(key, sense, others)
	}
}

func (x index[T]) addKey(key string, sense Sense[T], others english.Thesaurus) {
	x[key] = cheapest(x[key], sense)
	for _, other := range others[key] {
		loose := Sense[T]{sense.Item, sense.Cost + Loose, sense.Converse != other.Converse}
		x[other.Stem] = cheapest(x[other.Stem], loose)
	}
}

// addParts lets any run of a name's words stand for it.
func (x index[T]) addParts(parts []string, item T, others english.Thesaurus) {
	for from := range parts {
		for to := from + 1; to <= len(parts); to++ {
			if to-from > 1 || !english.IsFunction(parts[from]) {
				x.add(parts[from:to], item, Partial, others)
			}
		}
	}
}

func cheapest[T comparable](senses []Sense[T], sense Sense[T]) []Sense[T] {
	for i, known := range slices.Backward(senses) {
		if known.Item == sense.Item {
			if sense.Cost < known.Cost {
				senses[i] = sense
			}
			return senses
		}
	}
	return append(senses, sense)
}

var joiners = strings.NewReplacer("_", " ", "-", " ", ".", " ")

func (x index[T]) find(typed []string) []Sense[T] {
	var senses []Sense[T]
	for _, key := range keys(strings.Fields(joiners.Replace(strings.Join(typed, " ")))) {
		if senses == nil {
			senses = slices.Clone(x[key])
			continue
		}
		for _, sense := range x[key] {
			senses = cheapest(senses, sense)
		}
	}
	return senses
}

// Corrections returns the words of the schema that an unknown word is the start of, or a slip for.
func (l *Lexicon) Corrections(word string) []string {
	const shortestStart = 3
	if len(word) < shortestStart || english.IsKnown(word) {
		return nil
	}
	var found []string
	first, _ := slices.BinarySearch(l.spellings, word[:1])
	for _, spelling := range l.spellings[first:] {
		if spelling[0] != word[0] {
			break
		}
		forms := []string{spelling, words.Plural(spelling), strings.TrimSuffix(spelling, "s")}
		if strings.HasPrefix(spelling, word) ||
			slices.ContainsFunc(forms, func(f string) bool { return isSlip(word, f) }) {
			found = append(found, spelling)
		}
	}
	return found
}

// isSlip reports whether a letter was left out, doubled or swapped with the next. A wrong letter often makes
// another word, as house is of horse, so it is forgiven only in a long one.
func isSlip(typed, word string) bool {
	const shortest, shortestWithWrongLetter = 5, 8
	i := 0
	for i < len(typed) && i < len(word) && typed[i] == word[i] {
		i++
	}
	a, b := typed[i:], word[i:]
	switch {
	case a == "" || b == "":
		return false
	case len(a) < len(b):
		return a == b[1:] && len(typed) >= shortest
	case len(a) > len(b):
		return a[1:] == b && len(word) >= shortest &&
			(i > 0 && a[0] == typed[i-1] || len(word) >= shortestWithWrongLetter)
	case a[1:] == b[1:]:
		return len(word) >= shortestWithWrongLetter
	}
	return len(word) >= shortest-1 && a[0] == b[1] && a[1] == b[0] && a[2:] == b[2:]
}
