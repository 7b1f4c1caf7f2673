package scene

import (
	"image"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/text/safetext"
)

// sides is the directions in which lines leave a cell.
type sides uint8

const (
	west sides = 1 << iota
	east
	north
	south
)

var compass = [...]struct {
	side, opposite sides
	step           image.Point
}{
	{west, east, image.Pt(-1, 0)}, {east, west, image.Pt(1, 0)}, {north, south, image.Pt(0, -1)},
	{south, north, image.Pt(0, 1)},
}

// cell holds a grapheme or, until it is painted, the directions of its lines.
type cell struct {
	text    string
	width   int // of text; 0 in the cells that a wide grapheme runs into
	covered bool
	role    Role
	tone    Role // of the element, for the cursor
	bold    bool
	element ast.ID
	own     bool
	face    bool // the cursor shows it in reverse

	wired  bool
	stroke Stroke
	sides  sides // its own
	ports  sides // those of lines that join it
	double bool  // a port is a double line

	turns, crossing bool // a wire turns in it; two cross in it and none turns
}

// Canvas is a diagram on cells. It is sparse, since a large pattern is mostly air.
type Canvas struct {
	cells map[image.Point]*cell
	size  image.Point
	ascii bool
}

// Stamp puts shapes, none of them left of or above the origin, on a new canvas.
func Stamp(shapes []Shape, ascii bool) *Canvas {
	c := &Canvas{cells: map[image.Point]*cell{}, ascii: ascii}
	for _, shape := range inLayers(shapes) {
		c.size = image.Pt(max(c.size.X, shape.Rect.Max.X), max(c.size.Y, shape.Rect.Max.Y))
		switch shape.Kind {
		case Frame, Box:
			c.box(shape)
		case Line, Rule:
			c.line(shape)
		case Wire:
			c.wire(shape)
		case Slant:
			c.slant(shape)
		case Joint:
			c.joint(shape)
		case Mark:
			shape.Label = Label{{Text: shape.Symbol.Glyph(ascii), Role: shape.Role, Bold: shape.Symbol == Cross}}
			c.write(shape)
		case Chip, Text, Note:
			c.write(shape)
		}
	}
	c.join()
	return c
}

func inLayers(shapes []Shape) []Shape {
	var byKind [Mark + 1][]Shape
	for _, shape := range shapes {
		byKind[shape.Kind] = append(byKind[shape.Kind], shape)
	}
	return slices.Concat(byKind[:]...)
}

// Size is the canvas's width and height.
func (c *Canvas) Size() image.Point { return c.size }

// At returns the element drawn at a cell.
func (c *Canvas) At(at image.Point) (ast.ID, bool) {
	if found := c.cells[at]; found != nil {
		return found.element, true
	}
	return 0, false
}

// claim returns a cell, which belongs to the first shape that asks for it.
func (c *Canvas) claim(at image.Point, shape Shape) *cell {
	if c.cells[at] == nil {
		c.cells[at] = &cell{
			role: shape.Role, tone: shape.Role, element: shape.Element, own: shape.Own, stroke: shape.Stroke,
		}
	}
	return c.cells[at]
}

func (c *Canvas) box(shape Shape) {
	r := shape.Rect
	for _, side := range []image.Rectangle{
		image.Rect(r.Min.X, r.Min.Y, r.Max.X, r.Min.Y+1), image.Rect(r.Min.X, r.Max.Y-1, r.Max.X, r.Max.Y),
		image.Rect(r.Min.X, r.Min.Y, r.Min.X+1, r.Max.Y), image.Rect(r.Max.X-1, r.Min.Y, r.Max.X, r.Max.Y),
	} {
		rule := shape
		rule.Kind, rule.Rect, rule.Vertical = Rule, side, side.Dx() == 1
		c.line(rule)
	}
	if shape.Kind == Frame {
		return
	}
	for y := r.Min.Y + 1; y < r.Max.Y-1; y++ {
		for x := r.Min.X + 1; x < r.Max.X-1; x++ {
			c.claim(image.Pt(x, y), shape).face = true
		}
	}
}

func (c *Canvas) line(shape Shape) {
	back, ahead, step := west, east, image.Pt(1, 0)
	if shape.Vertical {
		back, ahead, step = north, south, image.Pt(0, 1)
	}
	for at := shape.Rect.Min; at.In(shape.Rect); at = at.Add(step) {
		here := c.claim(at, shape)
		here.wired, here.face = true, false
		if shape.Kind == Line || at != shape.Rect.Min {
			here.sides |= back
		}
		if shape.Kind == Line || at.Add(step).In(shape.Rect) {
			here.sides |= ahead
		}
	}
}

func (c *Canvas) joint(shape Shape) {
	here := c.claim(shape.Rect.Min, shape)
	here.wired = true
	if shape.Vertical {
		here.ports |= north
	} else {
		here.ports |= west
	}
}

func (c *Canvas) write(shape Shape) {
	at := shape.Rect.Min
	for _, span := range shape.Label {
		for grapheme, width := range safetext.Graphemes(span.Text) {
			for i := range width {
				here := c.claim(at, shape)
				here.role, here.bold, here.own = span.Role, span.Bold, shape.Own
				isDot := shape.Kind == Mark && (shape.Symbol <= Terminal || shape.Symbol == Ring)
				here.face = shape.Kind == Text || shape.Kind == Chip || isDot
				here.text, here.width, here.covered = grapheme, width, i > 0
				if shape.Kind == Chip || shape.Kind == Mark || here.element < 0 {
					here.element, here.tone = shape.Element, shape.Role
				}
				at.X++
			}
		}
	}
}

// join gives a port to each border or line that another line points at.
func (c *Canvas) join() {
	for at, here := range c.cells {
		if !here.wired {
			continue
		}
		for _, way := range compass {
			if (here.sides|here.ports)&way.side == 0 {
				continue
			}
			next := c.cells[at.Add(way.step)]
			if next != nil && next.wired && next.sides&way.opposite == 0 {
				next.ports |= way.opposite
				next.double = next.double || (here.stroke == Double && here.sides&way.side != 0)
			}
		}
	}
}
