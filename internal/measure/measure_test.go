package measure_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"pgregory.net/rapid"

	"striate/internal/measure"
	"striate/internal/testkit"
)

type link struct {
	from, to int
	weight   float64
}

// sample is a network whose entities are numbered in the order of their ids.
type sample struct {
	size     int
	links    []link
	weighted bool
}

func drawSample(t *rapid.T) sample {
	s := sample{size: rapid.IntRange(2, 12).Draw(t, "size"), weighted: rapid.Bool().Draw(t, "weighted")}
	end := rapid.IntRange(0, s.size-1)
	s.links = rapid.SliceOfN(rapid.Custom(func(t *rapid.T) link {
		l := link{end.Draw(t, "from"), end.Draw(t, "to"), 1}
		if s.weighted {
			l.weight = float64(rapid.IntRange(1, 4).Draw(t, "weight"))
		}
		return l
	}), 1, 30).Draw(t, "links")
	return s
}

// loaded numbers the entities as if their rows came in some order.
func (s sample) loaded(rows []int) measure.Network {
	ids, links := make([]string, s.size), measure.Links{}
	for e, row := range rows {
		ids[row] = fmt.Sprintf("account number %06d", e)
	}
	for _, l := range s.links {
		links.From, links.To = append(links.From, uint32(rows[l.from])), append(links.To, uint32(rows[l.to]))
		if s.weighted {
			links.Weights = append(links.Weights, l.weight)
		}
	}
	return measure.Network{Types: []int{s.size}, ID: func(e uint32) string { return ids[e] },
		Links: []measure.Links{links}}
}

func (s sample) inOrder() []int {
	rows := make([]int, s.size)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

func (s sample) take(t rapid.TB, kind measure.Kind, o measure.Options) measure.Result {
	t.Helper()
	r, err := measure.Of(context.Background(), kind, s.loaded(s.inOrder()), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (s sample) withoutLoops() sample {
	s.links = slices.DeleteFunc(slices.Clone(s.links), func(l link) bool { return l.from == l.to })
	return s
}

// oracle is the sample for gonum, which has no loops and one link for those that are parallel.
func (s sample) oracle(d measure.Direction, parallel func(a, b float64) float64) *simple.WeightedDirectedGraph {
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for e := range s.size {
		g.AddNode(simple.Node(e))
	}
	add := func(from, to int, weight float64) {
		if old := g.WeightedEdge(int64(from), int64(to)); old != nil {
			weight = parallel(old.Weight(), weight)
		}
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(from), simple.Node(to), weight))
	}
	for _, l := range s.withoutLoops().links {
		if d != measure.In {
			add(l.from, l.to, l.weight)
		}
		if d != measure.Out {
			add(l.to, l.from, l.weight)
		}
	}
	return g
}

func plus(a, b float64) float64 { return a + b }

func agree(t *rapid.T, got []float64, want map[int64]float64, scale float64) {
	for e, v := range got {
		if math.Abs(v-scale*want[int64(e)]) > 1e-7 {
			t.Fatalf("got %v, want %v times %v", got, scale, want)
		}
	}
}

func direction(t *rapid.T, kind measure.Kind) measure.Direction {
	return rapid.SampledFrom(kind.Directions()).Draw(t, "direction")
}

func TestBetweennessAgreesWithGonum(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s, d := drawSample(t), direction(t, measure.Betweenness)
		g, scale := s.oracle(d, math.Min), 1.0
		if d == measure.Both {
			scale = 0.5
		}
		want := network.BetweennessWeighted(g, path.DijkstraAllPaths(g))
		agree(t, s.take(t, measure.Betweenness, measure.Options{Direction: d}).Values, want, scale)
	})
}

func TestPageRankAgreesWithGonum(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s, d := drawSample(t).withoutLoops(), direction(t, measure.PageRank)
		want := network.PageRank(s.oracle(d, plus), measure.Damping, 1e-12)
		agree(t, s.take(t, measure.PageRank, measure.Options{Direction: d}).Values, want, 1)
	})
}

func TestDegreeCountsEachEndOfEachLink(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s, d, want := drawSample(t), direction(t, measure.Degree), map[int64]float64{}
		for _, l := range s.links {
			if d != measure.In {
				want[int64(l.from)] += l.weight
			}
			if d != measure.Out {
				want[int64(l.to)] += l.weight
			}
		}
		agree(t, s.take(t, measure.Degree, measure.Options{Direction: d}).Values, want, 1)
	})
}

// groupsOf also checks that groups are numbered from 1, the largest first.
func groupsOf(t *rapid.T, r measure.Result) [][]graph.Node {
	groups := make([][]graph.Node, r.Groups)
	for e, number := range r.Values {
		groups[int(number)-1] = append(groups[int(number)-1], simple.Node(e))
	}
	if !slices.IsSortedFunc(groups, func(a, b []graph.Node) int { return len(b) - len(a) }) {
		t.Fatalf("not by size: %v", groups)
	}
	return groups
}

func TestComponentsAgreeWithGonum(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s, d := drawSample(t), direction(t, measure.Component)
		r, want := s.take(t, measure.Component, measure.Options{Direction: d}), topo.TarjanSCC(s.oracle(d, plus))
		split := func(group []graph.Node) bool {
			return slices.ContainsFunc(group, func(n graph.Node) bool {
				return r.Values[n.ID()] != r.Values[group[0].ID()]
			})
		}
		if len(groupsOf(t, r)) != len(want) || slices.ContainsFunc(want, split) {
			t.Fatalf("got %v, want %v", r.Values, want)
		}
	})
}

func TestTheStatedModularityIsThatOfTheCommunities(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s := drawSample(t).withoutLoops()
		if len(s.links) == 0 {
			t.Skip("no links")
		}
		r := s.take(t, measure.Community, measure.Options{Direction: measure.Both})
		want := community.Q(s.oracle(measure.Both, plus), groupsOf(t, r), 1)
		if math.Abs(r.Modularity-want) > 1e-9 || want < -1e-9 {
			t.Fatalf("modularity %v, and by gonum %v", r.Modularity, want)
		}
	})
}

// ring is cliques of five, each joined to the next by one link.
func ring(cliques int) sample {
	s := sample{size: 5 * cliques}
	for a := range s.size {
		for b := a + 1; b/5 == a/5; b++ {
			s.links = append(s.links, link{a, b, 1})
		}
		if a%5 == 0 {
			s.links = append(s.links, link{a, (a + 6) % s.size, 1})
		}
	}
	return s
}

func TestCliquesInARingAreCommunities(t *testing.T) {
	for e, number := range ring(8).take(t, measure.Community, measure.Options{Direction: measure.Both}).Values {
		if int(number) != e/5+1 {
			t.Fatalf("entity %d is in community %v", e, number)
		}
	}
}

func TestNoValueDependsOnTheOrderOfRows(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s := drawSample(t)
		for i := range s.links {
			s.links[i].weight /= 7 // sums of these depend on their order
		}
		other, rows := s, rapid.Permutation(s.inOrder()).Draw(t, "rows")
		other.links = rapid.Permutation(s.links).Draw(t, "order")
		for _, kind := range measure.Kinds {
			o := measure.Options{Direction: direction(t, kind), Samples: 3}
			got, err := measure.Of(context.Background(), kind, other.loaded(rows), o)
			for e, want := range s.take(t, kind, o).Values {
				if err != nil || got.Values[rows[e]] != want {
					t.Fatalf("%s of entity %d: %v, want %v; %v", kind, e, got.Values, want, err)
				}
			}
		}
	})
}

func TestASampleEstimatesBetweennessAndSaysSo(t *testing.T) {
	s, o := ring(60), measure.Options{Direction: measure.Both}
	exact := s.take(t, measure.Betweenness, o)
	o.Samples = 150
	sampled := s.take(t, measure.Betweenness, o)
	if exact.Sampled != 300 || sampled.Sampled != 150 || sampled.Sources != 300 {
		t.Errorf("from %d, and from %d of %d", exact.Sampled, sampled.Sampled, sampled.Sources)
	}
	if ratio := sampled.Values[0] / exact.Values[0]; ratio < 0.8 || ratio > 1.2 {
		t.Errorf("the estimate is %v times the value", ratio)
	}
}

func TestWeightsThatMakeNoSense(t *testing.T) {
	weighing := func(w float64) sample { return sample{3, []link{{0, 1, 2}, {1, 2, w}}, true} }
	r := weighing(math.NaN()).take(t, measure.Degree, measure.Options{Direction: measure.Both})
	if r.Unweighed != 1 || r.Links != 1 || !slices.Equal(r.Values, []float64{2, 2, 0}) {
		t.Errorf("with an unknown weight: %+v", r)
	}
	for kind, w := range map[measure.Kind]float64{
		measure.PageRank: -1, measure.Betweenness: 0, measure.Degree: math.Inf(1),
	} {
		s := weighing(w)
		_, err := measure.Of(t.Context(), kind, s.loaded(s.inOrder()), measure.Options{Direction: measure.Out})
		if err == nil || !strings.Contains(err.Error(), `"account number 000002"`) {
			t.Errorf("%s with the weight %v: %v", kind, w, err)
		}
	}
}

func TestAMeasureReportsProgressAndStops(t *testing.T) {
	s := ring(200)
	for _, kind := range []measure.Kind{measure.Betweenness, measure.PageRank, measure.Community} {
		ctx, stop := context.WithCancel(t.Context())
		o := measure.Options{Direction: measure.Both, Progress: func(int) { stop() }}
		if _, err := measure.Of(ctx, kind, s.loaded(s.inOrder()), o); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", kind, err)
		}
		stop()
	}
}
