// Package names says how likely two names are to be those of one person, firm or thing, and why.
package names

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"striate/internal/resolve/romanise"
	"striate/internal/resolve/spelling"
)

// mostWords bounds the work of a comparison. What a longer text has after them counts as one word.
const mostWords = 40

// Word is one word of a name.
type Word struct {
	spelling.Word
	Written string
	Rarity  float64 // from near 0 for a word that most names have, to 1

	entry
	short, isForm bool
}

// WordOf reads one token. It takes the word for a rare one.
func WordOf(token string) Word {
	w := Word{Word: spelling.Of(spell(token)), Written: token, Rarity: 1}
	w.entry = lexicon()[w.Text]
	if w.isNumber() {
		w.meaning = w.Text
	}
	return w
}

func (w *Word) isNumber() bool { return w.Text != "" && '0' <= w.Text[0] && w.Text[0] <= '9' }

func (w *Word) isCapitals() bool {
	return strings.ContainsFunc(w.Written, unicode.IsUpper) && !strings.ContainsFunc(w.Written, unicode.IsLower)
}

// Meaning is the same for a word's translations, and for a number however it is written. Most words have none.
func (w *Word) Meaning() string { return w.meaning }

// Telling reports whether the word says which one is meant: it is no initial, title, legal form or the like.
func (w *Word) Telling() bool {
	mayBeInitials := len(w.Text) == 1 || len(w.Text) == 2 && w.isCapitals()
	return w.isNumber() || !mayBeInitials && w.roles&^numeral == 0 && !w.isForm
}

// Name is a name taken apart.
type Name struct {
	words []Word
	form  form
	firm  bool // it has a word that people's names do not
}

// Parse takes a name apart. The function reads a token; it is WordOf, or one that knows how rare words are.
func Parse(text string, read func(token string) Word) *Name {
	n := &Name{words: make([]Word, 0, 4)}
	for token := range Tokens(text) {
		w := read(token.Text)
		w.short = token.Short
		switch {
		case w.Text == "":
		case len(n.words) == mostWords:
			n.words[mostWords-1] = Joined([]Word{n.words[mostWords-1], w})
		default:
			n.words = append(n.words, w)
			n.firm = n.firm || w.isNumber() || w.roles&(vague|trade) != 0 && w.meaning != "saint"
		}
	}
	n.markForms()
	return n
}

// Words returns the name's words, which must not be changed.
func (n *Name) Words() []Word { return n.words }

// Joined runs some words together.
func Joined(words []Word) Word {
	var text, written strings.Builder
	script, rarity := romanise.Latin, 0.0
	for i, w := range words {
		if i > 0 {
			written.WriteByte(' ')
		}
		text.WriteString(w.Text)
		written.WriteString(w.Written)
		script, rarity = max(script, w.Script), max(rarity, w.Rarity)
	}
	return Word{Word: spelling.Of(text.String(), script), Written: written.String(), Rarity: rarity}
}

// AppendInitial appends the letter that the word gives to an acronym, if it gives one.
func (w *Word) AppendInitial(out []byte) []byte {
	if w.Text == "" || w.roles&linking != 0 {
		return out
	}
	return append(out, w.Text[0])
}

var syllable = regexp.MustCompile(`^(?:[csz]h|[b-z])?[wy]?[aeiou]{1,3}(?:ng|[nklm])?$`)

// isSyllabic reports whether the name is made as Chinese and Korean ones are, in which each syllable counts.
func (n *Name) isSyllabic() bool {
	return !slices.ContainsFunc(n.words, func(w Word) bool { return len(w.Text) > 6 || !syllable.MatchString(w.Text) })
}
