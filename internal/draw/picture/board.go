package picture

import (
	"cmp"
	"image"
	"slices"

	"striate/engine"
	"striate/internal/draw/layered"
	"striate/internal/draw/scene"
	"striate/internal/text/safetext"
)

// box is something that a chart may draw.
type box struct {
	around  []int // the other boxes that it is linked to
	size    int   // how many things it stands for
	tags    []int // by their order in the pattern
	first   bool  // the pattern names it, so its part starts from it
	needed  bool  // it is drawn even where there is no room
	follows bool  // it is drawn as soon as a neighbour is
	was     *place
	show    func(drawn func(box int) bool) (Spot, face)
}

// line joins two boxes.
type line struct {
	from, to     int
	heads        layered.Heads
	flows, added bool
	label        string
	plain        bool // the label has no figures, so alike lines can share it
	links        []*engine.Link
}

// board chooses as many boxes as can be read, and draws them with all the lines between them.
type board struct {
	Options
	room     int     // for boxes
	patience float64 // with lines that cross; 0 is the usual, and 1 twice that
	ofTypes  bool    // it must fit the width, and tags give columns
	boxes    []box
	lines    func(a, b int) []line // of two boxes, of which a is not the greater

	places            map[int]place // of the boxes that are drawn
	drawnLines        []line
	parts, drawnParts int  // of more than one box
	tooWide           bool // a piece does not fit the width as it should be drawn
	cut               bool // a box that is drawn has a neighbour that is not
}

func (b *board) isDrawn(box int) bool {
	_, drawn := b.places[box]
	return drawn
}

// longLine is how many boxes in a row are better drawn from the top down than with their names cut.
const longLine = 4

// piece is connected boxes, laid out.
type piece struct {
	boxes   []int
	spots   []Spot
	faces   []face
	labels  []scene.Label
	lines   []line // between places among the boxes
	upright bool
	layered.Layout
}

// draw returns a picture that lacks only its summary and legend.
func (b *board) draw() *Picture {
	p := &Picture{}
	b.places = map[int]place{}
	pieces := b.choose()
	sizes := make([]image.Point, len(pieces))
	for i, piece := range pieces {
		sizes[i] = piece.Size
	}
	for i, at := range pack(sizes, b.width()) {
		pieces[i].addTo(p, at)
		b.drawnLines = append(b.drawnLines, pieces[i].lines...)
		for j, box := range pieces[i].boxes {
			b.places[box] = place{Place: pieces[i].Places[j], part: i}
			b.cut = b.cut || pieces[i].faces[j].more != ""
		}
	}
	return p
}

// lay lays out connected boxes, of those that are chosen.
func (b *board) lay(boxes []int, chosen map[int]bool) *piece {
	p := &piece{boxes: boxes, upright: len(boxes) >= longLine}
	index := map[int]int{}
	for i, box := range boxes {
		spot, face := b.boxes[box].show(func(other int) bool { return chosen[other] })
		index[box], p.spots, p.faces = i, append(p.spots, spot), append(p.faces, face)
	}
	for _, box := range boxes {
		for _, other := range append([]int{box}, b.boxes[box].around...) {
			if !chosen[other] || index[other] < index[box] {
				continue
			}
			for _, l := range b.lines(min(box, other), max(box, other)) {
				l.from, l.to = index[l.from], index[l.to]
				p.lines = append(p.lines, l)
			}
		}
	}
	b.arrange(p, longestName)
	return p
}

func (b *board) arrange(p *piece, nameWidth int) {
	p.labels = b.labels(p.faces, nameWidth)
	g := layered.Graph{Staged: b.ofTypes, Narrow: b.ofTypes, Upright: p.upright && !b.ofTypes}
	earliest := len(b.boxes) // of the earlier parts that this one joins, only the first can stay as it was
	for _, box := range p.boxes {
		if was := b.boxes[box].was; was != nil {
			earliest = min(earliest, was.part)
		}
	}
	for i, box := range p.boxes {
		node := layered.Node{Text: p.labels[i].Width()}
		if tags := b.boxes[box].tags; len(tags) > 0 {
			node.Stages = [2]int{tags[0] + 1, tags[len(tags)-1] + 1}
		}
		if was := b.boxes[box].was; was != nil && was.part == earliest {
			node.Was = &was.Place
		}
		g.Nodes = append(g.Nodes, node)
	}
	for _, l := range p.lines {
		edge := layered.Edge{From: l.from, To: l.to, Heads: l.heads, Flows: l.flows, Label: safetext.Width(l.padded())}
		if l.added {
			edge.Kind = 1
		}
		if l.plain {
			edge.Common = l.label
		}
		g.Edges = append(g.Edges, edge)
	}
	p.Layout = layered.Lay(g, b.width())
}

// narrow cuts long names if that makes a piece fit, and else only the very long.
func (b *board) narrow(p *piece) {
	if b.Width == 0 || p.Size.X <= b.Width {
		return
	}
	longest := map[int]int{} // name in each column
	for i, f := range p.faces {
		if x := p.Boxes[i].Min.X; !f.whole {
			longest[x] = max(longest[x], min(safetext.Width(f.name), longestName))
		}
	}
	saved := func(nameWidth int) (cells int) {
		for _, width := range longest {
			cells += max(width-nameWidth, 0)
		}
		return cells
	}
	over := p.Size.X - b.Width
	if saved(shortestName) < over {
		b.tooWide, p.upright = true, true
		if saved(usualName) > 0 || len(p.boxes) < longLine {
			b.arrange(p, usualName)
		}
		return
	}
	for nameWidth := longestName; nameWidth >= shortestName && p.Size.X > b.Width; nameWidth-- {
		if saved(nameWidth) >= over {
			b.arrange(p, nameWidth)
			over = saved(nameWidth) + p.Size.X - b.Width
		}
	}
}

func (l line) padded() string {
	if l.label == "" {
		return ""
	}
	return " " + l.label + " "
}

func (p *piece) addTo(picture *Picture, corner image.Point) {
	p.Move(corner)
	first := len(picture.Spots)
	for i, spot := range p.spots {
		spot.Rect, spot.part = p.Boxes[i], corner
		picture.addSpot(spot, boxShapes(spot.Rect, p.labels[i], p.faces[i].role)...)
	}
	written := map[image.Point]bool{}
	for i, l := range p.lines {
		route, ink, stroke := p.Routes[i], scene.Ink, scene.Rounded
		if l.added {
			ink, stroke = scene.Added, scene.Dotted
		}
		points := slices.Clone(route.Points)
		var heads []scene.Shape
		if l.heads == layered.AtBoth {
			heads = append(heads, arrowhead(&points[0], points[1], ink))
		}
		if last := len(points) - 1; l.heads != layered.NoHead {
			heads = append(heads, arrowhead(&points[last], points[last-1], ink))
		}
		wire := scene.NewWire(points, scene.Faint, stroke)
		picture.add(wire)
		for _, head := range heads {
			if !written[head.Rect.Min] {
				written[head.Rect.Min] = true
				picture.add(head)
			}
		}
		if l.label != "" && !written[route.Label] {
			written[route.Label] = true
			picture.add(text(scene.Note, route.Label, l.padded(), ink))
		}
		picture.ties = append(picture.ties, tie{first + l.from, first + l.to, wire})
		for _, end := range slices.Compact([]int{first + l.from, first + l.to}) {
			picture.Spots[end].Links = append(picture.Spots[end].Links, l.links...)
		}
	}
}

// arrowhead takes the last cell before the end of a line, which comes from a point, and ends the line there.
func arrowhead(end *image.Point, from image.Point, role scene.Role) scene.Shape {
	step := scene.Toward(from, *end)
	*end = end.Sub(step)
	return mark(*end, map[image.Point]scene.Symbol{
		{1, 0}: scene.HeadRight, {-1, 0}: scene.HeadLeft, {0, 1}: scene.HeadDown, {0, -1}: scene.HeadUp,
	}[step], role)
}

// pack puts each rectangle in turn as high as it can go within a width, and then as far left.
func pack(sizes []image.Point, width int) (corners []image.Point) {
	margin := image.Pt(4, 1)
	var placed []image.Rectangle
	for _, size := range sizes {
		var best image.Rectangle
		for i := range len(placed) + 1 {
			r := image.Rectangle{Max: size.Add(margin)}
			if i > 0 {
				r = r.Add(image.Pt(placed[i-1].Max.X, 0))
			}
			for _, other := range placed {
				if other.Min.X < r.Max.X && r.Min.X < other.Max.X {
					r = r.Add(image.Pt(0, max(other.Max.Y-r.Min.Y, 0)))
				}
			}
			if i == 0 || r.Min.X+size.X <= width && cmp.Or(r.Min.Y-best.Min.Y, r.Min.X-best.Min.X) < 0 {
				best = r
			}
		}
		placed, corners = append(placed, best), append(corners, best.Min)
	}
	return corners
}
