package picture

import (
	"cmp"
	"slices"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/layered"
	"striate/internal/lang/words"
)

// ChartOptions say what a link chart shows.
type ChartOptions struct {
	Options
	// Boxes is about the most that are drawn, up to 500. More than 80 also lets more lines cross.
	// With 0, up to 200 are drawn if they are all there are, and else 80.
	Boxes int
	// Keep are entities that are drawn by name however large the network is, such as those of a fold that was opened.
	// Only the first 300 count.
	Keep []engine.Ref
	// Before is the chart that this one grows from. What was drawn there keeps its column and its order.
	Before *Picture
}

const (
	usualBoxes = 80
	wholeBoxes = 200
	mostBoxes  = 500
	mostKept   = 300
)

// memory is what a chart passes on to the next.
type memory struct {
	places  map[engine.Ref]place
	folding int
}

// place is where an entity was drawn.
type place struct {
	layered.Place
	part   int
	folded bool
}

// chart is a link chart under way.
type chart struct {
	namer
	before  memory
	amounts map[int]amount
	ends    [][2]int // beside the links
	kept    []bool   // beside the entities

	groups  [][]int          // the entities of each box
	boxOf   []int            // beside the entities
	between map[[2]int][]int // the links between two boxes, the lesser first
	typed   bool             // each line says its type, and not the legend
}

// Chart draws a network's entities and links. Between the entities that it shows, it shows every link.
func Chart(n *network.Network, o ChartOptions) *Picture {
	c := &chart{namer: newNamer(n, o.Options), kept: make([]bool, len(n.Entities))}
	if o.Before != nil && o.Before.memory != nil {
		c.before = *o.Before.memory
	}
	if len(n.Entities) == 0 {
		return (&Picture{Summary: "No entities to draw."}).finish(o.Options)
	}
	c.amounts = amounts(n)
	for i := range n.Links {
		link := &n.Links[i]
		c.ends = append(c.ends, [2]int{n.Index(link.From.Ref), n.Index(link.To.Ref)})
		c.typed = c.typed || link.Type != n.Links[0].Type
	}
	for i := range n.Entities {
		c.kept[i] = c.isNamed(&n.Entities[i])
	}
	for _, ref := range o.Keep[:min(len(o.Keep), mostKept)] {
		if i := n.Index(ref); i >= 0 {
			c.kept[i] = true
		}
	}

	room := min(cmp.Or(o.Boxes, wholeBoxes), mostBoxes)
	f, level := newFolder(c), c.before.folding
	for c.groups = f.fold(foldings[level]); len(c.groups) > room && level+1 < len(foldings); {
		level++
		c.groups = f.fold(foldings[level])
	}
	if o.Boxes == 0 && len(c.groups) > room {
		room = usualBoxes
	}
	blank := board{Options: o.Options, room: room, boxes: c.boxes(f), lines: c.lines}
	blank.patience = max(float64(min(o.Boxes, mostBoxes))/usualBoxes-1, 0)
	b := new(blank)
	p := b.draw()
	if c.typed && b.tooWide && c.endsTellTypes() {
		c.typed = false
		plain := new(blank)
		if fitting := plain.draw(); !plain.tooWide {
			p, b = fitting, plain
		} else {
			c.typed = true
		}
	}

	p.memory = &memory{places: map[engine.Ref]place{}, folding: level}
	for i, at := range b.places {
		for _, v := range c.groups[i] {
			at.folded = len(c.groups[i]) > 1
			p.memory.places[n.Entities[v].Ref] = at
		}
	}
	c.describe(p, b)
	return p.finish(o.Options)
}

func (c *chart) boxes(f *folder) []box {
	c.boxOf, c.between = make([]int, len(c.Entities)), map[[2]int][]int{}
	for i, group := range c.groups {
		for _, v := range group {
			c.boxOf[v] = i
		}
	}
	boxes := make([]box, len(c.groups))
	for i, ends := range c.ends {
		a, b := min(c.boxOf[ends[0]], c.boxOf[ends[1]]), max(c.boxOf[ends[0]], c.boxOf[ends[1]])
		if c.between[[2]int{a, b}] == nil && a != b {
			boxes[a].around, boxes[b].around = append(boxes[a].around, b), append(boxes[b].around, a)
		}
		c.between[[2]int{a, b}] = append(c.between[[2]int{a, b}], i)
	}
	for i, group := range c.groups {
		b, first := &boxes[i], &c.Entities[group[0]]
		slices.Sort(b.around)
		b.size, b.first, b.needed = len(group), c.isNamed(first), c.kept[group[0]] || first.Added
		parent := f.members[group[0]].parent
		b.follows = len(group) > 1 && parent >= 0 && len(c.groups[c.boxOf[parent]]) == 1
		for _, tag := range first.Tags {
			b.tags = append(b.tags, slices.Index(c.Tags, tag))
		}
		for _, v := range group {
			if was, drawn := c.before.places[c.Entities[v].Ref]; drawn && b.was == nil {
				b.was, b.needed = &was, true
			}
		}
		b.show = func(drawn func(int) bool) (Spot, face) { return c.show(f, i, drawn) }
	}
	return boxes
}

// show is called only for the boxes that may be drawn.
func (c *chart) show(f *folder, i int, drawn func(box int) bool) (Spot, face) {
	group := c.groups[i]
	first := &c.Entities[group[0]]
	spot, shown := Spot{Type: first.Type}, c.face(first)
	missing := map[int]bool{}
	for _, v := range group {
		spot.Entities = append(spot.Entities, c.Entities[v].Entity)
		for other := range f.members[v].around {
			if !drawn(c.boxOf[other]) {
				missing[other] = true
			}
		}
	}
	if len(missing) > 0 {
		shown.more = "+" + words.Figure(len(missing))
	}
	if len(group) > 1 {
		noun := c.noun(first.Type)
		if i > 0 && f.hasNamedLike(i) {
			noun = "more " + noun
		}
		shown = face{role: shown.role, tag: shown.tag, more: shown.more, whole: true}
		shown.name = c.atLeast() + words.Count(len(group), noun)
	}
	return spot, shown
}

// hasNamedLike reports whether a fold is the rest of a group whose first few have boxes of their own.
func (f *folder) hasNamedLike(box int) bool {
	m := &f.members[f.groups[box][0]]
	return slices.ContainsFunc(f.groups[:box], func(group []int) bool {
		other := &f.members[group[0]]
		return other.parent == m.parent && other.likeness == m.likeness
	})
}

// atLeast stands before a count that links beyond those that were read could add to.
func (c *chart) atLeast() string {
	if c.Whole() {
		return ""
	}
	return c.symbol("≥", ">=")
}
