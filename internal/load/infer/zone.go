package infer

import (
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // so that a file reads the same on a machine with no zone database

	"striate/internal/lang/calendar"
)

var zones sync.Map // of *time.Location by name

// Zone finds a region such as Europe/Lisbon, or an offset such as +01:00. It is nil if there is none.
func Zone(name string) *time.Location {
	if known, ok := zones.Load(name); ok {
		return known.(*time.Location)
	}
	if offset, err := time.Parse("Z07:00", name); err == nil {
		_, seconds := offset.Zone()
		return time.FixedZone(name, seconds)
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" {
		return nil
	}
	zones.Store(strings.Clone(name), zone)
	return zone
}

// inUTC converts what a clock in a zone shows.
func inUTC(micros int64, zone *time.Location) int64 {
	t := time.UnixMicro(micros).UTC()
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), zone).UnixMicro()
}

// zone reads the rest as an offset from UTC or a [region]. After an offset, a region or a mail's (PDT) is passed over.
func (s *scanner) zone(m *moment) (ok bool) {
	s.skip(" ")
	m.zoned = s.word(1, "Z") > 0 || s.word(3, "UTC", "GMT") > 0
	s.skip(" ")
	if s.rest != "" && (s.rest[0] == '+' || s.rest[0] == '-') {
		offset, ok := s.offset()
		if !ok {
			return false
		}
		m.zoned = true
		if offset != 0 {
			m.clock, m.facts = m.clock-offset, m.facts|hasZone
		}
	}
	s.skip(" ")
	isRegion := strings.HasPrefix(s.rest, "[") && strings.HasSuffix(s.rest, "]")
	switch {
	case s.rest == "":
		return true
	case m.zoned:
		return isRegion || s.rest[0] == '(' && strings.HasSuffix(s.rest, ")")
	case isRegion:
		m.region, m.facts = Zone(s.rest[1:len(s.rest)-1]), m.facts|hasZone
	}
	return m.region != nil
}

func (s *scanner) offset() (micros int64, ok bool) {
	negative := s.rest[0] == '-'
	s.rest = s.rest[1:]
	hours, size := s.digits()
	var minutes int64
	if size == 4 {
		hours, minutes = hours/100, hours%100
	} else if s.skip(":") {
		minutes, _ = s.digits()
	}
	micros = hours*calendar.Hour + minutes*calendar.Minute
	if negative {
		micros = -micros
	}
	return micros, size > 0 && hours <= 18 && minutes <= 59
}
