package measure

import (
	"cmp"
	"context"
	"slices"

	"striate/internal/unionfind"
)

// components finds the weak components or, along the arrows, the strong ones.
func components(ctx context.Context, n Network, d Direction) Result {
	if d != Both {
		a, vertices := n.adjacency(ctx, d)
		return n.numbered(byEntity(a.strongComponents(), vertices))
	}
	sets := unionfind.New(n.size())
	for _, l := range n.Links {
		for lo := 0; lo < len(l.From) && ctx.Err() == nil; lo += chunk {
			for i := lo; i < min(lo+chunk, len(l.From)); i++ {
				sets.Unite(l.From[i]+l.FromShift, l.To[i]+l.ToShift)
			}
		}
	}
	return n.numbered(sets.Labels())
}

// strongComponents is Tarjan's algorithm, with a stack of its own since a chain may be millions long.
func (a *adjacency) strongComponents() []uint32 {
	const open = ^uint32(0)
	type visit struct {
		vertex, low uint32
		next        int // in a.to
	}
	var (
		labels, order = slices.Repeat([]uint32{open}, a.size()), make([]uint32, a.size())
		path          []visit
		waiting       []uint32
		visited       uint32
	)
	enter := func(v uint32) {
		visited++
		order[v], waiting, path = visited, append(waiting, v), append(path, visit{v, visited, a.starts[v]})
	}
	for root := range labels {
		if order[root] == 0 {
			enter(uint32(root))
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.next < a.starts[top.vertex+1] {
				to := a.to[top.next]
				top.next++
				if order[to] == 0 {
					enter(to)
				} else if labels[to] == open {
					top.low = min(top.low, order[to])
				}
				continue
			}
			path = path[:len(path)-1]
			if top.low < order[top.vertex] {
				path[len(path)-1].low = min(path[len(path)-1].low, top.low)
				continue
			}
			for labels[top.vertex] == open {
				labels[waiting[len(waiting)-1]], waiting = top.vertex, waiting[:len(waiting)-1]
			}
		}
	}
	return labels
}

// numbered numbers the groups that entities are labelled with: by size, and then by their first type and id.
func (n Network) numbered(labels []uint32) Result {
	type group struct{ label, size, first uint32 }
	var groups []group
	sizes, at := make([]uint32, len(labels)), make([]uint32, len(labels))
	for _, label := range labels {
		sizes[label]++
	}
	for e, label := range labels {
		if at[label] == 0 {
			groups = append(groups, group{label, sizes[label], uint32(e)})
			at[label] = uint32(len(groups))
		} else if g := &groups[at[label]-1]; int(g.size) <= len(labels)/2 && n.compare(uint32(e), g.first) < 0 {
			g.first = uint32(e) // a group of more than half has no equal
		}
	}
	slices.SortFunc(groups, func(a, b group) int {
		if a.size != b.size {
			return cmp.Compare(b.size, a.size)
		}
		return n.compare(a.first, b.first)
	})
	for i, g := range groups {
		at[g.label] = uint32(i + 1)
	}
	values := make([]float64, len(labels))
	for e, label := range labels {
		values[e] = float64(at[label])
	}
	return Result{Values: values, Whole: true, Groups: len(groups)}
}
