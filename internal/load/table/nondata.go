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
	repeatedHeader  = "the header is repeated, and is not loaded as a row"
	totalsRow       = "the last row is a total, and is not loaded"
	reorderedHeader = "the header is repeated in another order, so the rows below it would be misread; " +
		"give them a file of their own"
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

// reordersHeader reports whether a row has the headings in other columns, as when two exports are put in one file.
func (t *Table) reordersHeader(row []string) bool {
	isMissing := func(heading string) bool {
		return !slices.ContainsFunc(row, func(cell string) bool { return sameHeading(cell, heading) })
	}
	return t.firstLine > t.HeaderLine && len(row) > 1 && !slices.ContainsFunc(t.Header, isMissing)
}

var totalWords = regexp.MustCompile(`(?i)^((grand|sub) ?)?(totals?|sum|summe|gesamt(summe)?|totaal|totale|totaux|` +
	`suma|summa|razem|итого|всего|合計|合计|总计)( ?\(.*\))? ?:?$`)

// NamesATotal reports whether a row's first text is a word for a total.
func NamesATotal(row []string) bool {
	first := slices.IndexFunc(row, func(cell string) bool { return cell != "" })
	return first >= 0 && totalWords.MatchString(row[first])
}

// isTotal reports whether a row has a word for a total and then only amounts. A party can be called Total too, so
// the row must also leave a cell empty, or have room for just one amount.
func (t *Table) isTotal(row []string) bool {
	texts := 0
	for _, cell := range row {
		if cell != "" && infer.Kind(cell) != schema.Float {
			texts++
		}
	}
	return NamesATotal(row) && texts == 1 && filled(row) >= 2 && filled(row) < max(len(t.Header), 3)
}

func (b *Batch) skipNonData() {
	t := b.table
	// One cell is compared first, and by its length, since this runs for every row of every file.
	column := len(t.Header) - 1
	kept, width := 0, len(t.Header)
	var lengths uint64 // a bit for that of each heading
	for _, heading := range t.Header {
		lengths |= 1 << (len(heading) % 64)
	}
	for row, line := range b.lines {
		cell := b.cells[row*width+column]
		if lengths&(1<<((cell.to-cell.from)%64)) != 0 && b.skipHeader(row) {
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

// skipHeader reports whether a row is the header again, and if so adds a remark or a flaw.
func (b *Batch) skipHeader(row int) bool {
	t, line := b.table, b.Line(row)
	last := b.Cell(row, len(t.Header)-1)
	isLast := func(heading string) bool { return len(heading) == len(last) && strings.EqualFold(heading, last) }
	switch {
	case last == "" && t.Header[len(t.Header)-1] != "", !slices.ContainsFunc(t.Header, isLast):
		return false
	case t.repeatsHeader(b.Row(row)):
		b.Remarks = append(b.Remarks, Remark{line, repeatedHeader})
	case t.reordersHeader(b.Row(row)):
		at, _ := slices.BinarySearchFunc(b.Flaws, line, func(f Flaw, line int) int { return f.Line - line })
		b.Flaws = slices.Insert(b.Flaws, at, Flaw{Line: line, Problem: reorderedHeader, Cells: b.Row(row)})
	default:
		return false
	}
	return true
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
