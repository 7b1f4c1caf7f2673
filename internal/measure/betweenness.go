package measure

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"striate/internal/parallel"
)

// Unless told otherwise, betweenness crosses about so many links in all, but follows paths from no fewer sources.
const (
	usualCrossings = 2_000_000_000
	fewestSamples  = 100
)

// betweenness is Brandes's algorithm, on a sample of sources where the network is large. Parallel links are one way.
func betweenness(ctx context.Context, n Network, o Options, progress *progress) (Result, error) {
	a, vertices := n.adjacency(ctx, o.Direction)
	a.simplify()
	sources, all := a.sample(o.Samples)
	totals := a.dependencies(ctx, sources, progress)
	scale := float64(all) / float64(max(len(sources), 1))
	if o.Direction == Both || !slices.ContainsFunc(n.Links, func(l Links) bool { return !l.BothWays }) {
		scale /= 2 // each pair was met from both its ends
	}
	for v, total := range totals {
		if math.IsNaN(total) {
			return Result{}, errors.New("some entities have more shortest paths between them than can be counted")
		}
		totals[v] = rounded(total*scale, 11)
	}
	return Result{Values: byEntity(totals, vertices), Sampled: len(sources), Sources: all}, nil
}

// sample picks from the vertices that a link leaves, and says how many of those there are.
func (a *adjacency) sample(wanted int) (sources []uint32, all int) {
	for v := range uint32(a.size()) {
		if len(a.of(v)) > 0 {
			sources = append(sources, v)
		}
	}
	if wanted == 0 {
		wanted = max(usualCrossings/max(len(a.to), 1), fewestSamples)
	}
	if wanted < len(sources) {
		shuffle(rand.NewPCG(1, 1), sources)
	}
	return sources[:min(wanted, len(sources))], len(sources)
}

// shuffle is written out, since the results must not change with the library's way of doing it.
func shuffle(random *rand.PCG, vertices []uint32) {
	for i := len(vertices) - 1; i > 0; i-- {
		j := (random.Uint64() >> 32) * uint64(i+1) >> 32
		vertices[i], vertices[j] = vertices[j], vertices[i]
	}
}

// dependencies adds up each vertex's share of the shortest paths from some sources. Those are dealt into lanes,
// as many whatever the cores, so that the sums are made in one order.
func (a *adjacency) dependencies(ctx context.Context, sources []uint32, progress *progress) []float64 {
	const valuesInAllLanes = 1 << 23
	lanes := make([][]float64, min(max(valuesInAllLanes/(a.size()+1), 4), 32))
	searches := sync.Pool{New: func() any { return newSearch(a) }}
	var done atomic.Int64
	parallel.Each(len(lanes), func(lane int) {
		s := searches.Get().(*search)
		defer searches.Put(s)
		lanes[lane] = make([]float64, a.size())
		for i := lane; i < len(sources) && ctx.Err() == nil; i += len(lanes) {
			if a.weights == nil {
				s.breadthFirst(sources[i])
			} else {
				s.shortestFirst(sources[i])
			}
			s.addTo(lanes[lane])
			progress.reach(float64(done.Add(1)) / float64(len(sources)))
		}
	})
	for _, lane := range lanes[1:] {
		for v, share := range lane {
			lanes[0][v] += share
		}
	}
	return lanes[0]
}

// search is the shortest paths from one source.
type search struct {
	*adjacency
	reached []uint32  // the nearest first
	onward  []uint32  // the neighbours that shortest paths go on to, for each of reached in turn
	ends    []int     // beside reached: where its part of onward ends
	paths   []float64 // how many lead to each vertex

	hops    []uint32 // to each vertex, plus one; zero if it is not reached
	lengths []float64
	queue   queue
}

func newSearch(a *adjacency) *search {
	s := &search{adjacency: a, paths: make([]float64, a.size()), hops: make([]uint32, a.size())}
	if a.weights != nil {
		s.lengths = make([]float64, a.size())
	}
	return s
}

func (s *search) breadthFirst(source uint32) {
	reached, onward, hops, paths := s.reached, s.onward, s.hops, s.paths
	reached = append(reached, source)
	hops[source], paths[source] = 1, 1
	for i := 0; i < len(reached); i++ {
		v := reached[i]
		further, ways := hops[v]+1, paths[v]
		for _, to := range s.of(v) {
			if hops[to] == 0 {
				hops[to], reached = further, append(reached, to)
			}
			if hops[to] == further {
				paths[to], onward = paths[to]+ways, append(onward, to)
			}
		}
		s.ends = append(s.ends, len(onward))
	}
	s.reached, s.onward = reached, onward
}

// shortestFirst is Dijkstra's algorithm. It uses hops for a vertex's state: queued, and then its place in reached.
func (s *search) shortestFirst(source uint32) {
	const (
		queued = ^uint32(0)
		alike  = 1 + 1e-12 // 0.1 + 0.2 is as long as 0.3
	)
	s.hops[source], s.lengths[source], s.paths[source] = queued, 0, 1
	s.queue.push(step{0, source})
	for len(s.queue) > 0 {
		v := s.queue.pop().vertex
		if s.hops[v] != queued {
			continue
		}
		s.reached = append(s.reached, v)
		s.hops[v] = uint32(len(s.reached))
		for i, to := range s.of(v) {
			if length := s.lengths[v] + s.weights[s.starts[v]+i]; s.hops[to] == 0 || length < s.lengths[to] {
				s.hops[to], s.lengths[to] = queued, length
				s.queue.push(step{length, to})
			}
		}
	}
	for _, v := range s.reached {
		for i, to := range s.of(v) {
			if s.lengths[v]+s.weights[s.starts[v]+i] <= s.lengths[to]*alike && s.hops[to] > s.hops[v] {
				s.paths[to], s.onward = s.paths[to]+s.paths[v], append(s.onward, to)
			}
		}
		s.ends = append(s.ends, len(s.onward))
	}
}

// addTo adds each vertex's share of the paths, from the farthest back, and clears the search. On the way, a vertex's
// count of paths gives place to what each of them is worth.
func (s *search) addTo(totals []float64) {
	for i := len(s.reached) - 1; i > 0; i-- {
		v, worth := s.reached[i], 0.0
		for _, to := range s.onward[s.ends[i-1]:s.ends[i]] {
			worth += s.paths[to]
		}
		totals[v] += worth * s.paths[v]
		s.paths[v] = worth + 1/s.paths[v]
	}
	for _, v := range s.reached {
		s.hops[v], s.paths[v] = 0, 0
	}
	s.reached, s.onward, s.ends = s.reached[:0], s.onward[:0], s.ends[:0]
}
