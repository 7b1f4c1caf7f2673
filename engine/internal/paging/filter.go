package paging

import (
	"context"
	"math"
	"sync"

	"striate/engine/internal/listing"
)

// markEvery is how many passing rows lie between two remembered places.
const markEvery = 250

// filtered is the rows of a source that pass a test. It remembers where some of them are,
// so that after one pass a page is found without testing the rows before it.
type filtered struct {
	source  listing.Rows
	newTest func() Test

	mu    sync.Mutex
	marks []int64 // marks[i] is the Index of passing row number i*markEvery
}

// Test says whether a row passes a filter.
type Test func(*listing.Row) bool

// Filter keeps the rows that pass a test. Each cursor gets a test of its own, which only one goroutine calls at a time.
func Filter(rows listing.Rows, newTest func() Test) listing.Rows {
	return &filtered{source: rows, newTest: newTest}
}

func (f *filtered) Open() listing.Cursor {
	return &filterCursor{filtered: f, inner: f.source.Open(), passes: f.newTest()}
}

func (f *filtered) Count(ctx context.Context) (int64, error) {
	c := f.Open()
	defer c.Close()
	return c.Skip(ctx, math.MaxInt64)
}

type filterCursor struct {
	*filtered
	inner        listing.Cursor
	passes       Test
	read, passed int64
}

func (c *filterCursor) Next(ctx context.Context) (*listing.Row, error) {
	for {
		row, err := c.inner.Next(ctx)
		if row == nil || err != nil {
			return nil, err
		}
		c.read++
		if !c.passes(row) {
			continue
		}
		if c.passed%markEvery == 0 {
			c.mark(row)
		}
		c.passed++
		return row, nil
	}
}

func (c *filterCursor) mark(row *listing.Row) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.passed/markEvery == int64(len(c.marks)) {
		c.marks = append(c.marks, row.Index)
	}
}

func (c *filterCursor) Skip(ctx context.Context, n int64) (int64, error) {
	start := c.passed
	c.mu.Lock()
	marks := c.marks
	c.mu.Unlock()
	if mark := min((start+n)/markEvery, int64(len(marks)-1)); mark*markEvery > start {
		if _, err := c.inner.Skip(ctx, marks[mark]-c.read); err != nil {
			return 0, err
		}
		c.read, c.passed = marks[mark], mark*markEvery
	}
	for c.passed-start < n {
		if row, err := c.Next(ctx); row == nil || err != nil {
			return c.passed - start, err
		}
	}
	return n, nil
}

func (c *filterCursor) Close() { c.inner.Close() }
