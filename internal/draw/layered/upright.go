package layered

import (
	"image"
	"slices"
)

// walk lists the nodes along a graph that is just a line or a ring, with most of its arrows. Else it returns nil.
func (g Graph) walk(around [][]int) []int {
	ends := 0
	for _, others := range around {
		if len(others) > 2 {
			return nil
		}
		ends += len(others)
	}
	if len(g.Nodes) < 2 || ends != 2*len(g.Edges) {
		return nil
	}
	walk := []int{max(slices.IndexFunc(around, func(others []int) bool { return len(others) == 1 }), 0)}
	for len(walk) < len(g.Nodes) {
		others := around[walk[len(walk)-1]]
		if len(walk) > 1 && others[0] == walk[len(walk)-2] {
			others = others[1:]
		}
		walk = append(walk, others[0])
	}
	along := 0
	for i := 1; i < len(walk); i++ {
		if e := g.Edges[g.between(walk[i-1], walk[i])]; e.Flows && e.To == walk[i] {
			along++
		} else if e.Flows {
			along--
		}
	}
	if along < 0 && len(g.Edges) == len(g.Nodes) {
		slices.Reverse(walk[1:])
	} else if along < 0 {
		slices.Reverse(walk)
	}
	return walk
}

func (g Graph) between(a, b int) int {
	return slices.IndexFunc(g.Edges, func(e Edge) bool { return e.From == a && e.To == b || e.From == b && e.To == a })
}

// wasAcross reports whether an earlier layout had some of the nodes side by side, as they should stay.
func (g Graph) wasAcross() bool {
	return slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Was != nil && !n.Was.upright })
}

// upright draws a line or a ring from the top down, for where there is no room across.
func (g Graph) upright(walk []int) Layout {
	const indent, stem = 4, 6
	n := len(walk)
	layout := Layout{Boxes: make([]image.Rectangle, n), Places: make([]Place, n), Routes: make([]Route, len(g.Edges))}
	y := 0
	for i, v := range walk {
		layout.Boxes[v] = image.Rect(indent, y, indent+g.Nodes[v].Text+2, y+1)
		layout.Places[v] = Place{Layer: i, upright: true}
		if i >= len(g.Edges) {
			break
		}
		edge := g.between(v, walk[(i+1)%n])
		e, x := g.Edges[edge], min(stem, indent+g.Nodes[v].Text, indent+g.Nodes[walk[(i+1)%n]].Text)
		rows, label := 2, 1
		if e.Heads == AtBoth {
			rows = 3
		}
		if e.Heads == AtBoth || e.Heads == AtTo && e.To == v {
			label = 2
		}
		points := []image.Point{{x, y}, {x, y + rows + 1}}
		if i == n-1 {
			points = []image.Point{{x, y}, {x, y + label + 1}, {0, y + label + 1}, {0, 0}, {indent, 0}}
		}
		if e.From != v {
			slices.Reverse(points)
		}
		layout.Routes[edge] = Route{points, image.Pt(x+1, y+label)}
		y += rows + 1
	}
	layout.fit(g)
	return layout
}
