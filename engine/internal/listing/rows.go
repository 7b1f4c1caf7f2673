// Package listing lists a match of the embedded source as rows, in the store's dense numbers.
package listing

import (
	"context"

	"striate/engine/internal/matcher"
	"striate/internal/lang/ast"
)

// Row is an engine.Row before its entities and links are looked up.
type Row struct {
	Index int64 // in the listing, before any filter or sort
	matcher.Item

	Elements []ast.ID
	Tags     [][]string
	IsPath   bool
	Per      []matcher.Owner
}

// Rows is rows in an order that never changes.
type Rows interface {
	Open() Cursor
	Count(ctx context.Context) (int64, error)
}

// Cursor reads rows from the first. An error ends it.
type Cursor interface {
	// Next returns nil at the end.
	Next(ctx context.Context) (*Row, error)
	// Skip passes over up to n rows, and returns how many there were.
	Skip(ctx context.Context, n int64) (int64, error)
	Close()
}

// Each visits every row.
func Each(ctx context.Context, rows Rows, visit func(*Row) error) error {
	c := rows.Open()
	defer c.Close()
	for {
		row, err := c.Next(ctx)
		if row == nil || err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}

// Items lists the items of the matcher's entities or all answer.
func Items(result *matcher.Result, answer matcher.Answer) Rows { return items{result, answer} }

type items struct {
	result *matcher.Result
	answer matcher.Answer
}

func (s items) Open() Cursor { return &itemCursor{cursor: s.result.Cursor(s.answer)} }

func (s items) Count(ctx context.Context) (int64, error) { return s.result.Count(ctx, s.answer) }

type itemCursor struct {
	cursor *matcher.Cursor
	index  int64
}

func (c *itemCursor) Next(ctx context.Context) (*Row, error) {
	item, err := c.cursor.Next(ctx)
	if item == nil || err != nil {
		return nil, err
	}
	c.index++
	return &Row{Index: c.index - 1, Item: *item}, nil
}

func (c *itemCursor) Skip(ctx context.Context, n int64) (int64, error) {
	skipped, err := c.cursor.Skip(ctx, n)
	c.index += skipped
	return skipped, err
}

func (c *itemCursor) Close() { c.cursor.Close() }
