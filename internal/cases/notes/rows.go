package notes

import (
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/identity"
)

// Found is a noted thing in a row.
type Found struct {
	*Thing
	Row bool // it is what the row as a whole stands for
}

// String says what is noted, and what was said.
func (f Found) String() string {
	switch {
	case f.Row:
		return f.Said()
	case f.Match != nil:
		return "the match " + f.Match.Row.String() + ": " + f.Said()
	}
	return f.About.String() + ": " + f.Said()
}

// InRows returns a function that finds the notes in a row of a listing: first on the row itself, then on its parts.
// If the index NeedsLinks, the rows must be whole.
func (x *Index) InRows(answer engine.Answer, listing engine.Listing) func(*engine.Row) []Found {
	if x == nil {
		return func(*engine.Row) []Found { return nil }
	}
	question, withLinks := identity.OfQuestion(answer.Pattern()), x.NeedsLinks()
	listsMatches := listing == engine.Matches || listing == engine.Assignments
	return func(row *engine.Row) (found []Found) {
		add := func(thing *Thing, isRow bool) {
			if thing != nil && !slices.ContainsFunc(found, func(f Found) bool { return f.Thing == thing }) {
				found = append(found, Found{thing, isRow})
			}
		}
		var links []identity.Link
		if withLinks {
			links = identity.LinksIn(x.schema, row)
		}
		if listsMatches && len(x.matches) > 0 {
			things := x.matches[identity.OfRow(answer, engine.Matches, row).EntitiesKey()]
			for _, t := range things {
				if t.Match.Is(question) && holdsAll(links, t.Match.Links) {
					// A verdict on one of several parallel links is not one on the row that folds them.
					add(t, len(t.Match.Links) == 0 || len(t.Match.Links) == len(links))
				}
			}
			slices.SortStableFunc(found, func(a, b Found) int { return rank(b) - rank(a) })
		}
		for _, link := range links {
			add(x.On(About{Link: &link}), !listsMatches && !row.IsPath)
		}
		for _, e := range row.Entities {
			add(x.entities[e.Ref], listing == engine.Entities)
		}
		for _, owner := range row.Per {
			add(x.entities[owner.Entity.Ref], false)
		}
		for _, link := range links { // the steps of a path
			add(x.On(About{Entity: &link.From}), false)
			add(x.On(About{Entity: &link.To}), false)
		}
		return found
	}
}

// rank puts a verdict on the very row before one on all the rows of its entities.
func rank(f Found) int {
	if !f.Row {
		return -1
	}
	return len(f.Match.Links)
}

func holdsAll(links, wanted []identity.Link) bool {
	return !slices.ContainsFunc(wanted, func(w identity.Link) bool { return !slices.ContainsFunc(links, w.Is) })
}

// Say gives all that was found in a row as one text.
func Say(found []Found) string {
	said := make([]string, len(found))
	for i, f := range found {
		said[i] = f.String()
	}
	return strings.Join(said, " | ")
}

// Annotate returns the answer with a last column, notes, in each of its tables.
func (x *Index) Annotate(answer engine.Answer) engine.Answer {
	if x == nil {
		return answer
	}
	return annotated{answer, x}
}

type annotated struct {
	engine.Answer
	index *Index
}

func (a annotated) Rows(ctx context.Context, view engine.View) (engine.Table, error) {
	view.Whole = view.Whole || len(view.Columns) > 0 && a.index.NeedsLinks()
	return a.Answer.Rows(ctx, view)
}

func (a annotated) Annotate(_ context.Context, s *sheet.Sheet) error {
	in := a.index.InRows(a.Answer, s.Listing)
	column := sheet.Computed("notes", func(row *engine.Row) string { return Say(in(row)) })
	column.Minor = true
	s.Columns = append(s.Columns, column)
	return nil
}
