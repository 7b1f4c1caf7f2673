package layout

import (
	"image"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
)

// flow is the way that a sequence runs: entities to the right, chains down.
type flow bool

const (
	right flow = false
	down  flow = true
)

// point turns distances along and across the flow into a cell.
func (f flow) point(along, across int) image.Point {
	if f == down {
		return image.Pt(across, along)
	}
	return image.Pt(along, across)
}

func (f flow) along(p image.Point) int  { return f.point(p.X, p.Y).X }
func (f flow) across(p image.Point) int { return f.point(p.X, p.Y).Y }

// rect spans along [from, to) and across [low, high).
func (f flow) rect(from, to, low, high int) image.Rectangle {
	return image.Rectangle{Min: f.point(from, low), Max: f.point(to, high)}
}

// figure is a measured part of the diagram. The line that leads into it arrives at its origin.
type figure struct {
	shapes []scene.Shape
	bounds image.Rectangle
	exits  []exit
}

// exit is a line that waits for its combiner to be placed.
type exit struct {
	at       image.Point
	combiner *ast.Element
	from     ast.ID
	line     scene.Shape // the look of the line
	head     bool
}

// exitRoom is kept free at an exit, for the mark that stands there if its line cannot be drawn.
const exitRoom = 2

func (f *figure) add(shapes ...scene.Shape) {
	for _, shape := range shapes {
		if !shape.Rect.Empty() {
			f.shapes = append(f.shapes, shape)
			f.bounds = f.bounds.Union(shape.Rect)
		}
	}
}

// place adds another figure with its origin at a cell.
func (f *figure) place(other figure, at image.Point) {
	for _, shape := range other.shapes {
		shape.Rect = shape.Rect.Add(at)
		f.shapes = append(f.shapes, shape)
	}
	for _, open := range other.exits {
		open.at = open.at.Add(at)
		f.exits = append(f.exits, open)
	}
	f.bounds = f.bounds.Union(other.bounds.Add(at))
}

// clearance is how far right next must stand to leave a column free after each shape of f.
// A chain may so reach under the entities on both sides of its link.
func (f *figure) clearance(next figure) int {
	x := 0
	for _, a := range f.shapes {
		for _, b := range next.shapes {
			if a.Rect.Min.Y < b.Rect.Max.Y && b.Rect.Min.Y < a.Rect.Max.Y {
				x = max(x, a.Rect.Max.X+1-b.Rect.Min.X)
			}
		}
	}
	return x
}

func (f *figure) blocks(r image.Rectangle) bool {
	for _, shape := range f.shapes {
		if shape.Rect.Overlaps(r) {
			return true
		}
	}
	return false
}

func joint(id ast.ID, role scene.Role, way flow, at image.Point) scene.Shape {
	return scene.Shape{Kind: scene.Joint, Element: id, Role: role, Vertical: way == down, Rect: scene.Cell(at)}
}

func mark(id ast.ID, role scene.Role, symbol scene.Symbol, at image.Point) scene.Shape {
	return scene.Shape{Kind: scene.Mark, Element: id, Role: role, Symbol: symbol, Rect: scene.Cell(at), Own: true}
}
