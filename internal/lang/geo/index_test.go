package geo_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"striate/internal/lang/geo"
)

// randomShape favours the poles and the 180th meridian.
func randomShape(random *rand.Rand, form geo.Form) geo.Shape {
	near := func(centres ...float64) float64 { return centres[random.IntN(len(centres))] + 4*random.NormFloat64() }
	place := func(lon, lat float64) orb.Point { return orb.Point{math.Remainder(lon, 360), min(max(lat, -90), 90)} }
	lon, lat := near(0, 180), near(0, 60, 88, -88)
	s := geo.Shape{Form: form, Centre: place(lon, lat)}
	switch size := 5 * random.Float64(); form {
	case geo.Circle:
		s.Major, s.Minor = 100*size, 100*size
	case geo.Ellipse:
		s.Major, s.Minor, s.Bearing = 100*size, 30*size, 360*random.Float64()
	case geo.Polygons:
		ring := orb.Ring{place(lon, lat), place(lon+size, lat), place(lon+size, lat+size), place(lon, lat)}
		if random.IntN(4) == 0 {
			ring = orb.Ring{place(0, lat), place(120, lat), place(240, lat), place(0, lat)} // round a pole
		}
		s.Centre, s.Polygons = orb.Point{}, orb.MultiPolygon{{ring}}
	}
	return s
}

func TestTheIndexMissesNoShapeThatIsNear(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, form := range []geo.Form{geo.Point, geo.Circle} {
		var index geo.Index
		shapes := make([]geo.Shape, 150)
		for i := range shapes {
			shapes[i] = randomShape(random, form)
			index.Add(geo.DiscOf(shapes[i]))
		}
		index.Sort()
		near, offered := 0, 0
		const searches = 120
		for i := range searches {
			sought, km := randomShape(random, geo.Form(i%4)), 300*random.Float64()
			found := slices.Collect(index.Near(geo.DiscOf(sought), km))
			offered += len(found)
			for n, shape := range shapes {
				if geo.Distance(sought, shape) > km {
					continue
				}
				near++
				if !slices.Contains(found, n) || !geo.DiscOf(sought).MayBeWithin(km, geo.DiscOf(shape)) {
					t.Fatalf("%v is within %g Km of %v, and was missed", shape, km, sought)
				}
			}
		}
		if near < searches || offered > searches*len(shapes)/2 {
			t.Errorf("%d shapes were near, and the index offered %d", near, offered)
		}
	}
}
