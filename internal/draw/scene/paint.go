package scene

import (
	"image"
	"image/color"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/lang/ast"
	"striate/internal/text/safetext"
)

// Brush is how one viewer sees a canvas.
type Brush struct {
	Palette *Palette // nil for no colour
	Styled  bool     // bold and reverse may be used
	Cursor  *ast.ID
	Flags   []Flag
	Traced  []Shape // wires to bring out

	traced map[image.Point]sides
}

// Flag is another person's name, flown at an element.
type Flag struct {
	Element ast.ID
	At      image.Point
	Name    string
	Color   color.Color
}

// look is the style of a run of cells.
type look struct {
	color         color.Color
	bold, reverse bool
}

// dab is a painted cell. Those that a wide grapheme runs into have no text.
type dab struct {
	text string
	look look
}

// Paint returns the rows of a window.
func (c *Canvas) Paint(window image.Rectangle, brush Brush) []string {
	var rows []string
	brush.traced = traces(brush.Traced)
	dabs := make([]dab, max(window.Dx(), 0))
	for y := window.Min.Y; y < min(window.Max.Y, c.size.Y); y++ {
		for i := range dabs {
			dabs[i] = c.dab(image.Pt(window.Min.X+i, y), window, brush)
		}
		for _, flag := range brush.Flags {
			if flag.At.Y == y {
				fly(dabs, flag.At.X-window.Min.X, flag)
			}
		}
		rows = append(rows, brush.row(dabs))
	}
	return rows
}

func (c *Canvas) dab(at image.Point, window image.Rectangle, brush Brush) dab {
	here := c.cells[at]
	if here == nil {
		return dab{text: " "}
	}
	lit := here.own && brush.Cursor != nil && *brush.Cursor == here.element
	painted := dab{text: here.text, look: brush.look(here, lit)}
	switch traced := brush.traced[at]; {
	case here.text == "" && traced != 0:
		painted.text, painted.look = string(here.tracedGlyph(c.ascii, traced)), look{bold: true}
	case here.text == "" && here.wired:
		painted.text = string(here.glyph(c.ascii, lit))
	case here.text == "" || !c.fits(at, window):
		painted.text = " "
	case here.covered:
		painted.text = ""
	}
	return painted
}

// fits reports whether all of the grapheme at a cell is in the window.
func (c *Canvas) fits(at image.Point, window image.Rectangle) bool {
	for c.cells[at].covered {
		at.X--
	}
	return at.X >= window.Min.X && at.X+c.cells[at].width <= window.Max.X
}

func (b Brush) look(here *cell, lit bool) look {
	style := look{bold: here.bold, reverse: lit && here.face}
	role := here.role
	if style.reverse {
		role = here.tone
	}
	if b.Palette != nil && role != Ink && (here.text != "" || here.wired || style.reverse) {
		style.color = b.Palette.Color(role)
	}
	for _, flag := range b.Flags {
		if flag.Element == here.element && here.own && here.text == "" && here.wired && !lit {
			style.color = flag.Color
		}
	}
	return style
}

// fly writes a name over a row, and blanks any wide grapheme that it cuts.
func fly(dabs []dab, x int, flag Flag) {
	blank := func(i int) {
		if i < len(dabs) && i >= 0 && dabs[i].text == "" {
			for ; dabs[i].text == ""; i-- {
				dabs[i].text = " "
			}
			dabs[i].text = " "
		}
	}
	for grapheme, width := range safetext.Graphemes(flag.Name) {
		if width > 0 && x >= 0 && x+width <= len(dabs) {
			blank(x)
			blank(x + width)
			for i := range width {
				dabs[x+i] = dab{look: look{color: flag.Color, reverse: true}}
			}
			dabs[x].text = grapheme
		}
		x += width
	}
}

func (b Brush) row(dabs []dab) string {
	for len(dabs) > 0 && dabs[len(dabs)-1].text == " " && (!b.Styled || !dabs[len(dabs)-1].look.reverse) {
		dabs = dabs[:len(dabs)-1]
	}
	var row strings.Builder
	current := look{}
	for _, d := range dabs {
		if b.Palette == nil {
			d.look.color = nil
		}
		if b.Styled && d.look != current {
			current = d.look
			row.WriteString(current.sequence())
		}
		row.WriteString(d.text)
	}
	if current != (look{}) {
		row.WriteString(ansi.ResetStyle)
	}
	return row.String()
}

func (l look) sequence() string {
	style := ansi.Style{}.Reset()
	if l.bold {
		style = style.Bold()
	}
	if l.reverse {
		style = style.Reverse(true)
	}
	if l.color != nil {
		style = style.ForegroundColor(l.color)
	}
	return style.String()
}
