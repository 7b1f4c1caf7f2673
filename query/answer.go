package query

import (
	"context"
	"fmt"
	"iter"
	"strings"

	"striate/engine"
	"striate/internal/results"
)

// Answer is a matched pattern. It has a row for each choice of entities that fits the pattern or,
// if the pattern reports only numbers, for each group.
type Answer struct {
	graph *Graph
	sheet *results.Sheet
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
		report, err := g.check(pattern)
		if err != nil {
			return nil, err
		}
		result, err := engine.Match(ctx, g.data, report, engine.Options{})
		if err != nil {
			return nil, err
		}
		sheet, err := results.Open(ctx, result, results.Assignments)
		if err != nil {
			return nil, err
		}
		return &Answer{g, sheet}, nil
	})
}

// Count returns the number of rows, without listing them.
func (a *Answer) Count(ctx context.Context) (int64, error) {
	return whileOpen(a.graph, func() (int64, error) {
		pager, err := a.sheet.Pager(results.Query{})
		if err != nil {
			return 0, err
		}
		return pager.Count(ctx)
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
		pager, err := a.sheet.Pager(results.Query{})
		if err != nil {
			yield(nil, err)
			return
		}
		defer pager.Release()
		for from := int64(0); ; from += int64(size) {
			page, err := whileOpen(a.graph, func() ([]Row, error) { return a.read(ctx, pager, from, size) })
			if len(page) == 0 && err == nil || !yield(page, err) || len(page) < size {
				return
			}
		}
	}
}

func (a *Answer) read(ctx context.Context, pager *results.Pager, from int64, size int) ([]Row, error) {
	rows, err := pager.Rows(ctx, from, size)
	if err != nil {
		return nil, err
	}
	page := make([]Row, len(rows))
	for i, row := range rows {
		page[i] = a.cells(row)
	}
	return page, nil
}

// cells copies its texts, which may lie in a snapshot's mapped memory.
func (a *Answer) cells(row *results.Row) Row {
	g, cells := a.graph.data, Row{}
	for _, column := range a.sheet.Columns {
		if e, isEntity := column.Entity(row); isEntity {
			cells[column.Key] = Cell{strings.Clone(g.EntityName(e)), g.Schema.Entity(g.EntityType(e)).Name, strings.Clone(g.EntityID(e))}
		} else if ofGroup := row.Item == nil; ofGroup || column.ValueTag != 0 {
			cells[column.Key] = Cell{Text: strings.Clone(column.Data(row))}
		}
	}
	return cells
}
