package geo

import (
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Disc is a circle on the globe that holds a shape.
type Disc struct {
	Centre orb.Point
	Radius float64 // in Km; infinite where no small one would do
}

// DiscOf returns a disc around a shape, with room for rounding.
func DiscOf(s Shape) Disc {
	d := Disc{s.Centre, max(s.Major, s.Minor)}
	if s.Form == Polygons {
		polygons := unwrapped(s).Polygons
		d.Centre = polygons.Bound().Center()
		for e := range edges(polygons) {
			d.Radius = max(d.Radius, between(d.Centre, e.at(0.5))+e.longest()/2)
		}
		d.Centre[0] = math.Remainder(d.Centre[0], 360)
	}
	// Only an outline well within one hemisphere is sure to have its inside there too.
	if d.Radius > earthRadius/2 {
		d.Radius = math.Inf(1)
	}
	const metre = 1e-3
	d.Radius = d.Radius*(1+1e-6) + metre
	return d
}

// MayBeWithin reports false if the shapes in two discs are sure to be more than some Km apart.
func (d Disc) MayBeWithin(km float64, other Disc) bool {
	km += d.Radius + other.Radius
	return math.Abs(d.Centre.Lat()-other.Centre.Lat())*degree*earthRadius <= km && between(d.Centre, other.Centre) <= km
}

// Index finds the discs near a place. It sorts their centres by band of latitude, then by longitude.
// Unlike a quadtree, it does not slow down where many stand on one spot.
type Index struct {
	keys   []uint64 // a band, a longitude and a number
	widest float64
}

const bandBits, longitudeBits, numberBits = 12, 20, 32

func scaled(share float64, bits int) uint64 {
	return uint64(min(max(share*float64(int(1)<<bits), 0), float64(int(1)<<bits-1)))
}

func bandOf(latitude float64) uint64 { return scaled((latitude+90)/180, bandBits) }

func keyOf(band uint64, longitude float64) uint64 {
	return (band<<longitudeBits | scaled((longitude+180)/360, longitudeBits)) << numberBits
}

// Add gives a disc the next number, from 0. Call Sort after the last.
func (x *Index) Add(d Disc) {
	x.keys = append(x.keys, keyOf(bandOf(d.Centre.Lat()), d.Centre.Lon())|uint64(len(x.keys)))
	x.widest = max(x.widest, d.Radius)
}

// Sort makes the index ready.
func (x *Index) Sort() { slices.Sort(x.keys) }

// Near yields the number of every disc within some Km of a given one, and of some that are a little further.
func (x *Index) Near(d Disc, km float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		angle := (max(km, 0) + d.Radius + x.widest) / earthRadius
		south, north := d.Centre.Lat()-angle/degree, d.Centre.Lat()+angle/degree
		spans := [][2]float64{{-180, 180}}
		if south > -90 && north < 90 {
			half := math.Asin(min(math.Sin(angle)/math.Cos(d.Centre.Lat()*degree), 1)) / degree
			west, east := math.Remainder(d.Centre.Lon()-half, 360), math.Remainder(d.Centre.Lon()+half, 360)
			spans[0] = [2]float64{west, east}
			if west > east {
				spans = [][2]float64{{-180, east}, {west, 180}}
			}
		}
		keys := x.keys
		for band := bandOf(south); band <= bandOf(north) && len(keys) > 0; band++ {
			for _, span := range spans {
				first, _ := slices.BinarySearch(keys, keyOf(band, span[0]))
				last := keyOf(band, span[1]) | math.MaxUint32
				for keys = keys[first:]; len(keys) > 0 && keys[0] <= last; keys = keys[1:] {
					if !yield(int(uint32(keys[0]))) {
						return
					}
				}
			}
		}
	}
}
