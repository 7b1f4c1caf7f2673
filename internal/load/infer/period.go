package infer

import (
	"strings"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// readPartialDate reads a year or a month, such as 1970, 1970-03 or March 1970, as its first and last day.
func readPartialDate(text string) (first, last schema.Value) {
	s := &scanner{strings.TrimSpace(asciiDigits(text))}
	month := s.word(3, months...)
	s.skip(". ")
	year, size := s.digits()
	if month == 0 && s.skip("-") {
		var monthSize int
		month, monthSize = s.digits()
		if monthSize != 2 || month == 0 {
			return first, last
		}
	}
	if size != 4 || s.rest != "" || year < 1000 || year >= 2200 || month > 12 {
		return first, last
	}
	next := calendar.NewDate(year+1, 1, 1)
	if month > 0 && month < 12 {
		next = calendar.NewDate(year, month+1, 1)
	}
	return calendar.NewDate(year, max(month, 1), 1), schema.NewWhole(schema.Date, next.Whole()-1)
}

// readPeriod reads a date of any precision as the frame that it names.
func readPeriod(t *schema.Type, text string, c Conventions) (schema.Value, error) {
	first, last := readPartialDate(text)
	if first.IsNull() {
		kind := schema.Date
		if momentFacts(text)&hasClock != 0 {
			kind = schema.DateTime
		}
		v, err := readTime(kind, text, c)
		if err != nil {
			return v, err
		}
		first, last = v, v
	}
	end := datatype.Micros(last)
	if last.Kind() == schema.Date {
		end += calendar.Day - 1
	}
	kind := t.Fields[0].Type.Kind
	ends := []schema.Value{calendar.NewMoment(kind, datatype.Micros(first)), calendar.NewMoment(kind, end)}
	return schema.NewCollection(schema.Composite, ends), nil
}

// hasPartialDates reports whether the cells are dates of which some give only a year or a month. With no whole date
// among them, the source or the name must say that they are dates: 2010-11 may be a season.
func (p *property) hasPartialDates() bool {
	whole, partial := 0, 0
	for _, text := range cells(p.segments) {
		if first, _ := readPartialDate(text); !first.IsNull() {
			partial++
		} else if momentFacts(text) != 0 {
			whole++
		} else {
			return false
		}
	}
	return partial > 0 && (whole > 0 || p.allow == Dates || namesADate(p.name))
}

func (p *property) asPeriods() error {
	p.facts = 0
	for _, s := range p.segments {
		s.facts = 0
		for _, text := range cells([]*Segment{s}) {
			s.facts |= momentFacts(text) &^ kinds
		}
		p.facts |= s.facts
	}
	if p.datesDisagree() {
		return nil
	}
	err := p.asMoments(schema.DateType)
	p.Type = datatype.DateFrame
	if p.facts&hasClock != 0 {
		p.Type = datatype.DateTimeFrame
	}
	p.note("has dates with only a year or a month, so each value is the period that it names, from since to till")
	return err
}
