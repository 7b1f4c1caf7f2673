// Package render shows a pattern as a box diagram, as SVG and as English.
package render

import (
	"image"
	"image/color"

	"striate/internal/check"
	"striate/internal/engine"
	"striate/internal/pattern"
)

// Options say what a diagram holds and how it is laid out.
type Options struct {
	Compact bool           // one row for each box
	ASCII   bool           // nothing but ASCII, apart from the data
	Counts  map[string]int // how many entities each tag matches; a tag that is absent shows no count
	Match   *Match         // one match, drawn in
}

// Match is the real names and values of one item of an answer.
type Match struct {
	Names  map[string]string // by entity tag
	Values map[int]string    // by {n}
}

// MatchOf reads the names and values of an item.
func MatchOf(result *engine.Result, item *engine.Item) *Match { panic("unbuilt") }

// Diagram is a pattern laid out on cells. It never changes, so viewers may share it.
type Diagram struct{}

// Draw lays out any pattern, valid or not. Faulty elements are marked.
func Draw(report *check.Report, options Options) *Diagram { return &Diagram{} }

// Size is the diagram's width and height in cells.
func (d *Diagram) Size() image.Point { return image.Point{} }

// At returns the element drawn at a cell.
func (d *Diagram) At(cell image.Point) (pattern.ID, bool) { return 0, false }

// Bounds returns the cells that an element takes, or an empty rectangle if there is no such element.
func (d *Diagram) Bounds(id pattern.ID) image.Rectangle { return image.Rectangle{} }

// Follow moves a window as little as will show an element, and keeps it on the diagram.
func (d *Diagram) Follow(window image.Rectangle, id pattern.ID) image.Rectangle { return window }

// Clamp moves a window back onto the diagram.
func (d *Diagram) Clamp(window image.Rectangle) image.Rectangle { return window }

// Arrow is an arrow key.
type Arrow uint8

// The arrows.
const (
	Left Arrow = iota
	Right
	Up
	Down
)

// Neighbour returns where an arrow leads from an element: the element itself if nowhere.
// Every element can be reached from every other.
func (d *Diagram) Neighbour(id pattern.ID, arrow Arrow) pattern.ID { return id }

// Theme is the colours that a viewer can see.
type Theme uint8

// The themes. Dark and Light write 24-bit colour, for Bubble Tea or a colorprofile.Writer to reduce.
const (
	Plain Theme = iota // no escape codes
	Mono               // bold and reverse, for NO_COLOR
	Dark
	Light
)

// View is what one viewer sees of a diagram.
type View struct {
	Window image.Rectangle // empty for the whole diagram
	Theme  Theme
	Cursor *pattern.ID
	Peers  []Peer
}

// Peer is another person's cursor.
type Peer struct {
	Name  string
	At    pattern.ID
	Color color.Color
}

// Paint returns the rows of a window, without trailing spaces. It stops at the diagram's last row.
func (d *Diagram) Paint(view View) []string { return nil }

// SVG returns the same picture for a report, with a caption below it.
func (d *Diagram) SVG(caption string) []byte { panic("unbuilt") }

// English reads a pattern back in plain words, as one paragraph that is safe to print.
func English(report *check.Report) string { return "" }

// ASCII respells the notation's symbols in a text, such as English, leaving quoted data alone.
func ASCII(text string) string { return text }

// EntityColor returns the colour of an entity tag's box, or nil in a theme without colour.
func EntityColor(report *check.Report, tag string, theme Theme) color.Color { return nil }

// ValueColor returns the colour of the box that defines {n}, or nil in a theme without colour.
func ValueColor(report *check.Report, tag int, theme Theme) color.Color { return nil }

// KindColor returns the colour of a kind of element, or nil in a theme without colour.
func KindColor(kind pattern.Kind, theme Theme) color.Color { return nil }
