package infer

import (
	"math"
	"strconv"
	"time"

	"striate/internal/lang/calendar"
	"striate/schema"
)

// form says how a cell is held. The commonest spellings of numbers and dates are packed into a word, from which
// the very same text can be had back. So a large table is read once, yet any column can still turn out to be text.
type form uint8

const (
	empty      form = iota
	asText          // the word is its place in the segment's text
	asDate          // the word is days
	asMoment        // and the three forms after it, by momentLayouts; the word is microseconds
	asWhole    = asMoment + form(len(momentLayouts))
	asFloat    = asWhole + mostDigits + 1 // the word is its bits; only for one that was stored so
	mostDigits = 15                       // a float holds them exactly; the forms after asWhole count the decimals
)

var momentLayouts = [...]string{
	"2006-01-02T15:04:05.999999", "2006-01-02 15:04:05", "2006-01-02T15:04:05Z", "2006-01-02 15:04:05Z",
}

func pack(text string) (int64, form) {
	if len(text) >= len(time.DateOnly) && text[4] == '-' {
		return packMoment(text)
	}
	digits := text
	if text[0] == '-' {
		digits = text[1:]
	}
	if digits == "" || len(digits) > 18 || digits[0] == '0' && len(digits) > 1 && digits[1] != '.' {
		return 0, asText
	}
	var n int64
	decimals := 0
	for i := range len(digits) {
		if digit := digits[i] - '0'; digit <= 9 {
			n = n*10 + int64(digit)
		} else if digits[i] != '.' || decimals > 0 || i == 0 || i == len(digits)-1 || len(digits) > mostDigits+1 {
			return 0, asText
		} else {
			decimals = len(digits) - i - 1
		}
	}
	if len(digits) < len(text) {
		n = -n
		if n == 0 {
			return 0, asText
		}
	}
	return n, asWhole + form(decimals)
}

// twoDigits is above 99 unless both are digits.
func twoDigits(text string, at int) int64 {
	tens, ones := text[at]-'0', text[at+1]-'0'
	if tens > 9 || ones > 9 {
		return 1 << 20
	}
	return int64(tens)*10 + int64(ones)
}

// monthStarts holds the first day of each month of the years that most data is from, and of the month after them.
var monthStarts = func() (starts [usualYears*12 + 1]int32) {
	for i := range starts {
		starts[i] = int32(calendar.NewDate(int64(firstUsualYear+i/12), int64(i%12+1), 1).Whole())
	}
	return starts
}()

const (
	firstUsualYear = 1970
	usualYears     = 80
)

func dayOf(year, month, day int64) (days int64, ok bool) {
	if year < firstUsualYear || year >= firstUsualYear+usualYears || month < 1 || month > 12 {
		date := calendar.NewDate(year, month, day)
		return date.Whole(), !date.IsNull()
	}
	i := (year-firstUsualYear)*12 + month - 1
	days = int64(monthStarts[i]) + day - 1
	return days, day >= 1 && days < int64(monthStarts[i+1])
}

func packMoment(text string) (int64, form) {
	day, isDay := dayOf(twoDigits(text, 0)*100+twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8))
	switch {
	case !isDay || text[7] != '-':
		return 0, asText
	case len(text) == len(time.DateOnly):
		return day, asDate
	case len(text) != len(time.DateTime) && (len(text) != len(time.DateTime)+1 || text[19] != 'Z'):
		return 0, asText
	}
	hour, minute, second := twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17)
	divided := (text[10] == 'T' || text[10] == ' ') && text[13] == ':' && text[16] == ':'
	if !divided || hour > 23 || minute > 59 || second > 59 {
		return 0, asText
	}
	layout := form(2 * (len(text) - len(time.DateTime)))
	if text[10] == ' ' {
		layout++
	}
	return day*calendar.Day + hour*calendar.Hour + minute*calendar.Minute + second*calendar.Second, asMoment + layout
}

var powersOfTen = func() (powers [mostDigits + 1]int64) {
	for i := range powers {
		powers[i] = int64(math.Pow10(i))
	}
	return powers
}()

func unpack(n int64, f form) string {
	var room [32]byte
	return string(appendUnpacked(room[:0], n, f))
}

func appendUnpacked(text []byte, n int64, f form) []byte {
	switch {
	case f == asWhole:
		return strconv.AppendInt(text, n, 10)
	case f == asDate:
		return time.UnixMicro(n*calendar.Day).UTC().AppendFormat(text, time.DateOnly)
	case f < asWhole:
		return time.UnixMicro(n).UTC().AppendFormat(text, momentLayouts[f-asMoment])
	case f == asFloat:
		return strconv.AppendFloat(text, unpackFloat(n, f), 'f', -1, 64)
	}
	return strconv.AppendFloat(text, unpackFloat(n, f), 'f', int(f-asWhole), 64)
}

func unpackFloat(n int64, f form) float64 {
	if f == asFloat {
		return math.Float64frombits(uint64(n))
	}
	return float64(n) / float64(powersOfTen[f-asWhole])
}

func packedFacts(n int64, f form) facts {
	number := isNumber
	if n < 0 {
		number |= belowZero
	}
	switch {
	case f == asDate:
		return isMoment
	case f < asWhole:
		return isMoment | hasClock
	case f == asWhole:
		return number
	case f == asWhole+3 && max(n, -n) >= 1000 && max(n, -n) < 1_000_000:
		return number | pointInDoubt | fractionByPoint
	}
	return number | showsPoint | fractionByPoint | fractionByComma
}

// holds reports whether a packed cell is plainly a value of that kind.
func holds(kind schema.Kind, f form) bool {
	switch kind {
	case schema.Int:
		return f == asWhole
	case schema.Float:
		return f >= asWhole
	case schema.Date, schema.DateTime:
		return f >= asDate && f < asWhole
	default:
		return false
	}
}
