package sheet

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/lang/expr"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// Query is a reader's choices for a sheet. Columns go by their keys; a key that the sheet lacks is ignored.
type Query struct {
	Chosen     map[string]bool // columns that are shown or hidden against their default
	Sort       string
	Descending bool
	// Filter is words that a row's shown cells must hold, or a comparison such as "> 5" or "is null" on FilterColumn.
	Filter       string
	FilterColumn string
}

// Shows reports whether a column is shown.
func (q Query) Shows(c *Column) bool {
	if shown, chosen := q.Chosen[c.Key]; chosen {
		return shown
	}
	return !c.Optional
}

// Shown returns the columns that a query shows, with those that say least at the end. It is never empty unless the
// sheet has no column.
func (s *Sheet) Shown(q Query) []*Column {
	var first, last []*Column
	for _, c := range s.Columns {
		switch {
		case !q.Shows(c):
		case c.Minor && !q.Chosen[c.Key]:
			last = append(last, c)
		default:
			first = append(first, c)
		}
	}
	if len(first)+len(last) == 0 {
		return s.Columns[:min(len(s.Columns), 1)]
	}
	return append(first, last...)
}

// Selection is a query applied to a sheet.
type Selection struct {
	Sheet   *Sheet
	Columns []*Column   // those that are shown
	Filter  string      // in words, with the column that it is on; empty if there is none
	View    engine.View // what to ask the answer for
}

// Select reads nothing. It fails only if the filter is a comparison that does not fit its column.
func (s *Sheet) Select(q Query) (*Selection, error) {
	sel := &Selection{Sheet: s, Columns: s.Shown(q), View: engine.View{Listing: s.Listing}}
	for _, c := range sel.Columns {
		if !c.computed {
			sel.View.Columns = append(sel.View.Columns, c.Column)
		}
	}
	if by := s.Column(q.Sort); by != nil {
		sel.View.Sort, sel.View.Descending = &by.Column, q.Descending
	}
	text, on := strings.TrimSpace(q.Filter), s.Column(q.FilterColumn)
	switch op, right, compares := cutComparison(text); {
	case compares && on != nil:
		right, err := rightSide(s.Report.Schema, on.Type, op, strings.TrimSpace(right))
		if err != nil {
			return nil, err
		}
		sel.Filter, sel.View.Filter = on.Heading()+" "+text, engine.Filter{On: &on.Column, Op: op, Right: right}
	case text != "" && !compares:
		sel.Filter = text
		sel.View.Filter = engine.Filter{Words: strings.Fields(text), In: slices.Clone(sel.View.Columns)}
	}
	return sel, nil
}

// Rows asks the answer for the selection.
func (sel *Selection) Rows(ctx context.Context) (engine.Table, error) {
	return sel.Sheet.Answer.Rows(ctx, sel.View)
}

// cutComparison finds an operator's symbol at the start of a filter. Of those in words it knows only
// the null tests, since "in" and "has" may well be words to look for.
func cutComparison(text string) (op, right string, ok bool) {
	if found := expr.OperatorsSpelled(text); len(found) > 0 && found[0].Unary {
		return text, "", true
	}
	for _, o := range expr.Operators() {
		for _, spelling := range append([]string{string(o.Symbol)}, o.Spellings...) {
			if len(spelling) > len(op) && strings.HasPrefix(text, spelling) && spelling == strings.ToUpper(spelling) {
				op = spelling
			}
		}
	}
	return op, text[len(op):], op != ""
}

// rightSide turns what was typed after an operator into an expression that fits a type. A text needs no quotes.
func rightSide(s *schema.Schema, t *schema.Type, op, typed string) (string, error) {
	right := typed
	_, err := cell.Comparison(s, t, op, right)
	if err != nil && t.Kind == schema.String && typed != "" {
		right = expr.Quote(typed)
		_, err = cell.Comparison(s, t, op, right)
	}
	if err == nil || !t.Ordered() || strings.ContainsAny(typed, "([{") {
		return right, err
	}
	_, unreadable := valuetext.Parse(t, typed) // which says how to write one value, as most filters want
	return "", cmp.Or(unreadable, err)
}
