// Package measure works out network measures. Its results depend on the entities' ids and on the links, and never on
// the order of either or on the number of cores.
package measure

import (
	"context"
	"fmt"
	"math"
	"sync"
)

// Kind is one of the measures.
type Kind string

// The measures.
const (
	Degree      Kind = "degree"
	Betweenness Kind = "betweenness"
	PageRank    Kind = "pagerank"
	Component   Kind = "component"
	Community   Kind = "community"
)

// Kinds lists the measures.
var Kinds = []Kind{Degree, Betweenness, PageRank, Component, Community}

// Direction is the way in which a link is crossed.
type Direction string

// The directions.
const (
	Out  Direction = "out"  // along its arrow
	In   Direction = "in"   // against it
	Both Direction = "both" // either way
)

// Directions lists those that a measure can take, the usual one first.
func (k Kind) Directions() []Direction {
	switch k {
	case Degree:
		return []Direction{Both, Out, In}
	case Betweenness:
		return []Direction{Out, Both}
	case PageRank:
		return []Direction{Out, Both, In}
	case Component:
		return []Direction{Both, Out}
	default:
		return []Direction{Both}
	}
}

// Options say how a measure is taken.
type Options struct {
	Direction Direction
	// Samples is from how many entities betweenness follows paths. Zero is all, unless that would take minutes.
	Samples  int
	Progress func(percent int) // an estimate; may be nil
}

// Exact is the Samples that stands for every entity.
const Exact = math.MaxInt32

// progress passes on each further per cent, one call at a time.
type progress struct {
	tell    func(percent int)
	mutex   sync.Mutex
	percent int
}

func (p *progress) reach(share float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if percent := int(100 * min(share, 1)); percent > p.percent && p.tell != nil {
		p.percent = percent
		p.tell(percent)
	}
}

// Result is a value for each entity of a network. Groups are numbered from 1, the largest first.
type Result struct {
	Values []float64
	Whole  bool // they are whole numbers

	Links, Unweighed int     // how many were used, and how many were left out for having no weight
	Sampled, Sources int     // of betweenness: how many entities paths were followed from, of all that any leaves
	Groups           int     // of components and communities
	Modularity       float64 // of communities
}

// Of works out a measure.
func Of(ctx context.Context, kind Kind, n Network, o Options) (r Result, err error) {
	n, unweighed, err := n.weighed(kind == Betweenness)
	if err != nil {
		return Result{}, err
	}
	done := &progress{tell: o.Progress}
	switch kind {
	case Degree:
		r = degree(ctx, n, o.Direction)
	case Component:
		r = components(ctx, n, o.Direction)
	case PageRank:
		r = pageRank(ctx, n, o.Direction, done)
	case Betweenness:
		r, err = betweenness(ctx, n, o, done)
	case Community:
		r = communities(ctx, n, done)
	default:
		err = fmt.Errorf("there is no measure %q", kind)
	}
	if err == nil {
		err = ctx.Err() // each of them gives up soon after it ends
	}
	if err != nil {
		return Result{}, err
	}
	r.Links, r.Unweighed = n.linkCount(), unweighed
	return r, nil
}

// rounded keeps the digits that can be trusted, so that entities in like places tie in a rank.
func rounded(v float64, digits int) float64 {
	if v == 0 {
		return 0
	}
	places := digits - 1 - int(math.Floor(math.Log10(v)))
	if places <= 0 || places > 22 { // a greater power of ten is not exact
		return v
	}
	scale := math.Pow10(places)
	return math.Round(v*scale) / scale
}
