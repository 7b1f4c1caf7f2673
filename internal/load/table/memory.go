package table

import (
	"io"
	"slices"
)

// Memory holds rows that came from something other than delimited text. A short row ends in empty cells.
type Memory struct {
	pages []*page
}

// page is about one batch of rows.
type page struct {
	text  []byte
	ends  []uint32 // of each cell
	rows  []uint32 // where each row's cells end
	lines []int
}

const pageRows = 2048

// Add appends a copy of a row.
func (m *Memory) Add(line int, cells []string) {
	if n := len(m.pages); n == 0 || len(m.pages[n-1].rows) == pageRows || len(m.pages[n-1].text) > blockSize {
		m.pages = append(m.pages, &page{})
	}
	p := m.pages[len(m.pages)-1]
	for _, cell := range withoutTrailingBlanks(cells) {
		p.text = append(p.text, cell...)
		p.ends = append(p.ends, uint32(len(p.text)))
	}
	p.rows, p.lines = append(p.rows, uint32(len(p.ends))), append(p.lines, line)
}

// All yields each row's line and cells. The slice is the caller's until the next row, and the cells are for good.
func (m *Memory) All(yield func(line int, cells []string) bool) {
	var cells []string
	for _, p := range m.pages {
		text, cell, from := string(p.text), uint32(0), uint32(0)
		for row, end := range p.rows {
			for cells = cells[:0]; cell < end; cell++ {
				cells, from = append(cells, text[from:p.ends[cell]]), p.ends[cell]
			}
			if !yield(p.lines[row], cells) {
				return
			}
		}
	}
}

// Table returns the rows under a header that is at least as wide as any of them.
func (m *Memory) Table(file *File, header []string) *Table {
	t := &Table{File: file, Header: header, open: func() (source, error) { return &pages{rest: m.pages}, nil }}
	for _, cells := range m.All {
		if len(t.Sample) == SampleRows {
			break
		}
		t.Sample = append(t.Sample, padded(cells, len(header)))
	}
	return t
}

// padded returns a copy of a row with at least that many cells.
func padded(cells []string, width int) []string {
	return slices.Concat(cells, make([]string, max(0, width-len(cells))))
}

type pages struct{ rest []*page }

func (*pages) Close() error { return nil }

func (r *pages) fill(b *Batch) error {
	if len(r.rest) == 0 {
		return io.EOF
	}
	p := r.rest[0]
	r.rest, b.split = r.rest[1:], p.copyTo
	b.last = len(r.rest) == 0
	return nil
}

func (p *page) copyTo(b *Batch) error {
	b.data = append(b.data, p.text...)
	cell, from := uint32(0), uint32(0)
	for row, end := range p.rows {
		first := len(b.cells)
		for ; cell < end; cell++ {
			b.cells, from = append(b.cells, span{from, p.ends[cell]}), p.ends[cell]
		}
		if len(b.cells)-first < len(b.table.Header) {
			b.pad(first)
		}
		b.endRow(first, p.lines[row])
	}
	return nil
}
