// Package builder lists the moves that are legal at a place in a pattern, reads typed words, and makes a move.
//
// It proposes candidates, makes each on a copy of the pattern, and offers those that the checker accepts.
// The checker's message for a candidate that it refuses is the reason shown to someone who searched for it.
//
// [Builder.Type] is the short way to a pattern. An editor shows the [Menu] that [Builder.At] gives,
// and applies the [Move] that its user takes.
package builder

import (
	"context"

	"striate/builder/internal/draft"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/pattern"
)

// Builder makes moves for one graph. It and all that it returns may be used from several goroutines.
type Builder builderapi.Sealed

// New returns a builder for a source. It does no work up front.
func New(source engine.Source) Builder {
	return Builder(builderapi.Seal(&maker{draft.NewGraph(source)}))
}

// Type builds a pattern as a person would who typed each line and took the first offer. With no lines it gives the
// blank pattern. It fails at a line that has no offer or is unclear, and if the last line leaves a question open.
func (b Builder) Type(ctx context.Context, lines ...string) (Outcome, error) {
	outcome, err := builderapi.Of(b).Type(ctx, lines...)
	return Outcome{outcome.Checked, outcome.Cursor}, err
}

// At returns the menu of moves at an element. Keep it until the pattern or the cursor changes: it remembers what it
// has checked. In a pattern with errors it offers repairs.
func (b Builder) At(p pattern.Pattern, cursor pattern.ID) *Menu {
	return publicMenu(builderapi.Of(b).At(p, cursor))
}

// Menu is the moves at a place, or one question of a move that needs several answers.
type Menu struct {
	Title string // "Next, from A Person", or the question

	menu *builderapi.Menu
}

// Listing is what a menu shows for one text. Its texts, and those of its offers, may hold the graph's data, unescaped.
type Listing struct {
	Offers []Offer // the likeliest first
	Note   string  // an expression's type, an error, or why what was searched for is not on offer
	// Unclear is set where the first offer may not be what was meant, for the reason in Note.
	// It is then to be taken only by someone who has picked it.
	Unclear bool
}

// Offer is one line of a menu. Exactly one of Move, Next and Fill is set.
type Offer struct {
	Words  string // "does not own → Horse"; ends in … where a question follows
	Detail string // a value's count in the data, or the type and id that tell an entity from its namesakes

	Move *Move  // the edit, if nothing more need be asked
	Next *Menu  // the question that follows
	Fill string // a completion: it replaces the typed text, in the same menu
}

// Search reads a typed text, and looks its names and values up in the graph. It fails only when ctx ends:
// if the source fails, the note says why.
func (m *Menu) Search(ctx context.Context, text string) (Listing, error) {
	found, err := m.menu.SearchAll(ctx, text)
	listing := Listing{Note: found.Note, Unclear: found.Unclear}
	for _, o := range found.Offers {
		offer := Offer{o.Words, o.Detail, publicMove(o.Move), publicMenu(o.Next), o.Fill}
		listing.Offers = append(listing.Offers, offer)
	}
	return listing, err
}

// Move is one edit, made against one pattern and applicable to later ones.
type Move struct {
	Words    string       // for the history and for others in a room
	Removes  []string     // what else it removes or changes; ask before applying a move that has any
	Elements []pattern.ID // those that it names, the one at the cursor first

	move *builderapi.Move
}

// Outcome is a pattern after a move.
type Outcome struct {
	Checked pattern.Checked // ready to draw or to match
	Cursor  pattern.ID      // where the next move is likeliest to be made
}

// Apply makes the move on p, which it does not change. Where p is newer than the move, it is refused with the reason
// if an element that it names has gone or is another now, if it would remove more than it said, or if it is no longer
// legal.
func (m *Move) Apply(p pattern.Pattern) (Outcome, error) {
	outcome, err := m.move.Apply(p)
	return Outcome{outcome.Checked, outcome.Cursor}, err
}

func publicMenu(m *builderapi.Menu) *Menu {
	if m == nil {
		return nil
	}
	return &Menu{m.Title, m}
}

func publicMove(m *builderapi.Move) *Move {
	if m == nil {
		return nil
	}
	return &Move{m.Words, m.Removes, m.Elements, m}
}
