package edit

import (
	"slices"

	"striate/internal/lang/ast"
)

// Combine makes a link, which leads nowhere yet, lead to an entity of another branch through a combiner.
// It reports false, and changes nothing, where no combiner can be drawn: the two must end branches of one quantifier.
func (t *Tree) Combine(link, entity ast.ID) bool {
	q := t.Meeting(t.At(link).ID, t.At(entity).ID)
	if q.Kind != ast.Quant || len(t.LinksInto(entity)) == 0 {
		return false
	}
	entry := entity
	if comb := t.Parent(entity); comb.Kind == ast.Comb {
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
	t.get(link).Next = []ast.ID{entry}
	t.gather(q, entry)
	return true
}

func (t *Tree) combinerBefore(entity ast.ID) ast.ID {
	comb := t.Add(ast.Element{Kind: ast.Comb})
	t.redirect(entity, comb.ID)
	comb.Next = []ast.ID{entity}
	return comb.ID
}

// gather makes the branches that meet at a combiner neighbours.
func (t *Tree) gather(q *ast.Element, comb ast.ID) {
	meets := func(branch ast.ID) bool { return t.runsTo(branch, comb) }
	first := slices.IndexFunc(q.Next, meets)
	var joined, others []ast.ID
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
func (t *Tree) runsTo(from, to ast.ID) bool {
	var runs func(id ast.ID, depth int) bool
	runs = func(id ast.ID, depth int) bool {
		next := t.get(id).Next
		return id == to || depth < len(t.elements) && len(next) > 0 &&
			!slices.ContainsFunc(next, func(n ast.ID) bool { return !runs(n, depth+1) })
	}
	return runs(from, 0)
}

func (t *Tree) isReachedFromOutside(id ast.ID, inside []*ast.Element) bool {
	return slices.ContainsFunc(t.Parents(id), func(p *ast.Element) bool { return !slices.Contains(inside, p) })
}

// opener returns the quantifier whose branches a combiner joins.
func (t *Tree) opener(comb ast.ID) *ast.Element {
	var ends []ast.ID
	for _, parent := range t.Parents(comb) {
		ends = append(ends, parent.ID)
	}
	if len(ends) == 0 {
		return &ast.Element{}
	}
	return t.Meeting(ends...)
}

// Uncombine gives a branch its own copy, with the same tags, of whatever it shares with others through a combiner.
func (t *Tree) Uncombine(branch ast.ID) {
	for range t.elements {
		inside := t.Below(t.At(branch).ID)
		i := slices.IndexFunc(inside, func(e *ast.Element) bool {
			return e.Kind == ast.Comb && t.isReachedFromOutside(e.ID, inside)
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
func (t *Tree) Fuse(entity, into ast.ID) bool {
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
		if comb.Kind != ast.Comb || !t.Has(comb.ID) {
			continue
		}
		q := t.opener(comb.ID)
		if q.Kind != ast.Quant {
			continue
		}
		for _, branch := range slices.Clone(q.Next) {
			if slices.Contains(t.Below(branch), comb) && !t.runsTo(branch, comb.ID) {
				t.Uncombine(branch)
			}
		}
		runsToIt := func(branch ast.ID) bool { return t.runsTo(branch, comb.ID) }
		if t.Has(comb.ID) && slices.ContainsFunc(q.Next, runsToIt) {
			t.gather(q, comb.ID)
		}
	}
}
