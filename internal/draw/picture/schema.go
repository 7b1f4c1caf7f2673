package picture

import (
	"cmp"
	"slices"

	"striate/engine"
	"striate/internal/draw/layered"
	"striate/internal/draw/scene"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
	"striate/schema"
)

// schemaChart is a chart of types under way.
type schemaChart struct {
	board
	catalog *engine.Catalog
	between map[[2]int][]line
}

// Schema draws all of a graph's entity types and relationship types, with their counts. The links that would make
// one chart too wide or too tangled are drawn apart, each with the type that it leaves.
func Schema(catalog *engine.Catalog, o Options) *Picture {
	types, kinds := typesOf(catalog)
	c := newSchemaChart(catalog, o, kinds)
	var apart []engine.LinkCount
	if !c.fits() {
		// A chart with room for only two columns is no better than its links drawn apart.
		const leastWidth, mostTries = 110, 40
		var together []engine.LinkCount
		for i, kind := range busiestFirst(kinds) {
			more := append(slices.Clip(together), kind)
			if o.width() >= leastWidth && i < mostTries && newSchemaChart(catalog, o, more).fits() {
				together = more
			} else {
				apart = append(apart, kind)
			}
		}
		slices.SortStableFunc(apart, func(a, b engine.LinkCount) int { return a.Type - b.Type })
		c = newSchemaChart(catalog, o, together)
	}
	for _, t := range types {
		c.addStar(t, apart)
		if !slices.ContainsFunc(kinds, func(kind engine.LinkCount) bool { return kind.From == t || kind.To == t }) {
			c.addType(t)
		}
	}
	c.room = max(c.room, len(c.boxes))
	p := c.draw()
	p.Summary = words.Count(len(types), "entity type") + ", " +
		words.Count(len(catalog.Schema.RelationshipTypes), "relationship type") + "."
	if apart != nil {
		p.Legend = []string{"Some types are drawn more than once, to fit the width."}
	}
	return p.finish(o)
}

// busiestFirst puts the links of a type to itself last, since they read as well apart.
func busiestFirst(kinds []engine.LinkCount) []engine.LinkCount {
	degrees := map[int]int{}
	for _, kind := range kinds {
		degrees[kind.From]++
		degrees[kind.To]++
	}
	return slices.SortedStableFunc(slices.Values(kinds), func(a, b engine.LinkCount) int {
		return cmp.Or(trueFirst(a.From != a.To, b.From != b.To),
			degrees[b.From]+degrees[b.To]-degrees[a.From]-degrees[a.To])
	})
}

// typesOf lists the entity types, and the kinds of link. A relationship type with no links has each kind that it may.
func typesOf(catalog *engine.Catalog) (types []int, kinds []engine.LinkCount) {
	kinds = slices.Clone(catalog.Links)
	for _, t := range catalog.Schema.RelationshipTypes {
		if !slices.ContainsFunc(kinds, func(kind engine.LinkCount) bool { return kind.Type == t.Number }) {
			for _, pair := range t.Pairs {
				kinds = append(kinds, engine.LinkCount{Type: t.Number, From: pair.From, To: pair.To})
			}
		}
	}
	for _, t := range catalog.Schema.EntityTypes {
		types = append(types, t.Number)
	}
	isOfUnknown := func(k engine.LinkCount) bool { return k.From == schema.NullEntity || k.To == schema.NullEntity }
	if slices.ContainsFunc(kinds, isOfUnknown) {
		types = append(types, schema.NullEntity)
	}
	return types, kinds
}

// newSchemaChart starts with some kinds of link, and one box for each type that they join.
func newSchemaChart(catalog *engine.Catalog, o Options, kinds []engine.LinkCount) *schemaChart {
	c := &schemaChart{board{Options: o, ofTypes: true, room: usualBoxes}, catalog, map[[2]int][]line{}}
	c.lines = func(a, b int) []line { return c.between[[2]int{a, b}] }
	boxOf := map[int]int{}
	for _, kind := range kinds {
		for _, t := range []int{kind.From, kind.To} {
			if _, known := boxOf[t]; !known {
				boxOf[t] = c.addType(t)
			}
		}
		c.addKind(kind, boxOf[kind.From], boxOf[kind.To])
	}
	return c
}

func (c *schemaChart) fits() bool {
	trial, drawn := c.board, 0
	for _, p := range trial.choose() {
		if drawn += len(p.boxes); p.Crossings > len(p.lines) {
			return false
		}
	}
	return drawn == len(c.boxes) && !trial.tooWide
}

// addStar adds a type with those of some kinds of link that leave it, each to a box of its own.
func (c *schemaChart) addStar(t int, kinds []engine.LinkCount) {
	hub := -1
	for _, kind := range kinds {
		if kind.From != t {
			continue
		}
		if hub < 0 {
			hub = c.addType(t)
		}
		tip := c.addType(kind.To)
		c.boxes[hub].tags, c.boxes[tip].tags = []int{0}, []int{1}
		c.addKind(kind, hub, tip)
	}
}

func (c *schemaChart) addType(t int) int {
	f := face{role: scene.Typed, whole: true, aside: words.Figure(c.catalog.Entities[t])}
	f.name = c.cutName(c.catalog.Schema.Entity(t).Label())
	show := func(func(int) bool) (Spot, face) { return Spot{Type: t}, f }
	c.boxes = append(c.boxes, box{size: 1, show: show})
	return len(c.boxes) - 1
}

func (c *schemaChart) addKind(kind engine.LinkCount, from, to int) {
	t := c.catalog.Schema.Relationship(kind.Type)
	l := line{from: from, to: to, flows: t.Directional, label: c.cutName(t.Label()) + " " + words.Figure(kind.Count)}
	if t.Directional {
		l.heads = layered.AtTo
	}
	pair := [2]int{min(from, to), max(from, to)}
	if c.between[pair] == nil && from != to {
		c.boxes[from].around, c.boxes[to].around = append(c.boxes[from].around, to), append(c.boxes[to].around, from)
	}
	c.between[pair] = append(c.between[pair], l)
}

func (c *schemaChart) cutName(name string) string {
	return safetext.Truncate(safetext.Visible(name), cmp.Or(c.Width/2, longestName), c.ellipsis())
}
