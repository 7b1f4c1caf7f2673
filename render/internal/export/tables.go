package export

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/text/safetext"
)

// tables returns what a format of rows and columns lists. A union is its entities, then its relationships.
func (e *exporter) tables(ctx context.Context) ([]*sheet.Selection, error) {
	listings := []engine.Listing{e.Listing}
	if e.Union {
		listings[0] = engine.Entities
	}
	if e.Union && len(e.Links) > 0 {
		listings = append(listings, engine.Relationships)
	}
	var tables []*sheet.Selection
	for _, listing := range listings {
		s, err := sheet.Open(ctx, e.answer, listing)
		if err != nil {
			return nil, err
		}
		table, err := s.Select(e.queryFor(s))
		if err != nil {
			return nil, err
		}
		tables = append(tables, table)
	}
	return tables, nil
}

func (e *exporter) queryFor(s *sheet.Sheet) sheet.Query {
	q := e.Query
	q.Chosen = map[string]bool{}
	for _, c := range s.Columns {
		if c.Field == engine.FieldOrigin && e.Origins {
			q.Chosen[c.Key] = true
		}
	}
	maps.Copy(q.Chosen, e.Query.Chosen)
	return q
}

// addIDs makes a table fit for a spreadsheet. Ids are there unless they were hidden by choice, since names repeat and
// such a file is for joining. It returns a heading of its own for each column.
func (e *exporter) addIDs(table *sheet.Selection) (headings []string) {
	shown := table.Columns
	table.Columns, table.View.Columns = nil, nil
	for _, c := range table.Sheet.Columns {
		_, chosen := e.Query.Chosen[c.Key]
		if !slices.Contains(shown, c) && (c.Field != engine.FieldID || chosen) {
			continue
		}
		heading := c.Heading()
		for n := 2; slices.Contains(headings, heading); n++ {
			heading = c.Heading() + " " + strconv.Itoa(n)
		}
		headings = append(headings, heading)
		table.Columns, table.View.Columns = append(table.Columns, c), append(table.View.Columns, c.Column)
	}
	return headings
}

// notices looks ahead for what some tables leave out, for the formats that say so before their rows.
func (e *exporter) notices(ctx context.Context, tables ...*sheet.Selection) ([]string, error) {
	for _, table := range tables {
		truncated, err := e.exceedsLimit(ctx, table.View)
		if truncated || err != nil {
			return e.noticesOf(table, true), err
		}
	}
	return e.noticesOf(tables[0], false), nil
}

func (e *exporter) exceedsLimit(ctx context.Context, view engine.View) (bool, error) {
	if e.Limit <= 0 {
		return false, nil
	}
	table, err := e.answer.Rows(ctx, engine.View{Listing: view.Listing, Filter: view.Filter})
	if err != nil {
		return false, err
	}
	defer table.Release()
	rest, err := table.Page(ctx, e.Limit, 1)
	return len(rest) > 0, err
}

func (e *exporter) noticesOf(table *sheet.Selection, truncated bool) (notices []string) {
	if table.Filter != "" {
		notices = append(notices, "FILTERED: only the rows that pass "+safetext.Visible(table.Filter))
	}
	if truncated {
		notices = append(notices, fmt.Sprintf("TRUNCATED at a limit of %d: there are more rows", e.Limit))
	}
	for _, p := range table.Attached() {
		notices = append(notices, safetext.Visible(p.Label()+": "+p.Attached))
	}
	return notices
}

// counts says what the rows of a table stand for, if it holds them all and parallel links make that unclear.
func counts(ctx context.Context, table *sheet.Selection, truncated bool) (string, error) {
	if truncated || table.Filter != "" {
		return "", nil
	}
	said, err := table.Sheet.SayCounts(ctx)
	if _, limited := errors.AsType[*engine.LimitError](err); limited || errors.Is(err, context.DeadlineExceeded) {
		return "", nil // the rows are whole all the same
	}
	return said, err
}
