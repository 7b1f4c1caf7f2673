package table

import (
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/schema"
)

// Remark is something about a line that the user should be told.
type Remark struct {
	Line int
	Text string
}

const (
	repeatedHeader = "the header is repeated, and is not loaded as a row"
	totalsRow      = "the last row is a total, and is not loaded"
	quoteIsText    = "a quote is read as text, since the lines up to the next one are rows of their own"
	quoteHoldsRows = "a quoted cell holds lines that look like rows; if they are, remove or double the quote"
)

// SkipNonData makes Scan pass over a repeated header and a total at the foot, with a Remark for each.
func (t *Table) SkipNonData() {
	t.skipsNonData = true
	t.Sample = slices.DeleteFunc(t.Sample, t.repeatsHeader)
	if last := len(t.Sample) - 1; last > 0 && t.isTotal(t.Sample[last]) {
		t.Sample = t.Sample[:last]
	}
}

// sameHeading allows for the byte order mark of a file that was appended to another.
func sameHeading(cell, heading string) bool {
	return strings.EqualFold(strings.Trim(cell, "\ufeff\" "), heading)
}

func (t *Table) repeatsHeader(row []string) bool {
	return t.firstLine > t.HeaderLine && len(row) > 1 && slices.EqualFunc(row, t.Header, sameHeading)
}

var totalWords = regexp.MustCompile(`(?i)^((grand|sub) ?)?(totals?|sum|summe|gesamt(summe)?|totaal|totale|totaux|` +
	`suma|summa|razem|итого|всего|合計|合计|总计)( ?\(.*\))? ?:?$`)

// isTotal reports whether a row has a word for a total and then only amounts. A party can be called Total too, so
// the row must also leave a cell empty, or have room for just one amount.
func (t *Table) isTotal(row []string) bool {
	first := slices.IndexFunc(row, func(cell string) bool { return cell != "" })
	if first < 0 || !totalWords.MatchString(row[first]) || filled(row) < 2 {
		return false
	}
	hasText := slices.ContainsFunc(row[first+1:], func(cell string) bool {
		return cell != "" && infer.Kind(cell) != schema.Float
	})
	return !hasText && filled(row) < max(len(t.Header), 3)
}

func (b *Batch) skipNonData() {
	t := b.table
	// One heading is compared first, and by its length, since this runs for every row of every file.
	column := len(t.Header) - 1
	kept, width := 0, len(t.Header)
	for row, line := range b.lines {
		cell := b.cells[row*width+column]
		if int(cell.to-cell.from) == len(t.Header[column]) && b.isHeader(row) {
			b.Remarks = append(b.Remarks, Remark{line, repeatedHeader})
			continue
		}
		if kept < row {
			copy(b.cells[kept*width:], b.cells[row*width:(row+1)*width])
			b.lines[kept] = line
		}
		kept++
	}
	b.cells, b.lines = b.cells[:kept*width], b.lines[:kept]
	if b.last {
		b.skipTotal()
	}
}

func (b *Batch) isHeader(row int) bool {
	last := len(b.table.Header) - 1
	return strings.EqualFold(b.Cell(row, last), b.table.Header[last]) && b.table.repeatsHeader(b.Row(row))
}

func (b *Batch) skipTotal() {
	row, flaw := b.Len()-1, len(b.Flaws)-1
	switch {
	case flaw >= 0 && (row < 0 || b.Flaws[flaw].Line > b.Line(row)):
		if b.table.isTotal(b.Flaws[flaw].Cells) {
			b.Remarks, b.Flaws = append(b.Remarks, Remark{b.Flaws[flaw].Line, totalsRow}), b.Flaws[:flaw]
		}
	case row >= 0 && b.Line(row) > b.table.firstLine && b.table.isTotal(b.Row(row)):
		b.Remarks = append(b.Remarks, Remark{b.Line(row), totalsRow})
		b.cells, b.lines = b.cells[:row*len(b.table.Header)], b.lines[:row]
	}
}
