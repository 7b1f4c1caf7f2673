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
)

// Differences lists them all.
var Differences = []Difference{Case, Spaces, Punctuation, Accents}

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
		if !slices.Contains(Differences, d) {
			return fmt.Errorf("the join of %s cannot ignore %q, which is not one of %s", j.From, d, Differences)
		}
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
		names = append(names, string(d))
	}
	return "ignoring " + strings.Join(names, ", ")
}

// Key returns what is compared of a value. An empty key matches nothing.
func Key(value string, ignore []Difference) string {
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
