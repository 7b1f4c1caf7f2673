package valuetext

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"striate/internal/lang/geo"
	"striate/internal/text/safetext"
	"striate/schema"
)

// maxRadius keeps a circle or an ellipse within a hemisphere, in Km.
const maxRadius = 10_000

var errLocationForm = errors.New("write POINT(lon lat), CIRCLE(lon lat, km), ELLIPSE(lon lat, km, km, " +
	"bearing) or POLYGON((lon lat, ...))")

// parseLocation reads well-known text, and the circles and ellipses that it lacks.
func parseLocation(text string) (schema.Value, error) {
	word, _, _ := strings.Cut(text, "(")
	r := &wktReader{rest: text[len(word):]}
	shape := r.shape(strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(word)), "SRID=4326;"))
	if r.rest != "" {
		r.fail(errLocationForm)
	}
	if r.err != nil {
		return schema.Value{}, fmt.Errorf("%s is not a location: %w", safetext.Quote(text), r.err)
	}
	return geo.NewLocation(shape), nil
}

// wktReader keeps its first error, and reads nothing after it.
type wktReader struct {
	rest string
	err  error
}

func (r *wktReader) fail(err error) {
	if r.err == nil {
		r.err, r.rest = err, ""
	}
}

func (r *wktReader) accept(mark string) (found bool) {
	r.rest, found = strings.CutPrefix(strings.TrimSpace(r.rest), mark)
	return found
}

func (r *wktReader) expect(mark string) {
	if !r.accept(mark) {
		r.fail(errLocationForm)
	}
}

func (r *wktReader) number() float64 {
	r.rest = strings.TrimSpace(r.rest)
	end := max(strings.IndexAny(r.rest, " \t\r\n,)"), 0)
	number, err := strconv.ParseFloat(r.rest[:end], 64)
	r.rest = r.rest[end:]
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		r.fail(errLocationForm)
	}
	return number
}

func (r *wktReader) point() orb.Point {
	point := orb.Point{r.number(), r.number()}
	if math.Abs(point.Lon()) > 180 || math.Abs(point.Lat()) > 90 {
		r.fail(errors.New("the longitude comes first and is within ±180, and the latitude is within ±90"))
	}
	return point
}

func (r *wktReader) radius() float64 {
	r.expect(",")
	radius := r.number()
	if radius <= 0 || radius > maxRadius {
		r.fail(fmt.Errorf("a radius is above 0 and at most %d km", maxRadius))
	}
	return radius
}

func readList[T any](r *wktReader, item func() T) []T {
	r.expect("(")
	items := []T{item()}
	for r.accept(",") {
		items = append(items, item())
	}
	r.expect(")")
	return items
}

func (r *wktReader) ring() orb.Ring {
	ring := orb.Ring(readList(r, r.point))
	if ring[0] != ring[len(ring)-1] {
		ring = append(ring, ring[0])
	}
	if len(ring) < 4 {
		r.fail(errors.New("a polygon has at least three corners"))
	}
	return ring
}

func (r *wktReader) polygon() orb.Polygon { return readList(r, r.ring) }

func (r *wktReader) shape(word string) geo.Shape {
	switch word {
	case "POLYGON":
		return geo.Shape{Form: geo.Polygons, Polygons: orb.MultiPolygon{r.polygon()}}
	case "MULTIPOLYGON":
		return geo.Shape{Form: geo.Polygons, Polygons: readList(r, r.polygon)}
	}
	r.expect("(")
	s := geo.Shape{Centre: r.point()}
	switch word {
	case "POINT":
	case "CIRCLE":
		s.Form, s.Major = geo.Circle, r.radius()
		s.Minor = s.Major
	case "ELLIPSE":
		s.Form, s.Major, s.Minor = geo.Ellipse, r.radius(), r.radius()
		r.expect(",")
		s.Bearing = r.number()
	default:
		r.fail(errLocationForm)
	}
	r.expect(")")
	return s
}

func spellLocation(s geo.Shape) string {
	switch {
	case s.Form == geo.Point:
		return "POINT(" + spellPoint(s.Centre) + ")"
	case s.Form == geo.Circle:
		return fmt.Sprintf("CIRCLE(%s, %s)", spellPoint(s.Centre), spellFloat(s.Major))
	case s.Form == geo.Ellipse:
		return fmt.Sprintf("ELLIPSE(%s, %s, %s, %s)", spellPoint(s.Centre), spellFloat(s.Major), spellFloat(s.Minor),
			spellFloat(s.Bearing))
	case len(s.Polygons) == 1:
		return "POLYGON" + spellPolygon(s.Polygons[0])
	}
	return "MULTIPOLYGON(" + join(s.Polygons, spellPolygon) + ")"
}

func spellPoint(p orb.Point) string { return spellFloat(p[0]) + " " + spellFloat(p[1]) }

func spellPolygon(polygon orb.Polygon) string {
	return "(" + join(polygon, func(ring orb.Ring) string { return "(" + join(ring, spellPoint) + ")" }) + ")"
}
