// Package table reads rows from delimited text and spreadsheets as people save them, plain or in archives.
package table

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"striate/schema"
)

// Table is a header and the rows under it.
type Table struct {
	File       *File
	Sheet      string // of a workbook, or the part of a document
	Header     []string
	HeaderLine int
	Delimiter  byte       // 0 unless it is delimited text
	Titles     int        // rows above the header
	Sample     [][]string // the first rows, of any width
	Columns    []Column   // what the source says of them; may be shorter than the header
	Rows       bool       // its lines are rows of a sheet or a database, not lines of text

	firstLine    int // rows above it are titles or the header
	firstFull    int // the same if there turns out to be no header
	skipsNonData bool
	computed     int   // how many of the last columns are not in the file
	keepsNumbers []int // columns
	open         func() (source, error)
	withHeader   func([]string) *Table // if it is made from another table
}

// Column is what a source says of a column besides its heading.
type Column struct {
	Type   *schema.Type   // nil if it is to be inferred
	Stored bool           // its numbers were stored as numbers, so a point in them is a decimal point
	Zone   *time.Location // of times that name none; nil for UTC
	Key    bool           // it is the table's primary key
	Refers string         // the table whose primary key it holds
}

// Column returns what the source says of a column.
func (t *Table) Column(i int) Column {
	if i < len(t.Columns) {
		return t.Columns[i]
	}
	return Column{}
}

// A source fills batches in order. What it leaves in Batch.split runs in parallel.
type source interface {
	fill(b *Batch) error // io.EOF after the last
	io.Closer
}

// Name says where the table is, for messages.
func (t *Table) Name() string {
	if t.Sheet == "" {
		return t.File.Name
	}
	return fmt.Sprintf("%s[%s]", t.File.Name, t.Sheet)
}

// WithHeader returns the table under a header from elsewhere, so that its own first row is data.
func (t *Table) WithHeader(header []string) *Table {
	if t.withHeader != nil {
		return t.withHeader(header)
	}
	with := *t
	with.Header, with.firstLine = header, t.firstFull
	with.Titles = 0
	with.Sample = slices.Insert(slices.Clone(t.Sample), 0, t.Header)
	return &with
}

// WithHeadings returns a table of text under a header that mends its own.
func (t *Table) WithHeadings(header []string) *Table {
	with := *t
	with.Header = header
	return &with
}

// Scan hands all the rows to visit, in batches, on every core at once. A batch is reused once visit returns.
func (t *Table) Scan(ctx context.Context, visit func(*Batch) error) error {
	rows, err := t.open()
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	queue := &queue{rows: rows, last: make(chan struct{})}
	close(queue.last)
	group, ctx := errgroup.WithContext(ctx)
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() error { return queue.work(ctx, &Batch{table: t}, visit) })
	}
	return group.Wait()
}

// queue deals out batches, and chains each to the one before so that they can take turns.
type queue struct {
	mu    sync.Mutex
	rows  source
	last  chan struct{}
	ended bool
}

func (q *queue) work(ctx context.Context, b *Batch, visit func(*Batch) error) error {
	for ctx.Err() == nil {
		if more, err := q.next(b); !more {
			return err
		}
		err := b.finish()
		if err == nil {
			err = visit(b)
		}
		b.InOrder(func() {})
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (q *queue) next(b *Batch) (more bool, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.ended {
		return false, nil
	}
	b.reset()
	if err := q.rows.fill(b); err != nil {
		q.ended = true
		if err == io.EOF { //nolint:errorlint // a source returns it bare
			return false, nil
		}
		return false, err
	}
	b.before, b.done = q.last, make(chan struct{})
	q.last = b.done
	return true, nil
}
