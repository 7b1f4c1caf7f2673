// Package join compares the values of one type of entity with those of another, and proposes where they meet.
package join

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"striate/internal/text/unitext"
)

// Join says that some values refer to entities. From and To are each Type.property, or a Type for its ids.
type Join struct {
	From   string       `json:"from"`
	To     string       `json:"to"`
	Link   string       `json:"link,omitempty"` // the type of link to make; without one, From's entity becomes To's
	Ignore []Difference `json:"ignore,omitempty"`
	Skip   bool         `json:"skip,omitempty"` // it is not to be made, or proposed again
}

// Difference is a way in which two spellings of one value may differ.
type Difference string

// The differences.
const (
	Case        Difference = "case"
	Spaces      Difference = "spaces"
	Punctuation Difference = "punctuation"
	Accents     Difference = "accents" // and case
	Names       Difference = "names"   // before an e-mail address in angle brackets
)

// Differences lists them all, but for calling codes.
var Differences = []Difference{Case, Spaces, Punctuation, Accents, Names}

// SamePair reports whether two joins compare the same values.
func (j Join) SamePair(other Join) bool {
	return j.From == other.From && j.To == other.To || j.From == other.To && j.To == other.From
}

// Check says what is wrong with a join, whatever the data.
func (j Join) Check() error {
	if j.From == "" || j.To == "" {
		return errors.New(`a join needs "from" and "to", each a type or Type.property`)
	}
	for _, d := range j.Ignore {
		if !slices.Contains(Differences, d) && !d.IsCallingCode() {
			return fmt.Errorf("the join of %s cannot ignore %q, which is not one of %s or a calling code such as +44",
				j.From, d, Differences)
		}
	}
	first := slices.IndexFunc(j.Ignore, Difference.IsCallingCode)
	if slices.ContainsFunc(j.Ignore[first+1:], Difference.IsCallingCode) {
		return fmt.Errorf("the join of %s can ignore only one calling code: that of the numbers with none", j.From)
	}
	return nil
}

// String gives "Payee = Company.name" or "Company.phone -has_phone-> Phone".
func (j Join) String() string {
	if j.Link == "" {
		return j.From + " = " + j.To
	}
	return j.From + " -" + j.Link + "-> " + j.To
}

// Ignoring says how the values are compared.
func (j Join) Ignoring() string {
	if len(j.Ignore) == 0 {
		return "compared exactly"
	}
	var names []string
	for _, d := range j.Ignore {
		if d.IsCallingCode() {
			d += " or 0 before a phone number"
		}
		names = append(names, string(d))
	}
	return "ignoring " + strings.Join(names, ", ")
}

// Address returns ann@example.org of "Ann <ann@example.org>", and any other value as it is.
func Address(value string) string {
	if !strings.HasSuffix(value, ">") {
		return value
	}
	if at := strings.LastIndexByte(value, '<'); at >= 0 && strings.Contains(value[at:], "@") {
		return value[at+1 : len(value)-1]
	}
	return value
}

// Key returns what is compared of a value. An empty key matches nothing.
func Key(value string, ignore []Difference) string {
	if number, isPhone := nationalNumber(value, ignore); isPhone {
		return number
	}
	if slices.Contains(ignore, Names) {
		value = Address(value)
	}
	switch {
	case slices.Contains(ignore, Accents):
		value = unitext.Fold(value)
	case slices.Contains(ignore, Case):
		value = strings.ReplaceAll(unitext.Lower(value), "ß", "ss") // its capital is SS
	default:
		value = unitext.Normal(value)
	}
	spaces, punctuation := slices.Contains(ignore, Spaces), slices.Contains(ignore, Punctuation)
	if !spaces && !punctuation {
		return value
	}
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r):
		case spaces && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
			return -1
		case punctuation && (unicode.IsPunct(r) || unicode.IsSymbol(r)):
			return -1
		}
		return r
	}, value)
}
