// Package builder offers the legal moves at a place in a pattern, and applies them.
package builder

import (
	"context"

	"striate/internal/check"
	"striate/internal/graph"
	"striate/internal/pattern"
)

// Builder makes moves for one graph. It and all that it returns may be used from several goroutines.
type Builder struct{}

// New returns a builder for a graph. It does no work up front.
func New(g *graph.Graph) *Builder { panic("unbuilt") }

// Blank returns the pattern with nothing in it but its start, which is element 0.
func (b *Builder) Blank() *pattern.Pattern { panic("unbuilt") }

// IsBlank reports whether a pattern holds nothing but its start. Such a pattern is neither run nor marked as faulty.
func IsBlank(p *pattern.Pattern) bool { panic("unbuilt") }

// Follow returns where a cursor goes when its pattern is replaced by undo or by someone else's move:
// the same element if it is still there, or else the nearest one on its left that is.
func Follow(before, after *pattern.Pattern, cursor pattern.ID) pattern.ID { panic("unbuilt") }

// At returns the palette for a cursor. Keep it until the pattern or the cursor changes: it remembers what it has checked.
// In a pattern with errors it offers repairs.
func (b *Builder) At(p *pattern.Pattern, cursor pattern.ID) *Menu { panic("unbuilt") }

// Menu is the palette, or one question of a move that needs several answers.
type Menu struct {
	Title   string // "Next, from A Person", or the question
	Hint    string // what may be typed, to show while nothing is
	Initial string // the text to start with, where something is edited in place
}

// Search ranks the offers for a text without reading the graph's data, quickly enough for every key.
// Pasted text is passed as it came, line breaks and tabs included: a list becomes a set.
func (m *Menu) Search(text string) Listing { panic("unbuilt") }

// SearchAll is Search with names and values from the data. Run it in the background whenever a listing is not
// Complete, and let Enter wait for it. It fails only when ctx ends.
func (m *Menu) SearchAll(ctx context.Context, text string) (Listing, error) { panic("unbuilt") }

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

// Move is one edit, made against one pattern and applicable to later ones.
type Move struct {
	Words   string   // for the history and for others in a room
	Removes []string // what else it removes or changes; ask before applying a move that has any
}

// Outcome is a pattern after a move.
type Outcome struct {
	Pattern *pattern.Pattern
	Report  *check.Report
	Cursor  pattern.ID
}

// Apply makes the move on p, which it does not change. Where p is newer than the move, it is refused with the reason if
// an element that it names has gone or is another now, if it would remove more than it said, or if it is no longer legal.
func (m *Move) Apply(p *pattern.Pattern) (Outcome, error) { panic("unbuilt") }

// Remaining counts the matches that the move would leave to the entity at the cursor. It runs the matcher.
func (m *Move) Remaining(ctx context.Context) (int, error) { panic("unbuilt") }

// Delete removes an element and what hangs on it.
func (b *Builder) Delete(p *pattern.Pattern, at pattern.ID) (*Move, error) { panic("unbuilt") }

// Pin makes the entity with that tag one concrete entity.
func (b *Builder) Pin(p *pattern.Pattern, tag string, e graph.Entity) (*Move, error) { panic("unbuilt") }

// Exclude keeps one entity from matching a tag.
func (b *Builder) Exclude(p *pattern.Pattern, tag string, e graph.Entity) (*Move, error) { panic("unbuilt") }

// StartFromEntity returns a new pattern of one concrete entity.
func (b *Builder) StartFromEntity(e graph.Entity) (Outcome, error) { panic("unbuilt") }

// StartFromType returns a new pattern of one typed entity.
func (b *Builder) StartFromType(eType int) (Outcome, error) { panic("unbuilt") }

// StartFromLink returns a new pattern of one relationship between two typed entities.
func (b *Builder) StartFromLink(rType, from, to int) (Outcome, error) { panic("unbuilt") }

// Constrain adds a constraint, as a chart's bar does. at is an entity or a relationship and expression is read there
// ("name.first"), or at is an element with a {n} and expression is empty. A range with equal ends gives =,
// and one with two null ends gives "is null".
func (b *Builder) Constrain(p *pattern.Pattern, at pattern.ID, expression string, r graph.Range) (*Move, error) {
	panic("unbuilt")
}
