package layered

// The sides of a vertex.
const (
	left = iota
	right
)

// vertex is a node, or the place where an edge passes through a column.
type vertex struct {
	node         int // -1 for a passing edge
	was          *Place
	layer, order int
	near         [2][]*vertex // by side, once for each segment
	level        []*vertex    // those in its own column that it is linked to
	key          float64      // to sort by

	ports               [2][]*port
	text                int
	x, y, width, height int
}

// segment is the part of an edge between two neighbouring columns, or beside one.
type segment struct {
	edge               int
	ends               [2]*vertex // in the direction of the edge
	ports              [2]*port
	labelled, gathered bool
	fan                *fan
}

func (s *segment) isLevel() bool { return s.ends[0].layer == s.ends[1].layer }

// side is the side of one of its ends that a segment meets. One within a column runs on the right of it.
func (s *segment) side(end int) int {
	if s.ends[end].layer > s.ends[1-end].layer {
		return left
	}
	return right
}

// drawing is a layout under way.
type drawing struct {
	Graph
	vertices []*vertex // the nodes first
	layers   [][]*vertex
	segments [][]*segment // beside the edges
	fans     [][]*fan     // by the column on their left
}

func newDrawing(g Graph, layers []int) *drawing {
	d := &drawing{Graph: g, segments: make([][]*segment, len(g.Edges))}
	for i, n := range g.Nodes {
		d.vertices = append(d.vertices, &vertex{node: i, was: n.Was, layer: layers[i], text: n.Text})
		for len(d.layers) <= layers[i] {
			d.layers = append(d.layers, nil)
		}
	}
	for i, e := range g.Edges {
		at, to := d.vertices[e.From], d.vertices[e.To]
		for abs(to.layer-at.layer) > 1 {
			passing := &vertex{node: -1, layer: at.layer + (to.layer-at.layer)/abs(to.layer-at.layer)}
			d.vertices = append(d.vertices, passing)
			d.join(i, at, passing)
			at = passing
		}
		d.join(i, at, to)
		// A passing edge has room for its label among the boxes.
		if first := d.segments[i][0]; len(d.segments[i]) > 1 {
			first.ends[1].text = e.Label
		} else {
			first.labelled = e.Label > 0
		}
	}
	return d
}

func (d *drawing) join(edge int, from, to *vertex) {
	s := &segment{edge: edge, ends: [2]*vertex{from, to}}
	d.segments[edge] = append(d.segments[edge], s)
	for end, v := range s.ends {
		if other := s.ends[1-end]; other.layer != v.layer {
			v.near[s.side(end)] = append(v.near[s.side(end)], other)
		} else if other != v {
			v.level = append(v.level, other)
		}
	}
}
