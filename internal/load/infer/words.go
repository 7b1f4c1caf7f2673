package infer

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"striate/schema"
)

// Text is categorical when a few values repeat many times.
const (
	mostCategories         = 40
	rowsPerCategory        = 3
	fewestForCategories    = 10
	mostDeclaredCategories = 10_000
)

// sampleCells is enough to tell what a column mostly holds.
const sampleCells = 200

// longestName is as far as a name is read, since a whole line of data may be tried as one.
const longestName = 256

// Words splits a name at punctuation, digits and changes of case, in lower case: ibcRUC_no2 is ibc, ruc, no, 2.
func Words(name string) (words []string) {
	var word []rune
	var last rune
	for _, r := range name[:min(len(name), longestName)] + " " {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		startsAnother := unicode.IsDigit(r) != unicode.IsDigit(last) || unicode.IsUpper(r) && unicode.IsLower(last)
		if len(word) > 0 && (!inWord || startsAnother) {
			words, word = append(words, string(word)), nil
		}
		last = r
		if inWord {
			word = append(word, unicode.ToLower(r))
		}
	}
	return words
}

func lastWord(name string) string {
	for _, word := range slices.Backward(Words(name)) {
		if digitCount(word) == 0 {
			return word
		}
	}
	return ""
}

var (
	idWords = strings.Fields(`id ids uid uuid guid key ref reference no nr account acct iban ssn passport phone
		telephone tel mobile fax msisdn imei imsi mmsi zip zipcode postcode`)
	nameWords = strings.Fields(`name surname firstname lastname forename fullname label title caption address street
		description desc note notes comment text content url`)
)

// NamesAnID reports whether a column's name says that it holds identifiers.
func NamesAnID(name string) bool {
	word := lastWord(name)
	return slices.Contains(idWords, word) || strings.HasSuffix(word, "number")
}

func hasWord(name string, words ...string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return slices.Contains(words, word) })
}

// endsInDate holds the usual words that end so by chance.
var endsInDate = strings.Fields("candidate mandate validate consolidate accommodate")

func namesADate(name string) bool {
	return hasWord(name, "dob", "birthday", "born", "datum", "fecha", "datetime") ||
		slices.ContainsFunc(Words(name), func(word string) bool {
			return strings.HasSuffix(word, "date") && !slices.Contains(endsInDate, word)
		})
}

func namesATime(name string) bool {
	return namesADate(name) || hasWord(name, "time", "timestamp", "ts", "epoch", "at", "when", "created", "updated",
		"modified", "seen", "sent", "start", "end", "since", "until", "day")
}

// namesThePast reports whether a column's dates cannot be in the future.
func namesThePast(name string) bool {
	return hasWord(name, "dob", "born", "died", "founded", "incorporated", "incorporation", "geburtsdatum") ||
		strings.Contains(strings.ToLower(name), "birth") || strings.Contains(strings.ToLower(name), "death")
}

func readingsFor(name string) Readings {
	switch word := lastWord(name); {
	case NamesAnID(name):
		return Structures | Separated
	case strings.HasSuffix(word, "code"):
		return Structures | Separated | Categories
	case slices.Contains(nameWords, word):
		return Structures
	}
	return Anything
}

func (p *property) asCategories(most int) bool {
	values := map[string]int64{}
	for _, text := range cells(p.segments) {
		if _, seen := values[text]; !seen {
			values[text] = 0
			if len(values) > most {
				return false
			}
		}
	}
	p.Type, p.categories = &schema.Type{Kind: schema.Categorical}, values
	for i, name := range slices.Sorted(maps.Keys(values)) {
		values[name] = int64(i + 1)
		p.Type.Categories = append(p.Type.Categories, schema.Category{Val: i + 1, Display: strings.Clone(name)})
	}
	return true
}

func (p *property) asBooleans() bool {
	if p.every(func(text string) bool { return strings.EqualFold(text, "true") || strings.EqualFold(text, "false") }) {
		p.Type = Boolean
	}
	return p.Type == Boolean
}

// explainText names the value that keeps a column of numbers or dates from being one, and reports whether there is one.
func (p *property) explainText() bool {
	if p.facts&isNumber != 0 {
		return true
	}
	seen, counts := 0, map[facts]int{}
	for _, text := range cells(p.segments) {
		counts[factsOf(text, isNumber|isMoment)&(kinds|coded)]++
		seen++
		if seen == sampleCells {
			break
		}
	}
	kind, reading, problem := isNumber, Numbers, errNotNumber
	if counts[isMoment] >= counts[isNumber] {
		kind, reading, problem = isMoment, Dates, errNotDate
	}
	if p.allow&reading == 0 || 2*counts[kind] < seen {
		return false
	}
	for s, text := range cells(p.segments) {
		if factsOf(text, kind) == 0 {
			if strings.ContainsAny(text, listSeparators) {
				return false
			}
			p.warn("is text, since %s has %q, which is %v", s.Origin.Column.Table.Name, shorten(text), problem)
			break
		}
	}
	return true
}
