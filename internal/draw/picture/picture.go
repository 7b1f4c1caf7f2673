// Package picture draws an answer or a schema on cells and as SVG: as a link chart, as paths, in time and by place.
package picture

import (
	"cmp"
	"image"
	"strings"

	"striate/engine"
	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
)

// Options say how any picture is laid out.
type Options struct {
	// Width is the cells that it should fit across, as far as it can. 0 is for a page, where no name is cut to fit.
	Width int
	ASCII bool // nothing but ASCII, apart from the data
	// Marks are shown after the names of entities: a note, a verdict or a measure's value.
	Marks map[engine.Ref]string
}

const pageWidth = 124

func (o Options) width() int { return cmp.Or(o.Width, pageWidth) }

// symbol chooses between a text and its spelling in ASCII.
func (o Options) symbol(text, ascii string) string {
	if o.ASCII {
		return ascii
	}
	return text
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
	ties   []tie
	gait   gait
	memory *memory // of a link chart
}

// Spot is a box, a lane, a step or a dot.
type Spot struct {
	Rect image.Rectangle
	// Entities has one entity, or several that are folded together or lie in one place. It is empty in a schema.
	Entities []engine.Entity
	// Links are those drawn at a box, the one that leads to a step, or those of a lane or a dot in time.
	Links []*engine.Link
	Type  int // of the entities

	part image.Point // the corner of its part of a chart
}

// tie is a line between two spots.
type tie struct {
	from, to int
	wire     scene.Shape
}

// None stands for no spot.
const None = -1

// add takes shapes that belong to no spot.
func (p *Picture) add(shapes ...scene.Shape) {
	for _, shape := range shapes {
		shape.Element, shape.Own = None, false
		p.shapes = append(p.shapes, shape)
	}
}

// addSpot takes a spot and the shapes that a cursor on it lights up.
func (p *Picture) addSpot(spot Spot, shapes ...scene.Shape) int {
	for _, shape := range shapes {
		shape.Element, shape.Own = ast.ID(len(p.Spots)), true
		p.shapes = append(p.shapes, shape)
	}
	p.Spots = append(p.Spots, spot)
	return len(p.Spots) - 1
}

func (p *Picture) finish(o Options) *Picture {
	p.canvas, p.spotOf = scene.Stamp(p.shapes, o.ASCII), map[engine.Ref]int{}
	for i, spot := range p.Spots {
		for _, e := range spot.Entities {
			if _, known := p.spotOf[e.Ref]; !known {
				p.spotOf[e.Ref] = i
			}
		}
	}
	return p
}

// Size is the picture's width and height in cells.
func (p *Picture) Size() image.Point { return p.canvas.Size() }

// At returns the spot at a cell, or None.
func (p *Picture) At(cell image.Point) int {
	if spot, drawn := p.canvas.At(cell); drawn {
		return int(spot)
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

// View is what one viewer sees of a picture.
type View struct {
	Window   image.Rectangle // empty for the whole picture
	Theme    scene.Theme
	Cursor   int // a spot, or None; its lines are brought out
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
	for _, t := range p.ties {
		if t.from == view.Cursor || t.to == view.Cursor {
			brush.Traced = append(brush.Traced, t.wire)
		}
	}
	for _, spot := range view.Selected {
		flag := scene.Flag{Element: ast.ID(spot), At: p.Spots[spot].Rect.Min, Name: "*"}
		if brush.Palette != nil {
			flag.Color = brush.Palette.Color(scene.Repeated)
		}
		brush.Flags = append(brush.Flags, flag)
	}
	return p.canvas.Paint(view.Window, brush)
}

// Caption is the summary and the legend, a line for each.
func (p *Picture) Caption() string {
	return strings.Join(append([]string{p.Summary}, p.Legend...), "\n")
}

// SVG returns the picture for a report, with its caption below it.
func (p *Picture) SVG() []byte { return p.svg(p.Caption()) }

// Figure is SVG without the caption, for a page that shows that itself.
func (p *Picture) Figure() []byte { return p.svg("") }

func (p *Picture) svg(caption string) []byte {
	if p.gait == freely { // a map is to scale
		return scene.SVG(p.shapes, p.Size(), caption)
	}
	return scene.SpacedSVG(p.shapes, p.Size(), caption)
}

// text returns a shape that shows words of one colour.
func text(kind scene.Kind, at image.Point, words string, role scene.Role) scene.Shape {
	return scene.Write(kind, None, at, scene.Label{{Text: words, Role: role}})
}

func mark(at image.Point, symbol scene.Symbol, role scene.Role) scene.Shape {
	return scene.Shape{Kind: scene.Mark, Rect: scene.Cell(at), Symbol: symbol, Role: role}
}
