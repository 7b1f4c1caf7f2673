package words

import (
	"strconv"
	"strings"

	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
)

// Figure writes a count with its thousands apart: 1,234,567.
func Figure[N int | int64](count N) string { return grouped(strconv.FormatInt(int64(count), 10)) }

// Count writes a count with its noun: 1 entity, 1,200 entities.
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun = Plural(noun)
	}
	return Figure(n) + " " + noun
}

// Amount is Grouped, but a number of four digits, which may be a year, stays as it is.
func Amount(number string) string {
	if _, whole, _ := cutWhole(number); len(whole) <= 4 {
		return number
	}
	return Grouped(number)
}

// Grouped sets the thousands of a written number apart.
func Grouped(number string) string {
	sign, whole, rest := cutWhole(number)
	return sign + grouped(whole) + rest
}

func cutWhole(number string) (sign, whole, rest string) {
	unsigned := strings.TrimPrefix(number, "-")
	rest = strings.TrimLeft(unsigned, "0123456789")
	return strings.TrimSuffix(number, unsigned), strings.TrimSuffix(unsigned, rest), rest
}

func grouped(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

var longNumber = lazy.Regexp(`(^|[^\w.])\d{5,}`)

// Bounds sets the thousands apart in the numbers that something must stay above, below or between.
// A number that it must equal may be a code, and a list has commas of its own, so those stay as they are.
func Bounds(op operator.Comparison, text string) string {
	if op == operator.Equal || op == operator.NotEqual || strings.ContainsAny(text, ",'\"`") {
		return text
	}
	return longNumber().ReplaceAllStringFunc(text, func(found string) string {
		lead := strings.TrimRight(found, "0123456789")
		return lead + grouped(found[len(lead):])
	})
}
