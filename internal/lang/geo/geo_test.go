package geo_test

import (
	"math"
	"testing"

	"striate/internal/lang/geo"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

const (
	square   = "POLYGON((0 0, 4 0, 4 4, 0 4))"
	ring     = "POLYGON((0 0, 4 0, 4 4, 0 4), (1 1, 3 1, 3 3, 1 3))"
	cup      = "POLYGON((0 0, 4 0, 4 4, 3 4, 3 1, 1 1, 1 4, 0 4))"
	eastward = "ELLIPSE(0 0, 200, 50, 90)"
	pacific  = "POLYGON((170 -10, -170 -10, -170 10, 170 10), (178 -1, -178 -1, -178 1, 178 1))"
	cutInTwo = "MULTIPOLYGON(((170 0, 180 0, 180 10, 170 10)), ((-180 0, -170 0, -170 10, -180 10)))"
	arctic   = "POLYGON((0 80, 120 80, -120 80))"
	band     = "POLYGON((-180 -90, 180 -90, 180 -60, -180 -60))"
	degreeKm = 111.19508
)

func shape(t *testing.T, text string) geo.Shape {
	t.Helper()
	v, err := valuetext.Parse(schema.LocationType, text)
	if err != nil {
		t.Fatal(err)
	}
	return geo.ShapeOf(v)
}

func TestContains(t *testing.T) {
	for _, c := range []struct {
		outer, inner string
		want         bool
	}{
		{square, "POINT(4 2)", true},
		{square, "POINT(4.001 2)", false},
		{ring, "POINT(2 2)", false},
		{ring, "POINT(1 2)", true},
		{square, square, true},
		{square, ring, true},
		{ring, ring, true},
		{ring, square, false},
		{ring, "POLYGON((1 1, 3 1, 3 3, 1 3))", false},
		{cup, "POLYGON((0.5 2, 3.5 2, 3.5 3, 0.5 3))", false},
		{cup, "POLYGON((0 0, 4 0, 4 1, 0 1))", true},
		{"MULTIPOLYGON(((0 0, 1 0, 1 1)), ((5 5, 6 5, 6 6)))", "POINT(5.9 5.1)", true},
		{square, "CIRCLE(2 2, 200)", true},
		{square, "CIRCLE(2 2, 230)", false},
		{ring, "CIRCLE(2 2, 10)", false},
		{"CIRCLE(2 2, 320)", square, true},
		{"CIRCLE(2 2, 300)", square, false},
		{"CIRCLE(180 0, 100)", "POINT(-179.5 0)", true},
		{"CIRCLE(0 0, 200)", "CIRCLE(0.7 0.7, 89)", true},
		{"CIRCLE(0 0, 200)", "CIRCLE(0.7 0.7, 91)", false},
		{eastward, "POINT(1.7 0)", true},
		{eastward, "POINT(0 0.5)", false},
		{eastward, eastward, true},
		{eastward, "CIRCLE(0 0, 50)", true},
		{eastward, "ELLIPSE(0 0, 200, 50, 0)", false},
		{"POINT(0 0)", "CIRCLE(0 0, 1)", false},
		{pacific, "POINT(175 0)", true},
		{pacific, "POINT(-175 0)", true},
		{pacific, "POINT(-180 5)", true},
		{pacific, "POINT(-179 0)", false},
		{pacific, "POINT(0 0)", false},
		{pacific, "CIRCLE(180 5, 100)", true},
		{pacific, cutInTwo, false},
		{pacific, "POLYGON((-175 3, 175 3, 175 6, -175 6))", true},
		{pacific, "POLYGON((-175 3, 165 3, 165 6, -175 6))", false},
		{cutInTwo, "CIRCLE(180 5, 100)", true},
		{cutInTwo, "POLYGON((-175 3, 175 3, 175 6, -175 6))", true},
		{"POLYGON((-180 0, -170 0, -170 10, -180 10))", "POINT(180 5)", true},
		{"POLYGON((170 0, 180 0, -180 0, -170 0, -170 10, 170 10))", "POINT(-175 5)", true},
		{"POINT(180 3)", "POINT(-180 3)", true},
		{"POINT(10 90)", "POINT(-70 90)", true},
		{arctic, "POINT(33 90)", true},
		{arctic, "POINT(-179 85)", true},
		{arctic, "POINT(60 79)", false},
		{arctic, "CIRCLE(0 90, 500)", true},
		{arctic, "CIRCLE(0 90, 1500)", false},
		{"POLYGON((10 80, 20 80, 15 90))", "POINT(-100 90)", true},
		{band, "POINT(0 -70)", true},
		{band, "POINT(0 -50)", false},
		{band, "CIRCLE(0 -90, 500)", true},
	} {
		if got := geo.Contains(shape(t, c.outer), shape(t, c.inner)); got != c.want {
			t.Errorf("%s contains %s: %v", c.outer, c.inner, got)
		}
	}
}

func TestDistanceIsBetweenNearestPoints(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want float64
	}{
		{"POINT(0 90)", "POINT(0 -90)", 180 * degreeKm},
		{"POINT(2 2)", square, 0},
		{"POINT(-169 0)", pacific, degreeKm},
		{"POINT(180 5)", pacific, 0},
		{"POINT(70 79)", arctic, degreeKm},
		{"POINT(1.3 -1)", square, degreeKm},
		{"POINT(2 1.5)", ring, degreeKm / 2},
		{"CIRCLE(0 0, 50)", "CIRCLE(1 0, 20)", degreeKm - 70},
		{"CIRCLE(0 0, 100)", "CIRCLE(1 0, 20)", 0},
		{"CIRCLE(2 -1, 11)", square, degreeKm - 11},
		{"POINT(3 0)", eastward, 3*degreeKm - 200},
		{"POINT(0 -1)", eastward, degreeKm - 50},
		{eastward, "ELLIPSE(0 2, 100, 10, 0)", 2*degreeKm - 150},
		{eastward, "ELLIPSE(0 0, 10, 5, 0)", 0},
		{"ELLIPSE(2 2, 10, 5, 0)", square, 0},
		{"ELLIPSE(2 -1, 30, 5, 0)", square, degreeKm - 30},
		{square, "POLYGON((2 -1, 3 -3, 1 -3))", degreeKm},
		{square, "POLYGON((-1 1, 5 1, 5 2, -1 2))", 0},
		{square, "POLYGON((1 1, 2 1, 2 2))", 0},
	} {
		a, b := shape(t, c.a), shape(t, c.b)
		for _, got := range []float64{geo.Distance(a, b), geo.Distance(b, a)} {
			if math.Abs(got-c.want) > 1e-3 {
				t.Errorf("%s to %s: %f, want %f", c.a, c.b, got, c.want)
			}
		}
	}
}

func TestOnePlaceIsOneValue(t *testing.T) {
	if !schema.Equal(geo.NewPoint(180, 3), geo.NewPoint(-180, 3)) ||
		!schema.Equal(geo.NewPoint(5, 90), geo.NewPoint(7, 90)) {
		t.Error("two spellings of one place differ")
	}
}
