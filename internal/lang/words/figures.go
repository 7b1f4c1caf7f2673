package words

import (
	"strconv"
	"strings"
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
