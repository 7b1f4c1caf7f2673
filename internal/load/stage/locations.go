package stage

import (
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/store/graph"
	"striate/schema"
)

// location is a property made from a latitude and a longitude, which stay as well.
type location struct {
	name                string
	latitude, longitude int // places among the properties
}

// coordinate returns the other words of a numeric property's name, if it has one of these.
func (p *property) coordinate(names ...string) (rest string, ok bool) {
	words := infer.Words(p.name)
	at := slices.IndexFunc(words, func(word string) bool { return slices.Contains(names, word) })
	if at < 0 || p.decision == nil || p.late || !p.decision.Type.Kind.IsNumber() {
		return "", false
	}
	return strings.Join(slices.Delete(words, at, at+1), "_"), true
}

func (s *Stage) addLocations(g *group) {
	if g.entityType != nil || g.linkType != nil {
		return // its schema was given
	}
	for i, latitude := range g.properties {
		rest, ok := latitude.coordinate("lat", "latitude")
		if !ok {
			continue
		}
		j := slices.IndexFunc(g.properties, func(p *property) bool {
			other, ok := p.coordinate("lon", "lng", "long", "longitude")
			return ok && other == rest
		})
		if j < 0 {
			continue
		}
		name := strings.TrimPrefix(strings.TrimSuffix(rest, "location")+"_location", "_")
		made := location{name: name, latitude: i, longitude: j}
		for g.hasName(made.name) {
			made.name += "_point"
		}
		g.locations = append(g.locations, made)
		s.ledger.Note("%s.%s is made from %s and %s, where they are on the globe",
			g.name, made.name, latitude.name, g.properties[j].name)
	}
}

func (g *group) hasName(name string) bool {
	_, taken := g.places[name]
	return taken || slices.ContainsFunc(g.locations, func(l location) bool { return l.name == name })
}

func (p *piece) locations() (columns []*graph.ColumnBuilder) {
	degrees := func(place, row int) (float64, bool) {
		if place >= len(p.segments) || p.segments[place] == nil {
			return 0, false
		}
		return p.segments[place].Float(row)
	}
	for _, made := range p.group.locations {
		column := graph.NewColumnBuilder(schema.LocationType, p.rows)
		for row := range p.rows {
			latitude, hasLatitude := degrees(made.latitude, row)
			if longitude, hasLongitude := degrees(made.longitude, row); hasLatitude && hasLongitude {
				column.Append(infer.Point(latitude, longitude))
			} else {
				column.AppendNull()
			}
		}
		columns = append(columns, column)
	}
	return columns
}
