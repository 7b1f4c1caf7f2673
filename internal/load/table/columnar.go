package table

import (
	"io"
	"slices"

	"striate/internal/load/infer"
	"striate/schema"
)

// ColumnSource gives a table's rows in runs, a column at a time.
type ColumnSource interface {
	// Next returns the length of the next run, or io.EOF, and a function that fills it. Those functions may run at
	// the same time. Each is called exactly once.
	Next() (rows int, fill func(*Batch) error, err error)
	io.Closer
}

// Columnar makes a table of a source that can be opened again and again. Its lines count rows from 1.
func Columnar(file *File, header []string, open func() (ColumnSource, error)) (*Table, error) {
	t := &Table{File: file, Header: header, Rows: true}
	t.open = func() (source, error) {
		columns, err := open()
		return &runs{ColumnSource: columns}, err
	}
	rows, err := t.open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	for b := (&Batch{table: t}); len(t.Sample) < SampleRows; b.reset() {
		err := rows.fill(b)
		if err == io.EOF { //nolint:errorlint // a source returns it bare
			break
		}
		if err == nil {
			err = b.finish()
		}
		if err != nil {
			return nil, err
		}
		for row := range min(b.Len(), SampleRows-len(t.Sample)) {
			t.Sample = append(t.Sample, b.Row(row))
		}
	}
	return t, nil
}

type runs struct {
	ColumnSource
	done int
}

func (r *runs) fill(b *Batch) error {
	rows, fill, err := r.Next()
	if err != nil {
		return err
	}
	first := r.done + 1
	r.done += rows
	b.split = func(b *Batch) error {
		width := len(b.table.Header)
		b.cells, b.lines = slices.Grow(b.cells, rows*width)[:rows*width], slices.Grow(b.lines, rows)[:rows]
		clear(b.cells)
		for row := range b.lines {
			b.lines[row] = first + row
		}
		b.numbers = slices.Grow(b.numbers, width)[:width]
		for i := range b.numbers {
			b.numbers[i].Kind = schema.Null
		}
		if err := fill(b); err != nil {
			return err
		}
		b.spellNumbers()
		return nil
	}
	return nil
}

// SetText fills a cell of a run.
func (b *Batch) SetText(row, column int, text []byte) {
	b.data = append(b.data, text...)
	b.cells[row*len(b.table.Header)+column] = span{uint32(len(b.data) - len(text)), uint32(len(b.data))}
}

// SetNumbers returns room for a whole column of a run, with no nulls yet.
func (b *Batch) SetNumbers(column int, kind schema.Kind) *infer.Stored {
	n := &b.numbers[column]
	n.Kind, n.Words, n.Nulls = kind, slices.Grow(n.Words[:0], b.Len())[:b.Len()], n.Nulls[:0]
	return n
}

// KeepingNumbers returns the table with a promise that, in these columns, the caller asks Batch.Numbers first.
// Cell is then empty where Numbers is not nil, which spares writing each number only to read it again.
func (t *Table) KeepingNumbers(columns []int) *Table {
	with := *t
	with.keepsNumbers = columns
	return &with
}

// Numbers returns a column as it was stored, or nil if it is text.
func (b *Batch) Numbers(column int) *infer.Stored {
	if column < len(b.numbers) && b.numbers[column].Kind != schema.Null {
		return &b.numbers[column]
	}
	return nil
}

// Text returns a cell as Cell does, even if it is still a number.
func (b *Batch) Text(row, column int) string {
	if n := b.Numbers(column); n != nil {
		return string(n.AppendText(nil, row))
	}
	return b.Cell(row, column)
}

// IsEmpty reports whether Text would be.
func (b *Batch) IsEmpty(row, column int) bool {
	if n := b.Numbers(column); n != nil {
		return n.IsNull(row)
	}
	return b.Cell(row, column) == ""
}

func (b *Batch) spellNumbers() {
	for column := range b.numbers {
		if !slices.Contains(b.table.keepsNumbers, column) {
			b.Spell(column)
		}
	}
}

// Spell turns a column of numbers into text, after which Cell gives it.
func (b *Batch) Spell(column int) {
	n := b.Numbers(column)
	if n == nil {
		return
	}
	width := len(b.table.Header)
	for row := range n.Words {
		from := len(b.data)
		b.data = n.AppendText(b.data, row)
		b.cells[row*width+column] = span{uint32(from), uint32(len(b.data))}
	}
	n.Kind = schema.Null
}
