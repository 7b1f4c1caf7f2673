package results

import (
	"context"
	"strings"
	"sync"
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

// Pager reads the rows of a sheet that pass a query's filter, in its order. Filter and sort cover the whole answer,
// and memory does not grow with it. Its methods may be called from several goroutines. Release it when done.
type Pager struct {
	Sheet    *Sheet
	Columns  []*Column // those that are shown
	Filter   string    // in words, with the column that it is on; empty if there is none
	unsorted source
	source   source

	mu     sync.Mutex
	cursor cursor // kept open after a page, so that the next one costs only its own rows
	place  int64
}

// Pager applies a query. It reads no row, and fails only if the filter is a comparison that does not fit its column.
func (s *Sheet) Pager(q Query) (*Pager, error) {
	p := &Pager{Sheet: s, Columns: s.Shown(q), unsorted: s.source}
	text, on := strings.TrimSpace(q.Filter), s.Column(q.FilterColumn)
	switch op, right, compares := cutComparison(text); {
	case compares && on != nil:
		passes, err := comparisonTest(on, op, right, s.Result.Graph.Schema)
		if err != nil {
			return nil, err
		}
		p.Filter, p.unsorted = on.Heading()+" "+text, &filtered{source: s.source, passes: passes}
	case text != "" && !compares:
		p.Filter, p.unsorted = text, &filtered{source: s.source, passes: wordsTest(text, p.Columns)}
	}
	p.source = p.unsorted
	if by := s.Column(q.Sort); by != nil {
		p.source = newSorted(p.unsorted, s.source, by, q.Descending)
	}
	return p, nil
}

// Count returns the number of rows. It does not hold up Rows.
func (p *Pager) Count(ctx context.Context) (int64, error) { return p.unsorted.count(ctx) }

// Rows returns n rows from a place on, counting from 0. It returns fewer only at the end.
func (p *Pager) Rows(ctx context.Context, from int64, n int) ([]*Row, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := ctx.Err(); err != nil { // so that a read that was cancelled before a Release opens nothing after it
		return nil, err
	}
	if from < p.place {
		p.rewind()
	}
	if p.cursor == nil {
		p.cursor = p.source.open()
	}
	rows, err := p.read(ctx, from, n)
	if err != nil {
		p.rewind()
	}
	return rows, err
}

func (p *Pager) read(ctx context.Context, from int64, n int) ([]*Row, error) {
	skipped, err := p.cursor.skip(ctx, from-p.place)
	if p.place += skipped; err != nil || p.place < from {
		return nil, err
	}
	var rows []*Row
	for len(rows) < n {
		row, err := p.cursor.next(ctx)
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
		p.cursor.close()
	}
	p.cursor, p.place = nil, 0
}

// Release frees the cursor, which a later call of Rows would open again. It waits for a call that is under way.
func (p *Pager) Release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.rewind()
}
