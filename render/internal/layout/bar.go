package layout

import (
	"image"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
)

// axisOf is where the single line meets a bar: level with its first branch, so that adding one moves nothing,
// or above the middle of a horizontal one.
func axisOf(ports []int, way flow) int {
	switch {
	case len(ports) == 0:
		return 0
	case way == right:
		return ports[0]
	}
	return (ports[(len(ports)-1)/2] + ports[len(ports)/2]) / 2
}

// bar draws a quantifier, whose ports are on its far side, or a combiner.
func (l *layout) bar(e *ast.Element, label scene.Label, way flow, ports []int) figure {
	axis, role := axisOf(ports, way), l.role(e, scene.Quantifier)
	if l.Compact {
		return l.trunk(e, face{role: role, lines: []scene.Label{label}}, way, ports)
	}
	low, high := axis, axis
	if len(ports) > 0 {
		low, high = ports[0], ports[len(ports)-1]
	}
	if label.String() == "|" { // between two borders it would pass for a third
		label = append(append(data(" ", role), label...), data(" ", role)...)
	}
	width := label.Width()
	box := scene.Shape{
		Kind: scene.Box, Element: e.ID, Role: role, Own: true, Rect: image.Rect(0, low-1, width+2, high+2),
	}
	at := image.Pt(1, axis)
	if way == down {
		at = image.Pt(axis-width/2, 1)
		box.Rect = image.Rect(min(low-3, at.X-2), 0, max(high+4, at.X+width+2), 3)
	}
	var f figure
	f.add(box, scene.Write(scene.Text, e.ID, at, label))
	return f
}

// trunk is the bar of a compact diagram: a chip, and a line across its ports.
func (l *layout) trunk(e *ast.Element, chip face, way flow, ports []int) figure {
	head, axis := l.box(e.ID, chip, way), axisOf(ports, way)
	var f figure
	if len(ports) < 2 {
		f.place(head, way.point(0, axis))
		return f
	}
	headAt, lineAt, portsAt := 0, way.along(head.bounds.Max), way.along(head.bounds.Max)+1
	if combines(e, way) {
		headAt, lineAt, portsAt = 1, 0, 0
	}
	f.place(head, way.point(headAt, axis))
	span := way.rect(lineAt, lineAt+1, ports[0], ports[len(ports)-1]+1)
	f.add(scene.Shape{Kind: scene.Rule, Element: e.ID, Role: chip.role, Vertical: way == right, Own: true, Rect: span})
	f.add(joint(e.ID, chip.role, way, way.point(max(headAt, lineAt), axis)))
	for _, port := range ports { // an arrowhead would not join the line by itself
		f.shapes = append(f.shapes, joint(e.ID, chip.role, way, way.point(portsAt, port)))
	}
	return f
}
