package layered

import (
	"cmp"
	"slices"
)

const sweeps = 6

// order arranges each column so that few edges cross, by barycentres and then by swapping neighbours.
func (d *drawing) order() {
	d.orderDepthFirst()
	first := d.orders()
	best, least := first, d.tangle()
	for _, side := range []int{left, right} { // where one start gets stuck, the other often does not
		d.restore(first)
		for sweep := 0; sweep < sweeps && least > 0; sweep, side = sweep+1, 1-side {
			for i := range d.layers {
				if side == right {
					i = len(d.layers) - 1 - i
				}
				sortByNeighbours(d.layers[i], side)
			}
			for range sweeps {
				if !d.swapNeighbours() {
					break
				}
			}
			if tangle := d.tangle(); tangle < least {
				best, least = d.orders(), tangle
			}
		}
	}
	d.restore(best)
}

func (d *drawing) restore(orders []int) {
	for i, v := range d.vertices {
		v.order, d.layers[v.layer][orders[i]] = orders[i], v
	}
}

// orderDepthFirst leaves no crossing in a tree that spreads from the first column.
func (d *drawing) orderDepthFirst() {
	seen := map[*vertex]bool{}
	var visit func(*vertex)
	visit = func(v *vertex) {
		if seen[v] {
			return
		}
		seen[v], d.layers[v.layer] = true, append(d.layers[v.layer], v)
		for _, side := range [][]*vertex{v.level, v.near[right], v.near[left]} {
			for _, next := range side {
				visit(next)
			}
		}
	}
	visit(slices.MinFunc(d.vertices[:len(d.Nodes)], func(a, b *vertex) int { return a.layer - b.layer }))
	for _, layer := range d.layers {
		renumber(layer)
	}
}

func (d *drawing) orders() []int {
	orders := make([]int, len(d.vertices))
	for i, v := range d.vertices {
		orders[i] = v.order
	}
	return orders
}

// renumber first puts the vertices of an earlier layout back in their order.
func renumber(layer []*vertex) {
	var old []*vertex
	for _, v := range layer {
		if v.was != nil {
			old = append(old, v)
		}
	}
	slices.SortStableFunc(old, func(a, b *vertex) int { return a.was.Order - b.was.Order })
	for i := range layer {
		if layer[i].was != nil {
			layer[i], old = old[0], old[1:]
		}
		layer[i].order = i
	}
}

// sortByNeighbours leaves a vertex that has none on that side where it is.
func sortByNeighbours(layer []*vertex, side int) {
	var moving []*vertex
	for _, v := range layer {
		if len(v.near[side]) == 0 {
			continue
		}
		sum := 0
		for _, u := range v.near[side] {
			sum += u.order
		}
		v.key, moving = float64(sum)/float64(len(v.near[side])), append(moving, v)
	}
	slices.SortStableFunc(moving, func(a, b *vertex) int { return cmp.Compare(a.key, b.key) })
	for i, v := range layer {
		if len(v.near[side]) > 0 {
			layer[i], moving = moving[0], moving[1:]
		}
	}
	renumber(layer)
}

// swapNeighbours reports whether it found a swap that helps.
func (d *drawing) swapNeighbours() (swapped bool) {
	for _, layer := range d.layers {
		for i := 1; i < len(layer); i++ {
			for j := i; j > 0 && gain(layer[j-1], layer[j]) > 0; j-- {
				layer[j-1], layer[j] = layer[j], layer[j-1]
				layer[j-1].order, layer[j].order, swapped = j-1, j, true
			}
		}
	}
	return swapped
}

// gain is how much less tangled two vertices would be the other way round.
func gain(upper, lower *vertex) (gain int) {
	if upper.was != nil && lower.was != nil {
		return 0
	}
	for side := range upper.near {
		for _, a := range upper.near[side] {
			for _, b := range lower.near[side] {
				gain += cmp.Compare(a.order, b.order)
			}
		}
	}
	for _, v := range upper.level {
		gain += cmp.Compare(v.order, lower.order)
	}
	for _, v := range lower.level {
		gain += cmp.Compare(upper.order, v.order)
	}
	return gain
}

// tangle counts the pairs of segments that cross, and the vertices that an edge within a column must pass.
func (d *drawing) tangle() (tangle int) {
	for i, layer := range d.layers {
		var reached []int // how many segments from the vertices above end at each vertex of the next column
		if i+1 < len(d.layers) {
			reached = make([]int, len(d.layers[i+1]))
		}
		for _, v := range layer {
			for _, u := range v.level {
				tangle += max(u.order-v.order-1, 0)
			}
			for _, u := range v.near[right] {
				for _, n := range reached[u.order+1:] {
					tangle += n
				}
			}
			for _, u := range v.near[right] {
				reached[u.order]++
			}
		}
	}
	return tangle
}
