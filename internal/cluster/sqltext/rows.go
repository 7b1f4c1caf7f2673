package sqltext

import (
	"slices"

	"striate/internal/lang/geo"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

var locationFields = []schema.Property{
	{Name: "lon", Type: schema.FloatType}, {Name: "lat", Type: schema.FloatType},
	{Name: "wkt", Type: schema.StringType},
}

// Fields returns the fields of a type that SQL holds as a row, and nil for any other. A composite has its own. An
// interval has its two ends and its schema.Openness. A location has a longitude and a latitude if it is a point, and
// otherwise its well-known text.
func Fields(t *schema.Type) []schema.Property {
	switch t.Kind {
	case schema.Interval:
		return []schema.Property{
			{Name: "low", Type: t.Elem}, {Name: "high", Type: t.Elem}, {Name: "open", Type: schema.IntType},
		}
	case schema.Location:
		return locationFields
	}
	return t.Fields
}

// Parts takes apart a value that is not null: into the elements of an array, or beside the [Fields] of a row.
func Parts(t *schema.Type, v schema.Value) []schema.Value {
	switch t.Kind {
	case schema.Interval:
		return []schema.Value{v.Items()[0], v.Items()[1], schema.NewInt(int64(v.Openness()))}
	case schema.Location:
		if shape := geo.ShapeOf(v); shape.Form == geo.Point {
			return []schema.Value{schema.NewFloat(shape.Centre.Lon()), schema.NewFloat(shape.Centre.Lat()), {}}
		}
		return []schema.Value{{}, {}, schema.NewString(valuetext.Spell(t, v))}
	}
	return v.Items()
}

// Assemble undoes [Parts]. It keeps the slice.
func Assemble(t *schema.Type, parts []schema.Value) (schema.Value, error) {
	switch {
	case t.Kind.IsCollection():
	case !slices.ContainsFunc(parts, func(v schema.Value) bool { return !v.IsNull() }):
		return schema.Value{}, nil
	case t.Kind == schema.Interval:
		return schema.NewInterval(parts[0], parts[1], schema.Openness(parts[2].Whole())), nil
	case t.Kind == schema.Location && parts[2].IsNull():
		return geo.NewPoint(parts[0].Float(), parts[1].Float()), nil
	case t.Kind == schema.Location:
		return valuetext.Parse(t, parts[2].Text())
	}
	return schema.NewCollection(t.Kind, parts), nil
}
