package menu

import (
	"cmp"
	"fmt"
	"slices"

	"striate/builder/internal/phrase"
	"striate/internal/text/token"
)

// FitFirst is a fit that puts a candidate before all others.
const FitFirst = 1000

// ReadLine sets the reader that sees the text as it was typed, once all others have found what they can.
// It does not run for a part of a text that another menu passes on.
func (m *Menu) ReadLine(read func(q *Query, line string)) { m.lineReader = read }

// Likeliest returns the first offer among the candidates found so far, and how well it fits.
// That is 0 if there is none, or if it is in doubt.
func (q *Query) Likeliest() (Offer, int) {
	ranked := slices.Clone(q.found)
	slices.SortStableFunc(ranked, func(a, b found) int { return b.score - a.score })
	for _, f := range ranked[:min(len(ranked), mostRefusals)] {
		offer, err := f.check()
		if err == nil && f.doubt() != "" {
			break
		} else if err == nil {
			return offer, f.fit()
		}
	}
	return Offer{}, 0
}

// Doubt is why no offer may be taken unasked.
type Doubt struct {
	Why   string
	Marks []token.Mark // how far the line was read, if no offer uses all its words
	Firm  bool         // it is shown even where a short move has a reason of its own for not being on offer
}

// Question makes the listing unclear.
func (q *Query) Question(d Doubt) { q.doubt = d }

func (l *Listing) question(d Doubt) {
	if d.Why == "" {
		return
	}
	l.Unclear = len(l.Offers) > 0
	if d.Firm || !l.Fault {
		l.Note, l.Fault, l.From, l.To, l.Marks = d.Why, true, 0, 0, d.Marks
	}
}

// adoptDoubt questions the listing if its first offer is in doubt. Where that hardly fits, any other reason stays.
func (s *search) adoptDoubt(first found) {
	fits := first.fit() > phrase.Scattered
	if why := cmp.Or(first.doubt(), s.rivalry(first)); why != "" && (fits || s.doubt.Why == "") {
		s.doubt = Doubt{Why: why, Firm: fits}
	}
}

// rivalry says which other property a bare value fits as well as the one that was guessed, if any does.
func (s *search) rivalry(first found) string {
	if first.Guessed == "" {
		return ""
	}
	for _, f := range s.found {
		if f.Guessed == "" || f.Guessed == first.Guessed || f.prefix != first.prefix || f.fit() < first.fit() {
			continue
		}
		if _, err := f.check(); err == nil {
			return fmt.Sprintf("this may be for %q or for %q: start the line with one", first.Guessed, f.Guessed)
		}
	}
	return ""
}
