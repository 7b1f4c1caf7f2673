package layered

import "slices"

const settlings = 5

// stack gives each vertex its row, so that lines run straight and a hub stands level with the middle of its fan.
func (d *drawing) stack() {
	tops := make([][]int, len(d.layers)) // of each vertex, in a column that is packed tight
	for i, layer := range d.layers {
		y := 0
		for j, v := range layer {
			if j > 0 {
				y += layer[j-1].height + gap(layer[j-1], v)
			}
			tops[i] = append(tops[i], y)
		}
		for j, v := range layer {
			v.y = tops[i][j] - y/2
		}
	}
	for range settlings {
		for i, layer := range slices.Backward(d.layers) {
			settle(layer, tops[i], right)
		}
		for i, layer := range d.layers {
			settle(layer, tops[i], left)
		}
	}
	d.closeUp()
}

// closeUp leaves one of any run of rows that no vertex takes.
func (d *drawing) closeUp() {
	sorted := slices.SortedFunc(slices.Values(d.vertices), func(a, b *vertex) int { return a.y - b.y })
	reached, saved := sorted[0].y, 0
	for _, v := range sorted {
		saved, reached = saved+max(v.y-reached-1, 0), max(reached, v.y+v.height)
		v.y -= saved
	}
}

// gap is an empty row between the tips of two fans, unless a border keeps them apart.
func gap(upper, lower *vertex) int {
	if upper.height > 1 || lower.height > 1 || upper.node < 0 || lower.node < 0 {
		return 0
	}
	gap := 0
	for side := range upper.ports {
		a, b := upper.ports[side], lower.ports[side]
		switch {
		case len(a) == 0 || len(b) == 0:
		case a[0].fan == b[0].fan:
			return 0
		case a[0].isAmongTips() && b[0].isAmongTips():
			gap = 1
		}
	}
	return gap
}

func (p *port) isAmongTips() bool { return p != p.fan.hub && len(p.fan.tips) > 1 }

// settle moves a column's vertices as near as their order allows to where the lines on one side pull them.
// Vertices that would overlap move as a block, to the median of their wishes: isotonic regression.
func settle(layer []*vertex, tops []int, side int) {
	type block struct {
		first  int
		wishes []int // for the shift from tops, in order
	}
	median := func(b block) int { return b.wishes[(len(b.wishes)-1)/2] }
	var blocks []block
	for i, v := range layer {
		b := block{i, []int{v.wish(side) - tops[i]}}
		for len(blocks) > 0 && median(blocks[len(blocks)-1]) > median(b) {
			above := blocks[len(blocks)-1]
			b, blocks = block{above.first, append(above.wishes, b.wishes...)}, blocks[:len(blocks)-1]
			slices.Sort(b.wishes)
		}
		blocks = append(blocks, b)
	}
	for i, v := range slices.Backward(layer) {
		if i < blocks[len(blocks)-1].first {
			blocks = blocks[:len(blocks)-1]
		}
		v.y = tops[i] + median(blocks[len(blocks)-1])
	}
}

// wish is the median of the rows that would make each line on one side straight, or else each on the other.
// The tips of a fan cannot all be straight, so those lines count only for a vertex that has no others.
func (v *vertex) wish(side int) int {
	for i, side := range []int{side, 1 - side, side, 1 - side} {
		var rows []int
		for _, p := range v.ports[side] {
			if i < 2 && p.isAmongTips() {
				continue
			}
			for _, far := range p.far() {
				if far.of.layer != v.layer {
					rows = append(rows, far.y()-p.offset)
				}
			}
		}
		if rows != nil {
			slices.Sort(rows)
			above, below := rows[(len(rows)-1)/2], rows[len(rows)/2]
			if below-v.y < v.y-above {
				return below
			}
			return above
		}
	}
	for _, u := range v.level {
		if len(u.near[left])+len(u.near[right]) > 0 {
			return u.y
		}
	}
	return v.y
}
