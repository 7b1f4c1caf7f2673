package builder

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"striate/builder/internal/phrase"
)

// Menu is the palette, or one question of a move that needs several answers.
type Menu struct {
	Title   string // "Next, from A Person", or the question
	Hint    string // what may be typed, to show while nothing is
	Initial string // the text to start with, where something is edited in place

	place   *place
	fixed   []*candidate
	readers []func(*query) // each makes candidates of what is typed
	// fallbacks look further afield, for a text that means nothing here.
	fallbacks []func(*query)
	// open marks a question whose answer may be typed, so that it is asked however few fixed answers it has.
	open bool
}

// Listing is what a menu shows for one text.
type Listing struct {
	Offers   []Offer // the likeliest first
	Complete bool    // SearchAll would give the same
	Note     string  // an expression's type, its error, or why what was searched for is not on offer
	Fault    bool    // Note is an error or a refusal
	From, To int     // the bytes of the text that an error points at; equal if none
}

// Offer is one line of a menu. Exactly one of Move, Next and Fill is set. Its texts may hold the graph's data, unescaped.
type Offer struct {
	Words   string // "does not own → Horse"; ends in … where a question follows
	Symbol  string // the V1 notation: "X", "A1", "≠"
	Help    string // one line
	Detail  string // a value's count in the data, or an entity's type and id
	Matched []int  // the bytes of Words that the text matched

	Move *Move
	Next *Menu  // push it; Esc pops it
	Fill string // a completion: it replaces the typed text, in the same menu
}

// Search gives the first offers for a text without reading the graph's data, quickly enough for every key.
// Pasted text is passed as it came, line breaks and tabs included: a list becomes a set.
func (m *Menu) Search(text string) Listing {
	if len(text) > quickText {
		return Listing{}
	}
	start := time.Now()
	return m.list(text, func() bool { return false }, func(offers int) bool {
		return offers == quickOffers || time.Since(start) > quickTime && offers > 0
	})
}

// SearchAll is Search with the further offers, and with names and values from the data. Run it in the background
// whenever a listing is not Complete, and let Enter wait for it. It fails only when ctx ends.
func (m *Menu) SearchAll(ctx context.Context, text string) (Listing, error) {
	if len(text) > maxText {
		return Listing{Complete: true, Fault: true, Note: "the text is longer than 4 MiB"}, nil
	}
	listing := m.list(text, func() bool { return ctx.Err() == nil }, func(int) bool { return ctx.Err() != nil })
	if err := ctx.Err(); err != nil {
		return Listing{}, err
	}
	return listing, nil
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
	mostSearched = 24
	mostRefusals = 150
	maxText      = 4 << 20
)

// list ranks the candidates for a text and checks them, best first, until it has all that it shows or is told to stop.
func (m *Menu) list(text string, mayRead func() bool, stop func(offers int) bool) Listing {
	s := &search{mayRead: mayRead}
	q := s.query(text)
	m.gather(q)
	slices.SortStableFunc(s.found, func(a, b found) int { return b.score - a.score })
	listing := Listing{Complete: !s.lacksData, Note: s.note}
	limit, refusals := mostSearched, 0
	var best *found // of the refused
	if q.text == "" {
		limit = mostOffers
	}
	for _, f := range s.found {
		if len(listing.Offers) == limit || refusals == mostRefusals {
			break
		}
		if stop(len(listing.Offers)) {
			listing.Complete = false
			break
		}
		if offer, err := f.resolve(); err == nil {
			if len(listing.Offers) == 0 && best != nil && best.fit() <= f.fit() {
				best = nil // what is offered fits the words as well
			}
			offer.Words = f.lead + offer.Words
			listing.add(offer, q)
		} else if refusals++; len(listing.Offers) == 0 && best == nil && f.fit() > phrase.Scattered {
			best = &f
		}
	}
	if best != nil && q.text != "" {
		listing.explain(*best, text)
	}
	if m.place.isFaulty() && q.text == "" {
		slices.SortStableFunc(listing.Offers, func(a, b Offer) int { return m.place.faultsLeft(a) - m.place.faultsLeft(b) })
	}
	m.annotate(&listing, q)
	return listing
}

// add lists an offer, unless it is there already. The same words with nothing beside them are the same offer.
func (l *Listing) add(offer Offer, q *query) {
	for i, listed := range l.Offers {
		if listed.Words == offer.Words && (listed.Detail == offer.Detail || listed.Detail == "" || offer.Detail == "") {
			l.Offers[i].Detail = cmp.Or(listed.Detail, offer.Detail)
			return
		}
	}
	offer.Matched = q.marks(offer.Words)
	l.Offers = append(l.Offers, offer)
}

// annotate gives a listing that has no note the cursor's own error, or says that nothing was found.
func (m *Menu) annotate(l *Listing, q *query) {
	switch {
	case l.Note != "":
	case len(l.Offers) == 0 && q.text != "" && l.Complete:
		l.Note, l.Fault = "no type, link, property, value or move here matches that", true
	case q.text == "":
		for _, fault := range slices.Backward(m.place.faults) {
			if fault.Element == m.place.cursor.ID {
				l.Note, l.Fault = fault.Message, true
			}
		}
	}
}

// faultsLeft orders repairs: the one that leaves the fewest faults first, and one that deletes last.
func (p *place) faultsLeft(o Offer) int {
	switch {
	case o.Move == nil:
		return len(p.faults) - faultsAt(p.faults, p.cursor.ID)
	case o.Symbol == deleteSymbol:
		return math.MaxInt32
	}
	return len(faultsOf(o.Move.outcome().Report))
}

func (l *Listing) explain(f found, text string) {
	_, err := f.resolve()
	l.Note, l.Fault = strings.TrimSuffix(f.words, "…")+": "+err.Error(), true
	if r, ok := errors.AsType[refusal](err); ok && r.In != nil {
		if at := strings.Index(text, r.In.Source); at >= 0 && r.In.Source != "" {
			l.Note, l.From, l.To = err.Error(), at+r.In.Start, at+r.In.End
		}
	}
}

func (m *Menu) gather(q *query) {
	for _, c := range m.fixed {
		q.match(c)
	}
	for _, read := range m.readers {
		read(q)
	}
	if !q.words.IsEmpty() && !q.isUnderstood() {
		for _, read := range m.fallbacks {
			read(q)
		}
	}
}

func (p *place) menu(title, hint string) *Menu { return &Menu{Title: title, Hint: hint, place: p} }

// question returns a menu whose answer may be typed.
func (p *place) question(title, hint string) *Menu {
	return &Menu{Title: title, Hint: hint, place: p, open: true}
}

func (m *Menu) add(c *candidate) {
	c.place = m.place
	m.fixed = append(m.fixed, c)
}

func (m *Menu) read(reader func(*query)) { m.readers = append(m.readers, m.here(reader)) }

func (m *Menu) fallBack(reader func(*query)) { m.fallbacks = append(m.fallbacks, m.here(reader)) }

// here makes a reader's candidates moves at this menu's cursor, whichever menu the text was typed into.
func (m *Menu) here(reader func(*query)) func(*query) {
	return func(q *query) {
		placed := *q
		placed.place = m.place
		reader(&placed)
	}
}

// branch adds a candidate that asks a question. Its answer may also follow one of the leads on the same line.
// At a faulty element the answers stand in the menu itself, since few of them will mend it.
func (m *Menu) branch(c *candidate, leads ...string) {
	c.ask = lazily(c.ask)
	if m.place.isFaulty() && c.repairs {
		m.fixed, m.readers = append(m.fixed, c.ask().fixed...), append(m.readers, c.ask().readers...)
		return
	}
	c.keys += " " + strings.Join(leads, " ")
	m.add(c)
	m.read(func(q *query) {
		if rest, ok := q.after(leads...); ok && rest != "" {
			before := len(q.found)
			q.include(c.ask(), rest, "")
			q.led = q.led || len(q.found) > before
		}
	})
}
