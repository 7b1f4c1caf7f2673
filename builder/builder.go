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
	"fmt"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/builder/internal/moves"
	"striate/builder/internal/moves/parameters"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/pattern"
)

// Builder makes moves for one graph. It and all that it returns may be used from several goroutines.
type Builder struct{ graph *draft.Graph }

// New returns a builder for a source. It does no work up front.
func New(source engine.Source) *Builder { return &Builder{draft.NewGraph(source)} }

// Blank returns the pattern with nothing in it but its start, which is element 0.
func (b *Builder) Blank() pattern.Pattern {
	return pattern.Pattern(ast.Seal(ast.Blank(b.graph.Schema.Name)))
}

func (b *Builder) open(p pattern.Pattern) *draft.Base { return b.graph.Open(ast.Of(p)) }

// At returns the palette for a cursor. Keep it until the pattern or the cursor changes: it remembers what it has
// checked. In a pattern with errors it offers repairs.
func (b *Builder) At(p pattern.Pattern, cursor pattern.ID) *Menu {
	return newMenu(moves.Palette(b.open(p).At(cursor)))
}

// Form returns the menu of a pattern's parameters: the constants that have been given names. Each of its offers asks
// for another value.
func (b *Builder) Form(p pattern.Pattern) *Menu { return newMenu(parameters.Form(b.open(p).At(0))) }

// Type builds a pattern from a blank one as a person would who typed each line and took the first offer.
// It fails at a line for which there is no offer, and if the last line leaves a question open.
func (b *Builder) Type(ctx context.Context, lines ...string) (Outcome, error) {
	now := Outcome{Pattern: b.Blank()}
	now.Checked = pattern.Check(now.Pattern, b.graph.Schema)
	var question *Menu
	for _, line := range lines {
		menu := question
		if menu == nil {
			menu = b.At(now.Pattern, now.Cursor)
		}
		offer, err := menu.first(ctx, line)
		if err == nil && offer.Move != nil {
			now, err = offer.Move.Apply(now.Pattern)
		}
		if err != nil {
			return Outcome{}, fmt.Errorf("%q: %w", phrase.Brief(line), err)
		}
		question = offer.Next
	}
	if question != nil {
		return Outcome{}, fmt.Errorf("a further line must answer %q", question.Title)
	}
	return now, nil
}

// describe names an element in a few words: "color = white", "owns → B Horse".
func (b *Builder) describe(p pattern.Pattern, id pattern.ID) string {
	base := b.open(p)
	return base.Describe(base.Tree.At(id))
}

// Follow returns where a cursor goes when its pattern is replaced by undo or by someone else's move:
// the same element if it is still there, or else the nearest one on its left that is.
func Follow(before, after pattern.Pattern, cursor pattern.ID) pattern.ID {
	return draft.Follow(edit.Open(ast.Of(before)), edit.Open(ast.Of(after)), cursor)
}
