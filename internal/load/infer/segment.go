package infer

import (
	"iter"
	"math"
	"unsafe"

	"striate/internal/lang/calendar"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// Segment holds the cells that one batch of rows has for one property.
type Segment struct {
	Origin *Origin

	words  []int64
	forms  []form
	text   []byte
	filled int
	facts  facts
	under  Conventions // set by Decide
}

// NewSegment starts with that many empty cells.
func NewSegment(origin *Origin, rows int) *Segment {
	s := &Segment{Origin: origin, words: make([]int64, rows), forms: make([]form, rows), facts: kinds}
	if t := origin.Type; t != nil && (origin.Exact || t.Kind == schema.String) {
		s.facts = 0
	}
	return s
}

const sizeBits = 28 // of a text's word; the rest is where it starts

// Set fills an empty cell with a copy of some text. The segment grows if the row is past its end.
func (s *Segment) Set(row int, text string) {
	if text == "" {
		return
	}
	if row >= len(s.forms) {
		s.Extend(row + 1)
	}
	s.filled++
	s.words[row], s.forms[row] = pack(text)
	if s.forms[row] != asText {
		s.facts = s.facts.and(packedFacts(s.words[row], s.forms[row]))
		return
	}
	s.words[row] = int64(len(s.text))<<sizeBits | int64(len(text))
	s.text = append(s.text, text...)
	s.facts = s.facts.and(factsOf(text, s.possibleKinds()))
}

func (s *Segment) possibleKinds() facts {
	if t := s.Origin.Type; t != nil && !s.Origin.Exact {
		return kindFact(t.Kind) // a NaN must not hide what the other cells show
	}
	return s.facts & kinds
}

func kindFact(kind schema.Kind) facts {
	switch kind {
	case schema.Int, schema.Float:
		return isNumber
	case schema.Date, schema.DateTime:
		return isMoment
	default:
		return 0
	}
}

// Extend adds empty cells until there are that many.
func (s *Segment) Extend(rows int) {
	more := max(rows-len(s.forms), 0)
	s.words, s.forms = append(s.words, make([]int64, more)...), append(s.forms, make([]form, more)...)
}

// Text returns a cell as it was set.
func (s *Segment) Text(row int) string {
	switch {
	case row >= len(s.forms) || s.forms[row] == empty:
		return ""
	case s.forms[row] == asText:
		return unsafe.String(&s.text[s.words[row]>>sizeBits], s.words[row]&(1<<sizeBits-1))
	}
	return unpack(s.words[row], s.forms[row])
}

// ShareFacts adds what the cells show to what is known of their column and table.
// Every segment must do so before any is decided.
func (s *Segment) ShareFacts() {
	s.applyStored()
	column := s.Origin.Column
	mayBeRead := s.Origin.Type != nil || s.Origin.Allow&readingsFor(column.Name)&(Numbers|Dates) != 0
	if s.facts&(isNumber|isMoment) == 0 || s.facts.areCodes() || !mayBeRead || everyCell([]*Segment{s}, isIPAddress) {
		return
	}
	column.shown |= s.facts
	if !column.Stored { // which says nothing of how people typed the other columns
		column.Table.shown |= s.facts
	}
}

func (s *Segment) applyStored() {
	if s.Origin.Column.Stored && s.facts&pointInDoubt != 0 {
		s.facts = s.facts&^pointInDoubt | showsPoint
	}
}

func everyCell(segments []*Segment, test func(string) bool) bool {
	for _, text := range cells(segments) {
		if !test(text) {
			return false
		}
	}
	return true
}

// cells yields the text of every cell that has any.
func cells(segments []*Segment) iter.Seq2[*Segment, string] {
	return func(yield func(*Segment, string) bool) {
		for _, s := range segments {
			for row, f := range s.forms {
				if f != empty && !yield(s, s.Text(row)) {
					return
				}
			}
		}
	}
}

// Float returns a cell of a segment that was decided to hold numbers.
func (s *Segment) Float(row int) (float64, bool) {
	v, err := read(schema.FloatType, s.Text(row), s.under)
	return v.Float(), err == nil && !v.IsNull()
}

// numbers turns the words, in place, into a column of ints, floats, dates or datetimes.
func (d *Decision) numbers(s *Segment) (*graph.ColumnBuilder, error) {
	t := d.Type
	var nulls bitset.Set
	for row, f := range s.forms {
		word := &s.words[row]
		switch {
		case !holds(t.Kind, f) || f == asWhole+3 && s.under.Mark == DecimalComma || s.under.zone != nil:
			v, err := d.value(s, s.Text(row))
			if err != nil {
				return nil, err
			}
			*word = v.Whole()
			if v.IsNull() {
				if nulls == nil {
					nulls = bitset.New(len(s.forms))
				}
				nulls.Add(uint32(row))
			}
		case t.Kind == schema.Float:
			*word = int64(math.Float64bits(unpackFloat(*word, f)))
		case t.Kind == schema.DateTime && f == asDate:
			*word *= calendar.Day
		}
	}
	return graph.NumberColumn(t, s.words, nulls), nil
}

// allText is the cells that are not packed, end to end.
func (s *Segment) allText() string { return unsafe.String(unsafe.SliceData(s.text), len(s.text)) }
