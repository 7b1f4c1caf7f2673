package search

import (
	"slices"

	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/schema"
)

// better orders scores, the best first.
func better(rank *plan.Rank) func(a, b schema.Value) int {
	if rank.Max {
		return func(a, b schema.Value) int { return schema.Compare(b, a) }
	}
	return schema.Compare
}

// podium keeps the k best scores that it has seen.
type podium struct {
	k      int
	better func(a, b schema.Value) int
	scores []schema.Value
	bar    schema.Value // null until k have been seen; no worse score can be among the k best
}

func newPodium(rank *plan.Rank) *podium { return &podium{k: rank.K, better: better(rank)} }

// admits reports whether a score may still be among the k best, or tie with the last of them.
func (p *podium) admits(score schema.Value) bool {
	return p.bar.IsNull() || p.better(score, p.bar) <= 0
}

func (p *podium) see(score schema.Value) {
	if p.bar.IsNull() || p.better(score, p.bar) < 0 {
		if p.scores = append(p.scores, score); p.bar.IsNull() || len(p.scores)/2 > p.k+8 {
			p.settle()
		}
	}
}

func (p *podium) settle() {
	if len(p.scores) >= p.k {
		slices.SortFunc(p.scores, p.better)
		p.scores, p.bar = p.scores[:p.k], p.scores[p.k-1]
	}
}

// rank adds to out the groups that a rank keeps.
func (j *Job) rank(a *plan.Aggregate, lists []*groups, out *groups) {
	var pers keys.Table
	var podiums []*podium
	podiumOf := func(list *groups, i int) *podium {
		if i%pollEvery == pollEvery-1 {
			j.poll(a.Element)
		}
		n, isNew := pers.Add(list.keys.At(i)[:list.perEnds[i]])
		if isNew {
			podiums = append(podiums, newPodium(a.Rank))
		}
		return podiums[n]
	}
	for _, list := range lists {
		for i, score := range list.values {
			podiumOf(list, i).see(score)
		}
	}
	for _, p := range podiums {
		p.settle()
	}
	for _, list := range lists {
		for i, score := range list.values {
			if podiumOf(list, i).admits(score) != a.Rank.AllBut {
				out.add(list.keys.At(i), int(list.perEnds[i]), score)
			}
		}
	}
}
