package neo4j

import (
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// withCoordinates adds a column for each coordinate that a location would not keep: x, y and z of a Cartesian point,
// and the height of one on the globe.
func withCoordinates(t *table.Table) *table.Table {
	for i, heading := range t.Header {
		parts := layout.SplitHeading(heading)
		if parts.Array || parts.Kind != "point" && parts.Kind != "" {
			continue
		}
		if parts.Kind == "point" && strings.Contains(strings.ToLower(parts.Options), "wgs-84") {
			t = withGlobe(t, i)
			i = len(t.Header) - 1
		}
		for _, axis := range []string{"x", "y", "z", "height"} {
			coordinate := func(cell string) string { return coordinatesOf(cell, parts.Kind == "point")[axis] }
			if slices.ContainsFunc(layout.SampleOf(t, i), func(cell string) bool { return coordinate(cell) != "" }) {
				t = t.WithColumn(parts.Name+"."+axis+":double", func(cell func(int) string) string {
					return coordinate(cell(i))
				})
			}
		}
	}
	return t
}

// coordinatesOf takes a cell that is not declared a point for one only if it names its reference system.
func coordinatesOf(cell string, declared bool) map[string]string {
	if !declared && !strings.Contains(cell, "crs") && !strings.Contains(cell, "srid") {
		return nil
	}
	return infer.Coordinates(cell)
}

// withGlobe replaces a column by one whose cells say what its header does: that x and y are degrees.
func withGlobe(t *table.Table, column int) *table.Table {
	with := t.WithColumn(t.Header[column], func(cell func(int) string) string {
		if text := cell(column); strings.Contains(text, "crs") || strings.Contains(text, "srid") {
			return text
		}
		return strings.Replace(cell(column), "{", "{crs: WGS-84, ", 1)
	})
	with.Header[column] = ignored
	return with
}
