package measure

import (
	"cmp"
	"context"
	"slices"

	"striate/internal/parallel"
)

// adjacency lists each vertex's neighbours. A vertex is an entity's place in the order of types and ids, and each list
// is sorted, so that sums are made in one order however the rows were loaded.
type adjacency struct {
	starts  []int // where each vertex's list starts, and where the last ends
	to      []uint32
	weights []float64 // beside to; nil if each is 1
}

func (a *adjacency) size() int { return len(a.starts) - 1 }

func (a *adjacency) of(v uint32) []uint32 { return a.to[a.starts[v]:a.starts[v+1]] }

func (a *adjacency) weight(i int) float64 {
	if a.weights == nil {
		return 1
	}
	return a.weights[i]
}

// strengths returns the weight of each vertex's list.
func (a *adjacency) strengths() []float64 {
	sums := make([]float64, a.size())
	for v := range sums {
		for i := a.starts[v]; i < a.starts[v+1]; i++ {
			sums[v] += a.weight(i)
		}
	}
	return sums
}

// chunk is the number of vertices or links between two looks at the context, and the unit of parallel work.
const chunk = 1 << 14

func chunks(n int) int { return (n + chunk - 1) / chunk }

// eachChunk covers n items in parallel, until the context ends.
func eachChunk(ctx context.Context, n int, work func(lo, hi int)) {
	parallel.Each(chunks(n), func(i int) {
		if ctx.Err() == nil {
			work(i*chunk, min(n, (i+1)*chunk))
		}
	})
}

// adjacency also returns each entity's vertex. If the context ends, the lists are of no use but safe to read.
func (n Network) adjacency(ctx context.Context, d Direction) (a *adjacency, vertices []uint32) {
	crossings, next := n.crossings(d), make([]int, n.size())
	parallel.Each(2, func(task int) {
		if task == 0 {
			vertices = n.places()
			return
		}
		for _, l := range crossings {
			for _, from := range l.From {
				next[from+l.FromShift]++
			}
		}
	})
	a = &adjacency{starts: make([]int, len(next)+1)}
	for e, count := range next {
		a.starts[vertices[e]+1] = count
	}
	for v := range next {
		a.starts[v+1] += a.starts[v]
	}
	for e := range next {
		next[e] = a.starts[vertices[e]]
	}
	a.to = make([]uint32, a.starts[len(next)])
	if n.hasWeights() {
		a.weights = make([]float64, len(a.to))
	}
	for _, l := range crossings {
		for i, from := range l.From {
			if i%chunk == 0 && ctx.Err() != nil {
				return a, vertices
			}
			at := &next[from+l.FromShift]
			a.to[*at] = l.To[i] + l.ToShift
			if l.Weights != nil {
				a.weights[*at] = l.Weights[i]
			}
			*at++
		}
	}
	eachChunk(ctx, a.size(), func(lo, hi int) { a.settle(lo, hi, vertices) })
	return a, vertices
}

// settle turns the entities in some lists into vertices, and sorts each list.
func (a *adjacency) settle(lo, hi int, vertices []uint32) {
	for i := a.starts[lo]; i < a.starts[hi]; i++ {
		a.to[i] = vertices[a.to[i]]
	}
	type arc struct {
		to     uint32
		weight float64
	}
	var arcs []arc
	for v := lo; v < hi; v++ {
		list := a.of(uint32(v))
		if a.weights == nil {
			slices.Sort(list)
			continue
		}
		weights := a.weights[a.starts[v]:]
		arcs = arcs[:0]
		for i, to := range list {
			arcs = append(arcs, arc{to, weights[i]})
		}
		slices.SortFunc(arcs, func(x, y arc) int {
			if x.to != y.to {
				return cmp.Compare(x.to, y.to)
			}
			return cmp.Compare(x.weight, y.weight)
		})
		for i, sorted := range arcs {
			list[i], weights[i] = sorted.to, sorted.weight
		}
	}
}

// simplify drops loops, and all but the lightest of parallel links.
func (a *adjacency) simplify() {
	kept := 0
	for v := range a.size() {
		lo, hi := a.starts[v], a.starts[v+1]
		a.starts[v] = kept
		for i := lo; i < hi; i++ {
			if to := a.to[i]; to != uint32(v) && (kept == a.starts[v] || a.to[kept-1] != to) {
				a.to[kept] = to
				if a.weights != nil {
					a.weights[kept] = a.weights[i]
				}
				kept++
			}
		}
	}
	a.starts[a.size()], a.to = kept, a.to[:kept]
}

// byEntity puts values of vertices in the order of the entities.
func byEntity[T any](values []T, vertices []uint32) []T {
	out := make([]T, len(vertices))
	for e, v := range vertices {
		out[e] = values[v]
	}
	return out
}
