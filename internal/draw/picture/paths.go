package picture

import (
	"cmp"
	"image"
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/network"
	"striate/internal/draw/scene"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
)

// step is an entity at the end of some steps that one or more paths begin with.
type step struct {
	entity engine.Entity
	link   *engine.Link // nil at the start
	next   []*step
	ends   bool // a path ends here
	rest   int  // the fewest steps from here to an end
	depth  int

	values []string // the link's type and its properties
	label  scene.Label
	role   scene.Role
}

// pathTree draws paths as a tree from each entity that some start at.
type pathTree struct {
	namer
	*Picture
	y     int          // the next free row
	types map[int]bool // of the links
}

// Paths draws paths in full, with the steps that they share drawn once. The network gives their entities' tags.
// Each path has a line if all fit the width, and otherwise each step has.
func Paths(n *network.Network, paths []network.Path, unread int64, o Options) *Picture {
	t := &pathTree{namer: newNamer(n, o), Picture: &Picture{gait: inRows, Partial: unread > 0}, types: map[int]bool{}}
	root := &step{depth: -1}
	var lengths []int
	for _, path := range paths {
		root.insert(path)
		for _, link := range path.Steps {
			t.types[link.Type] = true
		}
		lengths = append(lengths, len(path.Steps))
	}
	steps := t.prepare(root, nil)
	t.name(steps)

	// In a table of steps, each column is as wide as its widest values and its widest name.
	var columns [][2]int
	for _, s := range steps {
		if s.depth == len(columns) {
			columns = append(columns, [2]int{})
		}
		c := &columns[s.depth]
		c[0], c[1] = max(c[0], safetext.Width(strings.Join(s.values, ", "))), max(c[1], s.label.Width()+2)
	}
	lefts, width := make([]int, len(columns)), 0
	for depth, c := range columns {
		if depth > 0 {
			lefts[depth] = width + c[0] + len("-+-  ->")
		}
		width = lefts[depth] + c[1]
	}
	for i, start := range root.next {
		if i > 0 && (width > o.width() || len(start.next) > 1) {
			t.y++
		}
		if width <= o.width() {
			t.across(start, lefts, columns)
		} else {
			t.down(start, 0)
		}
	}

	t.Summary = share(int64(len(paths)), int64(len(paths))+unread, "path")
	if len(paths) > 0 {
		shortest, longest := slices.Min(lengths), slices.Max(lengths)
		t.Summary += " of " + strings.TrimPrefix(words.Figure(shortest)+" to ", words.Figure(longest)+" to ") +
			words.Count(longest, "step")
	}
	if unread > 0 {
		t.Summary += "; left out: " + words.Count(unread, "path")
	}
	t.Summary += "."
	t.Legend = t.tagLegend(t.Spots)
	if only := slices.Collect(maps.Keys(t.types)); len(only) == 1 {
		t.Legend = append(t.Legend, "Lines: "+safetext.Visible(t.Schema.Relationship(only[0]).Label())+".")
	}
	if width > o.width() && slices.ContainsFunc(steps, func(s *step) bool { return s.values != nil }) {
		t.Legend = append(t.Legend, "After each entity is the link that leads to it.")
	}
	return t.finish(o)
}

func (s *step) insert(path network.Path) {
	at := s.child(path.Start, nil)
	for _, link := range path.Steps {
		if link.Backward {
			at = at.child(link.From, link)
		} else {
			at = at.child(link.To, link)
		}
	}
	at.ends = true
}

func (s *step) child(e engine.Entity, link *engine.Link) *step {
	for _, next := range slices.Backward(s.next) {
		if next.entity.Ref == e.Ref && (link == nil || next.link.Type == link.Type && next.link.Key == link.Key) {
			return next
		}
	}
	s.next = append(s.next, &step{entity: e, link: link, depth: s.depth + 1})
	return s.next[len(s.next)-1]
}

// prepare puts the shortest ways on first, and lists the steps after one, each before those that follow it.
func (t *pathTree) prepare(s *step, steps []*step) []*step {
	for _, next := range s.next {
		next.values = t.values(next.link)
		steps = t.prepare(next, append(steps, next))
	}
	slices.SortStableFunc(s.next, func(a, b *step) int {
		return cmp.Or(a.rest-b.rest, cmp.Compare(a.entity.Name, b.entity.Name),
			network.CompareRefs(a.entity.Ref, b.entity.Ref), slices.Compare(a.values, b.values))
	})
	if !s.ends && len(s.next) > 0 {
		s.rest = s.next[0].rest + 1
	}
	return steps
}

// values lists a link's type, if there are others, and all its properties that have a value, with text last.
func (t *pathTree) values(link *engine.Link) []string {
	if link == nil {
		return nil
	}
	kind := t.Schema.Relationship(link.Type)
	var figures, texts []string
	if len(t.types) > 1 {
		figures = []string{safetext.Visible(kind.Label())}
	}
	for i, v := range link.Properties {
		p := kind.Properties[i]
		said := safetext.Visible(strings.TrimSpace(p.Label() + " " + cell.Grouped(p.Type, v) + " " + p.Units))
		switch {
		case v.IsNull():
		case p.Type.Kind.IsNumber():
			figures = append(figures, said)
		default:
			texts = append(texts, said)
		}
	}
	return append(figures, texts...)
}

// name gives a tag only to the ends of paths, so that it shows where each stops.
func (t *pathTree) name(steps []*step) {
	faces := make([]face, len(steps))
	for i, s := range steps {
		e := network.Entity{Entity: s.entity}
		if s.link == nil || s.ends {
			e.Tags = t.tagsOf(e.Ref)
		}
		faces[i] = t.face(&e)
	}
	for i, label := range t.labels(faces, t.width()) {
		steps[i].label, steps[i].role = label, faces[i].role
	}
}

func (t *pathTree) addStep(s *step, x int) int {
	spot := Spot{Rect: image.Rect(x, t.y, x+s.label.Width()+2, t.y+1), Type: s.entity.Type}
	spot.Entities = []engine.Entity{s.entity}
	if s.link != nil {
		spot.Links = []*engine.Link{s.link}
	}
	return t.addSpot(spot, boxShapes(spot.Rect, s.label, s.role)...)
}

// join draws the line to a step. An arrowhead that points back stands at a given cell of it.
func (t *pathTree) join(from, to int, s *step, back scene.Shape, points ...image.Point) {
	switch last := len(points) - 1; {
	case !t.Schema.Relationship(s.link.Type).Directional:
	case s.link.Backward:
		t.add(back)
	default:
		t.add(arrowhead(&points[last], points[last-1], scene.Ink))
	}
	wire := scene.NewWire(slices.Compact(points), scene.Faint, scene.Rounded)
	t.add(wire)
	t.ties = append(t.ties, tie{from, to, wire})
}

// across draws each path on a line.
func (t *pathTree) across(s *step, lefts []int, columns [][2]int) int {
	spot, y := t.addStep(s, lefts[s.depth]), t.y
	start, trunk := t.Spots[spot].Rect.Max.Sub(image.Pt(1, 1)), lefts[s.depth]+columns[s.depth][1]+1
	for _, next := range s.next {
		row := t.y
		points := []image.Point{start, {trunk, y}, {trunk, row}, {lefts[next.depth], row}}
		if row == y {
			points = []image.Point{start, points[3]}
		}
		if next.values != nil {
			t.add(text(scene.Note, image.Pt(trunk+2, row), " "+strings.Join(next.values, ", ")+" ", scene.Ink))
		}
		back := mark(image.Pt(trunk+1, row), scene.HeadLeft, scene.Ink)
		t.join(spot, t.across(next, lefts, columns), next, back, points...)
	}
	if len(s.next) == 0 {
		t.y++
	}
	return spot
}

// down draws each step on a line, with its values after it.
func (t *pathTree) down(s *step, x int) int {
	const indent, leastRoom = 4, 24
	spot := t.addStep(s, x)
	r := t.Spots[spot].Rect
	from := r.Max.X + 1
	for i, value := range s.values {
		if i+1 < len(s.values) {
			value += ","
		}
		if from+safetext.Width(value) > t.width() && from > x+indent {
			from, t.y = x+indent, t.y+1
		}
		for j, piece := range safetext.Wrap(value, max(t.width()-from, leastRoom)) {
			if j > 0 {
				from, t.y = x+indent, t.y+1
			}
			role := scene.Faint
			if i == 0 {
				role = scene.Ink
			}
			t.add(text(scene.Text, image.Pt(from, t.y), piece, role))
			from += safetext.Width(piece) + 1
		}
	}
	t.y++
	start := r.Min.Add(image.Pt(1, 0))
	if len(s.next) == 1 && x > t.width()/3 { // a long path goes straight down, to leave room for its values
		back := mark(image.Pt(start.X, t.y), scene.HeadUp, scene.Ink)
		t.y++
		end := image.Pt(start.X, t.y)
		t.join(spot, t.down(s.next[0], x), s.next[0], back, start, end)
		return spot
	}
	for _, next := range s.next {
		row := t.y
		back := mark(image.Pt(x+2, row), scene.HeadLeft, scene.Ink)
		t.join(spot, t.down(next, x+indent), next, back, start, image.Pt(start.X, row), image.Pt(x+indent, row))
	}
	return spot
}
