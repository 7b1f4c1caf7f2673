package geo

import (
	"slices"

	"github.com/paulmach/orb"

	"striate/schema"
)

// Form says what kind of place a location is.
type Form uint8

// The forms of a location.
const (
	Point Form = iota
	Circle
	Ellipse
	Polygons
)

// Shape is a location taken apart. Points are longitude then latitude, in degrees.
type Shape struct {
	Form         Form
	Centre       orb.Point        // of a point, a circle or an ellipse
	Major, Minor float64          // the semi-axes in Km; both are a circle's radius
	Bearing      float64          // of an ellipse's major axis, in degrees clockwise from north
	Polygons     orb.MultiPolygon // with closed rings
}

// NewPoint makes a location that is a point.
func NewPoint(longitude, latitude float64) schema.Value {
	return NewLocation(Shape{Centre: orb.Point{longitude, latitude}})
}

// NewLocation makes a location.
func NewLocation(s Shape) schema.Value {
	s.Centre = canonical(s.Centre)
	items := []schema.Value{schema.NewInt(int64(s.Form))}
	switch s.Form {
	case Point:
		items = appendFloats(items, s.Centre[:]...)
	case Circle, Ellipse:
		items = appendFloats(items, s.Centre[0], s.Centre[1], s.Major, s.Minor, s.Bearing)
	case Polygons:
		for _, polygon := range s.Polygons {
			rings := make([]schema.Value, len(polygon))
			for i, ring := range polygon {
				coordinates := make([]schema.Value, 0, 2*len(ring))
				for _, point := range ring {
					coordinates = appendFloats(coordinates, point[:]...)
				}
				rings[i] = schema.NewCollection(schema.List, coordinates)
			}
			items = append(items, schema.NewCollection(schema.List, rings))
		}
	}
	return schema.NewCollection(schema.Location, items)
}

func appendFloats(items []schema.Value, numbers ...float64) []schema.Value {
	for _, number := range numbers {
		items = append(items, schema.NewFloat(number))
	}
	return items
}

// ShapeOf takes a location apart. It allocates only for polygons.
func ShapeOf(v schema.Value) Shape {
	items := v.Items()
	s := Shape{Form: Form(items[0].Whole())}
	if s.Form != Polygons {
		s.Centre = orb.Point{items[1].Float(), items[2].Float()}
		if s.Form != Point {
			s.Major, s.Minor, s.Bearing = items[3].Float(), items[4].Float(), items[5].Float()
		}
		return s
	}
	for _, rings := range items[1:] {
		var polygon orb.Polygon
		for _, list := range rings.Items() {
			coordinates := list.Items()
			ring := make(orb.Ring, len(coordinates)/2)
			for i := range ring {
				ring[i] = orb.Point{coordinates[2*i].Float(), coordinates[2*i+1].Float()}
			}
			polygon = append(polygon, ring)
		}
		s.Polygons = append(s.Polygons, polygon)
	}
	return s
}

// HoldsShapes reports whether a value is, or has anywhere within it, a location that is not a point.
func HoldsShapes(v schema.Value) bool {
	if v.Kind() == schema.Location {
		return ShapeOf(v).Form != Point
	}
	return slices.ContainsFunc(v.Items(), HoldsShapes)
}
