package infer

import (
	"slices"
	"strconv"
	"strings"
)

var nullMarkers = strings.Fields(`null (null) <null> nil none na n/a n.a. <na> nan nat \n - -- – — ? #n/a #div/0! ` +
	`#value! #ref! #name? #num! #null! 0000-00-00`)

// NullMarker reports whether a text is one that programs and people write for a missing value.
func NullMarker(text string) bool {
	text = strings.TrimSuffix(strings.TrimSpace(text), " 00:00:00")
	return len(text) <= len("0000-00-00") && slices.Contains(nullMarkers, strings.ToLower(text))
}

func isInfinity(text string) bool {
	text = strings.TrimLeft(text, "+-")
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// allButNullMarkers reports whether the cells are numbers, or else dates, apart from null markers and infinities.
// Among text, NA may be Namibia and Null a surname.
func (p *property) allButNullMarkers() bool {
	shown, values := kinds, 0
	for _, text := range cells(p.segments) {
		if NullMarker(text) {
			continue
		}
		if isInfinity(text) {
			shown &^= isMoment
			continue
		}
		shown, values = shown.and(factsOf(text, shown&(isNumber|isMoment))), values+1
		if shown&kinds == 0 {
			return false
		}
	}
	return values > 0 && (shown&isNumber != 0 && !shown.areCodes() && p.allow&Numbers != 0 ||
		shown&isMoment != 0 && p.allow&Dates != 0)
}

// dropNullMarkers empties their cells. A column that is declared to hold floats keeps NaN.
func (p *property) dropNullMarkers(keepsNaN bool) {
	var found []string
	dropped := 0
	p.facts = kinds
	for _, s := range p.segments {
		before := s.filled
		for row := 0; row < len(s.forms) && len(s.text) > 0; row++ {
			if s.forms[row] != asText {
				continue
			}
			if text := s.Text(row); NullMarker(text) && (!keepsNaN || !strings.EqualFold(text, "nan")) {
				s.forms[row], s.filled = empty, s.filled-1
				if quoted := strconv.Quote(text); !slices.Contains(found, quoted) && len(found) < 5 {
					found = append(found, quoted)
				}
			}
		}
		dropped += before - s.filled
		if s.filled < before || s.facts&kinds == 0 {
			s.findFacts()
		}
		p.facts = p.facts.and(s.facts)
	}
	p.filled -= dropped
	if dropped > 0 {
		p.warn("has %s in %d of %d cells, which is read as null", strings.Join(found, " or "), dropped,
			p.filled+dropped)
	}
}

func (s *Segment) findFacts() {
	s.facts = kinds
	for row, f := range s.forms {
		switch {
		case f == empty:
		case f == asText && isInfinity(s.Text(row)):
			s.facts = s.facts.and(isNumber | fractionByPoint | fractionByComma)
		case f == asText:
			s.facts = s.facts.and(factsOf(s.Text(row), s.possibleKinds()))
		default:
			s.facts = s.facts.and(packedFacts(s.words[row], f))
		}
	}
	s.applyStored()
}
