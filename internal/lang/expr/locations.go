package expr

import (
	"math"

	"striate/internal/lang/geo"
	"striate/schema"
)

func distance(a, b value) value {
	if schema.Compare(a, b) > 0 { // so that rounding is the same both ways
		a, b = b, a
	}
	return schema.NewFloat(geo.Distance(geo.ShapeOf(a), geo.ShapeOf(b)))
}

func point(longitude, latitude value) value {
	if math.Abs(longitude.Float()) <= 180 && math.Abs(latitude.Float()) <= 90 {
		return geo.NewPoint(longitude.Float(), latitude.Float())
	}
	return null
}

func coversLocation(outer, inner value) bool {
	return geo.Contains(geo.ShapeOf(outer), geo.ShapeOf(inner))
}
