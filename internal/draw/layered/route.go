package layered

import (
	"image"
	"slices"
)

const (
	stub    = 2 // cells between a box and a label or a trunk: room for an arrowhead and a dash
	spacing = 2 // of tracks
)

// route gives the columns and tracks their places across, and joins the segments of each edge.
func (d *drawing) route() Layout {
	var layout Layout
	firstTracks := make([]int, len(d.layers))
	x := 0
	for i, layer := range d.layers {
		tracks, crossings := assignTracks(d.fans[i])
		layout.Tracks, layout.Crossings = max(layout.Tracks, tracks), layout.Crossings+crossings
		shareLabelRoom(d.fans[i])
		end, arrival := x, stub
		for _, v := range layer {
			v.x, end = x, max(end, x+v.width+v.reach(right))
		}
		if i+1 < len(d.layers) {
			for _, v := range d.layers[i+1] {
				arrival = max(arrival, v.reach(left))
			}
		}
		firstTracks[i] = end
		x = end + max(tracks*spacing-1, 0) + arrival
	}
	for _, v := range d.vertices[:len(d.Nodes)] {
		layout.Boxes = append(layout.Boxes, image.Rect(v.x, v.y, v.x+v.width, v.y+v.height))
		layout.Places = append(layout.Places, Place{Layer: v.layer, Order: v.order})
	}
	for _, segments := range d.segments {
		var route Route
		for i, s := range segments {
			route.Points = append(route.Points, s.points(firstTracks[min(s.ends[0].layer, s.ends[1].layer)])...)
			for _, p := range s.ports {
				if p.label > 0 {
					route.Label = p.labelAt()
				}
			}
			if i == 1 {
				route.Label = image.Pt(s.ends[0].x, s.ends[0].y)
			}
		}
		route.Points = corners(route.Points)
		layout.Routes = append(layout.Routes, route)
	}
	layout.fit(d.Graph)
	return layout
}

// shareLabelRoom moves the label of a lone segment to the end of the channel where others need room already.
func shareLabelRoom(fans []*fan) {
	var needed [2]int
	var free []*fan
	for _, f := range fans {
		if len(f.tips) == 1 && f.hub.side != f.tips[0].side {
			free = append(free, f)
			continue
		}
		for _, p := range append([]*port{f.hub}, f.tips...) {
			needed[p.side] = max(needed[p.side], p.label)
		}
	}
	side := left
	if needed[right] > needed[left] {
		side = right
	}
	for _, f := range free {
		if f.hub.side == side {
			f.hub.label, f.tips[0].label = f.tips[0].label, 0
		}
	}
}

// reach is the room that the lines on one side of a vertex need before they can turn.
func (v *vertex) reach(side int) (reach int) {
	for _, p := range v.ports[side] {
		reach = max(reach, stub)
		if p.label > 0 {
			reach = max(reach, stub+p.label+1)
		}
	}
	if reach == 0 && side == right {
		return 1
	}
	return reach
}

func (p *port) at() image.Point {
	if p.side == left || p.of.node < 0 {
		return image.Pt(p.of.x, p.y())
	}
	return image.Pt(p.of.x+p.of.width-1, p.y())
}

func (p *port) labelAt() image.Point {
	if p.side == left {
		return p.at().Sub(image.Pt(stub+p.label, 0))
	}
	return image.Pt(p.of.x+p.of.width+stub, p.y())
}

func (s *segment) points(firstTrack int) []image.Point {
	from, to := s.ports[0], s.ports[1]
	trunks := slices.Clone(s.fan.trunks)
	switch {
	case len(trunks) == 2 && from.side == to.side:
		trunks = trunks[:1]
	case from.side == left:
		slices.Reverse(trunks)
	}
	points, y := []image.Point{from.at()}, from.y()
	for i, t := range trunks {
		next := to.y()
		if i+1 < len(trunks) {
			next = s.fan.trunks[0].rows[right][0]
		}
		x := firstTrack + t.track*spacing
		points, y = append(points, image.Pt(x, y), image.Pt(x, next)), next
	}
	return append(points, to.at())
}

// corners drops the points at which a line does not turn.
func corners(points []image.Point) []image.Point {
	kept := points[:1]
	for _, p := range slices.Compact(points)[1:] {
		if n := len(kept); n > 1 && (kept[n-2].X == p.X || kept[n-2].Y == p.Y) {
			kept = kept[:n-1]
		}
		kept = append(kept, p)
	}
	return kept
}

// fit moves the layout to the origin, and measures it.
func (l *Layout) fit(g Graph) {
	var all image.Rectangle
	for _, box := range l.Boxes {
		all = all.Union(box)
	}
	for i, route := range l.Routes {
		all = all.Union(image.Rect(0, 0, g.Edges[i].Label, 1).Add(route.Label))
		for _, p := range route.Points {
			all = all.Union(image.Rect(0, 0, 1, 1).Add(p))
		}
	}
	l.Size = all.Size()
	l.Move(image.Point{}.Sub(all.Min))
}

// Move shifts everything in the layout.
func (l *Layout) Move(by image.Point) {
	for i := range l.Boxes {
		l.Boxes[i] = l.Boxes[i].Add(by)
	}
	for i := range l.Routes {
		route := &l.Routes[i]
		route.Label = route.Label.Add(by)
		for j := range route.Points {
			route.Points[j] = route.Points[j].Add(by)
		}
	}
}
