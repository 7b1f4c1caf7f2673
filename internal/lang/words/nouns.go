// Package words turns a schema's names and the language's symbols into English.
package words

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"striate/internal/lang/ast"
	"striate/schema"
)

// split breaks a name at spaces, underscores and changes of case.
func split(name string) []string {
	var parts []string
	for _, field := range strings.FieldsFunc(name, func(r rune) bool { return r == '_' || r == ' ' }) {
		runes, start := []rune(field), 0
		for i := 1; i < len(runes); i++ {
			endsAcronym := unicode.IsUpper(runes[i-1]) && i+2 < len(runes) && unicode.IsLower(runes[i+1])
			if unicode.IsUpper(runes[i]) && (unicode.IsLower(runes[i-1]) || endsAcronym) {
				parts, start = append(parts, string(runes[start:i])), i
			}
		}
		parts = append(parts, string(runes[start:]))
	}
	return parts
}

// Noun writes a name as it would stand in a sentence: PhoneCall is "phone call", and IPAddress "IP address".
func Noun(name string) string {
	parts := split(name)
	for i, part := range parts {
		if !isAcronym(part) {
			parts[i] = strings.ToLower(part)
		}
	}
	return cmp.Or(strings.Join(parts, " "), name)
}

var acronyms = Set("atm iban id imei imsi ip sim ssn url uri api")

// isAcronym tells IBAN and SMS from BANK, which is only shouted.
func isAcronym(word string) bool {
	return word == strings.ToUpper(word) && (acronyms[strings.ToLower(word)] || !strings.ContainsAny(word, "AEIOUY"))
}

// EntityNoun is what one entity of a type is called. A type named in the plural, as tables are, loses its s.
func EntityNoun(t *schema.EntityType) string {
	if t.Number == schema.NullEntity {
		return "unknown party"
	}
	return onLastWord(Noun(t.Label()), singular)
}

// UnknownType is what a pattern calls a type that the schema lacks.
func UnknownType(ref ast.TypeRef) string { return cmp.Or(ref.Name, "type "+strconv.Itoa(ref.Number)) }

var (
	irregularPlurals = map[string]string{
		"person": "people", "child": "children", "man": "men", "woman": "women", "mouse": "mice", "wife": "wives",
		"thief": "thieves", "life": "lives", "criterion": "criteria", "analysis": "analyses", "alias": "aliases",
		"status": "statuses", "bus": "buses", "hero": "heroes", "movie": "movies", "cookie": "cookies",
	}
	unchanging = Set(`
		aircraft data equipment evidence information news offspring series sheep software species staff`)
)

// Plural returns the plural of a noun.
func Plural(noun string) string {
	if head, rest, found := strings.Cut(noun, " of "); found {
		return Plural(head) + " of " + rest
	}
	return onLastWord(noun, func(word string) string {
		switch {
		case unchanging[word] || !endsInLatin(word):
			return word
		case irregularPlurals[word] != "":
			return irregularPlurals[word]
		}
		return addS(word)
	})
}

// IsPlural reports whether a noun looks like a plural, as "runways" does.
func IsPlural(noun string) bool { return onLastWord(noun, singular) != noun }

func singular(word string) string {
	for one, many := range irregularPlurals {
		if word == many || word == one {
			return one
		}
	}
	if unchanging[word] || len(word) < 4 || hasSuffix(word, "ss", "us", "is", "ics") {
		return word
	}
	return dropS(word)
}

// addS makes a plural or a third person: both are spelled alike.
func addS(word string) string {
	switch {
	case hasSuffix(word, "s", "x", "z", "ch", "sh"):
		return word + "es"
	case endsInConsonantY(word):
		return word[:len(word)-1] + "ies"
	}
	return word + "s"
}

func dropS(word string) string {
	switch {
	case len(word) > 4 && hasSuffix(word, "ies"):
		return word[:len(word)-3] + "y"
	case hasSuffix(word, "sses", "xes", "ches", "shes", "zzes"):
		return word[:len(word)-2]
	}
	return strings.TrimSuffix(word, "s")
}

// A puts "a" or "an" before a noun.
func A(noun string) string {
	first, _, _ := strings.Cut(noun, " ")
	lower := strings.ToLower(first)
	vowel := hasPrefix(lower, "a", "e", "i", "o", "u", "hour", "heir", "hono") &&
		!hasPrefix(lower, "uni", "use", "usa", "uti", "url", "uri", "eu", "one")
	if first != lower && !strings.ContainsAny(lower, "aeiouy") {
		vowel = hasPrefix(lower, "f", "h", "l", "m", "n", "r", "s", "x")
	}
	if vowel {
		return "an " + noun
	}
	return "a " + noun
}

var people = Set(`person man woman child user customer client employee officer suspect witness victim author actor
	director member owner patient doctor student teacher player passenger driver agent character individual friend`)

// Pronoun returns "who" for a noun that names people, and "that" for any other.
func Pronoun(noun string) string {
	if people[noun[strings.LastIndex(noun, " ")+1:]] {
		return "who"
	}
	return "that"
}

// List joins items as "a, b and c", with that conjunction.
func List(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

func onLastWord(phrase string, change func(string) string) string {
	start := strings.LastIndex(phrase, " ") + 1
	return phrase[:start] + change(phrase[start:])
}

func endsInLatin(word string) bool {
	return word != "" && word[len(word)-1] < unicode.MaxASCII && unicode.IsLetter(rune(word[len(word)-1]))
}

func endsInConsonantY(word string) bool {
	return len(word) > 1 && hasSuffix(word, "y") && !hasSuffix(word, "ay", "ey", "oy", "uy")
}

func hasSuffix(word string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(word, suffix) })
}

func hasPrefix(word string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(word, prefix) })
}

// Set makes a set of the words of a text.
func Set(text string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(text) {
		set[word] = true
	}
	return set
}
