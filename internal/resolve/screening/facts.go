package screening

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"striate/internal/load/infer"
	"striate/internal/resolve/entities"
	"striate/internal/resolve/names"
)

// How a birth date and a country change a name's score. Agreement takes away a share of what the score lacks.
const (
	sameDay      = 0.5
	samePeriod   = 0.2
	sameCountry  = 0.2
	nearBirth    = 0.05
	otherBirth   = 0.25
	otherCountry = 0.1 // people move, and have several
	// Facts never raise a name that scores no more than this, as one with a word of its own on each side does.
	contradicted = 0.7
	// mostRaised is the share of what a name lacks that is left if all agrees.
	mostRaised = (1 - sameDay) * (1 - sameCountry)
)

// weighFacts adjusts a candidate by what the list and the graph both say besides a name.
func (q *Query) weighFacts(c *Candidate, graph *entities.Texts) {
	note := func(format string, theirs, ours []string) {
		c.Why += "; " + fmt.Sprintf(format, strings.Join(theirs, ", "), strings.Join(ours, ", "))
	}
	if c.Score <= contradicted {
		defer func(most float64) { c.Score = min(c.Score, most) }(c.Score)
	}
	born, countries := graph[entities.Birth], graph[entities.Country]
	switch compareBirths(birthsOf(q.Born), birthsOf(born)) {
	case onOneDay:
		c.Score, c.Why = c.Score+sameDay*(1-c.Score), c.Why+"; the same birth date"
	case inOnePeriod:
		c.Score += samePeriod * (1 - c.Score)
		note("born %s, which fits %s", born, q.Born)
	case aSlipApart:
		c.Score -= nearBirth
		note("born %s, which is near %s", born, q.Born)
	case farApart:
		c.Score -= otherBirth
		note("but born %s, not %s", born, q.Born)
	case unknown:
	}
	ours, oursKnown := countriesOf(q.Countries)
	theirs, theirsKnown := countriesOf(countries)
	switch {
	case len(ours) == 0 || len(theirs) == 0:
	case slices.ContainsFunc(ours, func(code string) bool { return slices.Contains(theirs, code) }):
		c.Score, c.Why = c.Score+sameCountry*(1-c.Score), c.Why+"; the same country"
	case oursKnown && theirsKnown:
		c.Score -= otherCountry
		note("but of %s, not %s", countries, q.Countries)
	default:
		note("of %s, which cannot be compared with %s", countries, q.Countries)
	}
}

// birth is a day, or a month or a year where the rest is zero.
type birth struct{ year, month, day int }

// birthsOf gives every date that some texts may be: 03/04/1970 is in March or in April.
func birthsOf(texts []string) (births []birth) {
	for text := range strings.SplitSeq(strings.Join(texts, ";"), ";") {
		var b birth
		var numbers []int // the day and the month
		yearFirst := false
		for _, word := range infer.Words(text) {
			n, err := strconv.Atoi(word)
			switch {
			case err != nil:
				b.month = max(b.month, monthNamed(word))
			case len(word) == 8 && b.year == 0:
				b.year, numbers, yearFirst = n/10000, []int{n / 100 % 100, n % 100}, true
			case len(word) == 4 && b.year != 0:
				births = append(births, birth{year: n}) // as in "1960 or 1961"
			case len(word) == 4:
				b.year, yearFirst = n, numbers == nil
			default:
				numbers = append(numbers, n)
			}
		}
		numbers = append(numbers, 0, 0)
		switch {
		case b.year == 0:
		case b.month != 0:
			births = append(births, birth{b.year, b.month, numbers[0]})
		case yearFirst || numbers[1] == 0:
			births = append(births, birth{b.year, numbers[0], numbers[1]})
		default:
			births = append(births, birth{b.year, numbers[0], numbers[1]}, birth{b.year, numbers[1], numbers[0]})
		}
	}
	return births
}

func monthNamed(word string) int {
	for m := time.January; m <= time.December && len(word) >= 3; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), word) {
			return int(m)
		}
	}
	return 0
}

// agreement is how near two birth dates are, from the furthest.
type agreement int

const (
	unknown agreement = iota
	farApart
	aSlipApart
	inOnePeriod
	onOneDay
)

func compareBirths(ours, theirs []birth) (best agreement) {
	for _, a := range ours {
		for _, b := range theirs {
			best = max(best, a.compare(b))
		}
	}
	return best
}

func (a birth) compare(b birth) agreement {
	fits := func(x, y int) bool { return x == y || x == 0 || y == 0 }
	months, days := fits(a.month, b.month), fits(a.day, b.day)
	switch {
	case a == b && a.day != 0:
		return onOneDay
	case a.year == b.year && months && days:
		return inOnePeriod
	case a.year == b.year && (months || days || a.month == b.day && a.day == b.month),
		max(a.year-b.year, b.year-a.year) == 1 && months && days:
		return aSlipApart
	}
	return farApart
}

var countryCodes = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	const letters = 26
	for i := range letters * letters {
		region, err := language.ParseRegion(string([]byte{'A' + byte(i/letters), 'A' + byte(i%letters)}))
		if err != nil || !region.Canonicalize().IsCountry() {
			continue
		}
		for _, name := range []string{region.String(), region.ISO3(), display.English.Regions().Name(region)} {
			codes[names.Plain(name)] = region.Canonicalize().String()
		}
	}
	return codes
})

// countriesOf gives the code of each country that is known by its code or its English name, and else its words.
func countriesOf(texts []string) (countries []string, allKnown bool) {
	allKnown = true
	for text := range strings.FieldsFuncSeq(strings.Join(texts, ";"),
		func(r rune) bool { return r == ';' || r == '|' }) {
		country := names.Plain(text)
		if code := countryCodes()[country]; code != "" {
			country = code
		} else {
			allKnown = false
		}
		countries = append(countries, country)
	}
	return countries, allKnown
}
