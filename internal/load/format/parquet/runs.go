package parquet

import (
	"cmp"
	"fmt"
	"io"
	"sync/atomic"

	"striate/internal/load/table"
	"striate/schema"
)

// cellsPerRun keeps a batch within a core's cache.
const cellsPerRun = 64 << 10

// runs deals out the rows. A column is read in order, so a run waits at each for the run before it, and the runs
// go through the columns one behind the other.
type runs struct {
	openedFile
	file      *table.File
	cursors   []*cursor
	turns     []chan struct{} // by column, closed when the last run has read it
	group     int
	left      int64 // rows in the group
	done, all int64
	spelled   atomic.Int64 // bytes
}

func openRuns(f *table.File) (*runs, error) {
	stored, err := openFile(f)
	if err != nil {
		return nil, err
	}
	r := &runs{openedFile: stored, file: f, group: -1, all: stored.NumRows()}
	ready := make(chan struct{})
	close(ready)
	for _, l := range leavesOf(stored.File) {
		r.cursors, r.turns = append(r.cursors, &cursor{leaf: l, group: -1}), append(r.turns, ready)
	}
	return r, nil
}

func (r *runs) Close() error {
	for _, c := range r.cursors {
		c.close()
	}
	return r.openedFile.Close()
}

func (r *runs) Next() (rows int, fill func(*table.Batch) error, err error) {
	groups := r.RowGroups()
	for r.left == 0 {
		if r.group+1 == len(groups) {
			return 0, nil, io.EOF
		}
		r.group++
		r.left = groups[r.group].NumRows()
	}
	rows = int(min(r.left, int64(cellsPerRun/len(r.cursors))))
	r.left, r.done = r.left-int64(rows), r.done+int64(rows)
	r.file.Reached(float64(r.done) / float64(max(r.all, r.done)))
	group, before := r.group, r.turns
	r.turns = make([]chan struct{}, len(before))
	for i := range r.turns {
		r.turns[i] = make(chan struct{})
	}
	after := r.turns
	return rows, func(b *table.Batch) (err error) {
		for i, c := range r.cursors {
			<-before[i]
			if c.fault == nil && err == nil {
				c.fault = guarded(r.file, func() error { return r.read(c, group, b) })
			}
			c.fault = cmp.Or(c.fault, err) // a column that this run has skipped is out of step
			err = c.fault
			close(after[i])
		}
		return err
	}, nil
}

func (r *runs) read(c *cursor, group int, b *table.Batch) error {
	column := c.column.Index()
	if c.group != group {
		c.close()
		pages, err := r.pagesOf(group, c.column)
		if err != nil {
			return fmt.Errorf("column %q: %w", c.name, err)
		}
		c.group, c.pages = group, pages
	}
	var err error
	if c.kind != schema.Null && c.column.MaxRepetitionLevel() == 0 {
		err = c.readNumbers(b.SetNumbers(column, c.kind))
	} else {
		err = r.readTexts(c, b)
	}
	if err != nil {
		return fmt.Errorf("column %q, from row %d: %w", c.name, b.Line(0), err)
	}
	return nil
}

func (r *runs) readTexts(c *cursor, b *table.Batch) error {
	size, column := 0, c.column.Index()
	for row := range b.Len() {
		text, err := c.readText()
		if err != nil {
			return err
		}
		size += len(text)
		if len(text) > table.MaxCell {
			return table.CellTooLong(r.file.Name, b.Line(row))
		}
		// A dictionary lets a few bytes stand for any amount of text.
		if len(text) > 64 || row == b.Len()-1 {
			if err := r.checkText(b, size); err != nil {
				return err
			}
			size = 0
		}
		b.SetText(row, column, text)
	}
	return nil
}

func (r *runs) checkText(b *table.Batch, more int) error {
	const maxRun = 1 << 30
	if b.TextSize() > maxRun {
		const problem = "the next rows pass the limit of 1 GiB of text"
		return &table.LimitError{File: r.file.Name, Line: b.Line(0), Problem: problem}
	}
	return checkBytes(r.file, r.spelled.Add(int64(more)))
}
