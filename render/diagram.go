// Package render shows a pattern as a box diagram, as SVG and as English.
package render

import (
	"image"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
	"striate/render/internal/english"
	"striate/render/internal/layout"
	"striate/render/internal/notation"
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
}

// Draw lays out any pattern, valid or not. Faulty elements are marked.
func Draw(p pattern.Checked, options Options) *Diagram {
	wanted := layout.Options{Compact: options.Compact, ASCII: options.ASCII, Counts: options.Counts}
	if options.Match != nil {
		wanted.Names, wanted.Values = options.Match.Names, options.Match.Values
	}
	picture := layout.Lay(check.Of(p), wanted)
	canvas := scene.Stamp(picture.Shapes, options.ASCII)
	d := &Diagram{picture: picture, canvas: canvas, bounds: map[ast.ID]image.Rectangle{}}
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
func (d *Diagram) At(cell image.Point) (pattern.ID, bool) { return d.canvas.At(cell) }

// Bounds returns the cells that an element takes, or an empty rectangle if there is no such element.
func (d *Diagram) Bounds(id pattern.ID) image.Rectangle { return d.bounds[id] }

// SVG returns the same picture for a report, with a caption below it.
func (d *Diagram) SVG(caption string) []byte { return scene.SVG(d.picture.Shapes, d.Size(), caption) }

// English reads a pattern back in plain words that are safe to print. A long reading has a clause to a line,
// indented under what it is about.
func English(p pattern.Checked) string { return english.Read(check.Of(p)) }

// ASCII respells the notation's symbols in a text, such as English, leaving quoted data alone.
func ASCII(text string) string { return notation.ASCII(text) }
