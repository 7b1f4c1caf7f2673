// Package render shows a pattern as a box diagram, as SVG and as English.
package render

import (
	"image"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/render/internal/english"
	"striate/render/internal/layout"
	"striate/render/internal/notation"
	"striate/render/internal/scene"
)

// Options say what a diagram holds and how it is laid out.
type Options struct {
	Compact bool           // one row for each box
	ASCII   bool           // nothing but ASCII, apart from the data
	Counts  map[string]int // how many entities each tag matches; a tag that is absent shows no count
	Match   *Match         // one match, drawn in
}

// Diagram is a pattern laid out on cells. It never changes, so viewers may share it.
type Diagram struct {
	picture layout.Picture
	canvas  *scene.Canvas
	bounds  map[ast.ID]image.Rectangle
	ascii   bool
}

// Draw lays out any pattern, valid or not. Faulty elements are marked.
func Draw(report *check.Report, options Options) *Diagram {
	wanted := layout.Options{Compact: options.Compact, ASCII: options.ASCII, Counts: options.Counts}
	if options.Match != nil {
		wanted.Names, wanted.Values = options.Match.Names, options.Match.Values
	}
	picture := layout.Lay(report, wanted)
	d := &Diagram{picture: picture, canvas: scene.Stamp(picture.Shapes, options.ASCII), bounds: map[ast.ID]image.Rectangle{}, ascii: options.ASCII}
	for _, shape := range picture.Shapes {
		if shape.Own {
			d.bounds[shape.Element] = d.bounds[shape.Element].Union(shape.Rect)
		}
	}
	return d
}

// Size is the diagram's width and height in cells.
func (d *Diagram) Size() image.Point { return d.canvas.Size() }

// At returns the element drawn at a cell.
func (d *Diagram) At(cell image.Point) (ast.ID, bool) { return d.canvas.At(cell) }

// Bounds returns the cells that an element takes, or an empty rectangle if there is no such element.
func (d *Diagram) Bounds(id ast.ID) image.Rectangle { return d.bounds[id] }

// followMargin is how many columns beside an element are kept in view, to show what it is joined to.
const followMargin = 6

// Follow moves a window as little as will show an element, and keeps it on the diagram.
func (d *Diagram) Follow(window image.Rectangle, id ast.ID) image.Rectangle {
	if r := d.Bounds(id); !r.Empty() {
		margin := min(followMargin, max(window.Dx()-r.Dx(), 0)/2)
		window = window.Add(image.Pt(
			shift(window.Min.X, window.Max.X, r.Min.X-margin, r.Max.X+margin),
			shift(window.Min.Y, window.Max.Y, r.Min.Y, r.Max.Y)))
	}
	return d.Clamp(window)
}

// shift is how far a span must move to hold another or, if it cannot, the start of it.
func shift(low, high, wantLow, wantHigh int) int { return min(max(wantHigh-high, 0), wantLow-low) }

// Clamp moves a window back onto the diagram.
func (d *Diagram) Clamp(window image.Rectangle) image.Rectangle {
	last := d.Size().Sub(window.Size())
	corner := image.Pt(max(min(window.Min.X, last.X), 0), max(min(window.Min.Y, last.Y), 0))
	return window.Add(corner.Sub(window.Min))
}

// SVG returns the same picture for a report, with a caption below it.
func (d *Diagram) SVG(caption string) []byte { return scene.SVG(d.picture.Shapes, d.Size(), caption) }

// English reads a pattern back in plain words, as one paragraph that is safe to print.
func English(report *check.Report) string { return english.Read(report) }

// ASCII respells the notation's symbols in a text, such as English, leaving quoted data alone.
func ASCII(text string) string { return notation.ASCII(text) }
