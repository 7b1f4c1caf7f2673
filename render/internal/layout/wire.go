package layout

import (
	"image"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
)

// wire is a line to the right, with what stands on it, hangs from it and follows it.
// It is measured before it is drawn, so that the links of a quantifier can end in one column.
type wire struct {
	line         scene.Shape
	gate         figure // the X or O box
	above, below scene.Label
	inline       bool // the labels interrupt the line
	dir          ast.Direction
	crossed      bool
	length       int // at least
	room         int // how far left of the wire its chain may reach
	chain        figure
	next         figure
	combiner     *ast.Element // in place of next
	from         ast.ID
}

func (l *layout) stub(e *ast.Element, role scene.Role, length int) *wire {
	return &wire{
		line: scene.Shape{Kind: scene.Line, Element: e.ID, Role: role}, length: length, from: e.ID, inline: l.Compact,
	}
}

// follow returns the wire from an element's box to one of its next elements.
func (l *layout) follow(from *ast.Element, id ast.ID, room int) *wire {
	if e := l.enter(from, id, Beside); e != nil {
		return l.wireTo(e, from.ID, room)
	}
	w := l.stub(from, scene.Fault, 1)
	w.next = l.missing(from, right)
	return w
}

func (l *layout) wireTo(e *ast.Element, from ast.ID, room int) *wire {
	w := l.stub(e, scene.Ink, 1)
	w.room = room
	if e.Kind == ast.Comb {
		w.combiner, w.from = e, from
		return w
	}
	l.placed[e.ID] = true
	switch {
	case e.Kind.IsLink():
		l.link(w, e)
	case e.Kind == ast.Quant:
		w.gate, w.chain = l.gate(e), l.hang(e, figure{})
		w.next = l.fork(e, right)
	case e.Kind.IsEntity():
		w.next = l.boxed(e)
	default:
		w.line.Role, w.line.Stroke, w.next = scene.RoleOf(e.Kind), scene.Dotted, l.boxed(e)
		if !l.Compact {
			w.length = 2
		}
	}
	return w
}

// arrive ends a link, or the start's line, at what follows it.
func (l *layout) arrive(w *wire, from *ast.Element) {
	var e *ast.Element
	if len(from.Next) > 0 {
		e = l.enter(from, from.Next[0], Beside)
	}
	switch {
	case e == nil:
		w.next = l.missing(from, right)
	case e.Kind == ast.Comb:
		w.combiner = e
	case e.Kind.IsEntity():
		l.placed[e.ID] = true
		w.next = l.boxed(e)
	default:
		w.next = l.wireTo(e, from.ID, 0).draw(0)
		if !from.Kind.IsLink() {
			w.length = 0
		}
	}
}

// boxed draws an element's box and all that is right of it.
func (l *layout) boxed(e *ast.Element) figure {
	f := l.box(e.ID, l.face(e), right)
	edge := f.bounds.Max.X
	switch {
	case len(e.Next) > 0:
		room := edge
		if f.bounds.Max.Y > 2 {
			room = 0
		}
		f.place(l.follow(e, e.Next[0], room).draw(0), image.Pt(edge, 0))
	case l.endsSegment(e):
		f.add(scene.Shape{Kind: scene.Line, Element: e.ID, Role: scene.Path, Rect: scene.Cell(image.Pt(edge, 0))})
		f.add(mark(e.ID, scene.Path, scene.Terminal, image.Pt(edge+1, 0)))
	}
	return f
}

// missing stands where a pointer leads nowhere, or to something that is drawn already.
func (l *layout) missing(from *ast.Element, way flow) figure {
	return l.box(from.ID, face{role: scene.Fault, lines: []scene.Label{bold(data("?", scene.Fault))}}, way)
}

// gate is the X or O box of a link or a quantifier, with the cell of line before it.
func (l *layout) gate(e *ast.Element) figure {
	letter, role := "X", scene.Negator
	switch {
	case e.Wrapper.Optional():
		letter, role = "O", scene.Optional
	case !e.Wrapper.Negates():
		return figure{}
	}
	var f figure
	f.add(scene.Shape{Kind: scene.Line, Element: e.ID, Rect: scene.Cell(image.Point{})})
	f.place(l.box(e.ID, face{role: role, tight: true, lines: []scene.Label{bold(data(letter, role))}}, right),
		image.Pt(1, 0))
	return f
}

// stations are the columns of what is on a wire.
type stations struct{ start, cross, drop, end int }

func (w *wire) measure() stations {
	at := stations{start: w.gate.bounds.Max.X}
	length, free := w.length, at.start // free is the first column that a chain may hang from
	text := max(w.above.Width(), w.below.Width())
	switch {
	case w.inline && text > 0:
		at.cross = at.start + w.lead() - 1
		free = at.start + w.lead() + text
		length = w.lead() + text + 1
		if w.dir == ast.Out && w.combiner == nil {
			length++
		}
	case text > 0:
		length = max(length, text+3)
		if w.combiner != nil && w.dir == ast.Out { // the line runs on to the combiner
			length = max(length-exitRoom, text+1)
		}
		at.cross = at.start + length/2 - 1
		free = at.start + length/2
		if w.crossed {
			free = at.cross + 2
		}
		if w.below != nil {
			free = max(free, at.start+w.below.Width()+2)
		}
	default:
		free++
	}
	at.end = at.start + length
	if len(w.chain.shapes) > 0 {
		at.drop = max(free, -w.room-w.chain.bounds.Min.X)
		at.end = max(at.end, at.drop+2, at.drop+w.chain.clearance(w.next))
		if w.dir == ast.Out {
			at.end = max(at.end, at.drop+3)
		}
	}
	return at
}

// lead is the cells before an inline label: the line, an arrowhead and a cross.
func (w *wire) lead() int {
	cells := 1
	if w.dir == ast.In {
		cells++
	}
	if w.crossed {
		cells++
	}
	return cells
}

// draw makes the wire's figure, ending no earlier than a column.
func (w *wire) draw(reach int) figure {
	at := w.measure()
	at.end = max(at.end, reach)
	id, role := w.line.Element, w.line.Role
	var f figure
	f.place(w.gate, image.Point{})
	line := w.line
	line.Rect = image.Rect(at.start, 0, at.end, 1)
	if w.dir == ast.In {
		f.add(mark(id, role, scene.HeadLeft, line.Rect.Min))
		line.Rect.Min.X++
	}
	if w.dir == ast.Out && w.combiner == nil {
		line.Rect.Max.X--
		f.add(mark(id, role, scene.HeadRight, image.Pt(line.Rect.Max.X, 0)))
	}
	f.add(line)
	f.add(w.labels(at)...)
	if w.crossed {
		f.add(mark(id, scene.Red, scene.Cross, image.Pt(at.cross, 0)))
	}
	f.place(w.chain, image.Pt(at.drop, 0))
	f.place(w.next, image.Pt(at.end, 0))
	if w.combiner != nil {
		f.exits = append(f.exits, exit{
			at: image.Pt(at.end, 0), combiner: w.combiner, from: w.from, line: w.line, head: w.dir == ast.Out,
		})
		f.bounds = f.bounds.Union(image.Rect(at.end, 0, at.end+exitRoom, 1))
	}
	return f
}

// labels stand at an arrow's origin, and in the middle of a line.
func (w *wire) labels(at stations) []scene.Shape {
	centred := func(label scene.Label) int { return (at.start + at.end - label.Width()) / 2 }
	above, below := image.Pt(centred(w.above), -1), image.Pt(centred(w.below), 1)
	switch {
	case w.inline:
		above = image.Pt(at.start+w.lead(), 0)
	case w.dir == ast.Out:
		above.X = at.start + 1
	case w.dir == ast.In:
		above.X = at.end - 1 - w.above.Width()
	}
	if len(w.chain.shapes) > 0 {
		below.X = at.start + 1
	}
	shapes := []scene.Shape{
		scene.Write(scene.Text, w.line.Element, above, w.above),
		scene.Write(scene.Text, w.line.Element, below, w.below),
	}
	for i := range shapes {
		shapes[i].Role = w.line.Role
	}
	return shapes
}
