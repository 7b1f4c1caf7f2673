package builder

import (
	"cmp"
	"errors"
	"sync"

	"striate/builder/internal/phrase"
)

// How likely each sort of move is. A weight is added to how well the words match, where a whole word
// gives 20 more than the start of one.
const (
	weightInPlace  = 36 // changes the element at the cursor
	weightLink     = 30
	weightBackLink = 26
	weightProperty = 22
	weightCount    = 21
	weightValue    = 17
	weightWrapped  = 16
	weightEdit     = 14
	weightName     = 12
	weightRare     = 6
	weightLast     = 0
)

// candidate is a possible offer, not yet checked.
type candidate struct {
	words, symbol, help, detail string
	keys                        string // other words that find it
	weight                      int
	unaskedLoss                 int  // of weight, while nothing is typed
	quiet                       bool // listed only when searched for
	keysOnly                    bool // its words do not find it
	repairs                     bool // its question's answers may mend a faulty element

	// It makes a change, asks a question or fills in text. With both a change and a question,
	// the change only shows that the question has a legal answer.
	change change
	ask    func() *Menu
	fill   string

	place          *place
	text, synonyms phrase.Text
	indexed        sync.Once
	once           sync.Once
	offer          Offer
	err            error
}

// fit scores search words against the candidate's.
func (c *candidate) fit(typed phrase.Text) int {
	c.indexed.Do(func() {
		if c.synonyms = phrase.Split(c.keys); !c.keysOnly {
			c.text = phrase.Split(c.words)
		}
	})
	return typed.Score(c.text, c.synonyms)
}

func lazily(open func() *Menu) func() *Menu { return sync.OnceValue(open) }

// resolve checks the candidate, once.
func (c *candidate) resolve() (Offer, error) {
	c.once.Do(func() {
		c.offer = Offer{Words: c.words, Symbol: c.symbol, Help: c.help, Detail: c.detail, Fill: c.fill}
		if c.change.do != nil {
			c.offer.Move, c.err = c.place.move(c.words, c.change)
		}
		if c.ask != nil && c.err == nil {
			c.err = c.pose()
		}
	})
	return c.offer, c.err
}

// pose makes the offer lead to its question, unless that has one legal answer or none.
func (c *candidate) pose() error {
	next := c.ask()
	c.offer.Move, c.offer.Next = nil, next
	if next.open && (c.change.do != nil || len(next.fixed) == 0) {
		return nil
	}
	var legal []Offer
	var reason error
	for _, answer := range next.fixed {
		offer, err := answer.resolve()
		if err != nil {
			reason = cmp.Or(reason, err)
		} else if legal = append(legal, offer); len(legal) > 1 || next.open {
			return nil
		}
	}
	if len(legal) == 0 {
		return cmp.Or(reason, errors.New("there is nothing here to choose from"))
	}
	c.offer = legal[0]
	return nil
}

// unavailable is a candidate that only says why it is not on offer.
func unavailable(words, keys, reason string) *candidate {
	return &candidate{words: words, keys: keys, quiet: true, weight: weightRare, change: adding(func(d *draft) { d.refuse(reason) })}
}
