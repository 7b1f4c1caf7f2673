package table

import (
	"encoding/binary"
	"math/bits"
)

const (
	everyByte = 0x0101010101010101
	lowBits   = 0x7f * everyByte
)

// zeroBytes sets the top bit of each byte of a word that is zero.
func zeroBytes(word uint64) uint64 { return ^((word&lowBits + lowBits) | word | lowBits) }

// simpleRows takes rows without quotes eight bytes at a time. It stops before any row that needs more care: one that
// is blank, ragged, long, padded with spaces, above the data or at the very end.
func (s *splitter) simpleRows() {
	b, text := s.batch, s.text
	if s.line < b.table.firstLine || s.delimiter == ' ' {
		return
	}
	width, delimiters := len(b.table.Header), uint64(s.delimiter)*everyByte
	cells, whole, start := b.cells, len(b.cells), s.at
rows:
	for at := s.at; at+8 <= len(text); at += 8 {
		word := binary.LittleEndian.Uint64(text[at:])
		for marks := zeroBytes(word^delimiters) | zeroBytes(word^'\n'*everyByte); marks != 0; marks &= marks - 1 {
			end := at + bits.TrailingZeros64(marks)/8
			last := text[end] == '\n'
			if last != (len(cells)-whole == width-1) || end > start && (text[start] <= ' ' || text[end-1] <= ' ') {
				break rows
			}
			cells, start = append(cells, span{uint32(start), uint32(end)}), end+1
			if !last {
				continue
			}
			if size := end - s.at; size < width || size > MaxCell {
				break rows
			}
			b.lines = append(b.lines, s.line)
			s.at, s.line, whole = start, s.line+1, len(cells)
		}
	}
	b.cells = cells[:whole]
}
