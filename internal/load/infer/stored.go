package infer

import (
	"striate/schema"
)

// Stored is a run of cells that a file holds as ints, floats, dates or datetimes.
type Stored struct {
	Kind  schema.Kind
	Words []int64 // as schema.Value.Whole gives them; a float's bits
	Nulls []bool  // empty if there are none
}

// IsNull reports whether a cell is empty.
func (n *Stored) IsNull(row int) bool { return len(n.Nulls) > 0 && n.Nulls[row] }

var storedForms = [...]form{schema.Int: asWhole, schema.Float: asFloat, schema.Date: asDate, schema.DateTime: asMoment}

// AppendText writes a cell as a table would hold it.
func (n *Stored) AppendText(text []byte, row int) []byte {
	if n.IsNull(row) {
		return text
	}
	return appendUnpacked(text, n.Words[row], storedForms[n.Kind])
}

// SetStored fills a new segment with the cells in some rows.
func (s *Segment) SetStored(n *Stored, rows []int32) {
	f, signs := storedForms[n.Kind], int64(0)
	for i, row := range rows {
		if !n.IsNull(int(row)) {
			s.words[i], s.forms[i], signs = n.Words[row], f, signs|n.Words[row]
			s.filled++
		}
	}
	if s.filled > 0 {
		s.facts = s.facts.and(packedFacts(min(signs, 0), f))
	}
}
