package geo

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// turns are the longitudes at which an unwrapped ring may meet a place again.
var turns = []float64{0, -360, 360}

func turned(p orb.Point, by float64) orb.Point { return orb.Point{p.Lon() + by, p.Lat()} }

func isPole(p orb.Point) bool { return math.Abs(p.Lat()) == 90 }

// canonical gives each place one spelling: the 180th meridian is east, and a pole has longitude 0.
func canonical(p orb.Point) orb.Point {
	switch {
	case isPole(p):
		return orb.Point{0, p.Lat()}
	case p.Lon() == -180:
		return orb.Point{180, p.Lat()}
	}
	return p
}

// unwrapped lets the longitudes of each ring run on past ±180, so that plane geometry holds across that meridian.
func unwrapped(s Shape) Shape {
	s.Centre = canonical(s.Centre)
	s.Polygons = slices.Clone(s.Polygons)
	for i, polygon := range s.Polygons {
		s.Polygons[i] = slices.Clone(polygon)
		for j, ring := range polygon {
			s.Polygons[i][j] = unwrappedRing(ring)
		}
	}
	return s
}

// unwrappedRing takes each edge the short way round. In a ring that crosses nowhere else, an edge from -180 to 180
// goes all the way round instead, as it does in a band about the globe.
func unwrappedRing(ring orb.Ring) orb.Ring {
	jumps, crosses := make([]float64, len(ring)), false
	for i := 1; i < len(ring); i++ {
		alongPole := isPole(ring[i]) && isPole(ring[i-1])
		if step := ring[i].Lon() - ring[i-1].Lon(); math.Abs(step) > 180 && !alongPole {
			jumps[i] = -math.Copysign(360, step)
			crosses = crosses || math.Abs(step) < 360
		}
	}
	if !crosses {
		return ring
	}
	moved, by := make(orb.Ring, len(ring)), 0.0
	for i, p := range ring {
		by += jumps[i]
		moved[i] = turned(p, by)
	}
	return moved
}

// encloses reports whether a point is inside an unwrapped ring. One that goes round the globe holds the nearer pole.
func encloses(ring orb.Ring, p orb.Point) bool {
	if first, last := ring[0], ring[len(ring)-1]; first != last {
		pole := math.Copysign(90, ring.Bound().Center().Lat())
		ring = append(slices.Clip(ring), orb.Point{last.Lon(), pole}, orb.Point{first.Lon(), pole}, first)
	}
	return slices.ContainsFunc(turns, func(by float64) bool { return planar.RingContains(ring, turned(p, by)) })
}

// isSeam reports whether an edge bounds nothing: it lies along a pole, or where a shape was cut at a meridian.
func (e edge) isSeam(polygons orb.MultiPolygon) bool {
	const aside = 1e-6
	if isPole(e.from) && isPole(e.to) {
		return true
	}
	middle := e.at(0.5)
	return e.from.Lon() == e.to.Lon() && covers(polygons, turned(middle, aside)) &&
		covers(polygons, turned(middle, -aside))
}
