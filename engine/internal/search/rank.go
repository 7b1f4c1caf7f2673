package search

import (
	"slices"

	"striate/engine/internal/budget"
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

// topK keeps the k best scores that it has seen.
type topK struct {
	k         int
	better    func(a, b schema.Value) int
	scores    []schema.Value
	threshold schema.Value // null until k have been seen; no worse score can be among the k best
}

func newTopK(rank *plan.Rank) *topK { return &topK{k: rank.K, better: better(rank)} }

// admits reports whether a score may still be among the k best, or tie with the last of them.
func (t *topK) admits(score schema.Value) bool {
	return t.threshold.IsNull() || t.better(score, t.threshold) <= 0
}

func (t *topK) see(account budget.Account, score schema.Value) {
	if t.threshold.IsNull() || t.better(score, t.threshold) < 0 {
		t.scores = budget.Append(account, t.scores, score)
		if t.threshold.IsNull() || len(t.scores)/2 > t.k+8 {
			t.settle()
		}
	}
}

func (t *topK) settle() {
	if len(t.scores) >= t.k {
		slices.SortFunc(t.scores, t.better)
		t.scores, t.threshold = t.scores[:t.k], t.scores[t.k-1]
	}
}

// rank adds to out the groups that a rank keeps.
func (j *Job) rank(a *plan.Aggregate, lists []*groups, out *groups) {
	var held int64
	account := func(bytes int64) {
		j.Hold(a.Element, bytes)
		held += bytes
	}
	defer func() { j.Hold(a.Element, -held) }()
	pers := keys.NewTable(account)
	var tops []topK
	topOf := func(list *groups, i int) *topK {
		if i%pollEvery == pollEvery-1 {
			j.poll(a.Element)
		}
		n, isNew := pers.Add(list.keys.At(i)[:list.perEnds[i]])
		if isNew {
			tops = budget.Append(account, tops, *newTopK(a.Rank))
		}
		return &tops[n]
	}
	for _, list := range lists {
		for i, score := range list.values {
			topOf(list, i).see(account, score)
		}
	}
	for i := range tops {
		tops[i].settle()
	}
	for _, list := range lists {
		for i, score := range list.values {
			if topOf(list, i).admits(score) != a.Rank.AllBut {
				out.add(list.keys.At(i), int(list.perEnds[i]), score)
			}
		}
	}
}
