package measure

import (
	"context"
	"math"
	"slices"
)

// Damping is the chance that PageRank's walk follows a link, and does not jump to any entity.
const Damping = 0.85

// tolerance bounds the sum of all changes in the last round. Each round shrinks that by Damping at least.
const tolerance = 1e-11

var opposite = map[Direction]Direction{Out: In, In: Out, Both: Both}

// pageRank is power iteration. From an entity that no link leaves, the walk jumps.
func pageRank(ctx context.Context, n Network, d Direction, progress *progress) Result {
	incoming, vertices := n.adjacency(ctx, opposite[d])
	size := incoming.size()
	outgoing := make([]float64, size)
	for i, from := range incoming.to {
		outgoing[from] += incoming.weight(i)
	}
	ranks, shares := slices.Repeat([]float64{1 / float64(size)}, size), make([]float64, size)
	stranded, changes := make([]float64, chunks(size)), make([]float64, chunks(size))
	for change := 1.0; change > tolerance && ctx.Err() == nil; change = sum(changes) {
		progress.reach(math.Log(change) / math.Log(tolerance))
		eachChunk(ctx, size, func(lo, hi int) {
			lost := 0.0
			for v := lo; v < hi; v++ {
				if outgoing[v] > 0 {
					shares[v] = ranks[v] / outgoing[v]
				} else {
					lost += ranks[v]
				}
			}
			stranded[lo/chunk] = lost
		})
		jumped := (1 - Damping + Damping*sum(stranded)) / float64(size)
		eachChunk(ctx, size, func(lo, hi int) {
			changed := 0.0
			for v := lo; v < hi; v++ {
				rank := jumped + Damping*incoming.gather(uint32(v), shares)
				changed, ranks[v] = changed+math.Abs(rank-ranks[v]), rank
			}
			changes[lo/chunk] = changed
		})
	}
	eachChunk(ctx, size, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			ranks[v] = rounded(ranks[v], 8)
		}
	})
	return Result{Values: byEntity(ranks, vertices)}
}

// gather adds up the values of a vertex's neighbours, each times its weight.
func (a *adjacency) gather(v uint32, values []float64) (total float64) {
	if a.weights == nil {
		for _, to := range a.of(v) {
			total += values[to]
		}
		return total
	}
	weights := a.weights[a.starts[v]:]
	for i, to := range a.of(v) {
		total += values[to] * weights[i]
	}
	return total
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
