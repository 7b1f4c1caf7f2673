package scene

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"image"
	"slices"
	"strings"

	"striate/internal/text/safetext"
)

// The size of a cell and of the page's margin, in pixels.
const (
	cellWidth  = 9
	cellHeight = 20
	spacedRow  = 26
	margin     = 14
	boxInset   = 3 // leaves room for the line between two boxes of a chain
)

var fills = map[Role]string{
	Concrete: "#fff27a", Typed: "#bfe0f7", Untyped: "#ffb0a8", Expression: "#dcf8b8", Quantifier: "#d9d2ff",
	Aggregator: "#ffd08a", Rank: "#edc765", Negator: "#ffd0d8", Optional: "#f9a3dd", Fault: "#fff0f0",
	Step: "#eef1f6", Added: "#fff",
}

var strokeStyles = map[Stroke]string{
	Dotted: ` stroke-dasharray="2 2"`, Dashed: ` stroke-dasharray="6 3"`, Double: ` stroke-width="3"`,
}

// upperPart is the fill of an aggregator's per clause.
const upperPart = "#ffab55"

type page struct {
	bytes.Buffer
	shapes []Shape
	row    int // the height of one, in pixels
}

// SVG draws shapes with true lines and filled boxes, in the places that they have on cells.
func SVG(shapes []Shape, size image.Point, caption string) []byte {
	return (&page{shapes: shapes, row: cellHeight}).draw(size, caption)
}

// SpacedSVG is SVG with air between the rows, for boxes that touch on cells.
func SpacedSVG(shapes []Shape, size image.Point, caption string) []byte {
	return (&page{shapes: shapes, row: spacedRow}).draw(size, caption)
}

func (p *page) draw(size image.Point, caption string) []byte {
	shapes := p.shapes
	var lines []string
	if caption != "" {
		lines = safetext.Wrap(safetext.VisibleLines(caption), max(size.X, 60))
		size.Y++
	}
	columns := size.X
	for _, line := range lines {
		columns = max(columns, safetext.Width(line))
	}
	width, height := columns*cellWidth+2*margin, (size.Y+len(lines))*p.row+2*margin
	p.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" `+
		`xml:space="preserve"`+
		` font-family="'DejaVu Sans Mono',Menlo,Consolas,monospace" font-size="15">`, width, height)
	p.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`,
		escape(safetext.Visible(safetext.RunOn(caption))))
	p.printf(`<g transform="translate(%d %[1]d)" stroke-width="1.3">`, margin)
	for _, shape := range shapes {
		if shape.Kind == Line || (shape.Kind == Joint && !p.continues(shape)) {
			p.line(shape)
		}
		if shape.Kind == Wire || shape.Kind == Slant {
			p.wire(shape)
		}
	}
	p.crossings()
	for _, shape := range inLayers(shapes) {
		p.shape(shape)
	}
	for i, line := range lines {
		p.text(Write(Text, 0, image.Pt(0, size.Y+i), Label{{Text: line}}), false)
	}
	p.printf("</g></svg>")
	return p.Bytes()
}

func (p *page) printf(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

func (p *page) shape(shape Shape) {
	switch shape.Kind {
	case Frame, Box:
		p.box(shape)
	case Rule:
		if !p.lies(shape, Box) { // an aggregator's upper part has its own outline
			p.line(shape)
		}
	case Chip:
		r, inset := p.pixels(shape.Rect), image.Pt(cellWidth/2, 1+(p.row-cellHeight)/3)
		p.rect(image.Rectangle{Min: r.Min.Add(inset), Max: r.Max.Sub(inset)}, shape, fills[shape.Role])
		// The outline stands for its brackets.
		shape.Label, shape.Rect.Min.X = shape.Label[1:len(shape.Label)-1], shape.Rect.Min.X+1
		p.text(shape, true)
	case Text, Note:
		p.text(shape, p.lies(shape, Box))
	case Mark:
		p.mark(shape)
	case Line, Joint, Wire, Slant:
	}
}

// continues reports whether a joint only ends a line, which reaches it already.
func (p *page) continues(joint Shape) bool {
	joint.Rect = joint.Rect.Sub(image.Pt(0, 1))
	return joint.Vertical && slices.ContainsFunc(p.shapes, func(other Shape) bool {
		return other.Kind == Line && other.Vertical && joint.Rect.In(other.Rect)
	})
}

// lies reports whether a shape lies on one of that kind.
func (p *page) lies(shape Shape, on Kind) bool {
	for i := range p.shapes {
		if other := &p.shapes[i]; other.Kind == on && shape.Rect.Overlaps(other.Rect) {
			return true
		}
	}
	return false
}

func (p *page) box(shape Shape) {
	r := p.pixels(shape.Rect)
	inset := image.Pt(cellWidth/2, boxInset+2*(p.row-cellHeight))
	if shape.Kind == Frame {
		inset.Y = p.row / 2
	}
	r = image.Rectangle{Min: r.Min.Add(inset), Max: r.Max.Sub(inset)}
	p.rect(r, shape, fills[shape.Role])
	for _, divider := range p.shapes {
		if shape.Kind == Box && divider.Kind == Rule && divider.Rect.In(shape.Rect) {
			r.Max.Y = p.pixels(divider.Rect).Min.Y + boxInset
			p.rect(r, shape, upperPart)
		}
	}
}

func (p *page) rect(r image.Rectangle, shape Shape, fill string) {
	radius := 2
	if shape.Stroke == Rounded {
		radius = 7
	}
	style := ""
	if shape.Role == Added {
		style = strokeStyles[Dotted]
	}
	p.printf(`<rect x="%d" y="%d" width="%d" height="%d" rx="%d" fill="%s" stroke="%s"%s/>`,
		r.Min.X, r.Min.Y, r.Dx(), r.Dy(), radius, cmp.Or(fill, "none"), hex(shape.Role), style)
}

// line runs between the middles of two cells; the boxes drawn later hide what is under them.
func (p *page) line(shape Shape) {
	step := image.Pt(1, 0)
	if shape.Vertical {
		step = image.Pt(0, 1)
	}
	from, to := shape.Rect.Min, shape.Rect.Max.Sub(image.Pt(1, 1))
	if shape.Kind != Rule {
		from = from.Sub(step)
	}
	if shape.Kind == Line {
		to = to.Add(step)
	}
	a, b := p.middle(from), p.middle(to)
	p.printf(`<path d="M%d %dL%d %d" stroke="%s"%s/>`, a.X, a.Y, b.X, b.Y, hex(shape.Role), strokeStyles[shape.Stroke])
}

func (p *page) mark(shape Shape) {
	at := p.middle(shape.Rect.Min)
	outline := [...]string{
		Diamond:   "m-6 0l6-6 6 6-6 6z",
		Terminal:  "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
		HeadLeft:  "m-8 0l10-4v8z",
		HeadRight: "m8 0l-10-4v8z",
		Cross:     "m-5-6l10 12h1l-10-12zm10 0l-10 12h1l10-12z",
		HeadUp:    "m0-10l4 10h-8z",
		HeadDown:  "m0 10l4-10h-8z",
		Ring:      "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0m1 0a3 3 0 1 1 6 0a3 3 0 1 1-6 0",
		Speck:     "m0 0h1",
	}[shape.Symbol]
	p.printf(`<path d="M%d %d%s" fill="%s" stroke="%[4]s"/>`, at.X, at.Y, outline, hex(shape.Role))
}

// text is dark on a filled box, but for what has a colour of its own.
func (p *page) text(shape Shape, onFill bool) {
	r := p.pixels(shape.Rect)
	if onWire := !onFill && p.lies(shape, Wire); onWire || !onFill && p.lies(shape, Line) {
		r := r
		if onWire && shape.Kind == Note { // which is set smaller than its cells
			r = image.Rect(r.Min.X+r.Dx()/10+2, r.Min.Y+p.row/4, r.Max.X-r.Dx()/10-2, r.Max.Y-p.row/4)
		}
		p.printf(`<rect x="%d" y="%d" width="%d" height="%d" fill="#fff"/>`, r.Min.X, r.Min.Y, r.Dx(), r.Dy())
	}
	baseline, size := r.Min.Y+p.row/2+5, ""
	if shape.Kind == Note {
		size = ` font-size="12"`
		baseline += p.nudge(shape)
	}
	baseline += p.centre(shape)
	x := r.Min.X
	for _, span := range shape.Label {
		width, role, weight := safetext.Width(span.Text)*cellWidth, span.Role, ""
		if onFill && fills[role] != "" && role != Fault && role != Added {
			role = Ink
		}
		if onFill && role == Faint && p.row == spacedRow {
			role = Step
		}
		if span.Bold {
			weight = ` font-weight="bold"`
		}
		if strings.TrimSpace(span.Text) != "" {
			p.printf(`<text x="%d" y="%d" text-anchor="middle" fill="%s"%s%s>%s</text>`, x+width/2, baseline, hex(role),
				size, weight, escape(span.Text))
		}
		x += width
	}
}

// centre moves the one line of a box down by half a row where the box has no middle row.
func (p *page) centre(text Shape) int {
	for i := range p.shapes {
		box := &p.shapes[i]
		if p.row == spacedRow && box.Kind == Box && text.Rect.In(box.Rect) && box.Rect.Dy()%2 == 0 {
			return p.row / 2
		}
	}
	return 0
}

// nudge moves a note off the border that it interrupts on cells, into its box.
func (p *page) nudge(note Shape) int {
	for _, box := range p.shapes {
		if box.Kind == Box && note.Rect.In(box.Rect) && note.Rect.Max.Y == box.Rect.Max.Y {
			return -2
		}
	}
	return 1
}

func (p *page) pixels(r image.Rectangle) image.Rectangle {
	return image.Rect(r.Min.X*cellWidth, r.Min.Y*p.row, r.Max.X*cellWidth, r.Max.Y*p.row)
}

func (p *page) middle(at image.Point) image.Point {
	return image.Pt(at.X*cellWidth+cellWidth/2, at.Y*p.row+p.row/2)
}

func hex(role Role) string { return fmt.Sprintf("#%06x", Light.strong[role]) }

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a strings.Builder never fails
	return escaped.String()
}
