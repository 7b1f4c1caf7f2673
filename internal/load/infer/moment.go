package infer

import (
	"strings"

	"striate/internal/lang/calendar"
	"striate/schema"
)

// moment is a date, perhaps with a time, before the order of its day and month is known.
type moment struct {
	year, first, second int64 // month then day, unless open
	open                bool
	clock               int64 // microseconds, less any zone's offset
	facts               facts
}

// under returns the moment as a datetime, or null if the calendar has no such day.
func (m moment) under(order DateOrder) schema.Value {
	month, day := m.first, m.second
	if m.open && order != MonthFirst {
		month, day = day, month
	}
	date := calendar.NewDate(m.year, month, day)
	if date.IsNull() {
		return date
	}
	return calendar.NewMoment(schema.DateTime, date.Micros()+m.clock)
}

func momentFacts(text string) facts {
	m, ok := readMoment(text)
	if !ok {
		return 0
	}
	dayFirst := !m.under(DayFirst).IsNull()
	monthFirst := dayFirst && !m.open || m.open && !m.under(MonthFirst).IsNull()
	switch {
	case !dayFirst && !monthFirst:
		return 0
	case !monthFirst:
		m.facts |= showsDayFirst
	case !dayFirst:
		m.facts |= showsMonthFirst
	case m.open && m.first != m.second:
		m.facts |= orderInDoubt
	}
	return m.facts | isMoment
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
	s := &scanner{strings.TrimSpace(text)}
	if s.word(3, weekdays...) > 0 {
		s.skip("., ")
	}
	if m, ok = s.date(); !ok || s.rest == "" {
		return m, ok
	}
	if !s.skip("T, ") {
		return m, false
	}
	if s.word(2, "at") > 0 {
		s.skip(" ")
	}
	m.facts |= hasClock
	if m.clock, ok = s.clock(); !ok {
		return m, false
	}
	offset, ok := s.zone()
	if offset != 0 {
		m.clock, m.facts = m.clock-offset, m.facts|hasZone
	}
	return m, ok
}

func (s *scanner) date() (m moment, ok bool) {
	if m.first = s.word(3, months...); m.first > 0 {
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
	if m.first = s.word(3, months...); m.first > 0 {
		if s.skip(".,-/ "); size == 4 {
			m.year = first
			m.second, _ = s.digits()
			return m, true
		}
		m.second = first
		return m, s.year(&m)
	}
	second, secondSize := s.digits()
	if s.rest, ok = strings.CutPrefix(s.rest, separator); !ok || secondSize > 2 || separator == " " {
		return m, false
	}
	if size == 4 {
		third, thirdSize := s.digits()
		return moment{year: first, first: second, second: third}, thirdSize <= 2
	}
	m = moment{first: first, second: second, open: true}
	// 1.2.10 is a version, not a date.
	return m, s.year(&m) && (m.facts&shortYear == 0 || separator == "/" || size+secondSize == 4)
}

// Two-digit years run from firstShortYear to 99 years later.
const firstShortYear = 1950

func (s *scanner) year(m *moment) bool {
	var size int
	if m.year, size = s.digits(); size == 2 {
		m.year, m.facts = firstShortYear+(m.year+100-firstShortYear%100)%100, shortYear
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
		if second, secondSize = s.digits(); s.skip(".,") {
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

// zone reads the rest as an offset from UTC, which Neo4j may follow with a [region].
func (s *scanner) zone() (offset int64, ok bool) {
	s.skip(" ")
	named := s.word(1, "Z") > 0 || s.word(3, "UTC", "GMT") > 0
	if s.skip(" "); s.rest != "" && (s.rest[0] == '+' || s.rest[0] == '-') {
		sign := ',' - int64(s.rest[0])
		s.rest = s.rest[1:]
		hours, size := s.digits()
		var minutes int64
		if size == 4 {
			hours, minutes = hours/100, hours%100
		} else if s.skip(":") {
			minutes, _ = s.digits()
		}
		if size == 0 || hours > 18 || minutes > 59 {
			return 0, false
		}
		offset, named = sign*(hours*calendar.Hour+minutes*calendar.Minute), true
	}
	return offset, s.rest == "" || named && s.rest[0] == '[' && strings.HasSuffix(s.rest, "]")
}

// readCompactDate reads 20150325, which is a date only where something else says so.
func readCompactDate(text string) schema.Value {
	s := scanner{text}
	if n, size := s.digits(); size == 8 && s.rest == "" && n/10000 >= 1800 && n/10000 < 2200 {
		return moment{year: n / 10000, first: n / 100 % 100, second: n % 100}.under("")
	}
	return schema.Value{}
}
