package infer

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// The days that a spreadsheet counts from 1927 to 2099. Smaller numbers may be years.
const firstSerial, lastSerial = 10_000, 73_050

// readCountedTime reads a time that is written as one number, which is a time only where something else says so.
// The number of digits tells the kinds apart.
func readCountedTime(text string) schema.Value {
	text = strings.TrimSpace(asciiDigits(text))
	for _, read := range []func(string) schema.Value{readCompactTime, readSerial, readEpoch} {
		if v := read(text); !v.IsNull() {
			return v
		}
	}
	return schema.Value{}
}

var compactLayouts = map[int]string{
	8: "20060102", 12: "200601021504", 14: "20060102150405", 15: "20060102T150405", 16: "20060102T150405Z",
}

// readCompactTime reads 20150325, 20150325143000 and 20150325T143000Z.
func readCompactTime(text string) schema.Value {
	if at, err := time.Parse(compactLayouts[len(text)], text); err == nil && at.Year() >= 1800 && at.Year() < 2200 {
		return calendar.NewDateTime(at)
	}
	return schema.Value{}
}

// readSerial reads a spreadsheet's count of days, to the second.
func readSerial(text string) schema.Value {
	days, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || digitCount(text) != 5 || days < firstSerial || days > lastSerial {
		return schema.Value{}
	}
	const daysTo1970 = 25_569
	return calendar.NewMoment(schema.DateTime, int64(math.Round((days-daysTo1970)*86_400))*calendar.Second)
}

// readEpoch reads seconds, milliseconds, microseconds or nanoseconds since 1970, from 1973 on.
func readEpoch(text string) schema.Value {
	whole, fraction, _ := strings.Cut(text, ".")
	size := len(whole)
	if digitCount(whole) != size || digitCount(fraction) != len(fraction) || size < 9 || size > 19 || size%3 == 2 {
		return schema.Value{}
	}
	digitsOfMicros := 15 + size%3
	micros, _ := strconv.ParseInt((whole + fraction + "000000")[:digitsOfMicros], 10, 64) // they are digits
	return calendar.NewMoment(schema.DateTime, micros)
}

// asCountedTimes reads numbers in a column that is named as a date or a time, if they can only be that.
func (p *property) asCountedTimes() (done bool, err error) {
	are := func(read func(string) schema.Value) bool {
		return p.every(func(text string) bool { return !read(text).IsNull() })
	}
	switch {
	case namesATime(p.name) && are(readCompactTime):
	case namesADate(p.name) && are(readSerial), namesATime(p.name) && are(recent(readSerial)):
		p.warn("is read as a spreadsheet's count of days, in which 45292 is 2024-01-01; a mapping can make it a number")
	default:
		return false, nil
	}
	if !p.every(func(text string) bool { return digitCount(text) == len(text) && len(text) <= 8 }) {
		return true, p.asMoments(schema.DateTimeType)
	}
	return true, p.asMoments(schema.DateType)
}

// recent narrows a reading to the years that records are usually from.
func recent(read func(string) schema.Value) func(string) schema.Value {
	return func(text string) schema.Value {
		if v := read(text); !v.IsNull() && v.Time().Year() >= 1990 && v.Time().Year() <= 2050 {
			return v
		}
		return schema.Value{}
	}
}

// pointOutEpochs leaves such a column as numbers, since nothing in it says what they count.
func (p *property) pointOutEpochs() {
	var first schema.Value
	seen := 0
	for _, text := range cells(p.segments) {
		v := recent(readEpoch)(text)
		if v.IsNull() {
			return
		}
		if first.IsNull() {
			first = v
		}
		seen++
		if seen == sampleCells {
			break
		}
	}
	p.warn("holds numbers that may be times since 1970, such as %s; if so, give it the type datetime in a mapping",
		valuetext.Show(schema.DateTimeType, first))
}

var clockLength = regexp.MustCompile(`^(-?)(\d{1,7}):([0-5]\d):([0-5]\d(?:\.\d+)?)$`)

// readDuration also reads h:mm:ss. With two parts it could be hours or minutes.
func readDuration(text string) (schema.Value, error) {
	text = clockLength.ReplaceAllString(strings.TrimSpace(text), "${1}PT${2}H${3}M${4}S")
	return valuetext.Parse(schema.DurationType, text)
}

// areDurations takes PT1H30M, and 1:30:00 where the name or an hour past 23 shows that it is no time of day.
func (p *property) areDurations() bool {
	shown := hasWord(p.name, "duration", "length", "elapsed")
	return p.every(func(text string) bool {
		isISO := strings.HasPrefix(strings.TrimPrefix(text, "-"), "P") && strings.Contains(text, "T")
		if !isISO && !clockLength.MatchString(text) {
			return false
		}
		v, err := readDuration(text)
		shown = shown || isISO || v.Whole() > calendar.Day
		return err == nil
	}) && shown
}
