package infer

import (
	"regexp"
	"strings"
)

var (
	codeAndAmount = regexp.MustCompile(`^(?:[A-Z]{3} ?([-+(]?[\d.,' ]+[.,]\d\d\)?)|([-+(]?\d[\d.,' ]*\)?) [A-Z]{3})$`)
	zoneLetters   = regexp.MustCompile(`(:\d\d(?: ?[AP]M)?) [A-Z]{2,4}T\b`)
)

// IsTextFormula reports whether a cell is like ="00123", which exports write to keep a spreadsheet from dropping zeros.
func IsTextFormula(text string) bool {
	return len(text) > len(`=""`) && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`)
}

// whyUnread says what keeps a text from being the amount or the time that a reader would take it for.
func whyUnread(text string) string {
	switch {
	case IsTextFormula(text):
		return "is a formula, and is kept whole; export it as plain text, or let a join ignore punctuation"
	case len(text) > 50:
	case codeAndAmount.MatchString(text):
		return "has a currency's code; give that a column of its own, so that amounts can be compared"
	case zoneLetters.MatchString(text) && factsOf(zoneLetters.ReplaceAllString(text, "$1"), isMoment)&isMoment != 0:
		return "names its zone by letters, which several zones may share; write an offset such as -05:00"
	}
	return ""
}

// pointOutUnread warns of a column of text whose first values are mostly unread for one of those reasons.
func (p *property) pointOutUnread() {
	const mostTried = 20
	seen, unread, example := 0, 0, ""
	for _, text := range cells(p.segments) {
		if whyUnread(text) != "" {
			unread, example = unread+1, text
		}
		seen++
		if seen == mostTried {
			break
		}
	}
	if 2*unread > seen {
		p.warn("is text: %q %s", shorten(example), whyUnread(example))
	}
}

// areVersions reports whether the numbers are such as 1.1 and 1.10, which differ.
func (p *property) areVersions() bool {
	return p.facts&fractionByPoint != 0 && hasWord(lastWord(p.name), "version", "ver", "release", "revision",
		"firmware", "section", "clause", "paragraph", "article")
}
