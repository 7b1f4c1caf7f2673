package vector_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"striate/engine/internal/vector"
	"striate/internal/lang/calendar"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

func free(int64) {}

func samples(t *schema.Type) (words []int64) {
	switch t.Kind {
	case schema.Float:
		odd := []float64{math.Copysign(0, -1), math.Inf(1), math.NaN()}
		for _, f := range append(odd, 0, 1, -2.5, 0.1, 1e19, -1e19, 1e308) {
			words = append(words, schema.NewFloat(f).Whole())
		}
		return words
	case schema.DateTime:
		return []int64{0, -1, -719162 * calendar.Day, 2932897*calendar.Day - 1, 7990 * calendar.Year}
	default:
		return []int64{0, 1, -1, 40 * calendar.Year, 1<<61 - 1, -1 << 61, 1 << 62, math.MaxInt64, math.MinInt64}
	}
}

// pairs returns every sample of one type beside every sample of another.
func pairs(a, b *schema.Type) (left, right []int64) {
	for _, x := range samples(a) {
		for _, y := range samples(b) {
			left, right = append(left, x), append(right, y)
		}
	}
	return left, right
}

func TestAKernelGivesWhatItsFunctionDoesOrLeavesTheRowToIt(t *testing.T) {
	float, whole, moment, length := schema.FloatType, schema.IntType, schema.DateTimeType, schema.DurationType
	function := func(name string, result *schema.Type, params ...*schema.Type) expr.Function {
		return expr.Function{Name: name, Params: params, Result: result}
	}
	functions := []expr.Function{
		function("*", float, float, float), function("/", float, float, float), function("-", length, moment, moment),
		function("trunc", whole, float), function("as float", float, whole), function("abs", float, float),
	}
	for _, units := range []string{"years", "months", "weeks", "days", "hours", "mins"} {
		functions = append(functions, function(units+"SinceEpoch", float, moment))
	}
	for _, name := range []string{"+", "-"} {
		functions = append(functions, function(name, float, float, float), function(name, whole, whole, whole),
			function(name, length, length, length), function(name, moment, moment, length))
	}
	for _, f := range functions {
		left, right := pairs(f.Params[0], f.Params[len(f.Params)-1])
		args := []vector.Vector{{Words: left}, {Words: right}}[:len(f.Params)]
		got, failed := vector.Vector{Words: make([]int64, len(left))}, make(vector.Mask, len(left))
		vector.KernelOf(f)(got.Words, failed, args)
		if vector.All(failed) {
			t.Errorf("%v leaves every row", f)
		}
		for row := range failed {
			var values []schema.Value
			for i, arg := range args {
				values = append(values, arg.Value(f.Params[i].Kind, row))
			}
			want, err := f.Evaluator()(values)
			if err != nil || failed[row] == 0 && !schema.Equal(got.Value(f.Result.Kind, row), want) {
				t.Errorf("%v of %v: got %d, want %v, %v", f, values, got.Words[row], want, err)
			}
		}
	}
}

func TestComparisonsAreThoseOfTheLanguage(t *testing.T) {
	for _, kind := range []*schema.Type{schema.FloatType, schema.IntType} {
		left, right := pairs(kind, kind)
		value := func(word int64) schema.Value { return schema.NewWhole(kind.Kind, word) }
		mask := make(vector.Mask, len(left))
		for _, o := range expr.Operators() {
			if !vector.Compares(o.Symbol) {
				continue
			}
			vector.Compare(mask, o.Symbol, kind.Kind, left, right)
			holds := expr.Comparison{Op: o.Symbol, Left: kind, Right: kind}.Test()
			for row, got := range mask {
				if got != vector.Bit(holds(value(left[row]), value(right[row]))) {
					t.Errorf("%s %x %s %x: got %d", kind, left[row], o.Symbol, right[row], got)
				}
			}
		}
		holds := expr.Comparison{Op: operator.In, Left: kind, Right: schema.Of(schema.Interval, kind)}.Test()
		for open := range schema.Openness(4) {
			for _, word := range samples(kind) {
				vector.Within(mask, kind.Kind, slices.Repeat([]int64{word}, len(mask)), left, right, open)
				for row, got := range mask {
					interval := schema.NewInterval(value(left[row]), value(right[row]), open)
					if got != vector.Bit(holds(value(word), interval)) {
						t.Errorf("%s %x in %x .. %x, open %d: got %d", kind, word, left[row], right[row], open, got)
					}
				}
			}
		}
	}
}

func TestTotalsAreTheLanguagesToTheLastBitHoweverTheRowsAreShared(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	draws := map[string]func() schema.Value{
		"money":        func() schema.Value { return schema.NewFloat(float64(dice.IntN(1e8)-1e7) / 100) },
		"large totals": func() schema.Value { return schema.NewFloat(-1e6 + dice.Float64()) },
		"fractions":    func() schema.Value { return schema.NewFloat(float64(dice.IntN(3)) * dice.NormFloat64()) },
		"overflow":     func() schema.Value { return schema.NewInt(int64(dice.Uint64())) },
	}
	for name, draw := range draws {
		kind := map[schema.Kind]*schema.Type{schema.Int: schema.IntType, schema.Float: schema.FloatType}[draw().Kind()]
		for _, function := range []operator.Aggregate{operator.Sum, operator.Avg, operator.Min, operator.Max} {
			if function == operator.Avg && kind == schema.IntType {
				continue
			}
			const groups = 200
			scale, _ := vector.ScaleFor(1e6)
			fold := vector.Fold{Function: function, Kind: kind.Kind, Scale: scale}
			halves := [2]vector.Totals{{Fold: fold, Account: free}, {Fold: fold, Account: free}}
			var values [groups][]schema.Value
			for i := range 20_000 {
				slot, v := uint32(groups*math.Pow(dice.Float64(), 5)), draw()
				if i%7 == 0 {
					v = schema.Value{}
				}
				values[slot] = append(values[slot], v)
				halves[i%2].Grow(groups)
				row := vector.Vector{Words: []int64{v.Whole()}, Nulls: vector.Mask{vector.Bit(v.IsNull())}}
				if !halves[i%2].Add([]uint32{slot}, row) {
					t.Fatalf("%s: no room for %v", name, v.Float())
				}
			}
			used := halves[1].Used(new([]uint32), 0, groups)
			halves[0].Merge(used, &halves[1], used)
			used = halves[0].Used(new([]uint32), 0, groups)
			got := halves[0].Take(new(vector.Buffer), used)
			aggregation, _ := expr.CompileAggregation(function, &expr.Node{Type: kind})
			for i, slot := range used {
				if want := aggregation.Apply(values[slot]); !schema.Equal(got.Value(kind.Kind, i), want) {
					t.Errorf("%s of %s: got %x, want %x", function, name, got.Words[i], want.Whole())
				}
			}
			if len(used) != groups {
				t.Errorf("%d groups", len(used))
			}
		}
	}
}

func TestASumRefusesAFloatThatItCannotHoldExactly(t *testing.T) {
	scale, _ := vector.ScaleFor(1000)
	for _, f := range []float64{1e-20, -1e-20, 5e-324, 5000, math.Inf(-1), math.NaN()} {
		totals := vector.Totals{Account: free}
		totals.Fold = vector.Fold{Function: operator.Sum, Kind: schema.Float, Scale: scale}
		totals.Grow(1)
		if totals.Add([]uint32{0}, vector.Vector{Words: []int64{schema.NewFloat(f).Whole()}}) {
			t.Errorf("it took %v", f)
		}
	}
}

func TestKeysAreNumberedAsTheyArrive(t *testing.T) {
	dice, numbering := rand.New(rand.NewPCG(3, 4)), vector.Numbering{Account: free}
	for _, ascendingBatches := range []int{0, 3, 9} {
		numbering.Reset()
		want := map[int64]uint32{}
		for batch := range 9 {
			keys, got := make([]int64, 300), make([]uint32, 300)
			for i := range keys {
				keys[i] = dice.Int64N(1000) << 40
				if batch < ascendingBatches {
					keys[i] = int64(batch*100+i/3) << 40
				}
			}
			numbering.Number(got, keys)
			for i, key := range keys {
				if _, known := want[key]; !known {
					want[key] = uint32(len(want))
				}
				if got[i] != want[key] {
					t.Fatalf("key %d of batch %d is number %d, want %d", i, batch, got[i], want[key])
				}
			}
		}
	}
}
