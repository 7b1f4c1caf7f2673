package results

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/builder"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/pattern"
	"striate/schema"
)

func barsText(bars []Bar) string {
	var texts []string
	for _, bar := range bars {
		texts = append(texts, fmt.Sprint(bar.Label, " ", bar.Count))
	}
	return strings.Join(texts, " | ")
}

func TestFrequencies(t *testing.T) {
	p := pagerOf(t, match(t, harbour(), ownersAndCargo), Assignments, Query{})
	for key, want := range map[string]string{"A": "Astra 2 | borea 1", "B hull hull": "steel 2 | oak 1", "{1}": "-40 1 | 900 1 | (null) 1"} {
		sameText(t, barsText(must(p.Chart(t.Context(), p.Sheet.Column(key), 0)).Bars), want)
	}
	p = pagerOf(t, match(t, fleet(150), ownersAndCargo), Assignments, Query{})
	if bars := must(p.Chart(t.Context(), p.Sheet.Column("B"), 0)).Bars; barsText(bars[mostBars:]) != "(50 others) 50" || !bars[mostBars].Rest {
		t.Errorf("the rarest values are %s", barsText(bars[mostBars:]))
	}
}

func TestABarsConstraintLeavesExactlyItsRows(t *testing.T) {
	g := fleet(400)
	result := match(t, g, ownersAndCargo)
	for view, key := range map[View]string{Assignments: "{1}", Entities: "entity cargo int t"} {
		p := pagerOf(t, result, view, Query{})
		chart := must(p.Chart(t.Context(), p.Sheet.Column(key), 3))
		if len(chart.Bars) != 11 || chart.Bars[1].Label != "[100 .. 200)" || chart.Rows != 400 {
			t.Fatalf("%d rows in %s", chart.Rows, barsText(chart.Bars))
		}
		for _, bar := range chart.Bars {
			b, p, r := builder.New(engine.FromGraph(g)), pattern.Pattern(ast.Seal(result.Report.Pattern)), bar.Range
			move := must(b.Constrain(p, chart.At, chart.Column.Expression, r.Low, r.High, r.Open))
			narrowed := must(engine.Match(t.Context(), g, check.Of(must(move.Apply(p)).Checked), engine.Options{}))
			if left := must(narrowed.Count(t.Context(), engine.AnswerEntities)); left != bar.Count {
				t.Errorf("%s shows %d and leaves %d", bar.Label, bar.Count, left)
			}
		}
	}
}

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
		sameText(t, newHistogram(c.t, must(valuetext.Parse(c.t, c.least)), must(valuetext.Parse(c.t, c.most))).bars()[0].Label, c.first)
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
			return calendar.NewMoment(schema.DateTime, rapid.Int64Range(-719162*calendar.Day, 2932896*calendar.Day).Draw(t, "time"))
		},
	}
	for dataType, draw := range makers {
		testkit.Property(t, func(t *rapid.T) {
			values := schema.NewCollection(schema.Bag, []schema.Value{draw(t), draw(t), draw(t)}).Items()
			h := newHistogram(dataType, values[0], values[2])
			for _, v := range values {
				must(0, h.add(v, graph.NoEntity))
			}
			var total int64
			for _, bar := range h.bars() {
				var inside int64
				for _, v := range values {
					if above := schema.Compare(v, bar.Range.High); schema.Compare(v, bar.Range.Low) >= 0 && (above < 0 || above == 0 && bar.Range.Open == schema.Closed) {
						inside++
					}
				}
				if total += inside; inside != bar.Count {
					t.Fatalf("%s holds %d", barsText([]Bar{bar}), inside)
				}
			}
			if total != 3 || len(h.counts) > mostBins+2 {
				t.Fatalf("got %s", barsText(h.bars()))
			}
		})
	}
}
