// Package menu ranks candidate moves against typed text, and offers those that the checker accepts.
//
// It knows no move. The rules in package moves fill a Menu with candidates, and with readers that make
// candidates of what is typed.
package menu

import (
	"slices"
	"strings"
	"sync"

	"striate/builder/internal/draft"
)

// Menu is the palette, or one question of a move that needs several answers.
type Menu struct {
	Title   string
	Hint    string // what may be typed, to show while nothing is
	Initial string // the text to start with, where something is edited in place
	Place   *draft.Place

	fixed      []*Candidate
	readers    []func(*Query)
	fallbacks  []func(*Query)
	lineReader func(*Query, string)
	addressee  func(word string) (*Menu, string)
	takesText  bool
}

// New returns a menu to choose from.
func New(p *draft.Place, title, hint string) *Menu { return &Menu{Title: title, Hint: hint, Place: p} }

// Question returns a menu whose answer may be typed, so that it is asked however few fixed answers it has.
func Question(p *draft.Place, title, hint string) *Menu {
	return &Menu{Title: title, Hint: hint, Place: p, takesText: true}
}

// Add lists a candidate, which is found by its words and synonyms.
func (m *Menu) Add(c *Candidate) {
	c.Place = m.Place
	m.fixed = append(m.fixed, c)
}

// Read adds a reader, which makes candidates of what is typed.
func (m *Menu) Read(reader func(*Query)) { m.readers = append(m.readers, m.here(reader)) }

// FallBack adds a reader that looks further afield, for a text that means nothing here.
func (m *Menu) FallBack(reader func(*Query)) { m.fallbacks = append(m.fallbacks, m.here(reader)) }

// here makes a reader's candidates moves at this menu's cursor, whichever menu the text was typed into.
func (m *Menu) here(reader func(*Query)) func(*Query) {
	return func(q *Query) {
		placed := *q
		placed.Place = m.Place
		reader(&placed)
	}
}

// AddQuestion lists a candidate that asks a question. Its answer may also follow one of the keywords on the same
// line. At a faulty element the answers stand in the menu itself, since few of them will mend it.
func (m *Menu) AddQuestion(c *Candidate, keywords ...string) {
	c.Ask = sync.OnceValue(c.Ask)
	if m.Place.IsFaulty() && c.Repairs {
		m.fixed, m.readers = append(m.fixed, c.Ask().fixed...), append(m.readers, c.Ask().readers...)
		return
	}
	c.Synonyms += " " + strings.Join(keywords, " ")
	m.Add(c)
	m.Read(func(q *Query) {
		if rest, ok := q.After(keywords...); ok && rest != "" {
			before := len(q.found)
			q.Include(c.Ask(), rest, "")
			q.answered = q.answered || len(q.found) > before
		}
	})
}

func (m *Menu) gather(q *Query) {
	for _, c := range m.fixed {
		q.Match(c)
	}
	for _, read := range m.readers {
		read(q)
	}
	switch {
	case q.Words.IsEmpty():
	case !q.isUnderstood():
		m.fallBack(q)
	case q.isOnlyStartOfValues():
		m.preferWholeValues(q)
	}
}

func (m *Menu) fallBack(q *Query) {
	for _, read := range m.fallbacks {
		read(q)
	}
}

// preferWholeValues puts a value further afield that the text is all of before those here that it only starts.
func (m *Menu) preferWholeValues(q *Query) {
	const penaltyPart = 20
	here := len(q.found)
	m.fallBack(q)
	whole := slices.DeleteFunc(slices.Clone(q.found[here:]), func(f found) bool { return !f.hasWholeValue(q.Text) })
	q.found = append(q.found[:here], whole...)
	for i, f := range q.found[:here] {
		if len(whole) > 0 && f.hasLongerValue(q.Text) {
			q.found[i].score -= penaltyPart
		}
	}
}
