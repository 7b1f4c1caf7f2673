package geo

import (
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// onEdge is how near to an edge a point counts as on it, in degrees: about a tenth of a millimetre.
const onEdge = 1e-9

type edge struct{ from, to orb.Point }

func edges(polygons orb.MultiPolygon) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for _, polygon := range polygons {
			for _, ring := range polygon {
				for i := 1; i < len(ring); i++ {
					if !yield(edge{ring[i-1], ring[i]}) {
						return
					}
				}
			}
		}
	}
}

func (e edge) at(t float64) orb.Point {
	t = min(max(t, 0), 1)
	return orb.Point{e.from[0] + t*(e.to[0]-e.from[0]), e.from[1] + t*(e.to[1]-e.from[1])}
}

// longest bounds the edge's length in Km.
func (e edge) longest() float64 { return planar.Distance(e.from, e.to) * degree * earthRadius }

// meets returns where along e the other edge crosses or touches it.
func (e edge) meets(other edge) (t float64, ok bool) {
	cross := func(a, b edge) float64 {
		return (a.to[0]-a.from[0])*(b.to[1]-b.from[1]) - (a.to[1]-a.from[1])*(b.to[0]-b.from[0])
	}
	gap, turn := edge{e.from, other.from}, cross(e, other)
	t, u := cross(gap, other)/turn, cross(gap, e)/turn
	return t, turn != 0 && t >= 0 && t <= 1 && u >= -onEdge && u <= 1+onEdge
}

// covers reports whether a point is in the polygons or on their outline.
func covers(polygons orb.MultiPolygon, p orb.Point) bool {
	inside := func(ring orb.Ring) bool { return encloses(ring, p) }
	for _, polygon := range polygons {
		if inside(polygon[0]) && !slices.ContainsFunc(polygon[1:], inside) {
			return true
		}
	}
	for e := range edges(polygons) {
		if e.touches(p) {
			return true
		}
	}
	return false
}

func (e edge) touches(p orb.Point) bool {
	return canonical(e.from) == canonical(p) || slices.ContainsFunc(turns, func(by float64) bool {
		return planar.DistanceFromSegmentSquared(e.from, e.to, turned(p, by)) <= onEdge*onEdge
	})
}

// crossings lists, in order, where along e it meets the outline of the polygons.
func crossings(e edge, polygons orb.MultiPolygon) []float64 {
	var places []float64
	for other := range edges(polygons) {
		for _, by := range turns {
			if t, ok := e.meets(edge{turned(other.from, by), turned(other.to, by)}); ok {
				places = append(places, t)
			}
		}
	}
	slices.Sort(places)
	return places
}

// coversPolygons holds if every stretch of inner's outline is in outer, and inner spans none of outer's holes.
func coversPolygons(outer, inner orb.MultiPolygon) bool {
	for e := range edges(inner) {
		from := 0.0
		for _, to := range append(crossings(e, outer), 1) {
			if !covers(outer, e.at((from+to)/2)) {
				return false
			}
			from = to
		}
	}
	for _, polygon := range outer {
		for _, hole := range polygon[1:] {
			if p := pointInside(hole); covers(inner, p) && !covers(outer, p) {
				return false
			}
		}
	}
	return true
}

// pointInside returns the middle of the first stretch of a ring along a line across it.
func pointInside(ring orb.Ring) orb.Point {
	bound := ring.Bound().Pad(1)
	latitude := bound.Center().Lat() + (bound.Top()-bound.Bottom()-2)/(100*math.Pi) // off any likely corner
	line := edge{orb.Point{bound.Left(), latitude}, orb.Point{bound.Right(), latitude}}
	if places := crossings(line, orb.MultiPolygon{{ring}}); len(places) >= 2 {
		return line.at((places[0] + places[1]) / 2)
	}
	return ring[0]
}

func toOutline(p orb.Point, polygons orb.MultiPolygon, best float64) float64 {
	for e := range edges(polygons) {
		best = min(best, between(p, e.from))
	}
	for e := range edges(polygons) {
		if between(p, e.from)-e.longest() < best {
			best = min(best, curve(e.at).least(func(q orb.Point) float64 { return between(p, q) }))
		}
	}
	return best
}

func betweenPolygons(a, b orb.MultiPolygon) float64 {
	best := math.Inf(1)
	for _, pair := range [][2]orb.MultiPolygon{{a, b}, {b, a}} {
		for e := range edges(pair[0]) {
			if covers(pair[1], e.from) || len(crossings(e, pair[1])) > 0 {
				return 0
			}
			best = toOutline(e.from, pair[1], best)
		}
	}
	return best
}
