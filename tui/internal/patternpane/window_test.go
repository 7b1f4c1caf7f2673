package patternpane

import (
	"image"
	"strings"
	"testing"

	"striate/internal/demo"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
)

func TestTheWindowFollowsTheCursorAndStaysOnTheDiagram(t *testing.T) {
	branch := strings.Repeat("-fires-> (A:Dragon) ", 3) + "| "
	p := notation.Must("(A:Dragon) all(" + strings.Repeat(branch, 5) + "{1: color = red})")
	var d diagram
	d.setPattern(check.Check(p, demo.Graph().Schema), false)
	size := image.Pt(30, 6)
	for _, e := range p.Elements {
		d.frame(size, e.ID)
		window, r := d.window, d.shown().Bounds(e.ID)
		onDiagram := window.Size() == size && window.In(image.Rectangle{Max: d.shown().Size()})
		if !onDiagram || !r.Min.In(window) || (r.Dy() <= size.Y && !r.In(window)) {
			t.Errorf("element %d at %v, window %v", e.ID, r, window)
		}
		d.frame(size, e.ID)
		if d.window != window {
			t.Errorf("element %d moves the window again, from %v to %v", e.ID, window, d.window)
		}
	}
}
