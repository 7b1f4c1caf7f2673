package table

import "fmt"

// Limits on one table, all far above real use.
const (
	MaxCell    = 4 << 20  // bytes
	MaxLine    = 16 << 20 // bytes, quoted line breaks included
	MaxColumns = 16_384
)

// LimitError says that input is past a stated limit.
type LimitError struct {
	File    string
	Line    int // 0 if it is the whole file's
	Problem string
}

func (e *LimitError) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %s", e.File, e.Problem)
	}
	return fmt.Sprintf("%s, line %d: %s", e.File, e.Line, e.Problem)
}

// TooManyColumns refuses a row past MaxColumns.
func TooManyColumns(file string, line int) error {
	return &LimitError{file, line, fmt.Sprintf("the row has more than the limit of %d columns", MaxColumns)}
}

// CellTooLong refuses a value past MaxCell.
func CellTooLong(file string, line int) error {
	return &LimitError{file, line, fmt.Sprintf("a cell is longer than the limit of %d MiB", MaxCell>>20)}
}

// LineTooLong refuses a line or record past MaxLine.
func LineTooLong(file string, line int) error {
	return &LimitError{file, line, fmt.Sprintf("a line or record is longer than the limit of %d MiB", MaxLine>>20)}
}

// CountRow holds a row that was made from the file to the limits. That on expansion counts too, since shared strings,
// repeated cells and far-off columns would get round it.
func (f *File) CountRow(table string, line int, cells []string) error {
	if len(cells) > MaxColumns {
		return TooManyColumns(table, line)
	}
	size := 0
	for _, cell := range cells {
		if len(cell) > MaxCell {
			return CellTooLong(table, line)
		}
		size += len(cell)
	}
	return f.CountCells(len(cells), size)
}

// CountCells counts cells, with that many bytes in all, against the limit on expansion.
func (f *File) CountCells(cells, size int) error {
	const perCell = 4
	f.cells += uint64(perCell*cells + size)
	return f.CheckExpanded(f.cells)
}

// CheckExpanded refuses a file whose table has grown to that many bytes, if they are too many for its size.
func (f *File) CheckExpanded(size uint64) error {
	if expandsTooFar(f.Size, size) {
		problem := fmt.Sprintf("its table expands to more than the limit of %d times its size", MaxExpansion)
		return &LimitError{File: f.Name, Problem: problem + "; save the data as CSV"}
	}
	return nil
}
