// Package edit rearranges the elements of a pattern. It knows their shape and none of the language's rules.
package edit

import (
	"slices"

	"striate/internal/lang/ast"
)

// Tree is a private copy of a pattern, valid or not. Pointers to its elements stay good as it grows.
type Tree struct {
	Nonidentical, Order []ast.TagPair
	Unpaired            []string // the pairs that have been removed

	head     ast.Pattern
	elements []*ast.Element
	// Numbers and tags that the pattern came with are not given out again, even once their elements are removed.
	lastID    ast.ID
	lastValue int
	takenTags []string

	watch func(ast.ID)
}

// Open copies a pattern.
func Open(p *ast.Pattern) *Tree {
	own := p.Clone()
	t := &Tree{head: *own, Nonidentical: own.Nonidentical, Order: own.Order}
	t.elements = make([]*ast.Element, len(own.Elements), len(own.Elements)+4)
	for i := range own.Elements {
		e := &own.Elements[i]
		t.elements[i] = e
		t.lastID, t.lastValue = max(t.lastID, e.ID), max(t.lastValue, e.ValueTag)
		if e.Kind.IsEntity() {
			t.takenTags = append(t.takenTags, e.Tag)
		}
	}
	return t
}

// Fork returns a copy to try something on.
func (t *Tree) Fork() *Tree {
	fork := Open(t.Pattern())
	fork.lastID, fork.lastValue = t.lastID, t.lastValue
	fork.takenTags, fork.Unpaired = slices.Clone(t.takenTags), slices.Clone(t.Unpaired)
	return fork
}

// Pattern returns the tree as a pattern, which shares its lists with the tree.
func (t *Tree) Pattern() *ast.Pattern {
	p := t.head
	p.Nonidentical, p.Order = t.Nonidentical, t.Order
	p.Elements = make([]ast.Element, len(t.elements))
	for i, e := range t.elements {
		p.Elements[i] = *e
	}
	return &p
}

// Watch has f told of every element that is asked for by number from now on.
func (t *Tree) Watch(f func(ast.ID)) { t.watch = f }

// At returns an element. For a number that is absent it returns a blank one, which belongs to no pattern.
func (t *Tree) At(id ast.ID) *ast.Element {
	if t.watch != nil {
		t.watch(id)
	}
	return t.get(id)
}

func (t *Tree) get(id ast.ID) *ast.Element {
	for _, e := range t.elements {
		if e.ID == id {
			return e
		}
	}
	return &ast.Element{ID: id}
}

// Has reports whether there is an element with that number.
func (t *Tree) Has(id ast.ID) bool {
	return slices.ContainsFunc(t.elements, func(e *ast.Element) bool { return e.ID == id })
}

// Elements lists every element, in the order in which they were added.
func (t *Tree) Elements() []*ast.Element { return t.elements }

// Add numbers a new element, which nothing points at yet.
func (t *Tree) Add(e ast.Element) *ast.Element {
	t.lastID++
	e.ID = t.lastID
	t.elements = append(t.elements, &e)
	return &e
}

// Children lists what an element points at: to its right, below it and in its path table.
func Children(e *ast.Element) []ast.ID {
	children := slices.Concat(e.Chained, e.Next)
	for _, row := range e.Segments {
		children = append(children, row.Patterns...)
	}
	return children
}

func pointsAt(e *ast.Element, id ast.ID) bool {
	return slices.Contains(e.Next, id) || slices.Contains(e.Chained, id) ||
		slices.ContainsFunc(e.Segments, func(row ast.Segment) bool { return slices.Contains(row.Patterns, id) })
}

// Parents lists the elements that point at one. Only a combiner has several.
func (t *Tree) Parents(id ast.ID) []*ast.Element {
	var parents []*ast.Element
	for _, e := range t.elements {
		if pointsAt(e, id) {
			parents = append(parents, e)
		}
	}
	return parents
}

// Parent returns the first element that points at one, or a blank one.
func (t *Tree) Parent(id ast.ID) *ast.Element {
	for _, e := range t.elements {
		if pointsAt(e, id) {
			return e
		}
	}
	return &ast.Element{}
}

// Lineage lists an element and those that lead to it, from it to the start.
func (t *Tree) Lineage(id ast.ID) []*ast.Element {
	var line []*ast.Element
	for e := t.get(id); e.Kind != "" && !slices.Contains(line, e); e = t.Parent(e.ID) {
		line = append(line, e)
	}
	return line
}

// Below lists an element and all that it leads to, depth first.
func (t *Tree) Below(id ast.ID) []*ast.Element {
	var found []*ast.Element
	seen := map[ast.ID]bool{}
	var visit func(ast.ID)
	visit = func(id ast.ID) {
		if e := t.get(id); !seen[id] && e.Kind != "" {
			seen[id] = true
			found = append(found, e)
			for _, child := range Children(e) {
				visit(child)
			}
		}
	}
	visit(id)
	return found
}

// Left returns the nearest entity on the way from an element to the start, itself aside, or nil.
func (t *Tree) Left(id ast.ID) *ast.Element {
	for _, e := range t.Lineage(id) {
		if e.Kind == ast.PathSeg {
			break
		}
		if e.ID != id && e.Kind.IsEntity() {
			return e
		}
	}
	return nil
}

// Right returns the entity that a link leads to, past any combiner, or nil.
func (t *Tree) Right(link ast.ID) *ast.Element {
	e := t.get(link)
	for range t.elements {
		if len(e.Next) != 1 {
			break
		}
		e = t.get(e.Next[0])
		if e.Kind.IsEntity() {
			return e
		} else if e.Kind != ast.Comb {
			break
		}
	}
	return nil
}

// LinksInto lists the links that lead to an entity or a combiner.
func (t *Tree) LinksInto(id ast.ID) []*ast.Element {
	var links []*ast.Element
	for _, e := range t.elements {
		if e.Kind.IsLink() && (slices.Contains(e.Next, id) || t.Right(e.ID) != nil && t.Right(e.ID).ID == id) {
			links = append(links, e)
		}
	}
	return links
}

// Branches lists the links, expressions and entities that follow an element, through any quantifiers.
func (t *Tree) Branches(id ast.ID) []*ast.Element {
	var starts []*ast.Element
	queue, seen := slices.Clone(t.get(id).Next), map[ast.ID]bool{}
	for len(queue) > 0 {
		e := t.get(queue[0])
		queue = queue[1:]
		if e.Kind != ast.Quant {
			starts = append(starts, e)
		} else if !seen[e.ID] {
			seen[e.ID] = true
			queue = slices.Concat(e.Next, queue)
		}
	}
	return starts
}

// Host returns the link, quantifier or start that a chained element hangs under.
func (t *Tree) Host(id ast.ID) *ast.Element {
	for _, e := range t.Lineage(id) {
		if !IsChained(e.Kind) {
			return e
		}
	}
	return &ast.Element{}
}

// IsChained reports whether elements of a kind hang below another.
func IsChained(k ast.Kind) bool {
	return k == ast.RExpr || k == ast.HQuant || k == ast.HComb || k.IsAggregator()
}

// Meeting returns the last element that is on the way to all of these.
func (t *Tree) Meeting(ids ...ast.ID) *ast.Element {
	common := t.Lineage(ids[0])
	for _, id := range ids[1:] {
		other := t.Lineage(id)
		common = slices.DeleteFunc(common, func(e *ast.Element) bool { return !slices.Contains(other, e) })
	}
	if len(common) == 0 {
		return t.get(0)
	}
	return common[0]
}

// redirect makes whatever points at one element point at others instead.
func (t *Tree) redirect(from ast.ID, to ...ast.ID) {
	for _, e := range t.Parents(from) {
		repoint(e, from, to...)
	}
}

func repoint(e *ast.Element, from ast.ID, to ...ast.ID) {
	swap := func(ids []ast.ID) []ast.ID {
		if i := slices.Index(ids, from); i >= 0 {
			return slices.Concat(ids[:i], to, ids[i+1:])
		}
		return ids
	}
	e.Next, e.Chained = swap(e.Next), swap(e.Chained)
	for i := range e.Segments {
		e.Segments[i].Patterns = swap(e.Segments[i].Patterns)
	}
}
