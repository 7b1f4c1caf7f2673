package words

import (
	"strconv"
	"strings"
)

// Figure writes a count with its thousands apart: 1,234,567.
func Figure[N int | int64](count N) string { return grouped(strconv.FormatInt(int64(count), 10)) }

// Amount sets the thousands of a written number apart. One of four digits, which may be a year, stays as it is.
func Amount(number string) string {
	unsigned := strings.TrimPrefix(number, "-")
	whole := len(unsigned) - len(strings.TrimLeft(unsigned, "0123456789"))
	if whole <= 4 {
		return number
	}
	return number[:len(number)-len(unsigned)] + grouped(unsigned[:whole]) + unsigned[whole:]
}

func grouped(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
