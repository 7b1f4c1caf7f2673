package render

import (
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"
	"testing"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/internal/text/safetext"
	"striate/pattern"
)

// modes are the four layouts.
var modes = map[string]Options{
	"boxes": {}, "compact": {Compact: true}, "ascii": {ASCII: true}, "compact ascii": {Compact: true, ASCII: true},
}

type failer interface {
	Helper()
	Errorf(format string, args ...any)
}

// inspect draws a report and fails on anything that a diagram must never have.
func inspect(t failer, report *check.Report, options Options) *drawn {
	t.Helper()
	d := draw(sealed(report), options)
	rows := d.Paint(renderapi.View{})
	faults := slices.Concat(overlaps(d.picture.Shapes), hiddenText(d.picture.Shapes, rows),
		unreachable(d, report.Pattern))
	if !options.ASCII {
		faults = append(faults, looseEnds(rows)...)
	}
	if len(faults) > 0 {
		t.Errorf("%+v: %s\n%s", options, strings.Join(faults, "; "), strings.Join(rows, "\n"))
	}
	return d
}

// overlaps finds shapes that share a cell, other than the parts of one element and what a table's frame holds.
func overlaps(shapes []scene.Shape) (faults []string) {
	for i, a := range shapes {
		for _, b := range shapes[:i] {
			if a.Rect.Overlaps(b.Rect) && !mayLieOn(a, b) && !mayLieOn(b, a) {
				faults = append(faults, fmt.Sprintf("elements %d and %d overlap at %v", a.Element, b.Element,
					a.Rect.Intersect(b.Rect)))
			}
		}
	}
	return faults
}

func mayLieOn(top, under scene.Shape) bool {
	own := top.Element == under.Element
	switch {
	case top.Kind == scene.Joint:
		return true
	case under.Kind == scene.Frame:
		return top.Rect.In(under.Rect.Inset(1)) || (own && top.Kind == scene.Rule)
	case under.Kind == scene.Box:
		return own && top.Rect.In(under.Rect) && (top.Kind == scene.Note || top.Kind == scene.Rule ||
			top.Rect.In(under.Rect.Inset(1)) && top.Kind == scene.Text)
	case under.Kind == scene.Rule:
		return own && (top.Kind == scene.Rule || top.Kind == scene.Note)
	case under.Kind == scene.Line:
		return own && (top.Kind == scene.Text || top.Kind == scene.Mark)
	}
	return false
}

// cellsOf lays painted rows out again, as a terminal would.
func cellsOf(rows []string) map[image.Point]string {
	cells := map[image.Point]string{}
	for y, row := range rows {
		x := 0
		for grapheme, width := range safetext.Graphemes(row) {
			cells[image.Pt(x, y)] += grapheme
			x += width
		}
	}
	return cells
}

// hiddenText finds labels that a terminal would not show whole, in their place.
func hiddenText(shapes []scene.Shape, rows []string) (faults []string) {
	cells := cellsOf(rows)
	for _, shape := range shapes {
		shown := ""
		for x := shape.Rect.Min.X; x < shape.Rect.Max.X; x++ {
			shown += cells[image.Pt(x, shape.Rect.Min.Y)]
		}
		if want := shape.Label.String(); want != "" && strings.TrimSpace(shown) != strings.TrimSpace(want) {
			faults = append(faults, fmt.Sprintf("%q shows as %q", want, shown))
		}
	}
	return faults
}

// looseEnds reads the painted picture. Every side of a line must meet a line that points back, or text.
func looseEnds(rows []string) (faults []string) {
	const west, east, north, south = "─┄╌═┐┘╮╯┬┴┤┼╡╤╧╪╕╛╴▶", "─┄╌═┌└╭╰┬┴├┼╞╤╧╪╒╘╶◀", "│┊└┘╰╯├┤┴┼╞╡╧╪╘╛╵",
		"│┊┌┐╭╮├┤┬┼╞╡╤╪╒╕╷"
	cells := cellsOf(rows)
	among := func(glyphs, cell string) bool { return cell != "" && strings.Contains(glyphs, cell) }
	for at, cell := range cells {
		for _, side := range []struct {
			has, needs string
			step       image.Point
		}{
			{west, east, image.Pt(-1, 0)}, {east, west, image.Pt(1, 0)}, {north, south, image.Pt(0, -1)},
			{south, north, image.Pt(0, 1)},
		} {
			next := cells[at.Add(side.step)]
			wide := next == "" && safetext.Width(cells[at.Add(side.step).Sub(image.Pt(1, 0))]) > 1
			inChip := next == " " && side.step.X == 0 && isInChip(cells, at.Add(side.step))
			text := wide || inChip || (strings.TrimSpace(next) != "" && !among(west+east+north+south, next))
			head := among("◀▶", next) && side.step.Y == 0
			if among(side.has, cell) && !among(side.needs, next) && !text && !head {
				faults = append(faults, fmt.Sprintf("%s at %v leads nowhere", cell, at))
			}
		}
		tip := map[string]image.Point{"▶": image.Pt(1, 0), "◀": image.Pt(-1, 0)}[cell]
		if among("╴╶╵╷", cell) || (tip != image.Point{} && strings.TrimSpace(cells[at.Add(tip)]) == "") {
			faults = append(faults, fmt.Sprintf("%s at %v is a loose end", cell, at))
		}
	}
	return faults
}

// isInChip reports whether a space is between the brackets of a compact box.
func isInChip(cells map[image.Point]string, at image.Point) bool {
	depth := 0
	for x := range at.X {
		depth += map[string]int{"[": 1, "(": 1, "]": -1, ")": -1}[cells[image.Pt(x, at.Y)]]
	}
	return depth > 0
}

// unreachable finds elements that are not drawn, that no click selects, or that the arrows cannot reach or leave.
func unreachable(d *drawn, p *ast.Pattern) (faults []string) {
	clickable := map[ast.ID]bool{}
	for _, shape := range d.picture.Shapes {
		if id, found := d.At(shape.Rect.Min); found {
			clickable[id] = true
		}
	}
	forward, backward := map[ast.ID][]ast.ID{}, map[ast.ID][]ast.ID{}
	for _, e := range p.Elements {
		for _, arrow := range []image.Point{left, right, up, down} {
			to := d.Neighbour(e.ID, arrow)
			forward[e.ID], backward[to] = append(forward[e.ID], to), append(backward[to], e.ID)
		}
	}
	reached, leaving := flood(forward, p.Elements[0].ID), flood(backward, p.Elements[0].ID)
	for _, id := range slices.Sorted(maps.Keys(forward)) {
		if d.Bounds(id).Empty() || !clickable[id] || !reached[id] || !leaving[id] {
			faults = append(faults, fmt.Sprintf("element %d: at %v, clickable %t, reached %t, left %t", id,
				d.Bounds(id), clickable[id], reached[id], leaving[id]))
		}
	}
	return faults
}

func flood(steps map[ast.ID][]ast.ID, from ast.ID) map[ast.ID]bool {
	seen := map[ast.ID]bool{}
	for queue := []ast.ID{from}; len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]], queue = true, append(queue, steps[queue[0]]...)
		}
	}
	return seen
}

func TestTheInspectionFindsBrokenPictures(t *testing.T) {
	for _, picture := range []string{"◆─ ", "┌─┐\n│ │\n└─ ", "◆─│", "◆─▶ ", "◆┬─[A]", "┌┐\n╵╵"} {
		if len(looseEnds(strings.Split(picture, "\n"))) == 0 {
			t.Errorf("no loose end found in\n%s", picture)
		}
	}
	box := scene.Shape{Kind: scene.Box, Element: 1, Rect: image.Rect(0, 0, 5, 3)}
	line := scene.Shape{Kind: scene.Line, Element: 2, Rect: image.Rect(4, 1, 9, 2)}
	if len(overlaps([]scene.Shape{box, line})) == 0 {
		t.Error("a line through a box was not found")
	}
	label := scene.Write(scene.Text, 1, image.Pt(0, 0), scene.Label{{Text: "owns"}})
	if len(hiddenText([]scene.Shape{label}, []string{"ow┬s"})) == 0 {
		t.Error("a damaged label was not found")
	}
}

func sealed(report *check.Report) pattern.Checked { return pattern.Checked(check.Seal(report)) }
