package layered

import (
	"cmp"
	"slices"
)

// port is a row at which a line meets a side of a vertex.
type port struct {
	of     *vertex
	side   int
	offset int // from the top of the vertex
	fan    *fan
	label  int // the width of a label beside it
	key    float64
}

func (p *port) y() int { return p.of.y + p.offset }

// fan is segments that share one port, the hub. Each has another of its own, a tip.
type fan struct {
	hub    *port
	tips   []*port
	trunks []*trunk // none if it is one straight line; two if it takes a step on the way
}

// far lists the ports at the other ends of a port's segments.
func (p *port) far() []*port {
	if p == p.fan.hub {
		return p.fan.tips
	}
	return []*port{p.fan.hub}
}

// likeness is what segments must have in common to share a port.
type likeness struct {
	at         *vertex
	side, kind int
	heads      Heads
	arrives    bool
	loop       bool
	alone      *segment
}

func (d *drawing) likeness(s *segment, end int) likeness {
	e := d.Edges[s.edge]
	like := likeness{at: s.ends[end], side: s.side(end), kind: e.Kind, heads: e.Heads, loop: e.From == e.To}
	like.arrives = e.Heads == AtTo && end == 1 || like.loop && end == 1
	if e.Heads != AtTo && !like.loop && s.isLevel() {
		like.alone = s // with no arrowhead and no side to go by, the hub could not be told from a tip
	}
	// If a long edge were in a fan at each end, the tips of those would seem to be linked.
	if len(d.segments[s.edge]) > 1 && s.ends[end].node == d.quieterEnd(e) {
		like.alone = s
	}
	return like
}

func (d *drawing) quieterEnd(e Edge) int {
	from, to := d.vertices[e.From], d.vertices[e.To]
	side := right
	if from.layer > to.layer {
		side = left
	}
	if len(from.near[side]) < len(to.near[1-side]) {
		return e.From
	}
	return e.To
}

type segmentEnd struct {
	*segment
	end int
}

// connect gathers the segments into fans, and gives each vertex its ports and its size.
func (d *drawing) connect() {
	channels := make([][]*segment, len(d.layers))
	for _, s := range slices.Concat(d.segments...) {
		channel := min(s.ends[0].layer, s.ends[1].layer)
		channels[channel] = append(channels[channel], s)
	}
	d.fans = make([][]*fan, len(d.layers))
	for i, segments := range channels {
		best := d.gather(segments, func(segmentEnd) bool { return true })
		// Where fans are many, they are easier to read if all open the same way.
		const many = 5
		allowed := len(best) + len(best)/4
		for side := left; side <= right && len(best) >= many; side++ {
			oneWay := d.gather(segments, func(s segmentEnd) bool { return s.side(s.end) == side || s.isLevel() })
			if len(oneWay) <= allowed {
				best, allowed = oneWay, len(oneWay)
			}
		}
		for _, members := range best {
			d.fans[i] = append(d.fans[i], d.newFan(members))
		}
	}
	for _, v := range d.vertices {
		v.arrange()
	}
}

// gather divides segments by the ends that they can share, taking the largest group first.
func (d *drawing) gather(segments []*segment, mayBeHub func(segmentEnd) bool) (fans [][]segmentEnd) {
	var groups [][]segmentEnd
	index, largest := map[likeness]int{}, 0
	for _, s := range segments {
		for end := range s.ends {
			if !mayBeHub(segmentEnd{s, end}) {
				continue
			}
			like := d.likeness(s, end)
			i, known := index[like]
			if !known {
				i, index[like], groups = len(groups), len(groups), append(groups, nil)
			}
			groups[i] = append(groups[i], segmentEnd{s, end})
			largest = max(largest, len(groups[i]))
		}
		s.gathered = false
	}
	for size := largest; size > 0; size-- {
		for i := range groups {
			if len(groups[i]) < size {
				continue
			}
			groups[i] = slices.DeleteFunc(groups[i], func(s segmentEnd) bool { return s.gathered })
			if len(groups[i]) < size {
				continue
			}
			for _, s := range groups[i] {
				s.gathered = true
			}
			fans, groups[i] = append(fans, groups[i]), nil
		}
	}
	return fans
}

func (d *drawing) newFan(members []segmentEnd) *fan {
	f := &fan{}
	open := func(s *segment, end int) *port {
		p := &port{of: s.ends[end], side: s.side(end), fan: f}
		p.of.ports[p.side] = append(p.of.ports[p.side], p)
		return p
	}
	first := members[0]
	f.hub = open(first.segment, first.end)
	common := d.Edges[first.edge].Common
	once := len(members) > 1 && common != "" && !slices.ContainsFunc(members, func(s segmentEnd) bool {
		return !s.labelled || d.Edges[s.edge].Common != common
	})
	for _, s := range members {
		tip := open(s.segment, 1-s.end)
		s.fan, s.ports[s.end], s.ports[1-s.end], f.tips = f, f.hub, tip, append(f.tips, tip)
		if once {
			f.hub.label = d.Edges[s.edge].Label
		} else if s.labelled {
			tip.label = d.Edges[s.edge].Label
		}
	}
	return f
}

// arrange sizes a vertex, and orders its ports by where their lines go.
func (v *vertex) arrange() {
	rows := max(len(v.ports[left]), len(v.ports[right]))
	switch {
	case v.node < 0:
		v.width, v.height = v.text, 1
	case rows <= 1:
		v.width, v.height = v.text+2, 1
	default:
		v.width, v.height = v.text+4, rows+2
	}
	for _, ports := range v.ports {
		for _, p := range ports {
			p.key = p.bearing()
		}
		slices.SortStableFunc(ports, func(a, b *port) int { return cmp.Compare(a.key, b.key) })
		for i, p := range ports {
			p.offset = (v.height-len(ports))/2 + i
		}
	}
}

// bearing is least for a line that turns back to a box just above, and greatest for one to a box just below.
func (p *port) bearing() float64 {
	const beyond = 1e6
	var across, level []float64
	for _, far := range p.far() {
		switch order := float64(far.of.order); {
		case far.of.layer != p.of.layer:
			across = append(across, order)
		case far.of == p.of && p == p.fan.hub:
			level = append(level, -3*beyond+float64(slices.Index(p.of.ports[right], p))+0.5)
		case far.of == p.of:
			level = append(level, -3*beyond+float64(slices.Index(p.of.ports[right], far)))
		case far.of.order < p.of.order:
			level = append(level, -beyond-order)
		default:
			level = append(level, beyond-order)
		}
	}
	if across == nil {
		across = level
	}
	sum := 0.0
	for _, bearing := range across {
		sum += bearing
	}
	return sum / float64(len(across))
}
