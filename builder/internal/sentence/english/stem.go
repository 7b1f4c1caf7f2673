// Package english knows how English words inflect, and which of them mean the same. It knows no graph.
package english

import (
	"strings"
	"sync"
)

// Form is how a word is inflected.
type Form uint8

// The forms. A regular verb's "-ed" is both Past and Participle.
const (
	Plain Form = 1 << iota
	S          // a plural, or a verb's third person
	Past
	Participle
	Ing
)

// Is reports whether the word may be in any of those forms.
func (f Form) Is(forms Form) bool { return f&forms != 0 }

type inflected struct {
	base string
	form Form
}

var irregular = sync.OnceValue(func() map[string]inflected {
	const (
		verbs = `bear/bore/born become/became/become begin/began/begun bring/brought/brought build/built/built
			buy/bought/bought catch/caught/caught choose/chose/chosen deal/dealt/dealt drive/drove/driven eat/ate/eaten
			feed/fed/fed fight/fought/fought fly/flew/flown freeze/froze/frozen get/got/got give/gave/given go/went/gone
			hide/hid/hidden hold/held/held keep/kept/kept know/knew/known lead/led/led leave/left/left lend/lent/lent
			lose/lost/lost make/made/made meet/met/met oversee/oversaw/overseen pay/paid/paid ride/rode/ridden
			ring/rang/rung run/ran/run see/saw/seen sell/sold/sold send/sent/sent speak/spoke/spoken spend/spent/spent
			steal/stole/stolen take/took/taken teach/taught/taught tell/told/told win/won/won
			withdraw/withdrew/withdrawn write/wrote/written`
		nouns = `person/people child/children man/men woman/women wife/wives thief/thieves alias/aliases foot/feet
			criterion/criteria analysis/analyses`
	)
	table := map[string]inflected{"alias": {"alias", Plain}}
	add := func(word, base string, form Form) { table[word] = inflected{base, table[word].form | form} }
	for entry := range strings.FieldsSeq(verbs) {
		forms := strings.Split(entry, "/")
		add(forms[0], forms[0], Plain)
		add(forms[1], forms[0], Past)
		add(forms[2], forms[0], Participle)
	}
	for entry := range strings.FieldsSeq(nouns) {
		one, many, _ := strings.Cut(entry, "/")
		add(many, one, S)
	}
	return table
})

// Stem returns what all inflections of a lower-case word have in common, which need not be a word itself.
func Stem(word string) string {
	stem, _ := Inflection(word)
	return stem
}

// Inflection returns a word's stem and its form.
func Inflection(word string) (string, Form) {
	if known, ok := irregular()[word]; ok {
		return trim(known.base), known.form
	}
	if rest, ok := cut(word, "s"); ok && len(rest) > 2 && !strings.ContainsAny(rest[len(rest)-1:], "su") {
		if shorter, ok := cut(rest, "ing"); ok {
			rest = shorter
		}
		return trim(rest), S
	}
	if rest, ok := cut(word, "ed"); ok && !strings.HasSuffix(rest, "e") {
		return trim(rest), Past | Participle
	}
	if rest, ok := cut(word, "ing"); ok {
		return trim(rest), Ing
	}
	return trim(word), Plain
}

// cut removes an ending if what is left could be a word.
func cut(word, ending string) (string, bool) {
	rest, ok := strings.CutSuffix(word, ending)
	return rest, ok && len(rest) > 1 && strings.ContainsAny(rest, "aeiouy")
}

// trim removes the letters that come and go before an ending, as in fire, spotted and companies.
func trim(word string) string {
	if len(word) > 2 {
		word = strings.TrimSuffix(word, "e")
	}
	switch n := len(word); {
	case n < 3:
	case word[n-1] == word[n-2] && 'a' <= word[n-1] && word[n-1] <= 'z':
		return word[:n-1]
	case word[n-1] == 'y' && !strings.ContainsAny(word[n-2:n-1], "aeou"):
		return word[:n-1] + "i"
	}
	return word
}

// Derivation is what a noun is to the verb that it is made from.
type Derivation uint8

// The derivations.
const (
	Underived Derivation = iota
	Agent                // owner
	Patient              // payee
	Act                  // payment
)

var endings = []struct {
	text string
	kind Derivation
}{{"er", Agent}, {"or", Agent}, {"ee", Patient}, {"ment", Act}, {"ion", Act}, {"ship", Act}}

// Root returns the stem of the word that a noun is made from.
func Root(noun string) (string, Derivation) {
	noun = strings.TrimSuffix(noun, "s")
	if underived[Stem(noun)] {
		return "", Underived
	}
	for _, ending := range endings {
		if rest, ok := cut(noun, ending.text); ok && len(rest) > 2 {
			return trim(rest), ending.kind
		}
	}
	return "", Underived
}

var underived = NewSet("transfer order offer number letter comment cover enter deliver refer register answer")

// Set is a set of words, held by their stems.
type Set map[string]bool

// Has reports whether a word, in any of its forms, is in the set.
func (s Set) Has(word string) bool { return s[Stem(word)] }

// NewSet makes a set of words that have spaces between them.
func NewSet(text string) Set {
	set := Set{}
	for word := range strings.FieldsSeq(text) {
		set[Stem(word)] = true
	}
	return set
}
