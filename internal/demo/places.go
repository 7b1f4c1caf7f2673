package demo

import (
	"github.com/paulmach/orb"

	"striate/internal/lang/geo"
	"striate/schema"
)

// A point is in thousandths of a degree, which are about a hundred metres.
type point struct{ east, north int }

func (p point) degrees() orb.Point { return orb.Point{float64(p.east) / 1000, float64(p.north) / 1000} }

func (p point) value() schema.Value { return geo.NewLocation(geo.Shape{Centre: p.degrees()}) }

func (w *world) near(p point, spread int) point {
	return point{w.bell(p.east, spread), w.bell(p.north, spread)}
}

// addPlaces gives each kingdom three landmarks, and a walled city beside two of them.
func (w *world) addPlaces() {
	for i, name := range kingdomNames {
		w.kingdoms = append(w.kingdoms, w.add(Kingdom, schema.NewString(name)))
		heart := point{10_000 + 3000*i, 45_000 + 2500*(i%3)}
		for j, at := range []point{
			heart, {heart.east + 600, heart.north + 400}, {heart.east - 500, heart.north + 700},
		} {
			w.landmarks = append(w.landmarks, at)
			w.add(Landmark, schema.NewString(landmarkNames[3*i+j]), at.value())
			if j < 2 {
				w.add(City, schema.NewString(cityNames[2*i+j]), walls(w.near(at, 60), w.between(50, 110)))
			}
		}
	}
}

func walls(centre point, radius int) schema.Value {
	var ring orb.Ring
	for _, corner := range []point{{2, 0}, {1, 1}, {-1, 1}, {-2, 0}, {-1, -1}, {1, -1}, {2, 0}} {
		ring = append(ring, point{centre.east + corner.east*radius*3/4, centre.north + corner.north*radius}.degrees())
	}
	return geo.NewLocation(geo.Shape{Form: geo.Polygons, Polygons: orb.MultiPolygon{{ring}}})
}

func (w *world) addGuilds(count int) {
	for i := range count {
		name := guildNames[i%len(guildNames)]
		if i >= len(guildNames) {
			name = w.uniqueName(func() string { return w.familyName() + " " + guildNames[i%len(guildNames)] })
		}
		w.guilds = append(w.guilds, w.add(Guild, schema.NewString(name)))
	}
}
