package menu

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"striate/builder/internal/draft"
	"striate/builder/internal/phrase"
	"striate/internal/text/token"
)

// Listing is what a menu shows for one text. Package builderapi documents its fields.
type Listing struct {
	Offers   []Offer
	Complete bool
	Note     string
	Fault    bool
	From, To int
	Unclear  bool
	Plain    bool
	Marks    []token.Mark
}

// Offer is a candidate that is legal. Package builderapi documents its fields.
type Offer struct {
	Words, Symbol, Help, Detail string
	Matched                     []int
	Marks                       []token.Mark

	Move *draft.Move
	Next *Menu
	Fill string

	deletes bool
}

// Search stops at a screenful or when its time is up, and leaves a long paste to SearchAll.
const (
	quickOffers = 12
	quickTime   = 5 * time.Millisecond
	quickText   = 4 << 10
)

// Every listing is bounded in what it shows and in what it checks. Whatever is beyond is found by typing more.
const (
	mostOffers   = 100
	MostSearched = 24
	mostRefusals = 150
	maxText      = 4 << 20
)

// Search gives the first offers for a text without reading the graph's data.
func (m *Menu) Search(text string) Listing {
	if len(text) > quickText {
		return Listing{}
	}
	start := time.Now()
	return m.list(&search{}, text, func(offers int) bool {
		return offers == quickOffers || time.Since(start) > quickTime && offers > 0
	})
}

// SearchAll gives every offer for a text, with names and values from the data.
func (m *Menu) SearchAll(ctx context.Context, text string) (Listing, error) {
	if len(text) > maxText {
		return Listing{Complete: true, Fault: true, Note: "the text is longer than 4 MiB"}, nil
	}
	s := &search{Context: ctx}
	listing := m.list(s, text, func(int) bool { return ctx.Err() != nil })
	if err := ctx.Err(); err != nil {
		return Listing{}, err
	}
	if s.err != nil {
		if listing = m.Search(text); !listing.Plain || listing.Unclear {
			listing = Listing{}
		}
		listing.Complete, listing.Fault, listing.Note = true, true, "the graph could not be read: "+s.err.Error()
	}
	return listing, nil
}

// list ranks the candidates for a text and checks them, best first, until it has enough or is told to stop.
func (m *Menu) list(s *search, text string, stop func(offers int) bool) Listing {
	q := m.read(s, text)
	if s.refused != nil {
		listing := Listing{Complete: true}
		listing.explain(*s.refused, text)
		return listing
	}
	slices.SortStableFunc(s.found, func(a, b found) int { return b.score - a.score })
	listing := Listing{Complete: !s.lacksData, Note: s.Note}
	limit, refusals := MostSearched, 0
	if q.Text == "" {
		limit = mostOffers
	}
	var bestRefused *found
	for _, f := range s.found {
		if len(listing.Offers) == limit || refusals == mostRefusals {
			break
		}
		if stop(len(listing.Offers)) {
			listing.Complete = false
			break
		}
		offer, err := f.check()
		isFirst := len(listing.Offers) == 0
		if err != nil {
			refusals++
			if isFirst && bestRefused == nil && f.fit() > phrase.Scattered {
				bestRefused = &f
			}
			continue
		}
		if isFirst && bestRefused != nil && bestRefused.fit() <= f.fit() {
			bestRefused = nil // what is offered fits the words as well
		}
		if isFirst {
			listing.Plain = bestRefused == nil && (q.Text == "" || f.isPlain())
		}
		if isFirst && q.Text != "" {
			s.adoptDoubt(f)
		}
		offer.Words = f.prefix + offer.Words
		listing.add(offer, q)
	}
	if bestRefused != nil && q.Text != "" {
		listing.explain(*bestRefused, text)
	}
	if m.Place.IsFaulty() && q.Text == "" {
		slices.SortStableFunc(listing.Offers, func(a, b Offer) int { return m.faultsLeft(a) - m.faultsLeft(b) })
	}
	listing.question(s.doubt)
	m.annotate(&listing, q)
	return listing
}

// add lists an offer, unless it is there already. The same words with nothing beside them are the same offer.
func (l *Listing) add(offer Offer, q *Query) {
	for i, listed := range l.Offers {
		alike := listed.Detail == offer.Detail || listed.Detail == "" || offer.Detail == ""
		if listed.Words == offer.Words && alike {
			l.Offers[i].Detail = cmp.Or(listed.Detail, offer.Detail)
			return
		}
	}
	offer.Matched = q.Words.Marks(phrase.Split(offer.Words))
	l.Offers = append(l.Offers, offer)
}

// annotate gives a listing that has no note the cursor's own error, or says that nothing was found.
func (m *Menu) annotate(l *Listing, q *Query) {
	switch {
	case l.Note != "":
	case len(l.Offers) == 0 && q.Text != "" && l.Complete:
		l.Note, l.Fault = "no type, link, property, value or move here matches that", true
	case q.Text == "":
		for _, fault := range slices.Backward(m.Place.Faults) {
			if fault.Element == m.Place.Cursor.ID {
				l.Note, l.Fault = fault.Message, true
			}
		}
	}
}

// faultsLeft orders repairs: the one that leaves the fewest faults first, and one that deletes last.
func (m *Menu) faultsLeft(o Offer) int {
	switch {
	case o.Move == nil:
		return len(m.Place.Faults) - draft.FaultsAt(m.Place.Faults, m.Place.Cursor.ID)
	case o.deletes:
		return math.MaxInt32
	}
	return len(draft.FaultsOf(o.Move.Outcome().Report))
}

func (l *Listing) explain(f found, text string) {
	_, err := f.check()
	l.Note, l.Fault = strings.TrimSuffix(f.Words, "…")+": "+err.Error(), true
	if r, ok := errors.AsType[draft.Refusal](err); ok && r.In != nil {
		if at := strings.Index(text, r.In.Source); at >= 0 && r.In.Source != "" {
			l.Note, l.From, l.To = err.Error(), at+r.In.Start, at+r.In.End
		}
	}
}
