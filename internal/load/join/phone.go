package join

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

// callingCode matches the country's code at the start of an international number. No code starts another, so the
// first digits tell its length (ITU-T E.164).
var callingCode = regexp.MustCompile(`^\+(?:[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|[2-9]\d\d)`)

// IsCallingCode reports whether the difference is a country's code, such as +44. To ignore it is to take the
// numbers that have no code for that country's.
func (d Difference) IsCallingCode() bool {
	return strings.HasPrefix(string(d), "+") && callingCode.FindString(string(d)) == string(d)
}

// CallingCode returns the code that most of the first international numbers have, or nothing.
func CallingCode(columns ...iter.Seq2[uint32, string]) (commonest Difference) {
	const mostTried = 1000
	counts := map[Difference]int{}
	for _, values := range columns {
		tried := 0
		for _, value := range values {
			number, _ := dialled(value)
			if code := Difference(callingCode.FindString(number)); code != "" {
				counts[code]++
				if counts[code] > counts[commonest] {
					commonest = code
				}
			}
			tried++
			if tried == mostTried {
				break
			}
		}
	}
	return commonest
}

// dialled returns the digits of a phone number, after its plus if it has one.
func dialled(value string) (number string, ok bool) {
	const fewestDigits, mostDigits = 7, 18
	var kept []byte
	for _, r := range value {
		switch {
		case '0' <= r && r <= '9', r == '+' && len(kept) == 0:
			kept = append(kept, byte(r))
		case !strings.ContainsRune(" \u00a0()-./", r):
			return "", false
		}
	}
	return string(kept), len(kept) >= fewestDigits && len(kept) <= mostDigits
}

// nationalNumber gives one key to +44 (0)113…, 0044 113…, 44113… and 0113…. Other countries' numbers keep their code.
func nationalNumber(value string, ignore []Difference) (key string, ok bool) {
	at := slices.IndexFunc(ignore, func(d Difference) bool { return strings.HasPrefix(string(d), "+") })
	if at < 0 {
		return "", false
	}
	number, ok := dialled(value)
	if !ok {
		return "", false
	}
	const longestNational = 10 // digits; a shorter number may start as the code does by chance
	code := string(ignore[at])
	if rest, abroad := strings.CutPrefix(number, "00"); abroad {
		number = "+" + rest
	} else if len(number) > longestNational && strings.HasPrefix(number, code[1:]) {
		number = "+" + number
	}
	return strings.TrimPrefix(strings.TrimPrefix(number, code), "0"), true
}

// WouldMatch counts the further rows that a join would match if it ignored the numbers' calling code.
func WouldMatch(j Join, from, to Column) (rows int, code Difference) {
	if slices.ContainsFunc(j.Ignore, Difference.IsCallingCode) {
		return 0, ""
	}
	code = CallingCode(from.Values, to.Values)
	if code == "" {
		return 0, ""
	}
	wider := j
	wider.Ignore = append(slices.Clip(j.Ignore), code)
	return Try(wider, from, to).Match - Try(j, from, to).Match, code
}
