package expr

import (
	"math"

	"striate/internal/expr/internal/geo"
	"striate/internal/schema"
)

func distance(a, b value) value {
	if schema.Compare(a, b) > 0 { // so that rounding is the same both ways
		a, b = b, a
	}
	return schema.NewFloat(geo.Distance(a.Shape(), b.Shape()))
}

func point(longitude, latitude value) value {
	if math.Abs(longitude.Float()) <= 180 && math.Abs(latitude.Float()) <= 90 {
		return schema.NewPoint(longitude.Float(), latitude.Float())
	}
	return null
}

func coversLocation(outer, inner value) bool { return geo.Contains(outer.Shape(), inner.Shape()) }
