package builder

import (
	"context"
	"errors"

	"striate/builder/internal/menu"
)

// Menu is the palette, or one question of a move that needs several answers.
type Menu struct {
	Title   string // "Next, from A Person", or the question
	Hint    string // what may be typed, to show while nothing is
	Initial string // the text to start with, where something is edited in place

	menu *menu.Menu
}

// Listing is what a menu shows for one text.
type Listing struct {
	Offers   []Offer // the likeliest first
	Complete bool    // SearchAll would give the same
	Note     string  // an expression's type, its error, or why what was searched for is not on offer
	Fault    bool    // Note is an error or a refusal
	From, To int     // the bytes of the text that an error points at; equal if none
	// Unclear is set where the first offer may not be what was meant, for the reason in Note.
	// It is then to be taken only by someone who has picked it.
	Unclear bool
	// Plain is set where the first offer fits the text well, and takes none of it for a value to look up.
	// Where the source is slow, that offer may be taken before the listing is Complete.
	Plain bool
	Marks []Mark // how far a sentence was read, where no offer uses all its words
}

// Offer is one line of a menu. Exactly one of Move, Next and Fill is set.
// Its texts may hold the graph's data, unescaped.
type Offer struct {
	Words   string // "does not own → Horse"; ends in … where a question follows
	Symbol  string // the V1 notation: "X", "A1", "≠"
	Help    string // one line
	Detail  string // a value's count in the data, or an entity's type and id
	Matched []int  // the bytes of Words that the text matched
	Marks   []Mark // for a sentence, how each word of the text was read, in order

	Move *Move
	Next *Menu  // push it; Esc pops it
	Fill string // a completion: it replaces the typed text, in the same menu
}

// Search gives the first offers for a text without reading the graph's data, quickly enough for every key.
// Pasted text is passed as it came, line breaks and tabs included: a list becomes a set.
func (m *Menu) Search(text string) Listing { return newListing(m.menu.Search(text)) }

// SearchAll is Search with the further offers, and with names and values from the data. Run it in the background
// whenever a listing is not Complete, and let Enter wait for it. It fails only when ctx ends:
// if the source fails, the note says why, and there are no offers unless the text is Plain.
func (m *Menu) SearchAll(ctx context.Context, text string) (Listing, error) {
	listing, err := m.menu.SearchAll(ctx, text)
	return newListing(listing), err
}

// first returns the offer that Enter would take.
func (m *Menu) first(ctx context.Context, text string) (Offer, error) {
	listing, err := m.SearchAll(ctx, text)
	switch {
	case err != nil:
		return Offer{}, err
	case len(listing.Offers) == 0 || listing.Unclear:
		return Offer{}, errors.New(listing.Note)
	case listing.Offers[0].Fill != "":
		return Offer{}, errors.New("the text is not finished")
	}
	return listing.Offers[0], nil
}

func newMenu(m *menu.Menu) *Menu {
	if m == nil {
		return nil
	}
	return &Menu{Title: m.Title, Hint: m.Hint, Initial: m.Initial, menu: m}
}

func newListing(found menu.Listing) Listing {
	l := Listing{Complete: found.Complete, Note: found.Note, Fault: found.Fault, From: found.From, To: found.To}
	l.Unclear, l.Plain, l.Marks = found.Unclear, found.Plain && !found.Unclear, newMarks(found.Marks)
	for _, o := range found.Offers {
		l.Offers = append(l.Offers, Offer{
			Words: o.Words, Symbol: o.Symbol, Help: o.Help, Detail: o.Detail, Matched: o.Matched,
			Move: newMove(o.Move), Next: newMenu(o.Next), Fill: o.Fill, Marks: newMarks(o.Marks),
		})
	}
	return l
}
