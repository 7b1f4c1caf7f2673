package words

import "strconv"

// Figure writes a count with its thousands apart: 1,234,567.
func Figure[N int | int64](count N) string {
	digits := strconv.FormatInt(int64(count), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
