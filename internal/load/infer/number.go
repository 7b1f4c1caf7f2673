package infer

import (
	"math"
	"strconv"
	"strings"
)

// number is text read under one decimal mark.
type number struct {
	value   float64
	whole   int64
	isWhole bool // it has no fraction or exponent, and fits an int
	coded   bool // it has a leading zero or plus, or more digits than a number keeps
	unit    facts
}

var units = []struct {
	symbol string
	fact   facts
}{{"$", inDollars}, {"€", inEuros}, {"£", inPounds}, {"¥", inYen}, {"%", inPercent}}

// readNumber reads the usual spellings: 1,234.5, 1 234,5, 1'234.5, -$12, (12.00), 12.00-, 5.6E7 and 12%.
func readNumber(text string, mark DecimalMark) (n number, ok bool) {
	text, negative := cutSign(strings.TrimSpace(text))
	for _, unit := range units {
		rest, found := strings.CutSuffix(text, unit.symbol)
		if !found && unit.fact != inPercent {
			rest, found = strings.CutPrefix(text, unit.symbol)
		}
		if found {
			if text, n.unit = strings.TrimSpace(rest), unit.fact; !negative {
				text, negative = cutSign(text)
			}
			break
		}
	}
	text, n.coded = strings.CutPrefix(text, "+")
	var buffer [32]byte
	plain := buffer[:0]
	if negative {
		plain = append(plain, '-')
	}
	point := byte('.')
	if mark == DecimalComma {
		point = ','
	}
	n.coded = n.coded || len(text) > 1 && text[0] == '0' && text[1] != point && text[1] != 'e' && text[1] != 'E'
	plain, rest, ok := cutGroupedDigits(plain, text, point)
	if !ok {
		return n, false
	}
	if rest == "" {
		var err error
		if n.whole, err = strconv.ParseInt(string(plain), 10, 64); err == nil {
			n.value, n.isWhole = float64(n.whole), true
			return n, true
		}
		n.coded = true
	}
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

func cutSign(text string) (rest string, negative bool) {
	if len(text) > 2 && text[0] == '(' && text[len(text)-1] == ')' {
		return text[1 : len(text)-1], true
	}
	for _, minus := range []string{"-", "−"} {
		if rest, found := strings.CutPrefix(text, minus); found {
			return rest, true
		}
	}
	if rest, found := strings.CutSuffix(text, "-"); found && strings.ContainsAny(rest, ".,") {
		return rest, true
	}
	return text, false
}

var groupMarks = []string{",", ".", " ", "\u00a0", "\u202f", "\u2009", "'", "’"}

// cutGroupedDigits takes the digits before any fraction. Groups are of three, or of two before the last as in 12,34,567.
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
			if size = digitCount(rest); size != 3 && (size != 2 || mark != ",") {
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
	if point.coded {
		f |= coded
	}
	return f | isNumber | point.unit
}
