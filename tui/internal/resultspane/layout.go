package resultspane

import (
	"regexp"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

const (
	columnGap    = 2
	leastHeading = 8
	leastName    = 14
	usualWide    = 32 // a column is wider only where there is room to spare
)

// gutter is the room for the pointer and a mark, and for a space after it where the marks are verdicts.
func (g *grid) gutter() int {
	if g.noted {
		return 3
	}
	return 2
}

// span is where a column is drawn.
type span struct{ column, x, width int }

// width is the room that a column's cells take.
type width struct {
	whole  int // to be shown in full
	figure int // to show the first number of each; 0 in a column of any other kind
}

func widthOf(c *sheet.Column, text string) width {
	w := width{whole: safetext.Width(text)}
	if first, _, several := strings.Cut(text, cell.Separator); several && c.Type.Kind.IsNumber() {
		w.figure = len(first + cell.Separator + "...")
	} else if c.Type.Kind.IsNumber() {
		w.figure = w.whole
	}
	return w
}

func (w width) atLeast(other width) width {
	return width{max(w.whole, other.whole), max(w.figure, other.figure)}
}

var plainNumber = regexp.MustCompile(`^(-?[\d,]+)(\.\d+)?$`)

// evenOut writes a column's numbers alike, so that their points stand in line. It drops no digit.
func evenOut(rows []entry, column int) {
	const cents = len(".00")
	parts, grouped, longest := make([][]string, len(rows)), false, 0
	for i, e := range rows {
		if parts[i] = plainNumber.FindStringSubmatch(e.cells[column]); parts[i] != nil {
			grouped, longest = grouped || strings.Contains(parts[i][1], ","), max(longest, len(parts[i][2]))
		}
	}
	for i, part := range parts {
		if part == nil {
			continue
		}
		whole, fraction := part[1], part[2]
		if grouped && !strings.Contains(whole, ",") {
			whole = words.Grouped(whole)
		}
		if longest <= cents {
			fraction += ".00"[len(fraction):longest]
		}
		rows[i].cells[column] = whole + safetext.Pad(fraction, longest)
	}
}

// cutStart keeps the end of an origin, where the file's own name and the line are.
func cutStart(t *theme.Theme, text string, room int) string {
	excess := theme.Width(text) - room
	if excess <= 0 {
		return text
	}
	return t.Cut(ansi.TruncateLeft(text, excess+theme.Width(t.Ellipsis), t.Ellipsis), room)
}

// cut shortens a cell, but never within a number.
func cut(t *theme.Theme, c *sheet.Column, text string, room int) string {
	if c.Field == engine.FieldOrigin {
		return cutStart(t, text, room)
	}
	if !c.Type.Kind.IsNumber() || len(text) <= room {
		return t.Cut(text, room)
	}
	end := strings.LastIndex(text[:max(room-theme.Width(t.Ellipsis), 0)], cell.Separator)
	if end < 0 {
		return t.Cut(t.Ellipsis, room)
	}
	return text[:end] + cell.Separator + t.Ellipsis
}

// layOut places the first column, which always stays, and as many others as fit with the anchor among them.
// Headings give way before cells do, and room to spare goes to the anchor first. A number is whole or absent.
func (g *grid) layOut(width, anchor int) {
	if len(g.widths) == 0 {
		return
	}
	room := max(width-g.gutter(), 1)
	wanted := make([]int, len(g.widths))
	for i, c := range g.Columns {
		heading := safetext.Width(safe(c.Heading()))
		if c.Key == g.query.Sort {
			heading++ // for the arrow
		}
		wanted[i] = max(g.widths[i].whole, heading)
	}
	usual := g.usualWidths(wanted, room)
	if anchor > 0 {
		usual[anchor] = min(wanted[anchor], max(usualWide, g.widths[anchor].figure), room)
		usual[0] = min(usual[0], max(room-usual[anchor]-columnGap, room/3))
	}
	g.scrollTo(anchor, usual, room)
	g.spans = g.spans[:0]
	for i := 0; i < len(usual); i = max(i+1, g.left) {
		if i > anchor && room < max(min(usual[i], leastHeading), g.widths[i].figure) {
			break
		}
		g.spans = append(g.spans, span{column: i, width: max(min(usual[i], room), 0)})
		room -= usual[i] + columnGap
	}
	room = max(room+columnGap, 0)
	for _, anchorOnly := range []bool{true, false} {
		for i, s := range g.spans {
			if extra := min(wanted[s.column]-s.width, room); s.column == anchor || !anchorOnly {
				g.spans[i].width, room = s.width+extra, room-extra
			}
		}
	}
	for i, x := 0, g.gutter(); i < len(g.spans); i++ {
		g.spans[i].x, x = x, x+g.spans[i].width+columnGap
	}
}

// usualWidths narrows long texts where that makes room for all the pattern's own columns.
func (g *grid) usualWidths(wanted []int, room int) []int {
	within := func(limit int) (widths []int, fit bool) {
		used := -columnGap
		for i, w := range g.widths {
			cells := max(min(w.whole, limit), w.figure)
			widths = append(widths, min(max(cells, min(wanted[i], leastHeading)), room))
			if !g.Columns[i].Minor {
				used += widths[i] + columnGap
			}
		}
		return widths, used <= room
	}
	widest := min(max(room/3, leastName), usualWide) // so that one long text leaves room for other columns
	for limit := widest; limit >= leastName; limit-- {
		if widths, fit := within(limit); fit {
			return widths
		}
	}
	widths, _ := within(widest)
	return widths
}

// scrollTo sets the second column on screen: as little further on as shows the anchor, and back where there is room.
func (g *grid) scrollTo(anchor int, widths []int, room int) {
	fit := func(from, to int) bool {
		used := widths[0]
		for _, width := range widths[from : to+1] {
			used += columnGap + width
		}
		return used <= room
	}
	g.left = max(min(g.left, anchor), 1)
	for g.left < anchor && !fit(g.left, anchor) {
		g.left++
	}
	for g.left > 1 && fit(g.left-1, len(widths)-1) {
		g.left--
	}
}
