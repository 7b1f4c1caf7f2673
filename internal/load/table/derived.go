package table

import (
	"slices"
)

// WithColumn returns the table with one more column, whose cells are made from the others in their row.
// The function may be called from any goroutine.
func (t *Table) WithColumn(heading string, cellOf func(cell func(column int) string) string) *Table {
	with := *t
	with.Header, with.skipsNonData = slices.Concat(t.Header, []string{heading}), false
	with.Sample = make([][]string, len(t.Sample))
	for i, row := range t.Sample {
		row = padded(row, len(t.Header))[:len(t.Header)]
		with.Sample[i] = append(row, cellOf(func(column int) string { return row[column] }))
	}
	with.withHeader = func(header []string) *Table {
		return t.WithHeader(header[:min(len(header), len(t.Header))]).WithColumn(heading, cellOf)
	}
	with.open = func() (source, error) {
		rows, err := t.open()
		return &widened{source: rows, narrow: t, cellOf: cellOf}, err
	}
	return &with
}

type widened struct {
	source
	narrow *Table
	cellOf func(cell func(column int) string) string
}

func (w *widened) fill(b *Batch) error {
	wide := b.table
	b.table = w.narrow
	err := w.source.fill(b)
	split := b.split
	b.table, b.split = wide, func(b *Batch) error {
		b.table, b.split = w.narrow, split
		err := b.finish()
		if err == nil {
			w.widen(b)
		}
		b.table = wide
		return err
	}
	return err
}

func (w *widened) widen(b *Batch) {
	width, row := len(w.narrow.Header), 0
	cell := func(column int) string { return b.Cell(row, column) }
	cells := make([]span, 0, b.Len()*(width+1))
	for ; row < b.Len(); row++ {
		made := b.keep(w.cellOf(cell))
		cells = append(append(cells, b.cells[row*width:(row+1)*width]...), made)
	}
	b.cells = cells
}

// keep adds a cell's text to the batch.
func (b *Batch) keep(text string) span {
	b.data = append(b.data, text...)
	return span{uint32(len(b.data) - len(text)), uint32(len(b.data))}
}
