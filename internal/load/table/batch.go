package table

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"striate/internal/load/infer"
)

// Batch is a run of rows. Those it counts are as wide as the header; the rest are its Flaws.
type Batch struct {
	Flaws   []Flaw
	Remarks []Remark

	table        *Table
	data         []byte
	cells        []span // row by row
	lines        []int
	numbers      []infer.Stored // by column, if the source is a ColumnSource
	split        func(*Batch) error
	last         bool // no rows follow
	before, done chan struct{}
}

// Flaw is a row that could not be divided into the header's columns.
type Flaw struct {
	Line    int
	Column  int // from 0; it may be past the header
	Problem string
	Cells   []string
}

type span struct{ from, to uint32 }

// Len returns the number of sound rows.
func (b *Batch) Len() int { return len(b.lines) }

// Line returns the line on which a row starts.
func (b *Batch) Line(row int) int { return b.lines[row] }

// Cell returns a cell's text, which is overwritten with the batch: clone it to keep it.
func (b *Batch) Cell(row, column int) string {
	return b.text(b.cells[row*len(b.table.Header)+column])
}

// Column returns a column's cells, as Cell does, in a slice that it may reuse.
func (b *Batch) Column(column int, cells []string) []string {
	cells = slices.Grow(cells[:0], b.Len())[:b.Len()]
	width := len(b.table.Header)
	for row := range cells {
		cells[row] = b.text(b.cells[row*width+column])
	}
	return cells
}

// Row returns a copy of a row.
func (b *Batch) Row(row int) []string {
	width := len(b.table.Header)
	cells := b.copyCells(b.cells[row*width : (row+1)*width])
	for column := range b.numbers {
		cells[column] = strings.Clone(b.Text(row, column))
	}
	return cells
}

// TextSize returns the bytes of text that the batch holds.
func (b *Batch) TextSize() int { return len(b.data) }

// InOrder runs f once the batches before this one have had their turn. Only the first call on a batch counts.
func (b *Batch) InOrder(f func()) {
	if b.done == nil {
		return
	}
	<-b.before
	f()
	close(b.done)
	b.done = nil
}

func (b *Batch) text(s span) string {
	cell := b.data[s.from:s.to]
	return unsafe.String(unsafe.SliceData(cell), len(cell))
}

func (b *Batch) copyCells(cells []span) []string {
	texts := make([]string, len(cells))
	for i, s := range cells {
		texts[i] = string(b.data[s.from:s.to])
	}
	return texts
}

func (b *Batch) reset() {
	b.Flaws, b.data, b.cells, b.lines, b.split = nil, b.data[:0], b.cells[:0], b.lines[:0], nil
	b.Remarks, b.last, b.numbers = nil, false, b.numbers[:0]
}

func (b *Batch) finish() error {
	if err := b.split(b); err != nil {
		return err
	}
	if b.table.skipsNonData {
		b.skipNonData()
	}
	return nil
}

// endRow makes a row of the cells from first on, unless it is blank, above the data or ragged.
func (b *Batch) endRow(first, line int) {
	header, cells := b.table.Header, b.cells[first:]
	filled := len(cells)
	for filled > 0 && cells[filled-1].from == cells[filled-1].to {
		filled--
	}
	switch {
	case filled == 0 || line < b.table.firstLine:
		b.cells = b.cells[:first]
	case len(cells) == len(header):
		b.lines = append(b.lines, line)
	case filled <= len(header) && len(cells) >= len(withoutTrailingBlanks(header)):
		b.pad(first)
		b.lines = append(b.lines, line)
	default:
		problem := fmt.Sprintf("ragged row: the header has %d columns and this row has %d", len(header), len(cells))
		b.flaw(first, line, min(len(cells), len(header)), problem)
	}
}

// pad makes the cells from first on as many as the header's.
func (b *Batch) pad(first int) {
	end := first + len(b.table.Header)
	for len(b.cells) < end {
		b.cells = append(b.cells, span{})
	}
	b.cells = b.cells[:end]
}

func (b *Batch) flaw(first, line, column int, problem string) {
	if line >= b.table.firstLine {
		cells := b.copyCells(b.cells[first:])
		b.Flaws = append(b.Flaws, Flaw{Line: line, Column: column, Problem: problem, Cells: cells})
	}
	b.cells = b.cells[:first]
}

func withoutTrailingBlanks(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
