package cell

import (
	"math"
	"strings"
	"testing"
)

func TestRoundingKeepsEveryComparison(t *testing.T) {
	for _, c := range []struct {
		values, bounds []float64
		want           string
	}{
		{[]float64{5275.2949923, 4193.608778, 0}, nil, "5,275.29 4,193.61 0.00"},
		{[]float64{3, 12, 12}, []float64{3.2}, "3 12 12"},
		{[]float64{221885952.6, 564.87}, nil, "221,885,952.60 564.87"},
		{[]float64{0.0123456, 0.00045678}, nil, "0.012346 0.000457"},
		{[]float64{7.12341, 7.12338, 7.12338}, nil, "7.12341 7.12338 7.12338"},
		{[]float64{100.0004321}, []float64{100}, "100.0004"},
		{[]float64{5.1234}, []float64{5.1234}, "5.1234"},
		{[]float64{-1.23456, math.NaN(), math.Inf(1)}, nil, "-1.23 NaN +Inf"},
	} {
		var got []string
		for _, v := range c.values {
			got = append(got, Fixed(v, Decimals(c.values, c.bounds)))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%v beside %v is written as %q", c.values, c.bounds, got)
		}
	}
}
