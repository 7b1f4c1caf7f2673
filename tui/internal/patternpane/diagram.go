package patternpane

import (
	"image"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/term/theme"
	"striate/pattern"
	"striate/render"
)

// diagram is a pattern as one viewer sees it: laid out when first needed, and scrolled.
type diagram struct {
	report  *check.Report
	english string
	options render.Options
	drawn   map[bool]*render.Diagram // by whether it is compact
	walked  *render.Diagram          // without counts or a match, so that no arrow depends on when they came

	chosen   *bool // the user's choice of compact, which otherwise follows the room there is
	compact  bool
	window   image.Rectangle
	scrolled bool // by hand, so that the window does not follow the cursor
}

func (d *diagram) setPattern(report *check.Report, ascii bool) {
	d.report, d.options = report, render.Options{ASCII: ascii}
	d.english, d.drawn, d.walked = render.English(d.checked()), nil, nil
}

func (d *diagram) checked() pattern.Checked { return pattern.Checked(check.Seal(d.report)) }

func (d *diagram) draw(compact bool) *render.Diagram {
	if d.drawn == nil {
		d.drawn = map[bool]*render.Diagram{}
	}
	if d.drawn[compact] == nil {
		options := d.options
		options.Compact = compact
		d.drawn[compact] = render.Draw(d.checked(), options)
	}
	return d.drawn[compact]
}

func (d *diagram) shown() *render.Diagram { return d.draw(d.compact) }

// fit chooses between boxes and the compact form for that much room, and returns the rows it needs.
// Boxes that are a little too wide scroll.
func (d *diagram) fit(width, rows int) int {
	if d.chosen != nil {
		d.compact = *d.chosen
	} else {
		boxes := d.draw(false).Size()
		d.compact = boxes.Y > rows || boxes.X > width*3/2
	}
	return d.shown().Size().Y
}

// frame sizes the window and brings the cursor into it.
func (d *diagram) frame(size image.Point, cursor ast.ID) {
	d.window.Max = d.window.Min.Add(size)
	if !d.scrolled {
		d.window = follow(d.window, d.shown().Bounds(cursor))
	}
	d.window = clamp(d.window, d.shown().Size())
}

// beyond returns an arrow for each side on which the diagram goes on out of sight.
func (d *diagram) beyond(t *theme.Theme) string {
	size, arrows := d.shown().Size(), ""
	for _, side := range []struct {
		hidden bool
		arrow  string
	}{
		{d.window.Min.X > 0, t.Left},
		{d.window.Min.Y > 0, t.Up},
		{d.window.Max.Y < size.Y, t.Down},
		{d.window.Max.X < size.X, t.Right},
	} {
		if side.hidden {
			arrows += side.arrow
		}
	}
	return arrows
}
