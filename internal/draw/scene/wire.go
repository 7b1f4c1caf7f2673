package scene

import (
	"fmt"
	"image"
	"iter"
	"slices"
	"strings"
)

// NewWire returns a line through some corners. On cells it runs between its first and last, and takes neither.
func NewWire(points []image.Point, role Role, stroke Stroke) Shape {
	wire := Shape{Kind: Wire, Element: -1, Role: role, Stroke: stroke, Points: points}
	for _, p := range points {
		wire.Rect = wire.Rect.Union(Cell(p))
	}
	return wire
}

// Toward returns the step of one cell from a point toward another.
func Toward(from, to image.Point) image.Point {
	return image.Pt(max(min(to.X-from.X, 1), -1), max(min(to.Y-from.Y, 1), -1))
}

func sideOf(step image.Point) sides {
	for _, way := range compass {
		if way.step == step {
			return way.side
		}
	}
	return 0
}

// cells yields each cell of a wire, with the two sides by which it leaves that.
func (s Shape) cells() iter.Seq2[image.Point, sides] {
	return func(yield func(image.Point, sides) bool) {
		var back sides
		for i, to := range s.Points[1:] {
			step := Toward(s.Points[i], to)
			ahead, behind := sideOf(step), sideOf(image.Point{}.Sub(step))
			for at := s.Points[i]; at != to; at = at.Add(step) {
				if back != 0 && !yield(at, back|ahead) {
					return
				}
				back = behind
			}
		}
	}
}

// wire marks a cell as a junction if any wire turns in it. Where none does, the upright one passes over.
func (c *Canvas) wire(shape Shape) {
	for at, leaves := range shape.cells() {
		here := c.claim(at, shape)
		here.wired, here.sides = true, here.sides|leaves
		here.turns = here.turns || leaves != west|east && leaves != north|south
		here.crossing = !here.turns && here.sides == west|east|north|south
		if leaves == north|south {
			here.role, here.stroke = shape.Role, shape.Stroke
		}
	}
}

// slant draws a straight line at any angle as dots, in the cells that are still free.
func (c *Canvas) slant(shape Shape) {
	from, span := shape.Points[0], shape.Points[1].Sub(shape.Points[0])
	steps := max(span.X, -span.X, span.Y, -span.Y)
	for i := 1; i < steps; i++ {
		at := from.Mul(2 * steps).Add(span.Mul(2 * i)).Add(image.Pt(steps, steps)).Div(2 * steps)
		if c.cells[at] == nil {
			here := c.claim(at, shape)
			here.text, here.width = Speck.Glyph(c.ascii), 1
		}
	}
}

// traces returns the sides of each cell that some wires take.
func traces(wires []Shape) map[image.Point]sides {
	traced := map[image.Point]sides{}
	for _, wire := range wires {
		for at, leaves := range wire.cells() {
			traced[at] |= leaves
		}
	}
	return traced
}

// wire rounds its corners, so that lines that join cannot be taken for lines that cross.
func (p *page) wire(shape Shape) {
	const radius = 6
	var path strings.Builder
	for i, point := range shape.Points {
		at := p.middle(point)
		switch i {
		case 0:
			fmt.Fprintf(&path, "M%d %d", at.X, at.Y)
		case len(shape.Points) - 1:
			fmt.Fprintf(&path, "L%d %d", at.X, at.Y)
		default:
			in := at.Add(Toward(point, shape.Points[i-1]).Mul(radius))
			out := at.Add(Toward(point, shape.Points[i+1]).Mul(radius))
			fmt.Fprintf(&path, "L%d %dQ%d %d %d %d", in.X, in.Y, at.X, at.Y, out.X, out.Y)
		}
	}
	p.printf(`<path d="%s" fill="none" stroke="%s"%s/>`, path.String(), hex(shape.Role), strokeStyles[shape.Stroke])
}

// Within keeps the ends of a wire, which take no cell, from making a picture larger than some bounds.
func (s Shape) Within(bounds image.Rectangle) Shape {
	s.Rect = s.Rect.Intersect(bounds)
	return s
}

// crossings breaks each level wire where an upright one passes over it.
func (p *page) crossings() {
	wires := Stamp(slices.DeleteFunc(slices.Clone(p.shapes), func(s Shape) bool { return s.Kind != Wire }), false)
	var gaps strings.Builder
	for _, shape := range p.shapes {
		if shape.Kind != Wire {
			continue
		}
		for at := range shape.cells() {
			if here, middle := wires.cells[at], p.middle(at); here.crossing {
				fmt.Fprintf(&gaps, "M%d %dh3m2 0h3", middle.X-4, middle.Y)
				here.crossing = false
			}
		}
	}
	if gaps.Len() > 0 {
		p.printf(`<path d="%s" stroke="#fff" stroke-width="4"/>`, gaps.String())
	}
}
