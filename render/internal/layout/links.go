package layout

import (
	"cmp"
	"image"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/render/internal/notation"
)

// link dresses a wire as a relationship or a path.
func (l *layout) link(w *wire, e *ast.Element) {
	w.line.Own, w.length = true, 6
	var table figure
	switch {
	case e.Kind == ast.Path:
		w.line.Role, w.line.Stroke = scene.Path, scene.Double
		w.above, w.below = l.pathLabels(e)
		table = l.table(e)
	case e.Type == nil:
		w.line.Role, w.dir = scene.Untyped, e.Dir
		w.above = spaced(l.typeLines(e, l.RelName, notation.RelTypeTag)...)
	default:
		w.above = data(l.RelName(*e.Type), scene.Ink)
		if t := l.RelType(*e.Type); t == nil || t.Directional {
			w.dir = e.Dir
		}
	}
	if e.Wrapper.Absent() {
		l.fade(w)
	}
	w.line.Role = l.role(e, w.line.Role)
	w.above = spaced(l.fault(e), w.above)
	if l.Compact {
		w.above, w.below = spaced(w.above, w.below), nil
	}
	w.above, w.below = l.shortened(w.above), l.shortened(w.below)
	w.gate, w.chain = l.gate(e), l.hang(e, table)
	l.arrive(w, e)
}

// fade shows a link that must be missing.
func (l *layout) fade(w *wire) {
	w.crossed, w.line.Role = true, scene.Faint
	if w.line.Stroke == scene.Solid {
		w.line.Stroke = scene.Dashed
	}
	for i := range w.above {
		w.above[i].Role = scene.Faint
	}
}

// pathLabels put a path's relationships and length above its line, and its entities below.
func (l *layout) pathLabels(e *ast.Element) (above, below scene.Label) {
	list := func(items []notation.PathItem, name func(ast.TypeRef) string) scene.Label {
		var labels []scene.Label
		for _, item := range items {
			arrow := map[ast.Direction]string{ast.Out: "→", ast.In: "←"}[item.Dir]
			labels = append(labels, spaced(l.label(arrow, scene.Path), data(name(item.Type), scene.Path),
				l.constraint(item.Con, scene.Path)))
		}
		return braced(labels, scene.Path)
	}
	rels, entities := l.PathItems(e)
	above = spaced(list(rels, l.RelName), l.constraint(l.Value(e).Con, scene.Path))
	if e.Shortest {
		above = spaced(above, data("shortest", scene.Path))
	}
	if above == nil {
		above = data("path", scene.Path)
	}
	return above, list(entities, l.EntityName)
}

func braced(items []scene.Label, role scene.Role) scene.Label {
	if len(items) == 0 {
		return nil
	}
	inside := scene.Join(scene.Span{Text: ", ", Role: role}, items...)
	return append(append(data("{", role), inside...), data("}", role)...)
}

// hang draws what is below a link, a quantifier's input or the start: first a table, if any, then the chain.
// Its origin is on the line that it hangs from.
func (l *layout) hang(e *ast.Element, table figure) figure {
	hung := table
	role := scene.Path
	if len(e.Chained) > 0 {
		hung.place(l.settle(l.chain(e, e.Chained[0]), down), image.Pt(0, table.bounds.Max.Y))
		if first := l.First(e.Chained); first != nil && len(table.shapes) == 0 {
			role = scene.RoleOf(first.Kind)
		}
	}
	var f figure
	switch {
	case len(hung.shapes) == 0:
	case l.Compact:
		f.place(hung, image.Pt(0, 1))
	default:
		f.add(scene.Shape{
			Kind: scene.Line, Element: e.ID, Role: role, Stroke: scene.Dotted, Vertical: true,
			Rect: scene.Cell(image.Pt(0, 1)),
		})
		f.place(hung, image.Pt(0, 2))
	}
	return f
}

// chain draws a chained element and all that is below it.
func (l *layout) chain(from *ast.Element, id ast.ID) figure {
	e := l.enter(from, id, Under)
	if e == nil {
		return l.missing(from, down)
	}
	if e.Kind == ast.HComb {
		line := scene.Shape{
			Kind: scene.Line, Element: e.ID, Role: scene.Quantifier, Stroke: scene.Dotted, Vertical: true,
		}
		return figure{exits: []exit{{combiner: e, from: from.ID, line: line}}, bounds: image.Rect(0, 0, exitRoom, 1)}
	}
	l.placed[e.ID] = true
	if e.Kind == ast.HQuant {
		return l.fork(e, down)
	}
	f := l.box(e.ID, l.face(e), down)
	if len(e.Chained) > 0 {
		f.place(l.chain(e, e.Chained[0]), image.Pt(0, f.bounds.Max.Y))
	}
	return f
}

// tableRow is a count on the left and, on the right, the patterns that it counts.
type tableRow struct {
	count scene.Label
	body  figure // from the origin, right and down
}

// table draws a path's patterns in a frame. Its origin is the middle of its top.
func (l *layout) table(e *ast.Element) figure {
	if len(e.Segments) == 0 {
		return figure{}
	}
	rows := l.tableRows(e)
	countWidth, bodyWidth := 0, 0
	for _, row := range rows {
		countWidth, bodyWidth = max(countWidth, row.count.Width()), max(bodyWidth, row.body.bounds.Dx())
	}
	divider := countWidth + 3
	width := divider + bodyWidth + 4
	rule := scene.Shape{Kind: scene.Rule, Element: e.ID, Role: scene.Path}
	var grid figure
	y := 0
	for i, row := range rows {
		if i > 0 {
			rule.Rect = image.Rect(0, y, width, y+1)
			grid.add(rule)
		}
		height := max(row.body.bounds.Dy(), 1)
		count := scene.Write(scene.Text, e.ID, image.Pt(2, y+1+(height-1)/2), row.count)
		count.Own = false
		grid.add(count)
		grid.place(row.body, image.Pt(divider+2, y+1))
		y += height + 1
	}
	rule.Rect, rule.Vertical = image.Rect(divider, 0, divider+1, y+1), true
	grid.add(rule, scene.Shape{Kind: scene.Frame, Element: e.ID, Role: scene.Path, Rect: image.Rect(0, 0, width, y+1)})
	grid.add(joint(e.ID, scene.Path, down, image.Pt(width/2, 0)))
	var f figure
	f.place(grid, image.Pt(-(width/2), 0))
	return f
}

func (l *layout) tableRows(e *ast.Element) []tableRow {
	outer := l.segment
	defer func() { l.segment = outer }()
	var rows []tableRow
	for i, segment := range e.Segments {
		row := tableRow{
			count: bold(l.constraint(cmp.Or(l.Segment(e, i), &notation.Constraint{Op: operator.AtLeast, Right: "0"}),
				scene.Repeated)),
		}
		for _, id := range segment.Patterns {
			drawn := l.missing(e, right)
			l.segment = l.enter(e, id, Row)
			if l.segment != nil {
				drawn = l.root(l.segment)
			}
			row.body.place(drawn, image.Pt(0, row.body.bounds.Max.Y).Sub(drawn.bounds.Min))
		}
		rows = append(rows, row)
	}
	other := tableRow{count: bold(l.label("✗", scene.Red))}
	if e.Other {
		other.count = bold(l.label("✓", scene.Repeated))
	}
	word := scene.Write(scene.Text, e.ID, image.Point{}, data("other", scene.Path))
	word.Own = false
	other.body.add(word)
	return append(rows, other)
}

// endsSegment reports whether an entity is the right terminal of the path pattern being drawn.
func (l *layout) endsSegment(e *ast.Element) bool {
	return l.segment != nil && e.Kind.IsEntity() && l.segment.Right == e.Tag
}
