package table

import (
	"bytes"
)

// splitter divides text, whose lines end in \n, into the cells of a batch.
type splitter struct {
	batch     *Batch
	text      []byte
	delimiter byte
	at, line  int
	first     int // of the current row's cells
}

func (s *splitter) more() bool { return s.at < len(s.text) }

// row appends one row's cells. If a quote is never closed, the row ends with the line on which it opened.
func (s *splitter) row() (closed bool) {
	s.first = len(s.batch.cells)
	end := lineEnd(s.text, s.at)
	for closed = true; ; s.at++ {
		for s.at < end && s.text[s.at] == ' ' {
			s.at++
		}
		if s.at < end && s.text[s.at] == '"' {
			closed = s.quotedCell(end)
			if s.at > end {
				end = lineEnd(s.text, s.at)
			}
		} else {
			s.plainCell(s.at, end)
		}
		if s.at == end || len(s.batch.cells)-s.first > MaxColumns {
			s.at, s.line = end+1, s.line+1
			return closed
		}
	}
}

// plainCell takes the text from s.at up to the first delimiter after from.
func (s *splitter) plainCell(from, end int) {
	if i := bytes.IndexByte(s.text[from:end], s.delimiter); i >= 0 {
		end = from + i
	}
	last := end
	for last > s.at && (s.text[last-1] == ' ' || s.text[last-1] == '\t') {
		last--
	}
	s.batch.cells = append(s.batch.cells, span{uint32(s.at), uint32(last)})
	s.at = end
}

func (s *splitter) quotedCell(end int) (closed bool) {
	quote, kind := closeQuote(s.text, s.at, s.delimiter)
	if kind == quoted && quote > end && s.holdsRows(s.text[s.at+1:quote]) {
		// Programs that write tabs often quote nothing, and a real cell seldom has tabs in it.
		if s.delimiter == '\t' && !startsCell(s.text, quote, s.delimiter) {
			s.batch.Remarks = append(s.batch.Remarks, Remark{s.line, quoteIsText})
			s.plainCell(s.at, end)
			return true
		}
		s.batch.Remarks = append(s.batch.Remarks, Remark{s.line, quoteHoldsRows})
	}
	switch kind {
	case unclosed, cutShort:
		s.batch.cells = append(s.batch.cells, span{uint32(s.at), uint32(end)})
		s.at = end
		return false
	case unquoted:
		s.plainCell(quote, end)
		return true
	default:
		s.line += bytes.Count(s.text[min(end, quote):quote], []byte{'\n'})
		s.batch.cells = append(s.batch.cells, s.unescape(s.at+1, quote, kind))
	}
	for s.at = quote + 1; s.more() && s.text[s.at] != s.delimiter && s.text[s.at] != '\n'; {
		s.at++
	}
	return true
}

// holdsRows reports whether each line that a quoted cell touches would be a whole row without the quotes.
func (s *splitter) holdsRows(cell []byte) bool {
	if s.batch.table == nil || len(s.batch.table.Header) < 2 {
		return false
	}
	column := len(s.batch.cells) - s.first
	reached := column
	for line := range bytes.Lines(cell) {
		reached += bytes.Count(line, []byte{s.delimiter})
		if line[len(line)-1] != '\n' {
			break
		}
		if reached != len(s.batch.table.Header)-1 {
			return false
		}
		reached = 0
	}
	return reached == column && (column > 0 || cell[len(cell)-1] != '\n')
}

// unescape removes the escapes of a quoted cell, in place.
func (s *splitter) unescape(from, to int, kind quoting) span {
	escape := byte('"')
	if kind == quotedBackslash {
		escape = '\\'
	}
	if bytes.IndexByte(s.text[from:to], escape) < 0 {
		return span{uint32(from), uint32(to)}
	}
	kept := from
	for i := from; i < to; i, kept = i+1, kept+1 {
		if s.text[i] == escape && (s.text[i+1] == '"' || s.text[i+1] == escape) {
			i++
		}
		s.text[kept] = s.text[i]
	}
	return span{uint32(from), uint32(kept)}
}

// splitRows divides a batch's data, which starts on the given line, into rows and flaws.
func splitRows(b *Batch, line int) error {
	s := splitter{batch: b, text: b.data, delimiter: b.table.Delimiter, line: line}
	plain := bytes.IndexByte(s.text, '"') < 0
	for s.more() {
		if plain {
			s.simpleRows()
			if !s.more() {
				break
			}
		}
		first, start, line := len(b.cells), s.at, s.line
		closed := s.row()
		if s.at-start > MaxColumns {
			if err := pastLimit(b.cells[first:], b.table.Name(), line); err != nil {
				return err
			}
		}
		if closed {
			b.endRow(first, line)
		} else {
			b.flaw(first, s.line-1, len(b.cells)-first-1, "a quote opens here and is not closed")
		}
	}
	return nil
}

func pastLimit(cells []span, file string, line int) error {
	if len(cells) > MaxColumns {
		return TooManyColumns(file, line)
	}
	for _, cell := range cells {
		if cell.to-cell.from > MaxCell {
			return CellTooLong(file, line)
		}
	}
	return nil
}
