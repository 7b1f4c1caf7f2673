package phrase

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/valuetext"
	"striate/internal/text/lazy"
	"striate/schema"
)

var (
	durationPart = lazy.Regexp(`(\d+(?:\.\d+)?) ?([a-z]+) ?`)
	timeUnits    = map[string]string{
		"s": "s", "sec": "s", "second": "s", "m": "min", "min": "min", "minute": "min",
		"h": "h", "hr": "h", "hour": "h", "d": "d", "day": "d", "w": "w", "week": "w",
		"mo": "mo", "month": "mo", "y": "y", "yr": "y", "year": "y",
	}
)

// readDuration reads 10min, 1h 30m, 2 days or PT10M.
func readDuration(text string) (schema.Value, bool) {
	if v, err := valuetext.Parse(schema.DurationType, text); err == nil && text != "" {
		return v, true
	}
	short := durationPart().ReplaceAllStringFunc(strings.ToLower(text), func(part string) string {
		found := durationPart().FindStringSubmatch(part)
		unit := timeUnits[found[2]]
		if unit == "" && len(found[2]) > 2 {
			unit = timeUnits[strings.TrimSuffix(found[2], "s")]
		}
		if unit == "" {
			return "?"
		}
		return found[1] + unit
	})
	v, err := valuetext.Parse(schema.DurationType, short)
	return v, err == nil && short != ""
}

// period is a year, a month, a day or an instant. It starts at from and ends before till.
type period struct {
	from, till time.Time
	shown      string
}

var (
	isoForm   = lazy.Regexp(`^(\d{3,4})(?:[-/](\d{1,2})(?:[-/](\d{1,2}))?)?$`)
	slashForm = lazy.Regexp(`^(\d{1,2})[-/.](\d{1,2})[-/.](\d{3,4})$`)
	namedForm = lazy.Regexp(`^(?:(\d{1,2}) )?([a-z]{3,9})\.? (?:(\d{1,2}),? )?(\d{3,4})$`)
)

// readPeriods reads 1011, 1011-03, 2 Mar 1011, 1011-03-02 14:30 and the like. 2/3/1011 has two readings, day first.
func readPeriods(text string) []period {
	var found []period
	add := func(year, month, day string) {
		if p, ok := newPeriod(year, month, day); ok {
			found = append(found, p)
		}
	}
	if m := isoForm().FindStringSubmatch(text); m != nil {
		add(m[1], m[2], m[3])
	} else if m := slashForm().FindStringSubmatch(text); m != nil {
		add(m[3], m[2], m[1])
		add(m[3], m[1], m[2])
	} else if m := namedForm().FindStringSubmatch(strings.ToLower(text)); m != nil && (m[1] == "" || m[3] == "") {
		if month := MonthNamed(m[2]); month != 0 {
			add(m[4], strconv.Itoa(int(month)), m[1]+m[3])
		}
	} else if v, err := valuetext.Parse(schema.DateTimeType, text); err == nil && text != "" {
		found = append(found, period{v.Time(), v.Time(), valuetext.Show(schema.DateTimeType, v)})
	}
	return found
}

// MonthNamed returns the month that a lower-case word is three or more letters of, or 0.
func MonthNamed(word string) time.Month {
	word = strings.TrimSuffix(word, ".")
	for month := time.January; month <= time.December; month++ {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), word) {
			return month
		}
	}
	return 0
}

func newPeriod(year, month, day string) (period, bool) {
	number := func(digits string) int64 {
		n, err := strconv.ParseInt(digits, 10, 64)
		if err != nil {
			return 1
		}
		return n
	}
	first := calendar.NewDate(number(year), number(month), number(day))
	from := first.Time()
	p := period{from, from.AddDate(0, 0, 1), from.Format(time.DateOnly)}
	if month == "" {
		p.till, p.shown = from.AddDate(1, 0, 0), strconv.Itoa(from.Year())
	} else if day == "" {
		p.till, p.shown = from.AddDate(0, 1, 0), from.Format("January ")+strconv.Itoa(from.Year())
	}
	return p, !first.IsNull()
}

// extent gives a period as values of a date or datetime subject.
func (p period) extent(kind schema.Kind) extent {
	if p.from.Equal(p.till) {
		return point(calendar.NewDateTime(p.from), p.shown)
	}
	first := calendar.NewMoment(kind, p.from.UnixMicro())
	if next := calendar.NewMoment(kind, p.till.UnixMicro()); kind == schema.DateTime && !next.IsNull() {
		return extent{first, next, true, p.shown}
	}
	return extent{first, calendar.NewMoment(kind, p.till.UnixMicro()-1), false, p.shown}
}

var dayOrder = lazy.Regexp(`\b(0?[1-9]|1[0-2])[-/.](0?[1-9]|1[0-2])[-/.]\d{3,4}\b`)

// DayOrderDoubt says so if a date in a text may be read in two ways.
func DayOrderDoubt(text string) string {
	if parts := dayOrder().FindStringSubmatch(text); parts != nil && parts[1] != parts[2] {
		return parts[0] + " may have the day or the month first"
	}
	return ""
}

var periodForms = map[string][]string{
	"hour": {"date(%s)", "hour(%s)"},
	"day":  {"date(%s)"},
	"date": {"date(%s)"},
	// The days from the year 1 to the epoch make weeks start on Monday, as that year did.
	"week":  {"trunc((daysSinceEpoch(%s) + 719162) / 7)"},
	"month": {"year(%s)", "month(%s)"},
	"year":  {"year(%s)"},
}

// Periods returns the expressions of a time that are equal for two times in one "month" or the like.
func Periods(period string, of schema.Kind, moment string) (values []string) {
	switch {
	case of == schema.Date && (period == "day" || period == "date"):
		return []string{moment}
	case of == schema.Date && period != "hour", of == schema.DateTime:
		for _, form := range periodForms[period] {
			values = append(values, fmt.Sprintf(form, moment))
		}
	}
	return values
}
