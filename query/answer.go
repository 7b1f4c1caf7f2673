package query

import (
	"context"
	"fmt"
	"iter"

	"striate/engine"
	"striate/internal/answer/sheet"
)

// Answer is a matched pattern. It has a row for each choice of entities that fits the pattern or,
// if the pattern reports only numbers, for each group.
type Answer struct {
	graph *Graph
	sheet *sheet.Sheet
}

// Row holds cells by tag: "A" for an entity, "{1}" for a value, and "per A" or "per {1}" for what a group is of.
// An entity that is optional and did not match has no cell.
type Row map[string]Cell

// Cell is an entity or a value.
type Cell struct {
	// Text is an entity's name, or a value in full precision. Null is empty, and several values are joined by "; ".
	Text string
	// EntityType and EntityID identify an entity. They are empty for a value.
	EntityType, EntityID string
}

// Match checks a pattern and prepares its answer, without listing the rows. Like every call that searches, it gives
// an error, and never part of an answer, if its context ends or the search reaches the default limit on memory.
func (g *Graph) Match(ctx context.Context, pattern []byte) (*Answer, error) {
	return whileOpen(g, func() (*Answer, error) {
		checked, err := g.check(ctx, pattern)
		if err != nil {
			return nil, err
		}
		answer, err := g.source.Match(ctx, checked, engine.Options{})
		if err != nil {
			return nil, err
		}
		s, err := sheet.Open(ctx, answer, engine.Matches)
		if err != nil {
			return nil, err
		}
		return &Answer{g, s}, nil
	})
}

// Count returns the number of rows, without listing them.
func (a *Answer) Count(ctx context.Context) (int64, error) {
	return whileOpen(a.graph, func() (int64, error) {
		return sheet.Count(ctx, a.sheet.Answer, a.sheet.Listing)
	})
}

// Pages yields the rows, size at a time, in an order that is the same for every match of the pattern on the graph.
// A page is found only when it is asked for. An error is the last thing yielded.
func (a *Answer) Pages(ctx context.Context, size int) iter.Seq2[[]Row, error] {
	return func(yield func([]Row, error) bool) {
		if size < 1 {
			yield(nil, fmt.Errorf("a page must hold at least one row, not %d", size))
			return
		}
		table, err := a.sheet.Answer.Rows(ctx, engine.View{Listing: a.sheet.Listing})
		if err != nil {
			yield(nil, err)
			return
		}
		defer table.Release()
		for from := int64(0); ; from += int64(size) {
			page, err := whileOpen(a.graph, func() ([]Row, error) { return a.read(ctx, table, from, size) })
			if len(page) == 0 && err == nil || !yield(page, err) || len(page) < size {
				return
			}
		}
	}
}

func (a *Answer) read(ctx context.Context, table engine.Table, from int64, size int) ([]Row, error) {
	rows, err := table.Page(ctx, from, size)
	if err != nil {
		return nil, err
	}
	page := make([]Row, len(rows))
	for i := range rows {
		page[i] = a.cells(&rows[i])
	}
	return page, nil
}

func (a *Answer) cells(row *engine.Row) Row {
	cells := Row{}
	for _, column := range a.sheet.Columns {
		if e := column.Entity(row); e.ID != "" {
			cells[column.Key] = Cell{e.Name, a.sheet.Report.Schema.Entity(e.Type).Name, e.ID}
		} else if !a.sheet.ListsMatches() || column.ValueTag != 0 {
			cells[column.Key] = Cell{Text: column.Data(row)}
		}
	}
	return cells
}
