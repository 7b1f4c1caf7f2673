// Package paging filters, sorts and pages a listing. Filter and sort cover all its rows, in memory that does not grow
// with their number.
package paging

import (
	"context"
	"errors"
	"sync"

	"striate/engine/internal/listing"
)

// Pager reads rows by their place. Its methods may be called from several goroutines. Release it when done.
type Pager struct {
	rows listing.Rows

	mu     sync.Mutex
	cursor listing.Cursor // kept open after a page, so that the next one costs only its own rows
	place  int64
}

// NewPager reads no row yet.
func NewPager(rows listing.Rows) *Pager { return &Pager{rows: rows} }

// Count returns the number of rows. It does not hold up Page.
func (p *Pager) Count(ctx context.Context) (int64, error) { return p.rows.Count(ctx) }

// Page returns n rows from a place on, counting from 0. It returns fewer only at the end.
func (p *Pager) Page(ctx context.Context, from int64, n int) ([]*listing.Row, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := ctx.Err(); errors.Is(err, context.Canceled) { // or it might open a cursor after the last Release
		return nil, err
	}
	if from < p.place {
		p.rewind()
	}
	if p.cursor == nil {
		p.cursor = p.rows.Open()
	}
	rows, err := p.read(ctx, from, n)
	if err != nil {
		p.rewind()
	}
	return rows, err
}

func (p *Pager) read(ctx context.Context, from int64, n int) ([]*listing.Row, error) {
	skipped, err := p.cursor.Skip(ctx, from-p.place)
	p.place += skipped
	if err != nil || p.place < from {
		return nil, err
	}
	var rows []*listing.Row
	for len(rows) < n {
		row, err := p.cursor.Next(ctx)
		if err != nil {
			return nil, err
		}
		if row == nil {
			break
		}
		rows, p.place = append(rows, row), p.place+1
	}
	return rows, nil
}

func (p *Pager) rewind() {
	if p.cursor != nil {
		p.cursor.Close()
	}
	p.cursor, p.place = nil, 0
}

// Release frees the cursor, which a later call of Page would open again. It waits for a call that is under way.
func (p *Pager) Release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.rewind()
}
