package builder

import (
	"context"
	"errors"
	"fmt"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/builder/internal/moves"
	"striate/builder/internal/moves/parameters"
	"striate/builder/internal/phrase"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/pattern"
)

// maker is the whole builder, of which [Builder] shows a part. Package builderapi documents its methods.
type maker struct{ graph *draft.Graph }

func (b *maker) Blank() pattern.Pattern {
	return pattern.Pattern(ast.Seal(ast.Blank(b.graph.Schema.Name)))
}

func (b *maker) open(p pattern.Pattern) *draft.Base { return b.graph.Open(ast.Of(p)) }

func (b *maker) At(p pattern.Pattern, cursor pattern.ID) *builderapi.Menu {
	return newMenu(moves.Palette(b.open(p).At(cursor)))
}

func (b *maker) Form(p pattern.Pattern) *builderapi.Menu {
	return newMenu(parameters.Form(b.open(p).At(0)))
}

func (b *maker) Type(ctx context.Context, lines ...string) (builderapi.Outcome, error) {
	now := builderapi.Outcome{Pattern: b.Blank()}
	now.Checked = pattern.Check(now.Pattern, b.graph.Schema)
	var question *builderapi.Menu
	for _, line := range lines {
		menu := question
		if menu == nil {
			menu = b.At(now.Pattern, now.Cursor)
		}
		offer, err := first(ctx, menu, line)
		if err == nil && offer.Move != nil {
			now, err = offer.Move.Apply(now.Pattern)
		}
		if err != nil {
			return builderapi.Outcome{}, fmt.Errorf("%q: %w", phrase.Brief(line), err)
		}
		question = offer.Next
	}
	if question != nil {
		return builderapi.Outcome{}, fmt.Errorf("a further line must answer %q", question.Title)
	}
	return now, nil
}

// first returns the offer that Enter would take.
func first(ctx context.Context, m *builderapi.Menu, text string) (builderapi.Offer, error) {
	listing, err := m.SearchAll(ctx, text)
	switch {
	case err != nil:
		return builderapi.Offer{}, err
	case len(listing.Offers) == 0 || listing.Unclear:
		return builderapi.Offer{}, errors.New(listing.Note)
	case listing.Offers[0].Fill != "":
		return builderapi.Offer{}, errors.New("the text is not finished")
	}
	return listing.Offers[0], nil
}

// describe names an element in a few words: "color = white", "owns → B Horse".
func (b *maker) describe(p pattern.Pattern, id pattern.ID) string {
	base := b.open(p)
	return base.Describe(base.Tree.At(id))
}

func (b *maker) Follow(before, after pattern.Pattern, cursor pattern.ID) pattern.ID {
	return draft.Follow(edit.Open(ast.Of(before)), edit.Open(ast.Of(after)), cursor)
}
