package infer

import (
	"cmp"
	"strings"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// moment is a date, perhaps with a time, before the order of its parts is known.
type moment struct {
	year, first, second int64 // month then day, unless open
	open                bool
	inPairs             bool  // it is open, and each part has two digits, so the first may be the year
	clock               int64 // microseconds, less any offset
	zoned               bool  // it names its offset
	region              *time.Location
	facts               facts
}

// under returns the moment as a datetime, or null if the calendar has no such day.
func (m moment) under(c Conventions) schema.Value {
	year, month, day := m.year, m.first, m.second
	switch {
	case m.inPairs && c.Order == YearFirst:
		year, month, day = fullYear(m.first), m.second, m.year%100
	case m.open && c.Order != MonthFirst:
		month, day = day, month
	}
	date := calendar.NewDate(year, month, day)
	if c.past && m.facts&shortYear != 0 && datatype.Micros(date) > time.Now().UnixMicro() {
		date = calendar.NewDate(year-100, month, day)
	}
	if date.IsNull() {
		return date
	}
	micros := datatype.Micros(date) + m.clock
	if zone := cmp.Or(m.region, c.zone); zone != nil && !m.zoned {
		micros = inUTC(micros, zone)
	}
	return calendar.NewMoment(schema.DateTime, micros)
}

func momentFacts(text string) facts {
	m, ok := readMoment(text)
	if !ok {
		return 0
	}
	dayFirst := m.under(Conventions{Order: DayFirst})
	monthFirst := dayFirst
	if m.open {
		monthFirst = m.under(Conventions{Order: MonthFirst})
		m.facts |= m.yearFacts(dayFirst)
	}
	switch {
	case dayFirst.IsNull() && monthFirst.IsNull() && m.facts&yearMayLead != 0:
		m.facts |= showsYearFirst
	case dayFirst.IsNull() && monthFirst.IsNull():
		return 0
	case monthFirst.IsNull():
		m.facts |= showsDayFirst
	case dayFirst.IsNull():
		m.facts |= showsMonthFirst
	case m.open && m.first != m.second:
		m.facts |= orderInDoubt
	}
	return m.facts | isMoment
}

func (m moment) yearFacts(dayFirst schema.Value) facts {
	if !m.inPairs {
		return yearCannotLead
	}
	switch yearFirst := m.under(Conventions{Order: YearFirst}); {
	case yearFirst.IsNull():
		return yearCannotLead
	case schema.Equal(yearFirst, dayFirst):
		return yearMayLead
	}
	return yearMayLead | yearInDoubt
}

// scanner walks through the parts of a date.
type scanner struct{ rest string }

func (s *scanner) digits() (n int64, count int) {
	count = digitCount(s.rest)
	for _, digit := range []byte(s.rest[:min(count, 18)]) {
		n = n*10 + int64(digit-'0')
	}
	s.rest = s.rest[count:]
	return n, count
}

func (s *scanner) skip(characters string) bool {
	before := len(s.rest)
	for s.rest != "" && strings.IndexByte(characters, s.rest[0]) >= 0 {
		s.rest = s.rest[1:]
	}
	return len(s.rest) < before
}

// word takes a word that starts one of the names, and returns that name's place from 1.
func (s *scanner) word(shortest int, names ...string) int64 {
	size := 0
	for size < len(s.rest) && s.rest[size]|0x20-'a' < 26 {
		size++
	}
	for i, name := range names {
		if size >= shortest && size <= len(name) && strings.EqualFold(s.rest[:size], name[:size]) {
			s.rest = s.rest[size:]
			return int64(i + 1)
		}
	}
	return 0
}

var (
	months   = strings.Fields("January February March April May June July August September October November December")
	weekdays = strings.Fields("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")
)

// readMoment reads 2015-03-25, 25/3/2015, 3/25/15, Mar 25, 2015 and 25-MAR-2015, each perhaps with a time and a zone.
func readMoment(text string) (m moment, ok bool) {
	s := &scanner{strings.TrimSpace(asciiDigits(text))}
	if s.word(3, weekdays...) > 0 {
		s.skip("., ")
	}
	m, ok = s.date()
	if !ok || s.rest == "" {
		return m, ok
	}
	if !s.skip("T, :") { // web servers' logs have the colon
		return m, false
	}
	if s.word(2, "at") > 0 {
		s.skip(" ")
	}
	m.facts |= hasClock
	m.clock, ok = s.clock()
	if !ok {
		return m, false
	}
	ok = s.zone(&m)
	return m, ok
}

func (s *scanner) date() (m moment, ok bool) {
	m.first = s.word(3, months...)
	if m.first > 0 {
		s.skip(".-/ ")
		m.second, _ = s.digits()
		s.word(2, "st", "nd", "rd", "th")
		return m, s.skip(",-/ ") && s.year(&m)
	}
	first, size := s.digits()
	s.word(2, "st", "nd", "rd", "th")
	before := s.rest
	if size == 0 || size == 3 || size > 4 || !s.skip(".-/ ") {
		return m, false
	}
	separator := before[:len(before)-len(s.rest)]
	m.first = s.word(3, months...)
	if m.first > 0 {
		s.skip(".,-/ ")
		if size == 4 {
			m.year = first
			m.second, _ = s.digits()
			return m, true
		}
		m.second = first
		return m, s.year(&m)
	}
	second, secondSize := s.digits()
	s.rest, ok = strings.CutPrefix(s.rest, separator)
	if !ok || secondSize > 2 || separator == " " {
		return m, false
	}
	if size == 4 {
		third, thirdSize := s.digits()
		return moment{year: first, first: second, second: third}, thirdSize <= 2
	}
	m = moment{first: first, second: second, open: true}
	ok = s.year(&m)
	m.inPairs = m.facts&shortYear != 0 && size == 2 && secondSize == 2
	if m.inPairs && separator == "-" {
		m.facts |= dashed
	}
	// 1.2.10 is a version, not a date.
	return m, ok && (m.facts&shortYear == 0 || separator == "/" || m.inPairs)
}

// Two-digit years run from firstShortYear to 99 years later.
const firstShortYear = 1950

func fullYear(short int64) int64 { return firstShortYear + (short+100-firstShortYear%100)%100 }

func (s *scanner) year(m *moment) bool {
	var size int
	m.year, size = s.digits()
	if size == 2 {
		m.year, m.facts = fullYear(m.year), shortYear
	}
	return size == 2 || size == 4
}

func (s *scanner) clock() (micros int64, ok bool) {
	hour, hourSize := s.digits()
	var minute, second int64
	minuteSize, secondSize := 0, 2
	if s.skip(":") {
		minute, minuteSize = s.digits()
	}
	if s.skip(":") {
		second, secondSize = s.digits()
		if s.skip(".,") {
			size := digitCount(s.rest)
			micros, _ = (&scanner{(s.rest[:min(size, 6)] + "000000")[:6]}).digits()
			s.rest = s.rest[size:]
		}
	}
	s.rest = strings.TrimLeft(s.rest, " \u00a0\u202f")
	if half := s.word(2, "am", "pm"); half > 0 {
		if hour > 12 {
			return 0, false
		}
		hour = hour%12 + 12*(half-1)
	}
	ok = hourSize > 0 && hour < 24 && minuteSize == 2 && minute < 60 && secondSize == 2 && second < 60
	return hour*calendar.Hour + minute*calendar.Minute + second*calendar.Second + micros, ok
}
