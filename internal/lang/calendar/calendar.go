// Package calendar makes dates and datetimes, and holds the lengths of V1's units of time.
package calendar

import (
	"time"

	"striate/schema"
)

// Datetimes and durations count microseconds, which spans the years 1 to 9999 many times over.
const (
	Second int64 = 1_000_000
	Minute       = 60 * Second
	Hour         = 60 * Minute
	Day          = 24 * Hour
)

// V1 gives months and years fixed lengths: 30.4367 and 365.24 days.
const (
	Week  = 7 * Day
	Month = 304367 * (Day / 10000)
	Year  = 36524 * (Day / 100)
)

// The calendar runs from 0001-01-01 to 9999-12-31, in days since 1970-01-01.
const (
	firstDay = -719162
	lastDay  = 2932896
)

// NewDate makes a date. It is null if the calendar has no such day.
func NewDate(year, month, day int64) schema.Value {
	if year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 {
		return schema.Value{}
	}
	t := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	if int64(t.Day()) != day {
		return schema.Value{}
	}
	return schema.NewWhole(schema.Date, t.UnixMicro()/Day)
}

// NewMoment makes the Date or DateTime in which that many microseconds since 1970 fall.
// It is null outside the calendar.
func NewMoment(kind schema.Kind, micros int64) schema.Value {
	if micros < firstDay*Day || micros >= (lastDay+1)*Day {
		return schema.Value{}
	}
	if kind == schema.Date {
		return schema.NewWhole(schema.Date, (micros-firstDay*Day)/Day+firstDay)
	}
	return schema.NewWhole(schema.DateTime, micros)
}

// NewDateTime makes a datetime from what a wall clock shows at t, in t's own zone.
func NewDateTime(t time.Time) schema.Value {
	_, offset := t.Zone()
	return NewMoment(schema.DateTime, t.UnixMicro()+int64(offset)*Second)
}
