// Package renderapi is all that the app uses of a diagram. Package render implements it, and promises only a small
// part of it to other modules.
package renderapi

import (
	"image"
	"image/color"

	"striate/internal/draw/scene"
	"striate/pattern"
)

// Diagram is a pattern laid out on cells. It never changes, so viewers may share it.
type Diagram interface {
	// Size is the diagram's width and height in cells.
	Size() image.Point
	// At returns the element drawn at a cell.
	At(cell image.Point) (pattern.ID, bool)
	// Bounds returns the cells that an element takes, or an empty rectangle if there is no such element.
	Bounds(id pattern.ID) image.Rectangle
	// SVG returns the same picture for a report, with a caption below it.
	SVG(caption string) []byte
	// Paint returns the rows of a window, without trailing spaces. It stops at the diagram's last row.
	Paint(view View) []string
	// Neighbour returns where an arrow, such as image.Pt(1, 0), leads from an element: the element itself if nowhere.
	// It follows the pattern's lines, so that every element can be reached from every other,
	// and where they end it goes to the nearest element that way.
	Neighbour(id pattern.ID, arrow image.Point) pattern.ID
}

// View is what one viewer sees of a diagram.
type View struct {
	Window image.Rectangle // empty for the whole diagram
	Theme  scene.Theme
	Cursor *pattern.ID
	Peers  []Peer
}

// Peer is another person's cursor.
type Peer struct {
	Name  string
	At    pattern.ID
	Color color.Color
}

// Sealed is what the public render.Diagram is made of. Only this module can open it.
type Sealed struct{ diagram Diagram }

// Seal hides a diagram: render.Diagram(renderapi.Seal(d)).
func Seal(d Diagram) Sealed { return Sealed{d} }

// Of opens a render.Diagram.
func Of[D ~struct{ diagram Diagram }](d D) Diagram { return Sealed(d).diagram }
