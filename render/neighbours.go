package render

import (
	"image"
	"slices"

	"striate/internal/lang/ast"
	"striate/pattern"
	"striate/render/internal/layout"
)

var left, right, up, down = image.Pt(-1, 0), image.Pt(1, 0), image.Pt(0, -1), image.Pt(0, 1)

func (d *drawn) Neighbour(id pattern.ID, arrow image.Point) pattern.ID {
	if d.Bounds(id).Empty() {
		return id
	}
	if along := d.along(id, arrow); len(along) > 0 {
		return along[0]
	}
	return d.nearest(id, arrow)
}

// along lists the elements that the lines lead to, the best first.
func (d *drawn) along(id ast.ID, arrow image.Point) []ast.ID {
	from := d.source(id)
	before, after := d.siblings(id)
	parent := []ast.ID{from.From}
	switch arrow {
	case right:
		if from.Step == layout.Under {
			return slices.Concat(d.children(id, layout.Beside), after)
		}
		return d.children(id, layout.Beside)
	case down:
		return slices.Concat(d.children(id, layout.Row), d.children(id, layout.Under), d.onward(id))
	case left:
		return map[layout.Step][]ast.ID{layout.Beside: parent, layout.Under: before}[from.Step]
	default:
		return map[layout.Step][]ast.ID{
			layout.Beside: before, layout.Loose: before, layout.Under: parent, layout.Row: append(before, from.From),
		}[from.Step]
	}
}

// onward is where Down leads from the end of a chain: on to the next branch or row of what it hangs from.
func (d *drawn) onward(id ast.ID) []ast.ID {
	from := d.source(id)
	_, after := d.siblings(id)
	switch from.Step {
	case layout.Under:
		return d.onward(from.From)
	case layout.Row:
		return slices.Concat(after, d.children(from.From, layout.Under), d.onward(from.From))
	default:
		return after
	}
}

// source returns the edge that an element was drawn from.
func (d *drawn) source(id ast.ID) layout.Edge {
	return d.picture.Edges[slices.IndexFunc(d.picture.Edges, func(edge layout.Edge) bool { return edge.To == id })]
}

// children lists, as they are drawn, the elements one step from an element.
func (d *drawn) children(id ast.ID, step layout.Step) []ast.ID {
	var ids []ast.ID
	for _, edge := range d.picture.Edges {
		if edge.Step == step && (edge.From == id && edge.To != id || step == layout.Loose) &&
			!slices.Contains(ids, edge.To) {
			ids = append(ids, edge.To)
		}
	}
	slices.SortStableFunc(ids, func(a, b ast.ID) int {
		if step == layout.Under {
			return d.bounds[a].Min.X - d.bounds[b].Min.X
		}
		return d.bounds[a].Min.Y - d.bounds[b].Min.Y
	})
	return ids
}

// siblings lists the other branches beside an element, the nearest first.
func (d *drawn) siblings(id ast.ID) (before, after []ast.ID) {
	from := d.source(id)
	all := slices.DeleteFunc(d.children(from.From, from.Step), func(other ast.ID) bool {
		source := d.source(other)
		return source.Step != from.Step || (source.From != from.From && from.Step != layout.Loose)
	})
	i := slices.Index(all, id)
	before = slices.Clone(all[:i])
	slices.Reverse(before)
	return before, all[i+1:]
}

// nearest finds the closest element that lies wholly in a direction, preferring those straight ahead.
func (d *drawn) nearest(id ast.ID, arrow image.Point) ast.ID {
	here := facing(d.bounds[id], arrow)
	best, least := id, 0
	for _, edge := range d.picture.Edges {
		there := facing(d.bounds[edge.To], arrow)
		ahead := there.Min.X - here.Max.X
		aside := max(there.Min.Y-here.Max.Y+1, here.Min.Y-there.Max.Y+1, 0)
		if ahead < 0 || (aside > 0 && (arrow == left || arrow == right) && d.source(id).Step != layout.Under) {
			continue
		}
		offCentre := there.Min.Y + there.Max.Y - here.Min.Y - here.Max.Y
		if cost := 8*ahead + 16*aside + max(offCentre, -offCentre); best == id || cost < least {
			best, least = edge.To, cost
		}
	}
	return best
}

// facing turns a rectangle so that an arrow points along X, and makes its cells square.
func facing(r image.Rectangle, arrow image.Point) image.Rectangle {
	r = image.Rect(r.Min.X, 2*r.Min.Y, r.Max.X, 2*r.Max.Y)
	if arrow == up || arrow == down {
		r = image.Rect(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X)
	}
	if arrow == left || arrow == up {
		r = image.Rect(-r.Max.X, r.Min.Y, -r.Min.X, r.Max.Y)
	}
	return r
}
