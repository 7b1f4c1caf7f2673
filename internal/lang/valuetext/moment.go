package valuetext

import (
	"fmt"
	"strings"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/text/safetext"
	"striate/schema"
)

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

func cutDate(text string) (date schema.Value, rest string) {
	year, rest := digits(text, 4)
	month, rest := digitsAfter(rest, "-")
	day, rest := digitsAfter(rest, "-")
	return calendar.NewDate(year, month, day), rest
}

func parseDate(text string) (schema.Value, error) {
	if date, rest := cutDate(text); !date.IsNull() && rest == "" {
		return date, nil
	}
	return schema.Value{}, fmt.Errorf("%s is not a date; write a real day as YYYY-MM-DD", safetext.Quote(text))
}

func parseDateTime(text string) (schema.Value, error) {
	date, rest := cutDate(text)
	clock, ok := int64(0), rest == ""
	if !ok && (rest[0] == 'T' || rest[0] == ' ') {
		clock, ok = parseClock(strings.TrimSuffix(rest[1:], "Z"))
	}
	if date.IsNull() || !ok {
		return schema.Value{}, fmt.Errorf("%s is not a datetime; write a real time as YYYY-MM-DDTHH:MM[:SS]",
			safetext.Quote(text))
	}
	return schema.NewWhole(schema.DateTime, datatype.Micros(date)+clock), nil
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
	return hour*calendar.Hour + minute*calendar.Minute + second*calendar.Second + fraction, ok
}

func showDateTime(v schema.Value) string {
	if v.Whole()%calendar.Minute == 0 {
		return v.Time().Format("2006-01-02 15:04")
	}
	return v.Time().Format("2006-01-02 15:04:05.999999")
}

// ShowSpan says a stretch of time that has both its ends: by its days if it is made of whole ones, and otherwise up to
// the first moment after it.
func ShowSpan(from, to time.Time) string {
	first, after := calendar.NewDateTime(from), calendar.NewDateTime(to.Add(time.Microsecond))
	if first.Whole()%calendar.Day == 0 && after.Whole()%calendar.Day == 0 {
		return "from " + from.Format(time.DateOnly) + " to " + to.Format(time.DateOnly)
	}
	return "from " + showDateTime(first) + " until " + showDateTime(after)
}
