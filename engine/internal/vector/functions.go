package vector

import (
	"math"
	"slices"

	"striate/internal/lang/calendar"
	"striate/internal/lang/expr"
	"striate/schema"
)

// A Kernel applies a function to each row of its arguments. It writes to words, and marks each row in failed.
// A failed row is one that the kernel leaves to the function's own definition, as it does whatever gives null.
type Kernel func(words []int64, failed Mask, args []Vector)

// KernelOf returns the kernel of one of the commonest functions of numbers, or nil.
func KernelOf(f expr.Function) Kernel {
	takes := func(kinds ...schema.Kind) bool {
		return slices.EqualFunc(f.Params, kinds, func(t *schema.Type, kind schema.Kind) bool { return t.Kind == kind })
	}
	sign, additive := map[string]int64{"+": 1, "-": -1}[f.Name]
	switch {
	case takes(schema.Float, schema.Float) && (additive || f.Name == "*" || f.Name == "/"):
		return floatArithmetic(f.Name)
	case additive && (takes(schema.Int, schema.Int) || takes(schema.Duration, schema.Duration) ||
		takes(schema.DateTime, schema.DateTime)):
		return addition(sign, -1<<62, 1<<62)
	case additive && takes(schema.DateTime, schema.Duration):
		return addition(sign, -1900*calendar.Year, 8000*calendar.Year) // well inside the calendar
	case takes(schema.Int) && f.Result.Kind == schema.Float && f.Name == "as float":
		return func(words []int64, failed Mask, args []Vector) {
			ToFloats(words, args[0].Words)
			clear(failed)
		}
	case takes(schema.Float) && f.Name == "trunc":
		return truncate
	case takes(schema.Float) && f.Name == "abs":
		return absolute
	case takes(schema.DateTime) && epochUnits[f.Name] != 0:
		return inUnits(epochUnits[f.Name])
	default:
		return nil
	}
}

var epochUnits = map[string]int64{
	"yearsSinceEpoch": calendar.Year, "monthsSinceEpoch": calendar.Month, "weeksSinceEpoch": calendar.Week,
	"daysSinceEpoch": calendar.Day, "hoursSinceEpoch": calendar.Hour, "minsSinceEpoch": calendar.Minute,
}

func inUnits(unit int64) Kernel {
	return func(words []int64, failed Mask, args []Vector) {
		out := floats(words)
		for i, micros := range args[0].Words[:len(out)] {
			out[i] = float64(micros) / float64(unit)
		}
		clear(failed)
	}
}

func absolute(words []int64, failed Mask, args []Vector) {
	for i, word := range args[0].Words[:len(words)] {
		words[i] = word & math.MaxInt64
	}
	clear(failed)
}

// ToFloats writes the float of each int.
func ToFloats(words, ints []int64) {
	out := floats(words)[:len(ints)]
	for i, n := range ints {
		out[i] = float64(n)
	}
}

func floatArithmetic(name string) Kernel {
	return func(words []int64, failed Mask, args []Vector) {
		out := floats(words)
		a, b := floats(args[0].Words)[:len(out)], floats(args[1].Words)[:len(out)]
		clear(failed)
		switch name {
		case "+":
			for i := range out {
				out[i] = a[i] + b[i]
			}
		case "-":
			for i := range out {
				out[i] = a[i] - b[i]
			}
		case "*":
			for i := range out {
				out[i] = a[i] * b[i]
			}
		default:
			for i := range out {
				out[i], failed[i] = a[i]/b[i], Bit(b[i] == 0)
			}
		}
	}
}

// addition adds or subtracts, and fails outside a range. With its second argument below 2^61 in size,
// a sum that has wrapped around is outside too.
func addition(sign, least, greatest int64) Kernel {
	return func(words []int64, failed Mask, args []Vector) {
		a, b, failed := args[0].Words[:len(words)], args[1].Words[:len(words)], failed[:len(words)]
		for i := range words {
			sum := a[i] + sign*b[i]
			words[i] = sum
			failed[i] = Bit(uint64(sum-least) >= uint64(greatest-least)) | Bit(uint64(b[i]+1<<61) >= 1<<62)
		}
	}
}

func truncate(words []int64, failed Mask, args []Vector) {
	for i, f := range floats(args[0].Words) {
		words[i], failed[i] = int64(f), Bit(math.Abs(f) < 1<<62)^1
	}
}

// Combine writes a*x + b*y for each row. out may be a.
func Combine(out, a []int64, x int64, b []int64, y int64) {
	a, b = a[:len(out)], b[:len(out)]
	for i := range out {
		out[i] = a[i]*x + b[i]*y
	}
}

// Lessen writes each number less another. It returns the greatest outcome, where a negative one counts as huge.
func Lessen[T uint32 | int64](out []int64, numbers []T, less int64) (greatest uint64) {
	for i, n := range numbers[:len(out)] {
		out[i] = int64(n) - less
		greatest = max(greatest, uint64(int64(n)-less))
	}
	return greatest
}
