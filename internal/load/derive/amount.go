package derive

import (
	"strings"

	"striate/internal/load/infer"
	"striate/schema"
)

const (
	minusSigns = "-−–"
	signs      = minusSigns + "+()"
)

// ReadAmount takes the sign off an amount, as banks write it: -12.00, 12.00-, (12.00), £-12, 12.00 DR.
// The sign is 0 for an empty cell, a lone dash and zero.
func ReadAmount(cell string) (size string, sign int, ok bool) {
	first, last := strings.IndexAny(cell, "0123456789"), strings.LastIndexAny(cell, "0123456789")
	if first < 0 {
		return "", 0, strings.Trim(cell, minusSigns+" ") == ""
	}
	before, digits, after := cell[:first], cell[first:last+1], strings.TrimSpace(cell[last+1:])
	sign = 1
	if end := len(after) - len("DR"); end >= 0 && strings.EqualFold(after[end:], "DR") {
		after, sign = after[:end], -1
	} else if end >= 0 && strings.EqualFold(after[end:], "CR") {
		after = after[:end]
	}
	if strings.ContainsAny(before+after, minusSigns+"(") {
		sign = -1
	}
	if !strings.ContainsAny(digits, "123456789") {
		sign = 0
	}
	for len(digits) > 1 && digits[0] == '0' && '0' <= digits[1] && digits[1] <= '9' {
		digits = digits[1:]
	}
	size = unsigned(before) + digits + unsigned(after)
	return size, sign, sign == 0 || infer.Kind(size) == schema.Float
}

func unsigned(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if strings.ContainsRune(signs, r) {
			return -1
		}
		return r
	}, text))
}
