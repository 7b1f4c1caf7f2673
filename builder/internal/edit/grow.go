package edit

import (
	"slices"

	"striate/internal/lang/ast"
)

// IsPlainAll reports whether an element is an All quantifier that does nothing but hold branches.
func IsPlainAll(e *ast.Element) bool {
	return e.Kind == ast.Quant && e.Quantifier.Kind == ast.All && e.Wrapper == "" && len(e.Chained) == 0
}

// Attach adds a branch to a quantifier, or to an entity or the start, with an All quantifier where one is needed.
func (t *Tree) Attach(to, branch ast.ID) {
	e := t.At(to)
	if e.Kind != ast.Quant && len(e.Next) > 0 {
		e = t.get(e.Next[0])
		if !IsPlainAll(e) {
			e = t.Group(e.ID, ast.All)
		}
	}
	e.Next = append(e.Next, branch)
}

// Group puts a branch under a new quantifier of its own.
func (t *Tree) Group(branch ast.ID, kind ast.QuantifierKind) *ast.Element {
	q := t.Add(ast.Element{Kind: ast.Quant, Quantifier: ast.Quantifier{Kind: kind}})
	t.redirect(branch, q.ID)
	q.Next = []ast.ID{branch}
	return q
}

// Alternative makes a new branch an alternative to another, under a Some quantifier.
func (t *Tree) Alternative(to, branch ast.ID) {
	q := t.At(to)
	if !isSome(q) {
		q = t.Parent(to)
		if !isSome(q) {
			q = t.Group(to, ast.Some)
		}
	}
	q.Next = append(q.Next, branch)
}

func isSome(e *ast.Element) bool {
	return (e.Kind == ast.Quant || e.Kind == ast.HQuant) && e.Quantifier.Kind == ast.Some
}

// Ungroup removes a quantifier and leaves its branches in its place.
func (t *Tree) Ungroup(id ast.ID) {
	q := t.At(id)
	t.sweeping(func() {
		switch {
		case q.Kind == ast.HQuant:
			t.redirect(id, q.Chained...)
		case len(q.Next) == 1 || t.Parent(id).Kind == ast.Quant:
			t.redirect(id, q.Next...)
		default:
			q.Quantifier, q.Wrapper, q.Chained = ast.Quantifier{Kind: ast.All}, "", nil
		}
	})
}

// Precede puts an entity and a link in front of an entity that has none on its left.
func (t *Tree) Precede(first ast.ID, entity, link *ast.Element) {
	t.redirect(t.At(first).ID, entity.ID)
	entity.Next, link.Next = []ast.ID{link.ID}, []ast.ID{first}
}

// Behead removes a first entity and its one link, so that the entity beyond them comes first.
func (t *Tree) Behead(first ast.ID) {
	t.sweeping(func() { t.redirect(first, t.get(t.At(first).Next[0]).Next...) })
}

// Shift moves a branch among its quantifier's, or an aggregator within its chain, by one place.
func (t *Tree) Shift(id ast.ID, step int) {
	e, parent := t.At(id), t.Parent(id)
	siblings := parent.Next
	switch {
	case parent.Kind.IsAggregator() && step < 0:
		t.swapWithNext(parent)
		return
	case e.Kind.IsAggregator():
		t.swapWithNext(e)
		return
	case parent.Kind == ast.HQuant:
		siblings = parent.Chained
	}
	if i := slices.Index(siblings, id); i >= 0 && i+step >= 0 && i+step < len(siblings) {
		siblings[i], siblings[i+step] = siblings[i+step], siblings[i]
	}
}

func (t *Tree) swapWithNext(upper *ast.Element) {
	if upper.Kind.IsAggregator() && len(upper.Chained) == 1 {
		lower := t.get(upper.Chained[0])
		t.redirect(upper.ID, lower.ID)
		upper.Chained, lower.Chained = lower.Chained, []ast.ID{upper.ID}
	}
}

// Move takes a branch from where it is to another entity or quantifier.
func (t *Tree) Move(branch, to ast.ID) {
	t.sweeping(func() {
		t.Uncombine(branch)
		t.Attach(to, -branch) // a stand-in, so that only the old pointer is cut
		t.redirect(t.At(branch).ID)
		t.redirect(-branch, branch)
	})
}

// Copy returns a copy of a branch, which nothing points at yet. Tags that belong to the branch alone are renewed.
func (t *Tree) Copy(branch ast.ID) *ast.Element {
	inside := t.Below(t.At(branch).ID)
	names := t.freshNames(inside)
	copies := t.duplicate(inside)
	for _, e := range copies {
		Rename(e, names)
	}
	t.Nonidentical, t.Order = withCopies(t.Nonidentical, names), withCopies(t.Order, names)
	return copies[0]
}

func (t *Tree) freshNames(inside []*ast.Element) map[Name]Name {
	var outside []Name
	for _, e := range t.elements {
		if !slices.Contains(inside, e) {
			outside = append(outside, Defines(e)...)
		}
	}
	names := map[Name]Name{}
	lastType := map[ast.Kind]int{ast.Rel: t.lastTypeTag(ast.Rel), ast.Untyped: t.lastTypeTag(ast.Untyped)}
	for _, e := range inside {
		for _, name := range Defines(e) {
			switch {
			case names[name] != "" || slices.Contains(outside, name):
			case name == Name(e.Tag):
				names[name] = Name(t.NewTag())
			case name == numbered("{}", e.ValueTag):
				names[name] = numbered("{}", t.NewValueTag())
			default:
				lastType[e.Kind]++
				names[name] = numbered(typeBrackets(e.Kind), lastType[e.Kind])
			}
		}
	}
	return names
}

// duplicate adds copies of elements that point at each other as the originals do.
func (t *Tree) duplicate(originals []*ast.Element) []*ast.Element {
	var part ast.Pattern
	for _, e := range originals {
		part.Elements = append(part.Elements, *e)
	}
	var copies []*ast.Element
	for _, e := range part.Clone().Elements {
		copies = append(copies, t.Add(e))
	}
	for _, e := range copies {
		for i, original := range originals {
			repoint(e, original.ID, copies[i].ID)
		}
	}
	for _, e := range copies {
		if e.Kind == ast.Comb && len(t.Parents(e.ID)) == 1 {
			t.redirect(e.ID, e.Next...)
			t.elements = slices.DeleteFunc(t.elements, func(other *ast.Element) bool { return other == e })
		}
	}
	return copies
}

func withCopies(pairs []ast.TagPair, names map[Name]Name) []ast.TagPair {
	renamed := func(tag string) string {
		if to, ok := names[Name(tag)]; ok {
			return string(to)
		}
		return tag
	}
	for _, pair := range pairs {
		if copied := (ast.TagPair{A: renamed(pair.A), B: renamed(pair.B), OrEqual: pair.OrEqual}); copied != pair {
			pairs = append(pairs, copied)
		}
	}
	return pairs
}

// Accompany adds a branch that holds wherever another does, under an All quantifier of both.
func (t *Tree) Accompany(other, branch ast.ID) {
	q := t.Parent(t.At(other).ID)
	if !IsPlainAll(q) {
		q = t.Group(other, ast.All)
	}
	q.Next = append(q.Next, branch)
}
