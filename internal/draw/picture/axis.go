package picture

import (
	"time"

	"striate/internal/answer/network"
)

const secondsInDay = 24 * 60 * 60

// axis divides a span among columns. No day of an axis of dates is split between two, and no second of any other.
type axis struct {
	start   int64 // in seconds since 1970, since a Duration holds only 292 years
	unit    int64 // seconds
	units   int64
	columns int
}

func newAxis(span network.Span, dates bool, columns int) axis {
	a := axis{unit: 1, columns: columns}
	if dates {
		a.unit = secondsInDay
	}
	a.start = span.From.Truncate(time.Duration(a.unit) * time.Second).Unix()
	a.units = max(span.To.Unix()-a.start, 0)/a.unit + 1
	return a
}

// column is where a time falls, or the nearest end.
func (a axis) column(t time.Time) int {
	return int(max(min((t.Unix()-a.start)/a.unit, a.units-1), 0) * int64(a.columns) / a.units)
}

// span is the first and the last unit of some columns.
func (a axis) span(from, to int) network.Span {
	first := func(column int) int64 { return (int64(column)*a.units + int64(a.columns) - 1) / int64(a.columns) }
	at := func(unit int64) time.Time { return time.Unix(a.start+unit*a.unit, 0).UTC() }
	return network.Span{From: at(min(first(from), first(from+1)-1)), To: at(first(to+1) - 1)}
}

func (a axis) format(t time.Time) string {
	if a.unit == secondsInDay {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateTime)
}

type tick struct {
	column int
	label  string
}

// ticks are at the closest round times whose labels have room.
func (a axis) ticks() (ticks []tick) {
	const secondsInMonth = 2_629_746
	span := a.span(0, a.columns-1)
	fits := func(seconds int64, layout string) bool {
		return seconds >= a.unit && seconds*int64(a.columns) >= int64(len(layout)+2)*a.units*a.unit
	}
	add := func(t time.Time, layout string) {
		if !t.Before(span.From) && !t.After(span.To) {
			ticks = append(ticks, tick{a.column(t), t.Format(layout)})
		}
	}
	for _, seconds := range []int64{
		1, 5, 15, 60, 5 * 60, 15 * 60, 3600, 3 * 3600, 6 * 3600, 12 * 3600,
		secondsInDay, 2 * secondsInDay, 4 * secondsInDay, 7 * secondsInDay, 14 * secondsInDay,
	} {
		layout := time.DateOnly
		switch {
		case seconds < 60:
			layout = time.TimeOnly
		case seconds < secondsInDay && span.From.YearDay() == span.To.YearDay():
			layout = "15:04"
		case seconds < secondsInDay:
			layout = "Jan 2 15:04"
		case span.From.Year() == span.To.Year():
			layout = "Jan 02"
		}
		if step := time.Duration(seconds) * time.Second; fits(seconds, layout) {
			for t := span.From.Truncate(step); !t.After(span.To); t = t.Add(step) {
				add(t, layout)
			}
			return ticks
		}
	}
	for _, months := range []int{1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000, 24000, 60000} {
		layout := "2006-01"
		if months >= 12 {
			layout = "2006"
		}
		if fits(int64(months)*secondsInMonth, layout) {
			for month := span.From.Year() * 12 / months * months; month/12 <= span.To.Year(); month += months {
				add(time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC), layout)
			}
			break
		}
	}
	return ticks
}
