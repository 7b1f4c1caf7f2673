package patternpane

import (
	"fmt"
	"image"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/internal/term/theme"
	"striate/pattern"
	"striate/render"
	"striate/tui/internal/shared"
)

// diagram is a pattern as one viewer sees it: laid out when first needed, and scrolled.
type diagram struct {
	report  *check.Report
	english string
	options render.Options
	counts  string           // those of the options, as part of a key
	match   *renderapi.Match // drawn in; may be nil
	cache   *shared.Cache

	chosen   *bool // the user's choice of compact, which otherwise follows the room there is
	compact  bool
	window   image.Rectangle
	scrolled bool // by hand, so that the window does not follow the cursor
}

// The keys under which viewers share what they draw.
type (
	englishKey struct{}
	layoutKey  struct {
		compact, ascii bool
		counts         string
		match          *renderapi.Match
	}
)

func (d *diagram) setPattern(report *check.Report, ascii bool) {
	d.report, d.cache, d.options, d.counts = report, shared.For(report), render.Options{ASCII: ascii}, ""
	d.match = nil
	d.english = shared.Get(d.cache, englishKey{}, func() string { return render.English(d.checked()) })
}

func (d *diagram) setCounts(counts map[string]int) {
	d.options.Counts, d.counts = counts, fmt.Sprint(counts)
}

func (d *diagram) checked() pattern.Checked { return pattern.Checked(check.Seal(d.report)) }

func (d *diagram) draw(compact bool) renderapi.Diagram {
	options := d.options
	options.Compact = compact
	if d.match != nil {
		options.Names, options.Values = d.match.Names, d.match.Values
	}
	key := layoutKey{compact, options.ASCII, d.counts, d.match}
	return shared.Get(d.cache, key, func() renderapi.Diagram { return renderapi.Of(render.Draw(d.checked(), options)) })
}

// bare returns the boxes without counts or a match, so that no arrow key depends on when those came.
func (d *diagram) bare() renderapi.Diagram {
	draw := func() renderapi.Diagram { return renderapi.Of(render.Draw(d.checked(), render.Options{})) }
	return shared.Get(d.cache, layoutKey{}, draw)
}

func (d *diagram) shown() renderapi.Diagram { return d.draw(d.compact) }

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
