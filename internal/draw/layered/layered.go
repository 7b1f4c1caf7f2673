// Package layered places the boxes of a connected graph in columns, and routes its edges at right angles.
//
// Edges share a stretch of line only where they also share a box and their arrowheads, as a fan. Each has a stretch of
// its own for its label. So whatever a line can be followed to is linked, and nothing else is.
package layered

import (
	"image"
	"slices"
)

// Graph is connected. Its nodes come in order of importance, which breaks every tie.
type Graph struct {
	Nodes []Node
	Edges []Edge

	Staged  bool // the nodes' stages are their columns, if all have one
	Narrow  bool // to fit the width matters more than anything else
	Upright bool // if it is just a line or a ring and too wide, it may go from the top down
}

// Node is a box with one row of text.
type Node struct {
	Text   int    // the width of the text
	Stages [2]int // the first and the last column that would suit it, from 1; 0 if there is none
	Was    *Place // where an earlier layout had it
}

// Place is a node's column, and its order in that.
type Place struct {
	Layer, Order int
	upright      bool
}

// Heads says which ends of an edge have an arrowhead.
type Heads uint8

// The arrowheads.
const (
	NoHead Heads = iota
	AtTo
	AtBoth
)

// Edge joins two nodes, or one to itself.
type Edge struct {
	From, To int
	Heads    Heads
	Flows    bool   // it is best drawn from left to right
	Kind     int    // edges of different kinds never share a line
	Label    int    // the width of its label
	Common   string // if not empty, a fan whose edges all have the same is labelled once
}

// Layout is where everything goes. It starts at the origin.
type Layout struct {
	Size   image.Point
	Boxes  []image.Rectangle // beside the nodes: one row with a bracket at each end, or more with a border and padding
	Places []Place
	Routes []Route // beside the edges

	Crossings int
	Tracks    int // the most upright lines side by side between two columns
}

// Route is the line of an edge.
type Route struct {
	Points []image.Point // the corners, from a cell of From's border to one of To's
	Label  image.Point   // the first cell of the label; edges that are labelled once have the same
}

// Lay tries several ways to divide the nodes into columns, and returns the clearest. It favours one within a width.
func Lay(g Graph, width int) Layout {
	around := g.neighbours()
	var best Layout
	var tried [][]int
	least := 0.0
	for i, layers := range g.layerings(around) {
		if slices.ContainsFunc(tried, func(other []int) bool { return slices.Equal(other, layers) }) {
			continue
		}
		tried = append(tried, layers)
		if i > 0 && g.strain(layers) >= least {
			continue
		}
		d := newDrawing(g, layers)
		d.order()
		d.connect()
		d.stack()
		layout := d.route()
		// Past a point, lines cross in a regular grid, which is not worth turning the arrows round for.
		crossings := min(float64(layout.Crossings), float64(len(g.Edges))/2+float64(layout.Crossings)/10)
		cost := g.strain(layers) + crossings + float64(max(layout.Size.X-width, 0))/20 +
			float64(layout.Size.Y)/10
		if g.Narrow && layout.Size.X > width {
			cost += float64(len(g.Edges) * len(g.Edges))
		}
		const preference = 0.3 // for the ways that come first, which follow the arrows and the pattern
		if i == 0 || cost < least {
			best, least = layout, cost-preference
		}
	}
	if walk := g.walk(around); best.Size.X > width && walk != nil && g.Upright && !g.wasAcross() {
		return g.upright(walk)
	}
	return best
}

// strain is how badly columns suit the edges, in crossings that would be as bad.
func (g Graph) strain(layers []int) (strain float64) {
	for _, e := range g.Edges {
		span := layers[e.To] - layers[e.From]
		switch {
		case e.From == e.To:
		case span == 0 && e.Flows:
			strain += 3
		case span == 0:
			strain++
		case span < 0 && e.Flows:
			strain += 0.8 + float64(-span-1)
		default:
			strain += float64(abs(span) - 1)
		}
	}
	return strain
}

// neighbours lists the other nodes that each is linked to, once each and in order.
func (g Graph) neighbours() [][]int {
	around := make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		if e.From != e.To {
			around[e.From], around[e.To] = append(around[e.From], e.To), append(around[e.To], e.From)
		}
	}
	for v := range around {
		slices.Sort(around[v])
		around[v] = slices.Compact(around[v])
	}
	return around
}

func abs(n int) int { return max(n, -n) }
