package edit

import (
	"slices"

	"striate/internal/pattern"
)

// ChainBelow hangs an element right below another. Below a horizontal quantifier means below all its branches.
func (t *Tree) ChainBelow(above, id pattern.ID) {
	upper := t.At(above)
	if upper.Kind == pattern.HQuant {
		upper = t.closing(upper)
	}
	t.get(id).Chained, upper.Chained = upper.Chained, []pattern.ID{id}
}

// ChainLast hangs an aggregator at the foot of a host's chain.
func (t *Tree) ChainLast(host, id pattern.ID) {
	t.ChainBelow(t.stageBefore(host, func(*pattern.Element) bool { return false }), id)
}

// ChainFilter hangs an expression below a link's other expressions and above its aggregators.
func (t *Tree) ChainFilter(link, id pattern.ID) {
	t.ChainBelow(t.stageBefore(link, func(e *pattern.Element) bool { return e.Kind.IsAggregator() }), id)
}

// LastFilter returns the last expression or horizontal quantifier of a link's chain, or nil.
func (t *Tree) LastFilter(link pattern.ID) *pattern.Element {
	last := t.get(t.stageBefore(link, func(e *pattern.Element) bool { return e.Kind.IsAggregator() }))
	if last.Kind == pattern.HComb {
		last = t.opener(last.ID)
	}
	if last.Kind != pattern.RExpr && last.Kind != pattern.HQuant {
		return nil
	}
	return last
}

func (t *Tree) stageBefore(host pattern.ID, stop func(*pattern.Element) bool) pattern.ID {
	e := t.At(host)
	for range t.elements {
		next := t.stageAfter(e)
		if next == nil || stop(next) {
			break
		}
		e = next
	}
	return e.ID
}

// stageAfter steps down a chain, passing over the branches of a horizontal quantifier.
func (t *Tree) stageAfter(e *pattern.Element) *pattern.Element {
	switch {
	case len(e.Chained) == 0:
		return nil
	case e.Kind != pattern.HQuant:
		return t.get(e.Chained[0])
	}
	for _, comb := range t.Below(e.Chained[0]) {
		reaches := func(branch pattern.ID) bool { return slices.Contains(t.Below(branch), comb) }
		if comb.Kind == pattern.HComb && !slices.ContainsFunc(e.Chained, func(b pattern.ID) bool { return !reaches(b) }) {
			return comb
		}
	}
	return nil
}

// closing returns a horizontal combiner of exactly a quantifier's branches, adding one if need be.
func (t *Tree) closing(q *pattern.Element) *pattern.Element {
	inside := t.Below(q.ID)
	old := t.stageAfter(q)
	if old != nil && !slices.ContainsFunc(t.Parents(old.ID), func(p *pattern.Element) bool { return !slices.Contains(inside, p) }) {
		return old
	}
	comb := t.Add(pattern.Element{Kind: pattern.HComb})
	for _, e := range inside {
		if old != nil {
			repoint(e, old.ID, comb.ID)
		} else if len(e.Chained) == 0 {
			e.Chained = []pattern.ID{comb.ID}
		}
	}
	if old != nil {
		comb.Chained = []pattern.ID{old.ID}
	}
	return comb
}

// GroupFilter puts a relationship's expression under a new horizontal quantifier. What was below it stays outside.
func (t *Tree) GroupFilter(id pattern.ID, kind pattern.QuantifierKind) *pattern.Element {
	last := t.At(id)
	if last.Kind == pattern.HQuant && t.stageAfter(last) != nil {
		last = t.closing(last)
	}
	q := t.Add(pattern.Element{Kind: pattern.HQuant, Quantifier: pattern.Quantifier{Kind: kind}})
	t.redirect(id, q.ID)
	q.Chained = []pattern.ID{id}
	if last.Kind != pattern.HQuant && len(last.Chained) > 0 {
		last.Chained = []pattern.ID{t.Add(pattern.Element{Kind: pattern.HComb, Chained: last.Chained}).ID}
	}
	return q
}

// AttachFilter adds a branch to a horizontal quantifier.
func (t *Tree) AttachFilter(to, id pattern.ID) {
	q := t.At(to)
	if t.stageAfter(q) != nil {
		t.get(id).Chained = []pattern.ID{t.closing(q).ID}
	}
	q.Chained = append(q.Chained, id)
}

// AlternativeFilter makes a new expression an alternative to another stage, under a horizontal Some.
func (t *Tree) AlternativeFilter(to, id pattern.ID) {
	q := t.At(to)
	if !isSome(q) {
		alone := len(q.Chained) == 0 || t.get(q.Chained[0]).Kind == pattern.HComb
		if q = t.Parent(to); q.Kind != pattern.HQuant || !isSome(q) || !alone {
			q = t.GroupFilter(to, pattern.Some)
		}
	}
	t.AttachFilter(q.ID, id)
}
