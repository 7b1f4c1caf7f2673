package summary

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"striate/internal/lang/calendar"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/schema"
)

func TestHistogramEdgesAreRound(t *testing.T) {
	for _, c := range []struct {
		t                  *schema.Type
		least, most, first string
	}{
		{schema.FloatType, "0.21", "1.3", "[0.2 .. 0.3)"},
		{schema.IntType, "-37", "61", "[-40 .. -30)"},
		{schema.DateType, "0925-03-04", "1011-01-01", "[0920-01-01 .. 0930-01-01)"},
		{schema.DateType, "2020-03-04", "2020-12-01", "[2020-03-01 .. 2020-04-01)"},
		{schema.DateTimeType, "1900-03-04 10:20", "1900-03-04 19:00", "[1900-03-04 10:00 .. 1900-03-04 11:00)"},
		{schema.DurationType, "3min", "100min", "[0s .. 10min)"},
	} {
		b := newHistogram(must.Get(valuetext.Parse(c.t, c.least)), must.Get(valuetext.Parse(c.t, c.most))).buckets()[0]
		got := valuetext.Show(schema.Of(schema.Interval, c.t), schema.NewInterval(b.Low, b.High, b.Open))
		if got != c.first {
			t.Errorf("got %s, want %s", got, c.first)
		}
	}
}

func TestEveryValueFallsInTheOneBarThatSaysSo(t *testing.T) {
	makers := map[*schema.Type]func(*rapid.T) schema.Value{
		schema.IntType: func(t *rapid.T) schema.Value { return schema.NewInt(rapid.Int64().Draw(t, "int")) },
		schema.DurationType: func(t *rapid.T) schema.Value {
			return schema.NewWhole(schema.Duration, rapid.Int64().Draw(t, "length"))
		},
		schema.FloatType: func(t *rapid.T) schema.Value {
			return schema.NewFloat(rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, "float"))
		},
		schema.DateTimeType: func(t *rapid.T) schema.Value {
			micros := rapid.Int64Range(-719162*calendar.Day, 2932896*calendar.Day)
			return calendar.NewMoment(schema.DateTime, micros.Draw(t, "time"))
		},
	}
	for _, draw := range makers {
		testkit.Property(t, func(t *rapid.T) {
			values := schema.NewCollection(schema.Bag, []schema.Value{draw(t), draw(t), draw(t)}).Items()
			h := newHistogram(values[0], values[2])
			for _, v := range values {
				must.Do(h.add(v, graph.NoEntity))
			}
			var total int64
			for _, bar := range h.buckets() {
				var inside int64
				for _, v := range values {
					above := schema.Compare(v, bar.High)
					if schema.Compare(v, bar.Low) >= 0 && (above < 0 || above == 0 && bar.Open == schema.Closed) {
						inside++
					}
				}
				total += inside
				if inside != bar.Count {
					t.Fatalf("%v holds %d", bar, inside)
				}
			}
			if total != 3 || len(h.counts) > mostBins+2 {
				t.Fatalf("got %v", h.buckets())
			}
		})
	}
}
