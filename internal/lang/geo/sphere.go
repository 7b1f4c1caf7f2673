// Package geo measures and compares locations. Distances are great-circle ones, in Km.
// A polygon's edges are straight in longitude and latitude, as in well-known text and GeoJSON,
// and go the short way round the globe.
package geo

import (
	"math"

	"github.com/paulmach/orb"
	orbgeo "github.com/paulmach/orb/geo"
)

// earthRadius is the mean radius in Km; orb's own functions use the equatorial one.
const (
	earthRadius = 6371.0088
	degree      = math.Pi / 180
)

func between(a, b orb.Point) float64 {
	north, east := math.Sin((b.Lat()-a.Lat())*degree/2), math.Sin((b.Lon()-a.Lon())*degree/2)
	h := north*north + math.Cos(a.Lat()*degree)*math.Cos(b.Lat()*degree)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// gauge is a point's distance from the centre of a circle or ellipse, as a share of its reach that way.
func gauge(round Shape, p orb.Point) float64 {
	across, along := math.Sincos((orbgeo.Bearing(round.Centre, p) - round.Bearing) * degree)
	return between(round.Centre, p) * math.Hypot(along/round.Major, across/round.Minor)
}

// curve is a piece of a shape's outline, run through as t goes from 0 to 1.
type curve func(t float64) orb.Point

func rim(round Shape) curve {
	return func(t float64) orb.Point {
		sin, cos := math.Sincos(2 * math.Pi * t)
		along, across := round.Major*cos, round.Minor*sin
		bearing := round.Bearing + math.Atan2(across, along)/degree
		return orbgeo.PointAtBearingAndDistance(round.Centre, bearing,
			math.Hypot(along, across)/earthRadius*orb.EarthRadius)
	}
}

// least finds the smallest value of f on a curve: it samples the curve, then narrows in on the best sample.
func (c curve) least(f func(orb.Point) float64) float64 {
	const samples, halvings = 16, 30
	at, best := 0.0, math.Inf(1)
	try := func(t float64) {
		if value := f(c(t)); value < best {
			at, best = t, value
		}
	}
	for i := range samples + 1 {
		try(float64(i) / samples)
	}
	for i, step := 0, 0.5/samples; i < halvings; i, step = i+1, step/2 {
		middle := at
		try(middle - step)
		try(middle + step)
	}
	return best
}
