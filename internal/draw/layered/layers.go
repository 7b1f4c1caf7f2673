package layered

import "slices"

// layerings lists ways to give each node a column. Any is legal, since an edge may stay in a column or skip some.
func (g Graph) layerings(around [][]int) (all [][]int) {
	if slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Was != nil }) {
		return [][]int{closed(g.asBefore(around))}
	}
	var stages [2][]int
	var first []int
	for v, n := range g.Nodes {
		stages[0], stages[1] = append(stages[0], n.Stages[0]), append(stages[1], n.Stages[1])
		if n.Stages[0] == 1 {
			first = append(first, v)
		}
	}
	staged := !slices.Contains(stages[0], 0)
	if g.Staged && staged {
		return [][]int{closed(stages[0])}
	}
	if walk := g.walk(around); walk != nil && len(g.Edges) < len(g.Nodes) {
		if line := distances(around, walk[0]); g.strain(line) == 0 {
			return [][]int{line}
		}
	}
	if first != nil && g.hasTurningStep() {
		return [][]int{distances(around, first...)}
	}
	if slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.Flows }) {
		all = append(all, closed(g.byFlow()))
	}
	if g.walk(around) != nil && len(g.Edges) == len(g.Nodes) {
		return append(all, distances(around, 0))
	}
	if staged {
		all = append(all, closed(stages[0]), closed(stages[1]))
	} else if first != nil {
		all = append(all, distances(around, first...))
	}
	hub := 0
	for v := range around {
		if len(around[v]) > len(around[hub]) {
			hub = v
		}
	}
	fromHub := distances(around, hub)
	farthest := slices.Index(fromHub, slices.Max(fromHub))
	return append(all, distances(around, 0), fromHub, leavesLeft(around, hub, slices.Clone(fromHub)),
		leavesLeft(around, hub, hubsApart(around, hub)), distances(around, farthest))
}

// hasTurningStep reports whether flows fail to pass through some node that has no stage. The graph is then of paths
// that do not follow the arrows, and reads best from where they start.
func (g Graph) hasTurningStep() bool {
	in, out := make([]bool, len(g.Nodes)), make([]bool, len(g.Nodes))
	for _, e := range g.Edges {
		in[e.To], out[e.From] = in[e.To] || e.Flows, out[e.From] || e.Flows
	}
	for v, n := range g.Nodes {
		if n.Stages[0] == 0 && (!in[v] || !out[v]) {
			return true
		}
	}
	return false
}

// closed renumbers columns from 0, leaving none empty.
func closed(layers []int) []int {
	used := slices.Compact(slices.Sorted(slices.Values(layers)))
	for v, layer := range layers {
		layers[v], _ = slices.BinarySearch(used, layer)
	}
	return layers
}

// spread visits the nodes that can be reached from some, breadth first, each with the node that it is reached from.
func spread(around [][]int, from []int, visit func(v, parent int)) {
	seen := make([]bool, len(around))
	for _, v := range from {
		seen[v] = true
	}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		for _, v := range around[queue[0]] {
			if !seen[v] {
				seen[v], queue = true, append(queue, v)
				visit(v, queue[0])
			}
		}
	}
}

// distances puts each node as far right as it is from the nearest root. That makes a ring of a cycle.
func distances(around [][]int, roots ...int) []int {
	layers := make([]int, len(around))
	spread(around, roots, func(v, parent int) { layers[v] = layers[parent] + 1 })
	return layers
}

// hubsApart is distances with each node that would have several edges within its column a column further on.
func hubsApart(around [][]int, root int) []int {
	layers := make([]int, len(around))
	placed, inNext := make([]bool, len(around)), make([]bool, len(around))
	for layer, next := 0, []int{root}; len(next) > 0; layer++ {
		level := func(v int) (n int) {
			for _, u := range around[v] {
				if inNext[u] {
					n++
				}
			}
			return n
		}
		for _, v := range next {
			inNext[v] = true
		}
		var put []int
		for {
			hub := slices.MaxFunc(next, func(a, b int) int { return level(a) - level(b) })
			if level(hub) < 2 {
				break
			}
			inNext[hub], put = false, append(put, hub)
			next = slices.DeleteFunc(next, func(v int) bool { return v == hub })
		}
		for _, v := range next {
			layers[v], placed[v], inNext[v] = layer, true, false
			put = append(put, around[v]...)
		}
		slices.Sort(put)
		next = slices.DeleteFunc(slices.Compact(put), func(v int) bool { return placed[v] })
	}
	return layers
}

// leavesLeft moves a root's leaves to its left, out of the way of all that goes on.
func leavesLeft(around [][]int, root int, layers []int) []int {
	if slices.Max(layers) > 1 {
		for _, v := range around[root] {
			if len(around[v]) == 1 {
				layers[v] = -1
			}
		}
	}
	return closed(layers)
}

// asBefore keeps the columns of an earlier layout, and puts each new node beside one that has a column.
func (g Graph) asBefore(around [][]int) []int {
	layers := make([]int, len(g.Nodes))
	var old []int
	for v, n := range g.Nodes {
		if n.Was != nil {
			layers[v], old = n.Was.Layer, append(old, v)
		}
	}
	flows := map[[2]int]bool{}
	for _, e := range g.Edges {
		flows[[2]int{e.From, e.To}] = flows[[2]int{e.From, e.To}] || e.Flows
	}
	spread(around, old, func(v, parent int) {
		layers[v] = layers[parent] + 1
		if flows[[2]int{v, parent}] && !flows[[2]int{parent, v}] {
			layers[v] = layers[parent] - 1
		}
	})
	return layers
}

// byFlow makes as many arrows as it can point right, and keeps the edges short.
func (g Graph) byFlow() []int {
	order := g.upstreamFirst()
	rank := make([]int, len(order))
	for i, v := range order {
		rank[v] = i
	}
	before, after := make([][]int, len(order)), make([][]int, len(order))
	for _, e := range g.Edges {
		u, v := e.From, e.To
		if rank[u] > rank[v] {
			u, v = v, u
		}
		if u != v {
			after[u], before[v] = append(after[u], v), append(before[v], u)
		}
	}
	layers := make([]int, len(order))
	for _, v := range order {
		for _, u := range before[v] {
			layers[v] = max(layers[v], layers[u]+1)
		}
	}
	tighten(layers, before, after)
	for _, v := range slices.Backward(order) {
		if len(after[v]) > len(before[v]) {
			layers[v] = layers[slices.MinFunc(after[v], func(a, b int) int { return layers[a] - layers[b] })] - 1
		}
	}
	for _, v := range order {
		if len(before[v]) > len(after[v]) {
			layers[v] = layers[slices.MaxFunc(before[v], func(a, b int) int { return layers[a] - layers[b] })] + 1
		}
	}
	return layers
}

// tighten moves nodes until edges between neighbouring columns connect them all: Gansner's feasible tree.
func tighten(layers []int, before, after [][]int) {
	inTree, tree := make([]bool, len(layers)), []int{0}
	inTree[0] = true
	for len(tree) < len(layers) {
		next, shift := -1, 0
		consider := func(v, by int) {
			if !inTree[v] && (next < 0 || abs(by) < abs(shift)) {
				next, shift = v, by
			}
		}
		for _, u := range tree {
			for _, v := range after[u] {
				consider(v, layers[v]-layers[u]-1)
			}
			for _, v := range before[u] {
				consider(v, layers[v]-layers[u]+1)
			}
		}
		for _, u := range tree {
			layers[u] += shift
		}
		inTree[next], tree = true, append(tree, next)
	}
}

// upstreamFirst orders the nodes so that few flows lead backward, by the rule of Eades, Lin and Smyth.
func (g Graph) upstreamFirst() []int {
	n := len(g.Nodes)
	in, out, done := make([]int, n), make([]int, n), make([]bool, n)
	flows := make([][]Edge, n)
	for _, e := range g.Edges {
		if e.Flows && e.From != e.To {
			out[e.From]++
			in[e.To]++
			flows[e.From], flows[e.To] = append(flows[e.From], e), append(flows[e.To], e)
		}
	}
	merit := func(v int) int {
		switch {
		case in[v] == 0:
			return 2 * len(g.Edges)
		case out[v] == 0:
			return len(g.Edges)
		}
		return out[v] - in[v]
	}
	var first, last []int
	for range n {
		best := -1
		for v := range n {
			if !done[v] && (best < 0 || merit(v) > merit(best)) {
				best = v
			}
		}
		if in[best] > 0 && out[best] == 0 {
			last = append(last, best)
		} else {
			first = append(first, best)
		}
		done[best] = true
		for _, e := range flows[best] {
			if !done[e.From] || !done[e.To] {
				out[e.From]--
				in[e.To]--
			}
		}
	}
	slices.Reverse(last)
	return append(first, last...)
}
