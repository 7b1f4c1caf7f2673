package notes

import (
	"context"
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/identity"
)

// Found is a noted thing in a row.
type Found struct {
	*Thing
	Row  bool // it is what the row as a whole stands for
	Sole bool // it is the row's one link
}

// String says what is noted, and what was said.
func (f Found) String() string {
	switch {
	case f.Row:
		return f.Said()
	case f.Match != nil:
		return f.Said() + " on the match " + f.Match.String()
	case f.Sole:
		return "the link: " + f.Said()
	case f.Link != nil:
		return f.Said() + " on " + f.Link.String()
	}
	return f.About.String() + ": " + f.Said()
}

// InRow finds the notes in a row of a question's answer: first those on the row itself, then those on its parts.
func (x *Index) InRow(q identity.Question, row identity.Row) (found []Found) {
	if x == nil {
		return nil
	}
	for _, t := range x.matches[row.EntitiesKey()] {
		if t.Match.Is(q) && row.Values == nil && holdsAll(row.Links, t.Match.Links) {
			// A verdict on one of several parallel links is not one on the row that folds them.
			isRow := len(t.Match.Links) == 0 || len(t.Match.Links) == len(row.Links)
			found = append(found, Found{Thing: t, Row: isRow})
		}
	}
	slices.SortStableFunc(found, func(a, b Found) int { return b.rank() - a.rank() })
	add := func(about About) {
		if t := x.On(about); t != nil && !slices.ContainsFunc(found, func(f Found) bool { return f.Thing == t }) {
			found = append(found, Found{Thing: t, Sole: t.Link != nil && len(row.Links) == 1})
		}
	}
	for _, link := range row.Links {
		add(About{Link: &link})
	}
	for _, tag := range slices.Sorted(maps.Keys(row.Entities)) {
		add(About{Entity: new(row.Entities[tag])})
	}
	for _, link := range row.Links { // the steps of a path
		add(About{Entity: &link.From})
		add(About{Entity: &link.To})
	}
	return found
}

// rank puts a verdict on the very row before one on all the rows of its entities.
func (f Found) rank() int {
	if !f.Row {
		return -1
	}
	return len(f.Match.Links)
}

func holdsAll(links, wanted []identity.Link) bool {
	return !slices.ContainsFunc(wanted, func(w identity.Link) bool { return !slices.ContainsFunc(links, w.Is) })
}

// InRows returns InRow for the rows of a listing, which must be read with its View.
func (x *Index) InRows(answer engine.Answer, listing engine.Listing) func(*engine.Row) []Found {
	if x == nil {
		return func(*engine.Row) []Found { return nil }
	}
	question, whole := identity.OfQuestion(answer.Pattern()), x.View(engine.View{Listing: listing}).Whole
	return func(row *engine.Row) []Found {
		if listing == engine.Assignments || listing == engine.Matches {
			named := identity.OfRow(answer, engine.Matches, row)
			if whole {
				named.Links = identity.LinksIn(x.schema, row)
			}
			return x.InRow(question, named)
		}
		found := x.InRow(identity.Question{}, identity.OfRow(answer, listing, row))
		for i, f := range found {
			found[i].Row = listing == engine.Entities || f.Link != nil && !row.IsPath
		}
		return found
	}
}

// View returns a view that reads enough of each row for all its notes to be found.
func (x *Index) View(view engine.View) engine.View {
	if x == nil {
		return view
	}
	ofLinks := func(t *Thing) bool { return t.Link != nil || t.Match != nil && len(t.Match.Links) > 0 }
	view.Whole = view.Whole || view.Listing == engine.Links || view.Listing == engine.Relationships ||
		slices.ContainsFunc(x.things, ofLinks)
	return view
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
	if len(view.Columns) > 0 { // and not just counted
		view = a.index.View(view)
	}
	return a.Answer.Rows(ctx, view)
}

// MarksOf gives the verdicts on entities, if the answer came from Annotate.
func MarksOf(answer engine.Answer) map[engine.Ref]string {
	noted, _ := answer.(annotated)
	return noted.index.Marks()
}

func (a annotated) Annotate(_ context.Context, s *sheet.Sheet) error {
	in := a.index.InRows(a.Answer, s.Listing)
	column := sheet.Computed("notes", func(row *engine.Row) string { return Say(in(row)) })
	column.Minor = true
	s.Columns = append(s.Columns, column)
	return nil
}
