package phrase

import (
	"math/big"
	"strings"

	"striate/internal/text/lazy"
	"striate/schema"
)

var (
	numberForm = lazy.Regexp(`^([-+]?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:[eE][-+]?\d{1,2})?|[-+]?\.\d+) ?(\D.*)?$`)
	// unitSizes gives each unit in the smallest of its family.
	unitSizes = []map[string]string{
		{"mg": "1", "g": "1000", "kg": "1000000", "t": "1000000000", "lb": "453592.37", "lbs": "453592.37"},
		{
			"mm": "1", "cm": "10", "m": "1000", "km": "1000000",
			"in": "25.4", "ft": "304.8", "mi": "1609344", "miles": "1609344",
		},
	}
	multipliers = map[string]int64{"k": 1e3, "m": 1e6, "million": 1e6, "b": 1e9, "bn": 1e9, "billion": 1e9}
	smallWords  = strings.Fields("zero one two three four five six seven eight nine ten")
)

// readNumber reads 450, 1,200.5, 3k or five, and 450kg or 0.45t where the subject has units of that family.
func readNumber(text, units string) (schema.Value, bool) {
	for n, word := range smallWords {
		if strings.EqualFold(text, word) {
			return schema.NewInt(int64(n)), true
		}
	}
	parts := numberForm().FindStringSubmatch(text)
	if parts == nil {
		return schema.Value{}, false
	}
	n, ok := new(big.Rat).SetString(strings.ReplaceAll(parts[1], ",", ""))
	scale := scaleOf(strings.ToLower(parts[2]), strings.ToLower(units))
	if !ok || scale == nil {
		return schema.Value{}, false
	}
	n.Mul(n, scale)
	if n.IsInt() && n.Num().IsInt64() {
		return schema.NewInt(n.Num().Int64()), true
	}
	f, _ := n.Float64()
	return schema.NewFloat(f), true
}

func scaleOf(suffix, units string) *big.Rat {
	if suffix == "" || suffix == units {
		return big.NewRat(1, 1)
	}
	for _, family := range unitSizes {
		from, typed := new(big.Rat).SetString(family[suffix])
		to, wanted := new(big.Rat).SetString(family[units])
		if typed && wanted {
			return from.Quo(from, to)
		}
		if typed && isMeasure(units) {
			return nil // metres, not millions
		}
	}
	if multipliers[suffix] != 0 {
		return big.NewRat(multipliers[suffix], 1)
	}
	return nil
}

func isMeasure(units string) bool {
	for _, family := range unitSizes {
		if family[units] != "" {
			return true
		}
	}
	return false
}

// Whole reads a whole number, in digits or as a word.
func Whole(text string) (int, bool) {
	v, ok := readNumber(text, "")
	return int(v.Whole()), ok && v.Kind() == schema.Int
}
