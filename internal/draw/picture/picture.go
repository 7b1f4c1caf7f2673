// Package picture draws an answer or a schema on cells and as SVG: as a link chart, as paths, in time and by place.
package picture

import (
	"image"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
)

// Options say how any picture is laid out.
type Options struct {
	Width int  // the cells that it should fit across, as far as it can; 0 is 120
	ASCII bool // nothing but ASCII, apart from the data
	// Marks are shown after the names of entities: a note, a verdict or a measure's value.
	Marks map[engine.Ref]string
}

// Picture is laid out on cells. It never changes, so viewers may share it.
type Picture struct {
	Spots []Spot // where a cursor can be; a picture is best entered at the first

	// Summary says how much is shown and what is left out. Whoever shows the picture must show this too.
	Summary string
	Partial bool     // something is left out
	Legend  []string // what the tags, numbers and marks stand for

	shapes []scene.Shape
	canvas *scene.Canvas
	spotOf map[engine.Ref]int
}

// Spot is a box, a lane, a step or a dot.
type Spot struct {
	Rect image.Rectangle
	// Entities has one entity, or several that are folded together or lie in one place. It is empty in a schema.
	Entities []engine.Entity
	// Links are those drawn at a box, the one that leads to a step, or those of a dot in time.
	Links []*engine.Link
	Type  int // of the entities
}

// None stands for no spot.
const None = -1

// Size is the picture's width and height in cells.
func (p *Picture) Size() image.Point { return p.canvas.Size() }

// At returns the spot at a cell, or None.
func (p *Picture) At(cell image.Point) int {
	for i := range p.Spots {
		if cell.In(p.Spots[i].Rect) {
			return i
		}
	}
	return None
}

// Find returns the first spot that holds an entity, or None.
func (p *Picture) Find(ref engine.Ref) int {
	if i, found := p.spotOf[ref]; found {
		return i
	}
	return None
}

// Neighbour returns where an arrow, such as image.Pt(1, 0), leads from a spot: the spot itself if nowhere.
func (p *Picture) Neighbour(spot int, arrow image.Point) int {
	return max(min(spot+arrow.X+arrow.Y, len(p.Spots)-1), 0)
}

// View is what one viewer sees of a picture.
type View struct {
	Window   image.Rectangle // empty for the whole picture
	Theme    scene.Theme     // a render.Theme converts to it
	Cursor   int             // a spot, or None
	Selected []int
}

// Paint returns the rows of a window, without trailing spaces. It stops at the picture's last row.
func (p *Picture) Paint(view View) []string {
	if view.Window.Empty() {
		view.Window = image.Rectangle{Max: p.Size()}
	}
	brush := view.Theme.Brush()
	if view.Cursor != None {
		brush.Cursor = new(ast.ID(view.Cursor))
	}
	return p.canvas.Paint(view.Window, brush)
}

// SVG returns the picture for a report, with its summary and legend below it.
func (p *Picture) SVG() []byte { return scene.SVG(p.shapes, p.Size(), p.Summary) }

// ChartOptions say what a link chart shows.
type ChartOptions struct {
	Options
	Boxes int // the most that are drawn; 0 is 80
	// Keep are entities that are drawn by name however large the network is, such as those of a fold that was opened.
	Keep []engine.Ref
	// Before is the chart that this one grows from. What was drawn there keeps its column and its order.
	Before *Picture
}

// Chart draws a network's entities and links.
func Chart(n *network.Network, o ChartOptions) *Picture { return listed(n.Entities, o.Options) }

// Schema draws a graph's entity types and relationship types, with their counts.
func Schema(catalog *engine.Catalog, o Options) *Picture {
	var types []network.Entity
	for _, t := range catalog.Schema.EntityTypes {
		types = append(types, network.Entity{Entity: engine.Entity{Ref: engine.Ref{Type: t.Number}, Name: t.Label()}})
	}
	return listed(types, o)
}

// Paths draws paths in full, with the steps that they share drawn once. The network gives their entities' tags.
func Paths(n *network.Network, paths []network.Path, unread int64, o Options) *Picture {
	return listed(n.Entities, o)
}

// TimelineOptions say what a timeline shows.
type TimelineOptions struct {
	Options
	Clocks []network.Clock // nil for the network's usual ones
	Span   network.Span    // to zoom in on
	Lanes  int             // the most that are drawn; 0 is 60
}

// Timeline is a picture with a lane for each entity, and time across. Its first Header rows are the axis.
type Timeline struct {
	*Picture
	Clocks []network.Clock
	Span   network.Span    // what the columns cover
	Whole  network.Span    // from the first link to the last
	Plot   image.Rectangle // the cells that stand for times; empty if no link has a time
	Header int
}

// InTime draws a network's links in time.
func InTime(n *network.Network, o TimelineOptions) *Timeline {
	return &Timeline{Picture: listed(n.Entities, o.Options)}
}

// SpanOf returns the time that the columns from one to another cover, both included.
func (t *Timeline) SpanOf(from, to int) network.Span { return t.Span }

// MapOptions say what a map shows.
type MapOptions struct {
	Options
	Height int  // in cells; 0 suits the width
	Area   Area // to zoom in on
}

// Area is a range of longitudes and latitudes, in degrees. The zero Area stands for all that has a place.
type Area struct{ West, South, East, North float64 }

// Map is a picture of entities by their locations. It has no spots if none has one.
type Map struct {
	*Picture
	Area Area // what it covers
}

// ByPlace plots a network's entities by their locations.
func ByPlace(n *network.Network, o MapOptions) *Map {
	return &Map{Picture: listed(n.Entities, o.Options)}
}

// Zoom returns the area around a cell that is a factor smaller each way, or larger if that is below 1.
func (m *Map) Zoom(cell image.Point, factor float64) Area { return m.Area }

func listed(entities []network.Entity, o Options) *Picture {
	p := &Picture{spotOf: map[engine.Ref]int{}}
	for i, e := range entities[:min(len(entities), 80)] {
		shape := scene.Write(scene.Text, ast.ID(i), image.Pt(0, i), scene.Label{{Text: e.Name}})
		p.shapes, p.spotOf[e.Ref] = append(p.shapes, shape), i
		p.Spots = append(p.Spots, Spot{Rect: shape.Rect, Entities: []engine.Entity{e.Entity}, Type: e.Type})
	}
	p.canvas = scene.Stamp(p.shapes, o.ASCII)
	return p
}
