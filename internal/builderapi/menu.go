package builderapi

import (
	"context"

	"striate/engine"
	"striate/internal/text/token"
	"striate/pattern"
)

// Menu is the palette, or one question of a move that needs several answers.
type Menu struct {
	Title   string // "Next, from A Person", or the question
	Hint    string // what may be typed, to show while nothing is
	Initial string // the text to start with, where something is edited in place

	// Search gives the first offers for a text without reading the graph's data, quickly enough for every key.
	// Pasted text is passed as it came, line breaks and tabs included: a list becomes a set.
	Search func(text string) Listing
	// SearchAll is Search with the further offers, and with names and values from the data. Run it in the background
	// whenever a listing is not Complete, and let Enter wait for it. It fails only when ctx ends:
	// if the source fails, the note says why, and there are no offers unless the text is Plain.
	SearchAll func(ctx context.Context, text string) (Listing, error)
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
	Marks []token.Mark // how far a sentence was read, where no offer uses all its words
}

// Offer is one line of a menu. Exactly one of Move, Next and Fill is set.
// Its texts may hold the graph's data, unescaped.
type Offer struct {
	Words   string       // "does not own → Horse"; ends in … where a question follows
	Symbol  string       // the V1 notation: "X", "A1", "≠"
	Help    string       // one line
	Detail  string       // a value's count in the data, or an entity's type and id
	Matched []int        // the bytes of Words that the text matched
	Marks   []token.Mark // for a sentence, how each word of the text was read, in order

	Move *Move
	Next *Menu  // push it; Esc pops it
	Fill string // a completion: it replaces the typed text, in the same menu
}

// Move is one edit, made against one pattern and applicable to later ones.
type Move struct {
	Words    string       // for the history and for others in a room
	Removes  []string     // what else it removes or changes; ask before applying a move that has any
	Elements []pattern.ID // those that it names, the one at the cursor first

	// Apply is builder.Move.Apply.
	Apply func(pattern.Pattern) (Outcome, error)
	// Remaining counts the matches that the move would leave to the entity at the cursor. It runs the matcher.
	// A ranking counts what it ranks. Where that entity is gone or behind a negator, it counts the nearest on its left,
	// or else the first. It fails for a move whose count would say nothing, such as one that deletes or hides.
	Remaining func(context.Context, engine.Options) (int, error)
	// Counted says what Remaining counts, in the plural or the singular: "horses B".
	Counted func(n int) string
}

// Outcome is a pattern after a move.
type Outcome struct {
	Pattern pattern.Pattern
	Checked pattern.Checked // the same, ready to draw or to match
	Cursor  pattern.ID
}
