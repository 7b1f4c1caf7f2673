package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// SampleRows is how many rows are looked at before a table is read, a header among them.
const SampleRows = 200

const mostTitles = 30

// Recogniser reports whether a row is a header of a known kind. It helps to find the delimiter and pass over titles.
type Recogniser func(row []string) bool

// sampleRow is one of the first rows that are not blank.
type sampleRow struct {
	cells      []string
	line       int
	afterBlank bool
}

// reading is the start of a table under one delimiter.
type reading struct {
	delimiter  byte
	rows       []sampleRow
	header     int
	recognised bool
}

// sniff finds the delimiter under which the start of a text looks most like a table.
func sniff(text []byte, recognise Recogniser) reading {
	var best reading
	for _, delimiter := range []byte{',', '\t', ';', '|'} {
		r := findHeader(sampleOf(text, delimiter), recognise)
		r.delimiter = delimiter
		if delimiter == ',' || r.compare(best) > 0 {
			best = r
		}
	}
	if best.width() == 1 && !best.recognised {
		r := findHeader(sampleOf(text, ' '), recognise)
		if r.width() > 1 && (r.agreeing() == len(r.rows)-r.header || r.lacksCorner()) {
			r.delimiter = ' '
			return r
		}
	}
	return best
}

func sampleOf(text []byte, delimiter byte) (rows []sampleRow) {
	b := &Batch{data: bytes.Clone(text)}
	s := splitter{batch: b, text: b.data, delimiter: delimiter, line: 1}
	for blank := false; s.more() && len(rows) < SampleRows; b.cells = b.cells[:0] {
		line := s.line
		s.row()
		row := sampleRow{cells: b.copyCells(b.cells[:min(len(b.cells), MaxColumns+1)]), line: line, afterBlank: blank}
		if delimiter == ' ' {
			row.cells = withoutTrailingBlanks(row.cells)
		}
		blank = filled(row.cells) == 0
		if !blank {
			rows = append(rows, row)
		}
	}
	return rows
}

func (r reading) width() int {
	if len(r.rows) == 0 {
		return 0
	}
	return len(r.rows[r.header].cells)
}

// agreeing counts the rows that are as wide as the header, itself included.
func (r reading) agreeing() (n int) {
	for _, row := range r.rows[r.header:] {
		if len(row.cells) == r.width() {
			n++
		}
	}
	return n
}

// lacksCorner reports whether the rows are a matrix as R writes one, with no heading over the names of its rows.
func (r reading) lacksCorner() bool {
	rows := r.rows[r.header:]
	return len(rows) > 2 && len(rows[1].cells) == r.width()+1 && rows[1].cells[0] == rows[0].cells[0]
}

func (r reading) compare(other reading) int {
	rank := func(r reading) (rank int) {
		if r.recognised {
			rank += 2
		}
		if r.width() > 1 {
			rank++
		}
		return rank
	}
	return cmp.Or(rank(r)-rank(other), r.agreeing()-other.agreeing(), r.width()-other.width())
}

// findHeader passes over titles and comments, and prefers a header that is recognised.
func findHeader(rows []sampleRow, recognise Recogniser) reading {
	r := reading{rows: rows}
	usual := usualWidth(rows)
	for r.header+1 < len(rows) && isTitle(rows[r.header], rows[r.header+1], usual) {
		r.header++
	}
	for i, row := range rows[:min(len(rows), max(mostTitles, r.header+1))] {
		wider := filled(row.cells) - filled(rows[r.header].cells)
		likely := i == r.header || i == 0 || len(row.cells) >= usual && (wider > 0 || wider == 0 && row.afterBlank)
		better := !r.recognised || len(row.cells) > r.width()
		if likely && better && len(row.cells) <= MaxColumns && recognise(row.cells) {
			r.header, r.recognised = i, true
		}
	}
	return r
}

func isTitle(row, next sampleRow, usual int) bool {
	n := filled(row.cells)
	sparse := n == 1 || 2*n <= usual
	standsApart := next.afterBlank && (n < usual-1 || len(row.cells) != usual)
	return isComment(row, usual) || row.line <= mostTitles && usual > 1 && (sparse || standsApart)
}

func isComment(row sampleRow, usual int) bool {
	first := row.cells[0]
	marked := strings.HasPrefix(first, "# ") || strings.HasPrefix(first, "%")
	return marked || len(row.cells) != usual && strings.HasPrefix(first, "#")
}

// usualWidth is the commonest number of cells, leaving out columns at the right that are empty all the way down.
func usualWidth(rows []sampleRow) int {
	counts, used, usual := map[int]int{}, 0, 0
	for _, row := range rows {
		used = max(used, len(withoutTrailingBlanks(row.cells)))
		n := len(row.cells)
		counts[n]++
		if counts[n] > counts[usual] || counts[n] == counts[usual] && n > usual {
			usual = n
		}
	}
	return min(usual, used)
}

func filled(cells []string) (n int) {
	for _, cell := range cells {
		if strings.TrimSpace(cell) != "" {
			n++
		}
	}
	return n
}

// describe fills in a table's header and sample. It reports false if there are no rows at all.
func (r reading) describe(t *Table) bool {
	if len(r.rows) == 0 {
		return false
	}
	header := r.rows[r.header]
	t.Delimiter, t.HeaderLine, t.firstLine = r.delimiter, header.line, header.line+1
	t.Titles, t.firstFull = r.header, header.line
	for _, row := range slices.Backward(r.rows[:r.header]) {
		if len(row.cells) == r.width() && !isComment(row, r.width()) {
			t.firstFull = row.line
		}
	}
	t.Header = slices.Clone(header.cells)
	for i, name := range t.Header {
		t.Header[i] = strings.TrimSpace(name)
	}
	for _, row := range r.rows[r.header+1:] {
		t.Sample = append(t.Sample, row.cells)
	}
	return true
}
