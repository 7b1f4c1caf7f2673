// Package scene holds a picture as shapes, stamps them on cells, and paints either for a viewer.
package scene

import (
	"image"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/text/safetext"
)

// Span is text of one look. It holds no control characters.
type Span struct {
	Text string
	Role Role
	Bold bool
}

// Label is one line of text.
type Label []Span

// Width returns the cells that the label takes.
func (l Label) Width() int {
	width := 0
	for _, span := range l {
		width += safetext.Width(span.Text)
	}
	return width
}

func (l Label) String() string {
	var text strings.Builder
	for _, span := range l {
		text.WriteString(span.Text)
	}
	return text.String()
}

// Join puts a span between the labels that are not empty.
func Join(between Span, labels ...Label) Label {
	var joined Label
	for _, label := range labels {
		if label.Width() == 0 {
			continue
		}
		if joined != nil {
			joined = append(joined, between)
		}
		joined = append(joined, label...)
	}
	return joined
}

// Kind is what a shape is.
type Kind uint8

// The kinds, in the order they are stamped: a later one may lie on an earlier one of the same element.
const (
	Frame Kind = iota // a border with other elements inside
	Box               // a border and its inside
	Line              // one row or column, which joins whatever it points at
	Rule              // a Line that stops in the middle of its end cells
	Wire              // a line with corners, which joins others only where one of them turns
	Slant             // a straight line between two points, under everything else
	Joint             // joins its cell to the one above or, if not Vertical, to the left
	Chip              // a box of one row: its label is all of it, between two spans that are brackets
	Text              // an element's main text
	Note              // small text on a border
	Mark              // an arrowhead, a cross or a terminal
)

// Stroke is how a line is drawn.
type Stroke uint8

// The strokes.
const (
	Solid Stroke = iota
	Rounded
	Dotted
	Dashed
	Double
)

// Symbol is what a Mark shows.
type Symbol uint8

// The symbols.
const (
	Diamond Symbol = iota
	Terminal
	HeadLeft
	HeadRight
	Cross
	HeadUp
	HeadDown
	Ring
	Speck
)

// Shape is a part of a diagram.
type Shape struct {
	Kind     Kind
	Rect     image.Rectangle
	Element  ast.ID
	Role     Role
	Stroke   Stroke
	Vertical bool
	Symbol   Symbol
	Label    Label
	Points   []image.Point // of a Wire or a Slant
	// Own marks what the cursor lights up, unlike a stub that only leads to the element.
	Own bool
}

// Cell returns the rectangle of one cell.
func Cell(at image.Point) image.Rectangle { return image.Rect(at.X, at.Y, at.X+1, at.Y+1) }

// Write returns a shape that shows a label from a cell on.
func Write(kind Kind, id ast.ID, at image.Point, label Label) Shape {
	return Shape{Kind: kind, Element: id, Label: label, Rect: image.Rect(0, 0, label.Width(), 1).Add(at), Own: true}
}
