package geo

import (
	"math"

	"github.com/paulmach/orb"
)

// slack forgives rounding when a point lies on a rim, as a share of the radius.
const slack = 1e-9

// Contains reports whether all of inner is in outer or on its outline.
func Contains(outer, inner Shape) bool {
	outer, inner = unwrapped(outer), unwrapped(inner)
	switch {
	case inner.Form == Point:
		return has(outer, inner.Centre)
	case outer.Form == Point:
		return false
	case outer.Form != Polygons:
		return -leastOnOutline(inner, func(p orb.Point) float64 { return -gauge(outer, p) }) <= 1+slack
	case inner.Form != Polygons:
		return has(outer, inner.Centre) && leastGauge(inner, outer) >= 1-slack
	}
	return coversPolygons(outer.Polygons, inner.Polygons)
}

func has(s Shape, p orb.Point) bool {
	switch s.Form {
	case Point:
		return s.Centre == p
	case Polygons:
		return covers(s.Polygons, p)
	}
	return gauge(s, p) <= 1+slack
}

// Distance is the distance between the nearest points of two shapes, and zero if they touch.
func Distance(a, b Shape) float64 {
	a, b = unwrapped(a), unwrapped(b)
	if a.Form > b.Form {
		a, b = b, a
	}
	switch {
	case a.Form <= Circle:
		return max(fromPoint(a.Centre, b)-a.Major, 0)
	case a.Form == Polygons:
		return betweenPolygons(a.Polygons, b.Polygons)
	case leastGauge(a, b) <= 1:
		return 0
	}
	return rim(a).least(func(p orb.Point) float64 { return fromPoint(p, b) })
}

func fromPoint(p orb.Point, s Shape) float64 {
	switch {
	case s.Form <= Circle:
		return max(between(p, s.Centre)-s.Major, 0)
	case has(s, p):
		return 0
	case s.Form == Polygons:
		return toOutline(p, s.Polygons, math.Inf(1))
	}
	return rim(s).least(func(q orb.Point) float64 { return between(p, q) })
}

// leastGauge is below 1 if the other shape's outline enters the round one.
func leastGauge(round, other Shape) float64 {
	return leastOnOutline(other, func(p orb.Point) float64 { return gauge(round, p) })
}

func leastOnOutline(s Shape, f func(orb.Point) float64) float64 {
	if s.Form != Polygons {
		return rim(s).least(f)
	}
	best := math.Inf(1)
	for e := range edges(s.Polygons) {
		if !e.isSeam(s.Polygons) {
			best = min(best, curve(e.at).least(f))
		}
	}
	return best
}
