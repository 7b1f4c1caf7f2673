package edit

import (
	"slices"

	"striate/internal/lang/ast"
)

// ChainBelow hangs an element right below another. Below a horizontal quantifier means below all its branches.
func (t *Tree) ChainBelow(above, id ast.ID) {
	upper := t.At(above)
	if upper.Kind == ast.HQuant {
		upper = t.closing(upper)
	}
	t.get(id).Chained, upper.Chained = upper.Chained, []ast.ID{id}
}

// ChainLast hangs an aggregator at the foot of a host's chain.
func (t *Tree) ChainLast(host, id ast.ID) {
	t.ChainBelow(t.stageBefore(host, func(*ast.Element) bool { return false }), id)
}

// ChainFilter hangs an expression below a link's other expressions and above its aggregators.
func (t *Tree) ChainFilter(link, id ast.ID) {
	t.ChainBelow(t.stageBefore(link, func(e *ast.Element) bool { return e.Kind.IsAggregator() }), id)
}

// LastFilter returns the last expression or horizontal quantifier of a link's chain, or nil.
func (t *Tree) LastFilter(link ast.ID) *ast.Element {
	last := t.get(t.stageBefore(link, func(e *ast.Element) bool { return e.Kind.IsAggregator() }))
	if last.Kind == ast.HComb {
		last = t.opener(last.ID)
	}
	if last.Kind != ast.RExpr && last.Kind != ast.HQuant {
		return nil
	}
	return last
}

func (t *Tree) stageBefore(host ast.ID, stop func(*ast.Element) bool) ast.ID {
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
func (t *Tree) stageAfter(e *ast.Element) *ast.Element {
	switch {
	case len(e.Chained) == 0:
		return nil
	case e.Kind != ast.HQuant:
		return t.get(e.Chained[0])
	}
	for _, comb := range t.Below(e.Chained[0]) {
		reaches := func(branch ast.ID) bool { return slices.Contains(t.Below(branch), comb) }
		if comb.Kind == ast.HComb && !slices.ContainsFunc(e.Chained, func(b ast.ID) bool { return !reaches(b) }) {
			return comb
		}
	}
	return nil
}

// closing returns a horizontal combiner of exactly a quantifier's branches, adding one if need be.
func (t *Tree) closing(q *ast.Element) *ast.Element {
	inside := t.Below(q.ID)
	old := t.stageAfter(q)
	if old != nil && !t.isReachedFromOutside(old.ID, inside) {
		return old
	}
	comb := t.Add(ast.Element{Kind: ast.HComb})
	for _, e := range inside {
		if old != nil {
			repoint(e, old.ID, comb.ID)
		} else if len(e.Chained) == 0 {
			e.Chained = []ast.ID{comb.ID}
		}
	}
	if old != nil {
		comb.Chained = []ast.ID{old.ID}
	}
	return comb
}

// GroupFilter puts a relationship's expression under a new horizontal quantifier. What was below it stays outside.
func (t *Tree) GroupFilter(id ast.ID, kind ast.QuantifierKind) *ast.Element {
	last := t.At(id)
	if last.Kind == ast.HQuant && t.stageAfter(last) != nil {
		last = t.closing(last)
	}
	q := t.Add(ast.Element{Kind: ast.HQuant, Quantifier: ast.Quantifier{Kind: kind}})
	t.redirect(id, q.ID)
	q.Chained = []ast.ID{id}
	if last.Kind != ast.HQuant && len(last.Chained) > 0 {
		last.Chained = []ast.ID{t.Add(ast.Element{Kind: ast.HComb, Chained: last.Chained}).ID}
	}
	return q
}

// AttachFilter adds a branch to a horizontal quantifier.
func (t *Tree) AttachFilter(to, id ast.ID) {
	q := t.At(to)
	if t.stageAfter(q) != nil {
		t.get(id).Chained = []ast.ID{t.closing(q).ID}
	}
	q.Chained = append(q.Chained, id)
}

// AlternativeFilter makes a new expression an alternative to another stage, under a horizontal Some.
func (t *Tree) AlternativeFilter(to, id ast.ID) {
	q := t.At(to)
	if !isSome(q) {
		alone := len(q.Chained) == 0 || t.get(q.Chained[0]).Kind == ast.HComb
		q = t.Parent(to)
		if q.Kind != ast.HQuant || !isSome(q) || !alone {
			q = t.GroupFilter(to, ast.Some)
		}
	}
	t.AttachFilter(q.ID, id)
}
