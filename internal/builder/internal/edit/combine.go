package edit

import (
	"slices"

	"striate/internal/pattern"
)

// Combine makes a link, which leads nowhere yet, lead to an entity of another branch through a combiner.
// It reports false, and changes nothing, where no combiner can be drawn: the two must end branches of one quantifier.
func (t *Tree) Combine(link, entity pattern.ID) bool {
	q := t.Meeting(t.At(link).ID, t.At(entity).ID)
	if q.Kind != pattern.Quant || len(t.LinksInto(entity)) == 0 {
		return false
	}
	entry := entity
	if comb := t.Parent(entity); comb.Kind == pattern.Comb {
		entry = comb.ID
	}
	own, last := -1, -1
	for i, branch := range q.Next {
		switch {
		case t.runsTo(branch, link):
			own = i
		case t.runsTo(branch, entry):
			last = i
		case slices.Contains(t.Below(branch), t.get(entity)):
			return false
		}
	}
	if own < 0 || last < 0 {
		return false
	}
	if entry == entity || t.opener(entry) != q {
		entry = t.combinerBefore(entity)
	}
	t.get(link).Next = []pattern.ID{entry}
	t.gather(q, entry)
	return true
}

func (t *Tree) combinerBefore(entity pattern.ID) pattern.ID {
	comb := t.Add(pattern.Element{Kind: pattern.Comb})
	t.redirect(entity, comb.ID)
	comb.Next = []pattern.ID{entity}
	return comb.ID
}

// gather makes the branches that meet at a combiner neighbours.
func (t *Tree) gather(q *pattern.Element, comb pattern.ID) {
	meets := func(branch pattern.ID) bool { return t.runsTo(branch, comb) }
	first := slices.IndexFunc(q.Next, meets)
	var joined, others []pattern.ID
	for _, branch := range q.Next[first:] {
		if meets(branch) {
			joined = append(joined, branch)
		} else {
			others = append(others, branch)
		}
	}
	q.Next = slices.Concat(q.Next[:first], joined, others)
}

// runsTo reports whether every way right from an element passes another.
func (t *Tree) runsTo(from, to pattern.ID) bool {
	var runs func(id pattern.ID, depth int) bool
	runs = func(id pattern.ID, depth int) bool {
		next := t.get(id).Next
		return id == to || depth < len(t.elements) && len(next) > 0 &&
			!slices.ContainsFunc(next, func(n pattern.ID) bool { return !runs(n, depth+1) })
	}
	return runs(from, 0)
}

// opener returns the quantifier whose branches a combiner joins.
func (t *Tree) opener(comb pattern.ID) *pattern.Element {
	var ends []pattern.ID
	for _, parent := range t.Parents(comb) {
		ends = append(ends, parent.ID)
	}
	if len(ends) == 0 {
		return &pattern.Element{}
	}
	return t.Meeting(ends...)
}

// Uncombine gives a branch its own copy, with the same tags, of whatever it shares with others through a combiner.
func (t *Tree) Uncombine(branch pattern.ID) {
	for range t.elements {
		inside := t.Below(t.At(branch).ID)
		i := slices.IndexFunc(inside, func(e *pattern.Element) bool {
			return e.Kind == pattern.Comb &&
				slices.ContainsFunc(t.Parents(e.ID), func(p *pattern.Element) bool { return !slices.Contains(inside, p) })
		})
		if i < 0 {
			return
		}
		comb := inside[i].ID
		t.sweeping(func() {
			own := t.duplicate(t.Below(comb))[0]
			for _, e := range inside {
				repoint(e, comb, own.ID)
			}
		})
	}
}

// Fuse replaces an entity that ends its branch by a combiner into another entity, if one can be drawn.
func (t *Tree) Fuse(entity, into pattern.ID) bool {
	link := t.Parent(t.At(entity).ID)
	if !link.Kind.IsLink() || len(t.At(entity).Next) > 0 || slices.Contains(t.Lineage(entity), t.At(into)) {
		return false
	}
	fused := false
	t.sweeping(func() { fused = t.Combine(link.ID, into) })
	return fused
}

// Untangle gives up each combiner that no longer joins the ends of neighbouring branches, keeping the meaning.
func (t *Tree) Untangle() {
	for _, comb := range slices.Clone(t.elements) {
		if comb.Kind != pattern.Comb || !t.Has(comb.ID) {
			continue
		}
		q := t.opener(comb.ID)
		if q.Kind != pattern.Quant {
			continue
		}
		for _, branch := range slices.Clone(q.Next) {
			if slices.Contains(t.Below(branch), comb) && !t.runsTo(branch, comb.ID) {
				t.Uncombine(branch)
			}
		}
		if t.Has(comb.ID) && slices.ContainsFunc(q.Next, func(branch pattern.ID) bool { return t.runsTo(branch, comb.ID) }) {
			t.gather(q, comb.ID)
		}
	}
}
