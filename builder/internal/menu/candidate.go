package menu

import (
	"cmp"
	"errors"
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/phrase"
	"striate/internal/text/token"
)

// How likely each sort of move is. A weight is added to how well the words match, where a whole word
// gives 20 more than the start of one.
const (
	WeightInPlace  = 36 // changes the element at the cursor
	WeightLink     = 30
	WeightBackLink = 26
	WeightProperty = 22
	WeightCount    = 21
	WeightValue    = 17
	WeightWrapped  = 16
	WeightEdit     = 14
	WeightName     = 12
	WeightRare     = 6
	WeightLast     = 0
)

// Candidate is a possible offer, not yet checked.
type Candidate struct {
	Words, Symbol, Help, Detail string
	Synonyms                    string // other words that find it
	Weight                      int
	BlankPenalty                int  // off its weight while nothing is typed
	SearchOnly                  bool // listed only when searched for
	SynonymsOnly                bool // its words do not find it
	Repairs                     bool // its question's answers may mend a faulty element
	Deletes                     bool // it comes last among repairs

	// Doubt says why it may not be what was meant. It is then taken only by someone who picks it.
	Doubt string

	// Guessed names the property that it takes a bare value to be for. It is in doubt if another fits as well.
	Guessed string

	Marks []token.Mark // of a sentence

	// It makes a change, asks a question or fills in text. With both a change and a question,
	// the change only shows that the question has a legal answer.
	Change draft.Change
	Ask    func() *Menu
	Fill   string

	// Place is set by the menu or the query that it is given to.
	Place *draft.Place

	words, synonyms phrase.Text
	indexed         sync.Once
	checked         sync.Once
	offer           Offer
	err             error
}

// Fit scores search words against the candidate's.
func (c *Candidate) Fit(typed phrase.Text) int {
	c.indexed.Do(func() {
		c.synonyms = phrase.Split(c.Synonyms)
		if !c.SynonymsOnly {
			c.words = phrase.Split(c.Words)
		}
	})
	return typed.Score(c.words, c.synonyms)
}

// check tries the candidate, once.
func (c *Candidate) check() (Offer, error) {
	c.checked.Do(func() {
		c.offer = Offer{Words: c.Words, Symbol: c.Symbol, Help: c.Help, Detail: c.Detail, Fill: c.Fill}
		c.offer.deletes, c.offer.Marks = c.Deletes, c.Marks
		if c.Change.Do != nil {
			c.offer.Move, c.err = c.Place.Move(c.Words, c.Change)
		}
		if c.Ask != nil && c.err == nil {
			c.err = c.leadToQuestion()
		}
	})
	return c.offer, c.err
}

// doubt is its own, or else that of its move. It has been checked.
func (c *Candidate) doubt() string {
	if c.offer.Move == nil {
		return c.Doubt
	}
	return cmp.Or(c.Doubt, c.offer.Move.Doubt)
}

// leadToQuestion makes the offer ask its question, unless that has one legal answer or none.
func (c *Candidate) leadToQuestion() error {
	next := c.Ask()
	c.offer.Move, c.offer.Next = nil, next
	if next.takesText && (c.Change.Do != nil || next.Initial != "" || len(next.fixed) == 0) {
		return nil // what is edited in place is itself an answer
	}
	var legal []Offer
	var reason error
	for _, answer := range next.fixed {
		offer, err := answer.check()
		if err != nil {
			reason = cmp.Or(reason, err)
			continue
		}
		legal = append(legal, offer)
		if len(legal) > 1 || next.takesText {
			return nil
		}
	}
	if len(legal) == 0 {
		return cmp.Or(reason, errors.New("there is nothing here to choose from"))
	}
	c.offer = legal[0]
	return nil
}

// Unavailable is a candidate that only says why it is not on offer.
func Unavailable(words, synonyms, reason string) *Candidate {
	return &Candidate{
		Words: words, Synonyms: synonyms, SearchOnly: true, Weight: WeightRare,
		Change: draft.Adding(func(d *draft.Draft) { d.Refuse(reason) }),
	}
}
