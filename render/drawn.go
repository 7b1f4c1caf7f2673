package render

import (
	"image"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
	"striate/render/internal/layout"
)

// drawn is the whole diagram, of which [Diagram] shows a part. Package renderapi documents its methods.
type drawn struct {
	picture layout.Picture
	canvas  *scene.Canvas
	bounds  map[ast.ID]image.Rectangle
}

func draw(p pattern.Checked, options Options) *drawn {
	picture := layout.Lay(check.Of(p), layout.Options(options))
	canvas := scene.Stamp(picture.Shapes, options.ASCII)
	d := &drawn{picture: picture, canvas: canvas, bounds: map[ast.ID]image.Rectangle{}}
	for _, shape := range picture.Shapes {
		if shape.Own {
			d.bounds[shape.Element] = d.bounds[shape.Element].Union(shape.Rect)
		}
	}
	return d
}

func (d *drawn) Size() image.Point { return d.canvas.Size() }

func (d *drawn) At(cell image.Point) (pattern.ID, bool) { return d.canvas.At(cell) }

func (d *drawn) Bounds(id pattern.ID) image.Rectangle { return d.bounds[id] }

func (d *drawn) SVG(caption string) []byte { return scene.SVG(d.picture.Shapes, d.Size(), caption) }
