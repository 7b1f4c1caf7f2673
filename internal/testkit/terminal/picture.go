package terminal

import (
	"fmt"
	"html"
	"image"
	"image/color"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
)

const (
	cellWidth, cellHeight = 9, 20
	margin, gap           = 14, 10
	paper, ink            = "#14161b", "#d8d8d8"
)

// strokes are the line-drawing characters, which are drawn and not typeset so that they join in any font.
// Each has a line from its centre to the left, up, right and down:
// none, thin (1), thick (2) or dashed (3).
var strokes = map[string]string{
	"─": "1010", "│": "0101", "┌": "0011", "┐": "1001", "└": "0110", "┘": "1100",
	"╭": "0011", "╮": "1001", "╰": "0110", "╯": "1100",
	"├": "0111", "┤": "1101", "┬": "1011", "┴": "1110", "┼": "1111",
	"━": "2020", "┃": "0202", "┏": "0022", "┓": "2002", "┗": "0220", "┛": "2200",
	"┠": "0212", "┨": "1202", "┯": "2021", "┷": "2120", "┄": "3030", "┊": "0303",
	"┿": "2121", "╂": "1212", "╋": "2222", "┝": "0121", "┥": "2101", "┣": "0222", "┫": "2202",
}

// Picture returns some screens as an SVG image of dark terminals, one below the other. It leaves out some rows at
// the foot of each, and those of a pane that hold nothing.
func Picture(foot int, screens ...*Terminal) []byte {
	var windows strings.Builder
	var size image.Point
	for _, t := range screens {
		window, own := t.draw(foot)
		fmt.Fprintf(&windows, `<g transform="translate(0 %d)">`+"\n%s</g>\n", size.Y, window)
		size = image.Pt(max(size.X, own.X), size.Y+own.Y+gap)
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" `+
		`viewBox="0 0 %[1]d %[2]d" `+
		`font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="15">`+"\n%[3]s</svg>\n",
		size.X, size.Y-gap, windows.String())
}

func (t *Terminal) draw(foot int) (window string, size image.Point) {
	lines := strings.Split(t.Screen(), "\n")
	t.mu.Lock()
	defer t.mu.Unlock()
	var fills, marks strings.Builder
	rows := 0
	for y := range t.screen.Height() - foot {
		if strings.Trim(lines[y], "│ ") == "" {
			continue
		}
		for x := 0; x < t.screen.Width(); {
			style, start := t.screen.CellAt(x, y).Style, x
			var cells []string
			for ; x < t.screen.Width() && t.screen.CellAt(x, y).Style.Equal(&style); x++ {
				cells = append(cells, t.screen.CellAt(x, y).Content)
			}
			drawRun(&fills, &marks, start*cellWidth, rows*cellHeight, cells, style)
		}
		rows++
	}
	size = image.Pt(t.screen.Width()*cellWidth+2*margin, rows*cellHeight+2*margin)
	return fmt.Sprintf(`<rect width="%d" height="%d" rx="8" fill="%s"/>`+"\n"+
		`<g transform="translate(%[4]d %[4]d)">`+"\n%s%s</g>\n",
		size.X, size.Y, paper, margin, fills.String(), marks.String()), size
}

// drawRun draws neighbouring cells of one style, from a corner in pixels.
func drawRun(fills, marks *strings.Builder, x, y int, cells []string, style uv.Style) {
	front, back := hex(style.Fg, ink), hex(style.Bg, paper)
	if style.Attrs&uv.AttrReverse != 0 {
		front, back = back, front
	}
	if back != paper {
		fmt.Fprintf(fills, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s" shape-rendering="crispEdges"/>`+"\n",
			x, y, len(cells)*cellWidth, cellHeight, back)
	}
	look := fmt.Sprintf(`fill="%s"`, front)
	if style.Attrs&uv.AttrBold != 0 {
		look += ` font-weight="bold"`
	}
	if style.Underline != uv.UnderlineNone {
		fmt.Fprintf(marks, `<path d="M%d %dh%d" stroke="%s"/>`+"\n", x, y+cellHeight-2, len(cells)*cellWidth, front)
	}
	paths := map[byte]string{}
	for i := 0; i < len(cells); i++ {
		left, start := x+i*cellWidth, i
		if _, isStroke := strokes[cells[i]]; isStroke {
			addStroke(paths, cells[i], left, y)
			continue
		}
		for i+1 < len(cells) && isLetter(cells[i]) && isLetter(cells[i+1]) {
			i++
		}
		if word := strings.Join(cells[start:i+1], ""); strings.TrimSpace(word) != "" {
			fmt.Fprintf(marks, `<text x="%d" y="%d" textLength="%d" %s>%s</text>`+"\n",
				left, y+15, (i+1-start)*cellWidth, look, html.EscapeString(word))
		}
	}
	pens := []string{`stroke-width="1.2"`, `stroke-width="2.6"`, `stroke-width="1.2" stroke-dasharray="2 2.5"`}
	for i, pen := range pens {
		if path := paths['1'+byte(i)]; path != "" {
			fmt.Fprintf(marks, `<path d="%s" fill="none" stroke="%s" %s/>`+"\n", path, front, pen)
		}
	}
}

func isLetter(cell string) bool { return len(cell) == 1 && cell != " " }

// addStroke adds a character's lines to the path of each pen.
// Two of one pen are drawn as one, so that corners are clean.
func addStroke(paths map[byte]string, glyph string, x, y int) {
	at := func(dx, dy float64) string {
		return fmt.Sprintf("%g %g", float64(x)+dx*cellWidth, float64(y)+dy*cellHeight)
	}
	centre, ends := at(.5, .5), []string{at(0, .5), at(.5, 0), at(1, .5), at(.5, 1)}
	byPen := map[byte][]string{}
	for side, pen := range []byte(strokes[glyph]) {
		byPen[pen] = append(byPen[pen], ends[side])
	}
	for pen, tips := range byPen {
		switch {
		case len(tips) == 2 && strings.ContainsAny(glyph, "╭╮╰╯"):
			paths[pen] += "M" + tips[0] + "Q" + centre + " " + tips[1]
		case len(tips) == 2:
			paths[pen] += "M" + tips[0] + "L" + centre + " " + tips[1]
		default:
			for _, end := range tips {
				paths[pen] += "M" + centre + "L" + end
			}
		}
	}
}

func hex(c color.Color, otherwise string) string {
	if c == nil {
		return otherwise
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
