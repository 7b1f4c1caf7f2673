package measure

import "context"

// degree counts the links at each entity, or adds up their weights. A loop counts at both its ends.
func degree(ctx context.Context, n Network, d Direction) Result {
	if n.hasWeights() {
		a, vertices := n.adjacency(ctx, d)
		sums := a.strengths()
		for v, sum := range sums {
			sums[v] = rounded(sum, 14)
		}
		return Result{Values: byEntity(sums, vertices)}
	}
	counts := make([]float64, n.size())
	for _, l := range n.crossings(d) {
		if l.Count != nil {
			l.Count(false, counts)
			continue
		}
		for _, from := range l.From {
			counts[from+l.FromShift]++
		}
	}
	return Result{Values: counts, Whole: true}
}
