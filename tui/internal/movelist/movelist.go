// Package movelist puts the builder's menus and moves to the user, as questions of the palette.
package movelist

import (
	"context"
	"slices"
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/pace"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/pattern"
	"striate/tui/internal/editor"
	"striate/tui/internal/palette"
	"striate/tui/internal/patternpane"
	"striate/tui/internal/request"
	"striate/tui/internal/shared"
)

// countBudget keeps one costly move from holding up the counts of those below it.
const countBudget = 3 * time.Second

// moves makes the questions for one revision of a session's pattern.
type moves struct {
	session sessionapi.Session
	base    sessionapi.Revision
	pattern pattern.Pattern
	cache   *shared.Cache
	theme   *theme.Theme
	then    tea.Msg // what is asked for after a move; may be nil
}

// The keys under which viewers share the builder's work.
type (
	menuKey  ast.ID
	countKey struct {
		menu          *builderapi.Menu
		text          string
		words, detail string
	}
)

// Next is the palette at the cursor. The first choices lead the list while nothing is typed.
func Next(t *theme.Theme, b builderapi.Builder, e *editor.Editor, first []palette.Choice) palette.Question {
	if e.Session.Viewer().ReadOnly {
		return readOnly
	}
	m := moves{e.Session, e.State.Revision, e.Pattern(), shared.For(e.State.Report), t, nil}
	menu := shared.Get(m.cache, menuKey(e.Cursor), func() *builderapi.Menu { return b.At(m.pattern, e.Cursor) })
	q := m.question(menu, first)
	q.Shape, q.Verb = palette.BesideResults, "add"
	return q
}

var readOnly = palette.Question{
	Title: "Commands (read-only)", Hint: "search the commands", Verb: "choose",
	Search: func(text string) palette.Listing {
		if text == "" {
			return palette.Listing{Complete: true}
		}
		return palette.Listing{Complete: true, Note: sessionapi.ErrReadOnly.Error(), Fault: true}
	},
}

func (m moves) question(menu *builderapi.Menu, first []palette.Choice) palette.Question {
	list := func(found builderapi.Listing, text string) palette.Listing {
		listing := m.listing(menu, text, found)
		if text == "" {
			listing.Choices = slices.Concat(first, listing.Choices)
		}
		return listing
	}
	return palette.Question{
		Title: menu.Title, Hint: menu.Hint, Initial: menu.Initial, Verb: "choose", Shape: palette.FullWidth,
		Remote: m.session.Source().Catalog().Remote,
		Search: func(text string) palette.Listing { return list(menu.Search(text), text) },
		SearchAll: func(ctx context.Context, text string) palette.Listing {
			found, _ := menu.SearchAll(ctx, text) // it fails only when its job is discarded
			return list(found, text)
		},
	}
}

func (m moves) listing(menu *builderapi.Menu, text string, found builderapi.Listing) palette.Listing {
	listing := palette.Listing{
		Complete: found.Complete, Note: found.Note, Fault: found.Fault, From: found.From, To: found.To,
		Marks: found.Marks, Unclear: found.Unclear, Plain: found.Plain,
	}
	for _, offer := range found.Offers {
		c := palette.Choice{
			Words: offer.Words, Symbol: offer.Symbol, Help: offer.Help, Detail: offer.Detail,
			Matched: offer.Matched, Fill: offer.Fill, Marks: offer.Marks,
		}
		switch {
		case offer.Move != nil:
			c.Pick = request.Move{Move: offer.Move, Base: m.base, Then: m.then}
			c.Counter = counter{offer.Move, m, countKey{menu, text, offer.Words, offer.Detail}}
			if offer.Marks != nil {
				c.Preview = m.preview(offer.Move)
			}
		case offer.Next != nil:
			c.Pick = m.question(offer.Next, nil)
		}
		listing.Choices = append(listing.Choices, c)
	}
	return listing
}

// preview draws the pattern that a sentence would make, since its words alone cannot show all that it adds.
func (m moves) preview(move *builderapi.Move) palette.Preview {
	made := sync.OnceValue(func() palette.Preview {
		outcome, err := move.Apply(m.pattern)
		if err != nil {
			return patternpane.Refusal(m.theme, "Preview", err)
		}
		return patternpane.Preview(m.theme, check.Of(outcome.Checked), "Preview", "")
	})
	return func(width, height int) (string, []string) { return made()(width, height) }
}

// counter counts what a move would leave, within the session's limits.
type counter struct {
	*builderapi.Move
	moves moves
	key   countKey
}

func (c counter) Counted(n int) string { return c.Move.Counted(n) }

func (c counter) Count(ctx context.Context) (int, error) {
	return shared.Try(ctx, c.moves.cache, c.key, func() (left int, err error) {
		count := func(ctx context.Context, options engine.Options) (err error) {
			ctx, cancel := context.WithTimeout(ctx, pace.Budget(c.moves.session.Source(), countBudget))
			defer cancel()
			left, err = c.Remaining(ctx, options)
			return err
		}
		err = c.moves.session.Work(sessionapi.ForTotals(ctx), count)
		return left, err
	})
}

// ConfirmLosses asks before a move that takes other elements with it.
func ConfirmLosses(move request.Move) palette.Question {
	body := []string{"This also removes or changes:"}
	for _, loss := range move.Removes {
		body = append(body, "- "+loss)
	}
	move.Confirmed = true
	return palette.Confirm(move.Words+"?", body, move.Words, move)
}

// Rename asks for the pattern's name.
func Rename(state sessionapi.State) palette.Question {
	answer := func(name string) palette.Choice {
		return palette.Choice{Words: "call it " + name, Pick: request.Rename{Name: name, Base: state.Revision}}
	}
	return palette.ForText("Name this pattern", "what it finds, in a few words", state.Pattern.Name, answer)
}
