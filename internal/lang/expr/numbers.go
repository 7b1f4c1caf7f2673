package expr

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"striate/schema"
)

func count(n int) value { return schema.NewInt(int64(n)) }

// whole is null if a calculation overflowed.
func whole(kind schema.Kind, n int64, fits bool) value {
	if !fits {
		return null
	}
	return schema.NewWhole(kind, n)
}

// wholeFromFloat takes a float that has no fraction. It is null if that is too large or NaN.
func wholeFromFloat(kind schema.Kind, f float64) value {
	return whole(kind, int64(f), f >= math.MinInt64 && f < math.MaxInt64)
}

func negate(v value) value {
	if v.Kind() == schema.Float {
		return schema.NewFloat(-v.Float())
	}
	return whole(v.Kind(), -v.Whole(), v.Whole() != math.MinInt64)
}

func absolute(v value) value {
	if v.Whole() < 0 { // a float's sign is its top bit too
		return negate(v)
	}
	return v
}

func add(a, b value) value {
	if a.Kind() == schema.Float {
		return schema.NewFloat(a.Float() + b.Float())
	}
	sum := a.Whole() + b.Whole()
	return whole(a.Kind(), sum, sum > a.Whole() == (b.Whole() > 0))
}

func subtract(a, b value) value {
	if a.Kind() == schema.Float {
		return schema.NewFloat(a.Float() - b.Float())
	}
	difference := a.Whole() - b.Whole()
	return whole(a.Kind(), difference, difference < a.Whole() == (b.Whole() > 0))
}

// exactInt returns an int, or a float that is a whole number. Scaling a duration by one loses no microsecond.
func exactInt(v value) (int64, bool) {
	if v.Kind() == schema.Int {
		return v.Whole(), true
	}
	f := v.Float()
	return int64(f), f == math.Trunc(f) && math.Abs(f) < 1<<53
}

func multiply(a, b value) value {
	if a.Kind() == schema.Float {
		return schema.NewFloat(a.Float() * b.Float())
	}
	factor, exact := exactInt(b)
	if !exact {
		return wholeFromFloat(a.Kind(), math.Round(float64(a.Whole())*b.Float()))
	}
	product := a.Whole() * factor
	fits := factor == 0 || product/factor == a.Whole() && (factor != -1 || a.Whole() != math.MinInt64)
	return whole(a.Kind(), product, fits)
}

func divide(a, b value) value {
	switch {
	case b.Whole() == 0 || b.Kind() == schema.Float && b.Float() == 0:
		return null
	case a.Kind() == schema.Float:
		return schema.NewFloat(a.Float() / b.Float())
	case b.Kind() == schema.Duration:
		return schema.NewFloat(float64(a.Whole()) / float64(b.Whole()))
	}
	divisor, exact := exactInt(b)
	if !exact || a.Kind() == schema.Duration && a.Whole()%divisor != 0 {
		return wholeFromFloat(a.Kind(), math.Round(float64(a.Whole())/b.Float()))
	}
	return whole(a.Kind(), a.Whole()/divisor, divisor != -1 || a.Whole() != math.MinInt64)
}

func remainder(a, b value) value {
	if b.Whole() == 0 {
		return null
	}
	return schema.NewInt(a.Whole() % b.Whole())
}

func rounding(round func(float64) float64) func(value) value {
	return func(v value) value { return wholeFromFloat(schema.Int, round(v.Float())) }
}

func roundToMultiple(v, step value) value {
	steps := wholeFromFloat(schema.Int, math.Round(v.Float()/step.Float()))
	if steps.IsNull() {
		return null
	}
	return multiply(steps, step)
}

// wideSum adds whole numbers in 128 bits, so that whether a total overflows does not depend on the order.
func wideSum(items []value) (high, low int64) {
	for _, item := range items {
		sum, carry := bits.Add64(uint64(low), uint64(item.Whole()), 0)
		high, low = high+item.Whole()>>63+int64(carry), int64(sum)
	}
	return high, low
}

// floatSum sorts the items and makes up for rounding, so that a total does not depend on the order.
func floatSum(items []value) float64 {
	slices.SortFunc(items, schema.Compare)
	var sum, lost float64
	for _, item := range items {
		f := item.Float()
		next := sum + f
		taken := next - sum
		sum, lost = next, lost+(sum-(next-taken))+(f-taken)
	}
	if math.IsNaN(lost) {
		return sum
	}
	return sum + lost
}

// total adds items that are not null, and may reorder them.
func total(t *schema.Type, items []value) value {
	switch t.Kind {
	case schema.Float:
		return schema.NewFloat(floatSum(items))
	case schema.Null:
		return null
	}
	high, low := wideSum(items)
	return whole(t.Kind, low, high == low>>63)
}

func summing(b binding) evaluator {
	t := b.result
	return func(args []value) (value, error) { return total(t, present(args[0].Items())), nil }
}

// mean averages items that are not null into the type t, and may reorder them.
func mean(t *schema.Type, items []value) value {
	switch {
	case len(items) == 0:
		return null
	case t.Kind == schema.Float:
		return schema.NewFloat(floatSum(items) / float64(len(items)))
	case t.Kind == schema.Categorical:
		order, places := categoryOrder(t), 0
		for _, item := range items {
			place, _ := slices.BinarySearch(order, item.Whole())
			places += place
		}
		return schema.NewWhole(t.Kind, order[places/len(items)])
	}
	high, low := wideSum(items)
	sum := new(big.Int).Lsh(big.NewInt(high), 64)
	sum.Add(sum, new(big.Int).SetUint64(uint64(low)))
	return schema.NewWhole(t.Kind, sum.Div(sum, big.NewInt(int64(len(items)))).Int64())
}

// categoryOrder lists a categorical type's values from least to greatest.
func categoryOrder(t *schema.Type) []int64 {
	order := make([]int64, len(t.Categories))
	for i, c := range t.Categories {
		order[i] = int64(c.Val)
	}
	slices.Sort(order)
	return order
}
