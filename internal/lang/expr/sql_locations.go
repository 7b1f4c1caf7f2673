package expr

import (
	"slices"

	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/geo"
	"striate/schema"
)

func pointSQL(c *sqlCall) string {
	longitude := "CASE WHEN abs($2) = 90 THEN 0 WHEN $1 = -180 THEN 180 ELSE $1 END"
	return c.fill(sqlform.If("abs($1) <= 180 AND abs($2) <= 90", rowSQL(c.result, longitude, "$2", "NULL")))
}

// greatCircleSQL is the distance between two rows or arrays that start with a longitude and a latitude.
// Trino's own function takes another radius for the Earth.
func greatCircleSQL(a, b string) string {
	return sqlform.Fill("(2 * 6371.0088e0 * asin(sqrt(least(1, power(sin(radians($2[2] - $1[2]) / 2), 2) + "+
		"cos(radians($1[2])) * cos(radians($2[2])) * power(sin(radians($2[1] - $1[1]) / 2), 2)))))", a, b)
}

func distanceSQL(c *sqlCall) string {
	if c.args[0].Shapes {
		slices.Reverse(c.args)
	}
	from, to := c.args[0], c.args[1]
	switch {
	case !to.Shapes:
		return greatCircleSQL(from.SQL, to.SQL)
	case from.Shapes || to.Value.IsNull() || geo.ShapeOf(to.Value).Form != geo.Circle:
		return c.refuse("measure a distance to a location that may be an area, other than a fixed circle")
	}
	circle := geo.ShapeOf(to.Value)
	centre := sqltext.Literal(to.Type, geo.NewPoint(circle.Centre.Lon(), circle.Centre.Lat()))
	radius := sqltext.Literal(schema.FloatType, schema.NewFloat(circle.Major))
	return "greatest(" + greatCircleSQL(from.SQL, centre) + " - " + radius + ", 0)"
}

// Trino's geometry is flat, so it does not know that a polygon may go round the back of the globe.
const wraps = "test a polygon that reaches a pole or the 180th meridian, or spans half the globe"

func coversLocationSQL(c *sqlCall) string {
	outer, inner := c.args[0], c.args[1]
	switch {
	case !outer.Shapes:
		return equalSQL(c)
	case inner.Shapes:
		return c.refuse("test whether one area lies in another")
	case !outer.Value.IsNull() && geo.ShapeOf(outer.Value).Form == geo.Polygons:
		box := geo.ShapeOf(outer.Value).Polygons.Bound()
		if box.Right()-box.Left() > 180 || max(box.Right(), -box.Left()) == 180 || max(box.Top(), -box.Bottom()) == 90 {
			return c.refuse(wraps)
		}
	}
	return c.known(func(area, point string) string {
		inPolygon := sqlform.Fill("transform(ARRAY[ST_GeometryFromText($1[3])], "+
			"#g -> IF(ST_XMax(#g) - ST_XMin(#g) > 180 OR greatest(ST_XMax(#g), -ST_XMin(#g)) = 180 OR "+
			"greatest(ST_YMax(#g), -ST_YMin(#g)) = 90, fail($3), ST_Distance(#g, ST_Point($2[1], $2[2])) <= 1e-9))[1]",
			area, point, sqltext.Text("a cluster cannot "+wraps))
		numbers := sqlform.Fill("CAST(regexp_extract_all($1[3], '[-+.e0-9]+') AS array(double))", area)
		inRound := sqlform.Call("any_match", sqlform.Array(numbers),
			sqlform.Lambda(func(round string) string { return inRoundSQL(round, point) }, area, point))
		return sqlform.Fill("CASE WHEN $1[3] IS NULL THEN $1[1] = $2[1] AND $1[2] = $2[2] "+
			"WHEN strpos($1[3], 'POLYGON') > 0 THEN $3 ELSE $4 END", area, point, inPolygon, inRound)
	})
}

// inRoundSQL tests a point against the numbers of a circle or an ellipse, in the order of their text.
func inRoundSQL(round, point string) string {
	bearing := sqlform.Fill("(atan2(sin(radians($2[1] - $1[1])) * cos(radians($2[2])), cos(radians($1[2])) * "+
		"sin(radians($2[2])) - sin(radians($1[2])) * cos(radians($2[2])) * cos(radians($2[1] - $1[1]))) - "+
		"radians(coalesce(element_at($1, 5), 0)))", round, point)
	return sqlform.Fill("$3 * sqrt(power(cos($2) / $1[3], 2) + "+
		"power(sin($2) / coalesce(element_at($1, 4), $1[3]), 2)) <= 1 + 1e-9",
		round, bearing, greatCircleSQL(round, point))
}
