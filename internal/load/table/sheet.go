package table

import (
	"slices"
)

// Sheet gathers the rows of one sheet of a workbook, whose header has yet to be found.
type Sheet struct {
	file   *File
	name   string
	rows   Memory
	sample []sampleRow
	line   int
	width  int
}

// NewSheet starts a sheet of the file.
func (f *File) NewSheet(name string) *Sheet { return &Sheet{file: f, name: name} }

// Name says where the sheet is, for messages.
func (s *Sheet) Name() string { return (&Table{File: s.file, Sheet: s.name}).Name() }

// Line returns the number of the last row added.
func (s *Sheet) Line() int { return s.line }

// Add appends a row. It counts against the limit on expansion, which shared strings and far-off cells would get round.
func (s *Sheet) Add(line int, cells []string) error {
	s.line, cells = line, withoutTrailingBlanks(cells)
	if len(cells) == 0 {
		return nil
	}
	for _, cell := range cells {
		if len(cell) > MaxCell {
			return CellTooLong(s.Name(), line)
		}
		s.file.cells += uint64(len(cell)) + 4
	}
	if expandsTooFar(s.file.Size, s.file.cells) {
		return expansionError(s.file.Name)
	}
	if n := len(s.sample); n < sampleRows {
		afterBlank := n > 0 && s.sample[n-1].line+1 < line
		s.sample = append(s.sample, sampleRow{cells: slices.Clone(cells), line: line, afterBlank: afterBlank})
	}
	s.width = max(s.width, len(cells))
	s.rows.Add(line, cells)
	return nil
}

// Table finds the header. It returns nil if the sheet is empty.
func (s *Sheet) Table(recognise Recogniser) *Table {
	for i, row := range s.sample {
		s.sample[i].cells = slices.Concat(row.cells, make([]string, s.width-len(row.cells)))
	}
	t := s.rows.Table(s.file, nil)
	t.Sheet = s.name
	if !findHeader(s.sample, recognise).describe(t) {
		return nil
	}
	return t
}
