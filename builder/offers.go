package builder

import (
	"context"
	"errors"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/pattern"
)

func newMenu(m *menu.Menu) *builderapi.Menu {
	if m == nil {
		return nil
	}
	return &builderapi.Menu{
		Title: m.Title, Hint: m.Hint, Initial: m.Initial,
		Search: func(text string) builderapi.Listing { return newListing(m.Search(text)) },
		SearchAll: func(ctx context.Context, text string) (builderapi.Listing, error) {
			listing, err := m.SearchAll(ctx, text)
			return newListing(listing), err
		},
	}
}

func newListing(found menu.Listing) builderapi.Listing {
	l := builderapi.Listing{
		Complete: found.Complete, Note: found.Note, Fault: found.Fault, From: found.From, To: found.To,
		Unclear: found.Unclear, Plain: found.Plain && !found.Unclear, Marks: found.Marks,
	}
	for _, o := range found.Offers {
		l.Offers = append(l.Offers, builderapi.Offer{
			Words: o.Words, Symbol: o.Symbol, Help: o.Help, Detail: o.Detail, Matched: o.Matched,
			Move: newMove(o.Move), Next: newMenu(o.Next), Fill: o.Fill, Marks: o.Marks,
		})
	}
	return l
}

func newMove(m *draft.Move) *builderapi.Move {
	if m == nil {
		return nil
	}
	return &builderapi.Move{
		Words: m.Words, Removes: m.Removes, Elements: m.Elements,
		Apply: func(p pattern.Pattern) (builderapi.Outcome, error) {
			outcome, err := m.Apply(ast.Of(p))
			if err != nil {
				return builderapi.Outcome{}, err
			}
			return newOutcome(outcome), nil
		},
		Remaining: func(ctx context.Context, options engine.Options) (int, error) { return remaining(ctx, m, options) },
		Counted:   func(n int) string { return countedWords(m, n) },
	}
}

func remaining(ctx context.Context, m *draft.Move, options engine.Options) (int, error) {
	counted := m.Counted()
	if counted == nil {
		return 0, errors.New("the move has no count")
	}
	answer, err := m.Place.Source.Match(ctx, newOutcome(m.Outcome()).Checked, options)
	if err != nil {
		return 0, err
	}
	n, err := answer.Count(ctx, counted.Element.ID)
	return int(n), err
}

func countedWords(m *draft.Move, n int) string {
	counted := m.Counted()
	if counted == nil {
		return ""
	}
	noun := "entity"
	if len(counted.Types) == 1 {
		noun = words.EntityNoun(m.Place.Schema.Entity(counted.Types[0]))
	}
	if n != 1 {
		noun = words.Plural(noun)
	}
	return noun + " " + counted.Element.Tag
}

func newOutcome(o draft.Outcome) builderapi.Outcome {
	checked := pattern.Checked(check.Seal(o.Report))
	return builderapi.Outcome{Pattern: checked.Pattern(), Checked: checked, Cursor: o.Cursor}
}
