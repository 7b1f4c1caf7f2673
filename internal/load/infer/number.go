package infer

import (
	"math"
	"net/netip"
	"strconv"
	"strings"
)

// number is text read under one decimal mark.
type number struct {
	value   float64
	whole   int64
	isWhole bool  // it has no fraction or exponent, and fits an int
	facts   facts // its unit, its sign, and whether it is a code
}

var units = []struct {
	symbol string
	fact   facts
}{{"$", inDollars}, {"€", inEuros}, {"£", inPounds}, {"¥", inYen}, {"%", inPercent}}

// readNumber reads the usual spellings: 1,234.5, 1 234,5, 1'234.5, -$12, (12.00), 12.00-, 12.00 DR, 5.6E7 and 12%.
func readNumber(text string, mark DecimalMark) (n number, ok bool) {
	text, n.facts = cutSignAndUnit(strings.TrimSpace(asciiDigits(text)))
	var buffer [32]byte
	plain := buffer[:0]
	if n.facts&belowZero != 0 {
		plain = append(plain, '-')
	}
	point := byte('.')
	if mark == DecimalComma {
		point = ','
	}
	hasLeadingZero := len(text) > 1 && text[0] == '0' && text[1] != point && text[1] != 'e' && text[1] != 'E'
	if hasLeadingZero || n.facts&wholeWithPlus != 0 && isPhoneNumber(text) {
		n.facts |= coded
	}
	plain, rest, ok := cutGroupedDigits(plain, text, point)
	if !ok {
		return n, false
	}
	if rest == "" {
		var err error
		n.whole, err = strconv.ParseInt(string(plain), 10, 64)
		if err == nil {
			n.value, n.isWhole = float64(n.whole), true
			return n, true
		}
		n.facts |= coded
	}
	n.facts &^= wholeWithPlus
	if fraction, found := strings.CutPrefix(rest, string(point)); found {
		plain, rest = append(append(plain, '.'), fraction[:digitCount(fraction)]...), fraction[digitCount(fraction):]
		if digitCount(fraction) == 0 {
			return n, false
		}
	}
	if rest != "" && (rest[0]|0x20 != 'e' || strings.Contains(rest, "_")) {
		return n, false
	}
	value, err := strconv.ParseFloat(string(append(plain, rest...)), 64)
	n.value = value
	return n, err == nil
}

// isPhoneNumber reports whether what follows a plus is too long to be an amount: 447700900123 or 44.7700900123.
func isPhoneNumber(text string) bool {
	const shortest = 8
	_, afterPoint, _ := strings.Cut(text, ".")
	return digitCount(text) == len(text) && len(text) >= shortest || digitCount(afterPoint) >= shortest
}

// cutSignAndUnit takes them in either order.
func cutSignAndUnit(text string) (rest string, f facts) {
	text, f = cutSign(text)
	for _, unit := range units {
		rest, found := strings.CutSuffix(text, unit.symbol)
		if !found && unit.fact != inPercent {
			rest, found = strings.CutPrefix(text, unit.symbol)
		}
		if found {
			rest = strings.TrimSpace(rest)
			if f == 0 {
				rest, f = cutSign(rest)
			}
			return rest, f&^wholeWithPlus | unit.fact
		}
	}
	return text, f
}

func cutSign(text string) (rest string, f facts) {
	if len(text) < 2 {
		return text, 0
	}
	start, end := text[:len(text)-2], text[len(text)-2:]
	switch {
	case text[0] == '(' && end[1] == ')':
		return text[1 : len(text)-1], belowZero
	case strings.EqualFold(end, "DR") && strings.ContainsAny(start, "., "):
		return strings.TrimSpace(start), debitOrCredit | belowZero
	case strings.EqualFold(end, "CR") && strings.ContainsAny(start, "., "):
		return strings.TrimSpace(start), debitOrCredit
	case text[0] == '+':
		return strings.TrimSpace(text[1:]), wholeWithPlus
	case end[1] == '-' && strings.ContainsAny(start, ".,"):
		return strings.TrimSpace(text[:len(text)-1]), belowZero
	case end[1] == '+' && strings.ContainsAny(start, ".,") && strings.ContainsAny(text[max(0, len(text)-4):], ".,"):
		return text[:len(text)-1], 0
	}
	for _, minus := range []string{"-", "−", "–"} {
		if rest, found := strings.CutPrefix(text, minus); found {
			return strings.TrimSpace(rest), belowZero
		}
	}
	return text, 0
}

// isIPAddress tells 192.168.100.200 from a number with points between its thousands.
func isIPAddress(text string) bool {
	if strings.Count(text, ".") != 3 {
		return false
	}
	_, err := netip.ParseAddr(text)
	return err == nil
}

var groupMarks = []string{",", ".", " ", "\u00a0", "\u202f", "\u2009", "'", "’"}

// cutGroupedDigits takes the digits before any fraction. Groups are of three, or of two before the last as in
// 12,34,567.
func cutGroupedDigits(plain []byte, text string, point byte) (more []byte, rest string, ok bool) {
	size := digitCount(text)
	plain, rest = append(plain, text[:size]...), text[size:]
	if size == 0 || size > 3 || rest == "" || rest[0] == point {
		return plain, rest, size > 0 || rest != "" && rest[0] == point
	}
	for _, mark := range groupMarks {
		if !strings.HasPrefix(rest, mark) {
			continue
		}
		for strings.HasPrefix(rest, mark) {
			rest = rest[len(mark):]
			size = digitCount(rest)
			if size != 3 && (size != 2 || mark != ",") {
				return plain, rest, false
			}
			plain, rest = append(plain, rest[:size]...), rest[size:]
		}
		return plain, rest, size == 3 && text[0] != '0'
	}
	return plain, rest, true
}

func digitCount(text string) int {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return i
		}
	}
	return len(text)
}

// readEither reads a number under a mark, or under the other if that is the only way.
func readEither(text string, mark DecimalMark) (number, bool) {
	if n, ok := readNumber(text, mark); ok {
		return n, true
	}
	if mark == DecimalComma {
		return readNumber(text, DecimalPoint)
	}
	return readNumber(text, DecimalComma)
}

// asWhole also takes 5.0, as a spreadsheet writes a whole number.
func (n number) asWhole() (int64, bool) {
	if n.isWhole {
		return n.whole, true
	}
	return int64(n.value), n.value == math.Trunc(n.value) && math.Abs(n.value) < 1<<53
}

// numberFacts says what a text shows if it is a number, and is zero if not.
func numberFacts(text string) (f facts) {
	point, asPoint := readNumber(text, DecimalPoint)
	comma, asComma := readNumber(text, DecimalComma)
	switch {
	case !asPoint && !asComma:
		return 0
	case !asComma:
		f, comma = showsPoint, point
	case !asPoint:
		f, point = showsComma, comma
	case point.value != comma.value && strings.Contains(text, ","):
		f = commaInDoubt
	case point.value != comma.value:
		f = pointInDoubt
	}
	if !point.isWhole {
		f |= fractionByPoint
	}
	if !comma.isWhole {
		f |= fractionByComma
	}
	return f | isNumber | point.facts
}
