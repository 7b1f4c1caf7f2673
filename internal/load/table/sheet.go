package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Sheet gathers the rows of one sheet of a workbook, whose header has yet to be found.
type Sheet struct {
	file    *File
	name    string
	rows    Memory
	columns []Column
	merged  []mergedRange
	line    int
	width   int
	emptied []emptiedCells
}

// Cell is what a sheet holds at one place.
type Cell struct {
	Text    string
	Number  bool // it was stored as one
	Error   bool // the text is an error such as #N/A
	Pending bool // it has a formula, but no result
}

// mergedRange is the first column of merged cells.
type mergedRange struct {
	column, top, bottom int
	text                string
}

// emptiedCells counts the cells that are loaded as null for one reason.
type emptiedCells struct {
	reason, first string
	count         int
}

// NewSheet starts a sheet of the file.
func (f *File) NewSheet(name string) *Sheet { return &Sheet{file: f, name: name} }

// Name says where the sheet is, for messages.
func (s *Sheet) Name() string { return (&Table{File: s.file, Sheet: s.name}).Name() }

// Line returns the number of the last row added.
func (s *Sheet) Line() int { return s.line }

// Add appends a row.
func (s *Sheet) Add(line int, cells []Cell) error {
	s.line = line
	s.columns = append(s.columns, make([]Column, max(0, len(cells)-len(s.columns)))...)
	texts := make([]string, len(cells))
	for i, cell := range cells {
		switch {
		case cell.Error:
			s.countEmptied("an error value", fmt.Sprintf("%.20s in %s", cell.Text, cellName(i, line)))
		case cell.Pending:
			s.countEmptied("a formula with no stored result; recalculate and save it", cellName(i, line))
		default:
			texts[i] = strings.TrimSpace(cell.Text)
			s.columns[i].Stored = s.columns[i].Stored || cell.Number && strings.Contains(cell.Text, ".")
		}
	}
	if err := s.file.CountRow(s.Name(), line, texts); err != nil {
		return err
	}
	texts = withoutTrailingBlanks(texts)
	if len(texts) > 0 {
		s.width = max(s.width, len(texts))
		s.rows.Add(line, texts)
	}
	return nil
}

func cellName(column, line int) string {
	letters := ""
	for n := column + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return letters + strconv.Itoa(line)
}

func (s *Sheet) countEmptied(reason, place string) {
	i := slices.IndexFunc(s.emptied, func(e emptiedCells) bool { return e.reason == reason })
	if i < 0 {
		i, s.emptied = len(s.emptied), append(s.emptied, emptiedCells{reason: reason, first: place})
	}
	s.emptied[i].count++
}

// Warnings names the cells that have no value to load.
func (s *Sheet) Warnings() (warnings []string) {
	for _, e := range s.emptied {
		what := fmt.Sprintf("%d cells are loaded as null (the first is %s): each has", e.count, e.first)
		if e.count == 1 {
			what = fmt.Sprintf("1 cell is loaded as null (%s): it has", e.first)
		}
		warnings = append(warnings, fmt.Sprintf("%s: %s %s", s.Name(), what, e.reason))
	}
	return warnings
}

// Merge says that a cell reaches down to a later row. Its value is then in each of those rows. It does not spread
// sideways, which would make a title look like a header and count an amount twice.
func (s *Sheet) Merge(column, top, bottom int) {
	if bottom > top && column >= 0 {
		s.merged = append(s.merged, mergedRange{column: column, top: top, bottom: bottom})
	}
}

func (s *Sheet) fillMerged() error {
	slices.SortFunc(s.merged, func(a, b mergedRange) int { return cmp.Compare(a.top, b.top) })
	var filled Memory
	reaching := make([]mergedRange, s.width) // by column, the last range that began
	for line, cells := range s.rows.All {
		cells = padded(cells, s.width)
		for ; len(s.merged) > 0 && s.merged[0].top <= line; s.merged = s.merged[1:] {
			if r := s.merged[0]; r.top == line && r.column < s.width {
				r.text = cells[r.column]
				reaching[r.column] = r
			}
		}
		for i, r := range reaching {
			if line <= r.bottom && cells[i] == "" {
				cells[i] = r.text
			}
		}
		if err := s.file.CountRow(s.Name(), line, cells); err != nil {
			return err
		}
		filled.Add(line, cells)
	}
	s.rows = filled
	return nil
}

// Table finds the header. It returns nil if the sheet is empty.
func (s *Sheet) Table(recognise Recogniser) (*Table, error) {
	if len(s.merged) > 0 {
		if err := s.fillMerged(); err != nil {
			return nil, err
		}
	}
	var sample []sampleRow
	for line, cells := range s.rows.All {
		n := len(sample)
		if n == SampleRows {
			break
		}
		afterBlank := n > 0 && sample[n-1].line+1 < line
		sample = append(sample, sampleRow{cells: padded(cells, s.width), line: line, afterBlank: afterBlank})
	}
	t := s.rows.Table(s.file, nil)
	t.Sheet, t.Rows, t.Columns, t.Sample = s.name, true, s.columns, nil
	if !findHeader(sample, recognise).describe(t) {
		return nil, nil
	}
	t.SkipNonData()
	return t, nil
}
