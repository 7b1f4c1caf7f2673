package picture

import (
	"cmp"
	"image"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"striate/internal/answer/network"
	"striate/internal/draw/scene"
	"striate/internal/lang/geo"
	"striate/internal/lang/words"
	"striate/schema"
)

// MapOptions say what a map shows.
type MapOptions struct {
	Options
	Height int  // in cells; 0 suits the width
	Area   Area // to zoom in on
}

// Area is a range of longitudes and latitudes, in degrees. The zero Area stands for all that has a place.
// East is beyond 180 if the area crosses that meridian.
type Area struct{ West, South, East, North float64 }

// Map is a picture of entities by their locations. It has no spots if none has one.
type Map struct {
	*Picture
	Area Area // what it covers

	plot image.Rectangle
}

// The most lines that a map has. On cells they are rows of dots, which soon run together.
const (
	mostSlants     = 40
	mostPageSlants = 400
)

// ByPlace plots a network's entities by their locations.
func ByPlace(n *network.Network, o MapOptions) *Map {
	m := &Map{Picture: &Picture{gait: freely}}
	places := map[int]orb.Point{}
	for i := range n.Entities {
		if at, known := placeOf(&n.Entities[i]); known {
			places[i] = at
		}
	}
	if len(places) == 0 {
		m.Summary = "Nothing in this answer has a location."
		m.finish(o.Options)
		return m
	}
	const leastWidth, leastHeight = 30, 6
	height := max(cmp.Or(o.Height, o.width()/3), leastHeight)
	m.plot = image.Rect(degreesWidth+1, 1, max(o.width(), leastWidth)-1, height-2)
	m.Area = cmp.Or(o.Area, around(slices.Collect(maps.Values(places)))).toScale(m.plot.Size())
	m.addFrame()

	namer := newNamer(n, o.Options)
	cells, crowds := map[int]image.Point{}, map[image.Point][]int{}
	for _, i := range slices.Sorted(maps.Keys(places)) {
		if at := m.cell(places[i]); at.In(m.plot) {
			cells[i], crowds[at] = at, append(crowds[at], i)
		}
	}
	drawn, crowded, degrees := m.addLines(namer, cells)
	unnamed := m.addDots(namer, crowds, degrees)

	m.Summary = share(len(cells), len(n.Entities), "entity") + ", " + share(drawn, len(n.Links), "link")
	if crowded {
		m.Summary += " (too many to draw)"
	}
	if outside := len(places) - len(cells); outside > 0 {
		m.Summary += "; " + words.Count(outside, "entity") + " outside this area"
	}
	if nowhere := len(n.Entities) - len(places); nowhere > 0 {
		m.Summary += "; " + words.Count(nowhere, "entity") + " with no location"
	}
	if m.Summary += "."; !n.Whole() {
		m.Summary += " " + unreadNotice(n)
	}
	m.Partial = len(cells) < len(n.Entities) || drawn < len(n.Links) || !n.Whole()
	key := scene.Terminal.Glyph(o.ASCII) + " one entity, each digit so many, # ten or more. " + m.scale()
	if unnamed > 0 {
		key += " No room for the names at " + words.Count(unnamed, "dot") + "."
	}
	m.Legend = append(namer.tagLegend(m.Spots), key)
	m.finish(o.Options)
	return m
}

// placeOf returns the middle of an entity's first location.
func placeOf(e *network.Entity) (_ orb.Point, known bool) {
	i := slices.IndexFunc(e.Properties, func(v schema.Value) bool { return v.Kind() == schema.Location })
	if i < 0 {
		return orb.Point{}, false
	}
	shape := geo.ShapeOf(e.Properties[i])
	if shape.Form != geo.Polygons {
		return shape.Centre, true
	}
	var corners []orb.Point
	for _, polygon := range shape.Polygons {
		corners = append(corners, polygon[0]...)
	}
	return around(corners).centre(), true
}

// addLines joins the places of linked entities if the lines are few, and counts each entity's links.
func (m *Map) addLines(n namer, cells map[int]image.Point) (drawn int, crowded bool, degrees map[int]int) {
	degrees = map[int]int{}
	var lines [][2]image.Point
	seen := map[[2]image.Point]bool{}
	for i := range n.Links {
		from, to := n.Index(n.Links[i].From.Ref), n.Index(n.Links[i].To.Ref)
		degrees[from]++
		degrees[to]++
		a, hasFrom := cells[from]
		b, hasTo := cells[to]
		if !hasFrom || !hasTo {
			continue
		}
		if drawn++; a != b && !seen[[2]image.Point{a, b}] && !seen[[2]image.Point{b, a}] {
			seen[[2]image.Point{a, b}], lines = true, append(lines, [2]image.Point{a, b})
		}
	}
	if len(lines) > mostPageSlants || n.Width > 0 && len(lines) > mostSlants {
		return 0, true, degrees
	}
	for _, ends := range lines {
		line := scene.NewWire(ends[:], scene.Grid, scene.Solid)
		line.Kind = scene.Slant
		m.add(line)
	}
	return drawn, false, degrees
}

// addDots names each dot that has room beside it, the most linked first, and counts those that have none.
func (m *Map) addDots(n namer, crowds map[image.Point][]int, degrees map[int]int) (unnamed int) {
	matters := func(a, b int) int {
		return cmp.Or(trueFirst(n.isNamed(&n.Entities[a]), n.isNamed(&n.Entities[b])), degrees[b]-degrees[a], a-b)
	}
	taken := map[image.Point]bool{}
	for at, crowd := range crowds {
		slices.SortFunc(crowd, matters)
		taken[at] = true
	}
	dots := slices.SortedFunc(maps.Keys(crowds), func(a, b image.Point) int {
		return matters(crowds[a][0], crowds[b][0])
	})
	faces := make([]face, len(dots))
	for i, at := range dots {
		faces[i] = n.face(&n.Entities[crowds[at][0]])
		if faces[i].tag, faces[i].aside = "", ""; len(crowds[at]) > 1 {
			faces[i].more = "+" + short(float64(len(crowds[at])-1))
		}
	}
	for i, label := range n.labels(faces, usualName) {
		at := dots[i]
		spot := Spot{Rect: scene.Cell(at), Type: n.Entities[crowds[at][0]].Type}
		for _, v := range crowds[at] {
			spot.Entities = append(spot.Entities, n.Entities[v].Entity)
		}
		shapes := []scene.Shape{dot(at, len(crowds[at]), scene.Terminal, faces[i].role)}
		if start, found := m.roomBeside(at, label.Width(), taken); found {
			shapes = append(shapes, scene.Write(scene.Note, None, start, label))
			if n.Width > 0 { // where a line's dots would run into the name
				m.add(text(scene.Text, at.Add(scene.Toward(at, start)), " ", scene.Ink))
			}
		} else {
			unnamed++
		}
		m.addSpot(spot, shapes...)
	}
	return unnamed
}

// roomBeside takes cells in a dot's row that are nearer to it than to any other, so that a name cannot be mistaken.
func (m *Map) roomBeside(dot image.Point, width int, taken map[image.Point]bool) (start image.Point, found bool) {
	const air = 3
	for _, side := range []int{1, -1} {
		cells := make([]image.Point, 1+width+air)
		for i := range cells {
			cells[i] = dot.Add(image.Pt(side*(i+1), 0))
		}
		if !cells[width].In(m.plot) || slices.ContainsFunc(cells, func(at image.Point) bool { return taken[at] }) {
			continue
		}
		for _, at := range cells[:1+width] {
			taken[at] = true
		}
		return image.Pt(min(cells[1].X, cells[width].X), dot.Y), true
	}
	return image.Point{}, false
}

// Zoom returns the area around a cell that is a factor smaller each way, or larger if that is below 1.
func (m *Map) Zoom(cell image.Point, factor float64) Area {
	a := m.Area
	if m.plot.Empty() {
		return a
	}
	width, height := a.East-a.West, a.North-a.South
	x := a.West + (float64(cell.X-m.plot.Min.X)+0.5)/float64(m.plot.Dx())*width
	y := a.North - (float64(cell.Y-m.plot.Min.Y)+0.5)/float64(m.plot.Dy())*height
	factor = math.Max(factor, width/360)
	return areaAt(orb.Point{x, y}, width/factor, height/factor)
}
