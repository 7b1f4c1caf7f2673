package table

import (
	"cmp"
	"slices"
)

// Extension computes more cells for a row, and hands them to add. Each call of add makes one row. It returns the
// column and the problem of a row that is faulty. It is called from every core at once.
type Extension func(row []string, add func(cells ...string)) (column int, problem string)

// Extended returns the table with computed columns after its own. Its sample does not have them.
func (t *Table) Extended(headings []string, extend Extension) *Table {
	wider := *t
	wider.Header, wider.skipsNonData = slices.Concat(t.Header, headings), false
	wider.computed += len(headings)
	wider.open = func() (source, error) {
		rows, err := t.open()
		return &extended{source: rows, narrow: t, extend: extend}, err
	}
	return &wider
}

type extended struct {
	source
	narrow *Table
	extend Extension
}

func (e *extended) fill(b *Batch) error {
	wide := b.table
	b.table = e.narrow
	err := e.source.fill(b)
	split := b.split
	b.table, b.split = wide, func(b *Batch) error {
		b.table, b.split = e.narrow, split
		err := b.finish()
		b.table = wide
		if err == nil {
			e.widen(b)
		}
		return err
	}
	return err
}

func (e *extended) widen(b *Batch) {
	width, cells, lines := len(e.narrow.Header), b.cells, b.lines
	b.cells, b.lines = make([]span, 0, len(lines)*len(b.table.Header)), make([]int, 0, len(lines))
	var own []span
	var line int
	add := func(added ...string) {
		b.cells, b.lines = append(b.cells, own...), append(b.lines, line)
		for _, text := range added {
			b.cells = append(b.cells, b.keep(text))
		}
	}
	row := make([]string, width)
	for i := range lines {
		own, line = cells[i*width:(i+1)*width], lines[i]
		for column, cell := range own {
			row[column] = b.text(cell)
		}
		if column, problem := e.extend(row, add); problem != "" {
			stored := b.copyCells(own[:width-e.narrow.computed])
			b.Flaws = append(b.Flaws, Flaw{Line: line, Column: column, Problem: problem, Cells: stored})
		}
	}
	slices.SortStableFunc(b.Flaws, func(a, b Flaw) int { return cmp.Compare(a.Line, b.Line) })
}

// keep adds a cell's text to the batch.
func (b *Batch) keep(text string) span {
	b.data = append(b.data, text...)
	return span{uint32(len(b.data) - len(text)), uint32(len(b.data))}
}

// Stored returns the part of a row, or of the header, that is in the file.
func (t *Table) Stored(row []string) []string { return row[:len(row)-t.computed] }
