package schema

import (
	"fmt"
	"strings"
	"time"
)

// The calendar runs from 0001-01-01 to 9999-12-31, in days since 1970-01-01.
const (
	firstDay = -719162
	lastDay  = 2932896
)

// NewDate makes a date. It is null if the calendar has no such day.
func NewDate(year, month, day int64) Value {
	if year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 {
		return Value{}
	}
	t := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	if int64(t.Day()) != day {
		return Value{}
	}
	return NewWhole(Date, t.UnixMicro()/Day)
}

// NewMoment makes the Date or DateTime in which that many microseconds since 1970 fall.
// It is null outside the calendar.
func NewMoment(kind Kind, micros int64) Value {
	if micros < firstDay*Day || micros >= (lastDay+1)*Day {
		return Value{}
	}
	if kind == Date {
		return NewWhole(Date, (micros-firstDay*Day)/Day+firstDay)
	}
	return NewWhole(DateTime, micros)
}

// NewDateTime makes a datetime from what a wall clock shows at t, in t's own zone.
func NewDateTime(t time.Time) Value {
	_, offset := t.Zone()
	return NewMoment(DateTime, t.UnixMicro()+int64(offset)*Second)
}

// Micros returns a date or datetime as microseconds since 1970, or a duration's length.
func (v Value) Micros() int64 {
	if v.kind == Date {
		return v.num * Day
	}
	return v.num
}

// Time returns a date or datetime, in UTC.
func (v Value) Time() time.Time { return time.UnixMicro(v.Micros()).UTC() }

// digits reads a number of up to most digits from the start of text. It returns -1 if there is none.
func digits(text string, most int) (n int64, rest string) {
	i := 0
	for ; i < len(text) && i < most && text[i]-'0' <= 9; i++ {
		n = n*10 + int64(text[i]-'0')
	}
	if i == 0 {
		return -1, text
	}
	return n, text[i:]
}

// digitsAfter reads up to two digits after a separator.
func digitsAfter(text, separator string) (n int64, rest string) {
	if rest, ok := strings.CutPrefix(text, separator); ok {
		return digits(rest, 2)
	}
	return -1, text
}

func cutDate(text string) (date Value, rest string) {
	year, rest := digits(text, 4)
	month, rest := digitsAfter(rest, "-")
	day, rest := digitsAfter(rest, "-")
	return NewDate(year, month, day), rest
}

func parseDate(text string) (Value, error) {
	if date, rest := cutDate(text); !date.IsNull() && rest == "" {
		return date, nil
	}
	return Value{}, fmt.Errorf("%s is not a date; write a real day as YYYY-MM-DD", quote(text))
}

func parseDateTime(text string) (Value, error) {
	date, rest := cutDate(text)
	clock, ok := int64(0), rest == ""
	if !ok && (rest[0] == 'T' || rest[0] == ' ') {
		clock, ok = parseClock(strings.TrimSuffix(rest[1:], "Z"))
	}
	if date.IsNull() || !ok {
		return Value{}, fmt.Errorf("%s is not a datetime; write a real time as YYYY-MM-DDTHH:MM[:SS]", quote(text))
	}
	return NewWhole(DateTime, date.Micros()+clock), nil
}

func parseClock(text string) (micros int64, ok bool) {
	hour, rest := digits(text, 2)
	minute, rest := digitsAfter(rest, ":")
	var second, fraction int64
	if rest != "" {
		second, rest = digitsAfter(rest, ":")
	}
	if decimals, found := strings.CutPrefix(rest, "."); found && decimals != "" {
		fraction, _ = digits(decimals+"00000", 6)
		rest = strings.TrimLeft(decimals, "0123456789")
	}
	ok = rest == "" && min(hour, minute, second) >= 0 && hour < 24 && max(minute, second) < 60
	return hour*Hour + minute*Minute + second*Second + fraction, ok
}

func showDateTime(v Value) string {
	if v.num%Minute == 0 {
		return v.Time().Format("2006-01-02 15:04")
	}
	return v.Time().Format("2006-01-02 15:04:05.999999")
}
