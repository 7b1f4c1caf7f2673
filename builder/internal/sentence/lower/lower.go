// Package lower turns what a line means into the elements of a V1 pattern. The checker then judges them.
package lower

import (
	"errors"
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
)

// ErrNoReferent marks a reading in which a word such as "it" has nothing to stand for. It was no real reading, whereas
// any other error is of one that was understood and cannot be built.
var ErrNoReferent = errors.New("nothing earlier fits")

// lowering is the state of adding one reading to a draft.
type lowering struct {
	*draft.Draft
	lexicon *lexicon.Lexicon

	seen      []*node     // the entities that can be referred to, oldest first
	links     []*linkNode // every link so far
	reads     []*node     // each reference that has been made
	readLinks []*linkNode
	// inBranch is set under a negation and in an alternative, where what is built need not hold.
	inBranch bool
	// literal is set where no two entities are to be made to differ unasked, as under a negation.
	literal bool
	tallied bool
	ranking *ast.Element // the one rank, once it is made
	err     error
}

// node is an entity of the pattern.
type node struct {
	id             ast.ID
	tag            string
	types          lexicon.Types
	parent         *node
	reachedBy      *lexicon.Route // from its parent
	plural, unique bool
	counted        bool                // it is one of those that a count is of
	unfiltered     bool                // nothing but one chain of links narrows what leads to it
	alone          bool                // it has one condition
	tests          []meaning.Condition // what is said of its own values
	top            int                 // how many a rank on it is to keep; 0 once that is done
}

// leadsTo reports whether the entity is another, or is on the way to it.
func (n *node) leadsTo(other *node) bool {
	return other != nil && (n == other || n.leadsTo(other.parent))
}

// Into adds a reading to a draft: as the whole pattern if that is blank, or else at its cursor.
func Into(d *draft.Draft, words *lexicon.Lexicon, e meaning.Entity) error {
	l := &lowering{Draft: d, lexicon: words}
	if d.Base.Given.IsBlank() {
		d.Cursor = l.entity(0, nil, e, node{unfiltered: true}).id
	} else {
		owner := l.adopt()
		seen := len(l.seen)
		l.condition(owner.id, owner, meaning.All(e.Conditions))
		// As after a short move, the cursor goes along a lone new link.
		if len(l.seen) == seen+1 && len(meaning.Flattened(e.Conditions)) == 1 {
			d.Cursor = l.seen[seen].id
		}
	}
	return l.err
}

func (l *lowering) fail(err error) {
	if l.err == nil {
		l.err = err
	}
}

func (l *lowering) refuse(reason string) { l.fail(errors.New(reason)) }

// EntityAt returns the entity that a line at a cursor is about, or nil: at a link, the one on its right.
func EntityAt(tree *edit.Tree, cursor *ast.Element) *ast.Element {
	host := tree.Host(cursor.ID)
	switch {
	case host.Kind.IsEntity():
		return host
	case host.Kind.IsLink():
		return tree.Right(host.ID)
	}
	return tree.Left(host.ID)
}

// adopt makes nodes of what the pattern has, and returns that of the entity at the cursor.
func (l *lowering) adopt() *node {
	base := l.Base
	at := EntityAt(base.Tree, base.Tree.At(l.Cursor))
	line := base.Tree.Lineage(at.ID)
	nodes := map[ast.ID]*node{}
	for _, e := range base.Tree.Below(0) {
		facts := base.Report.Elements[e.ID]
		if !e.Kind.IsEntity() || facts == nil || facts.Segment != 0 {
			continue
		}
		n := &node{id: e.ID, tag: e.Tag, types: facts.Types, unique: e.Kind == ast.Concrete, unfiltered: true}
		if left := base.Tree.Left(e.ID); left != nil {
			n.parent = nodes[left.ID]
		}
		nodes[e.ID] = n
		hidden := facts.Hidden && !slices.Contains(line, e)
		if !hidden && !slices.ContainsFunc(l.seen, func(other *node) bool { return other.tag == n.tag }) {
			l.seen = append(l.seen, n)
		}
		if link := base.LinkInto(e); link != nil && link.Kind == ast.Rel && link.Type != nil && n.parent != nil {
			route, _ := l.lexicon.RouteAlong(link.Type.Number, link.Dir, n.parent.types)
			n.reachedBy = &route
			l.links = append(l.links, &linkNode{id: link.ID, route: route, from: n.parent, to: n, closed: hidden})
		}
	}
	l.inBranch = slices.ContainsFunc(line, func(e *ast.Element) bool {
		return e.Wrapper != "" || e.Kind == ast.Quant && e.Quantifier.Kind != ast.All
	})
	return nodes[at.ID]
}

// entity adds an entity after a link or the start, with all that is said of it. Its node starts as a copy of like.
func (l *lowering) entity(after ast.ID, parent *node, e meaning.Entity, like node) *node {
	n, element := &like, ast.Element{Kind: ast.Untyped}
	n.types, n.parent, n.plural, n.unique, n.top = e.Types, parent, e.Plural, e.Unique, e.Top
	if e.Refers.Kind != meaning.New {
		known := l.referent(parent, e)
		if known == nil {
			return n
		}
		n.types, n.unique, element = known.types, known.unique, copyOf(l.At(known.id))
	} else {
		element = l.newElement(e)
	}
	n.id, n.tag = l.Add(element).ID, element.Tag
	l.Attach(after, n.id)
	if e.Other {
		l.keepApart(n, l.seen...)
	}
	if e.Refers.Kind == meaning.New {
		l.seen = append(l.seen, n)
	}
	conditions := meaning.Flattened(e.Conditions)
	l.refuseClash(conditions)
	n.alone, n.tests = len(conditions) == 1, slices.DeleteFunc(slices.Clone(conditions), isNotOfValues)
	for _, c := range conditions {
		l.condition(n.id, n, c)
	}
	if n.top > 0 {
		l.refuse(`a number of them needs something to rank by, as in "top 5 … by …" or "5 … with the most …"`)
	}
	return n
}

func isNotOfValues(c meaning.Condition) bool {
	switch c := c.(type) {
	case meaning.Not:
		return isNotOfValues(c.Condition)
	case meaning.Any:
		return slices.ContainsFunc(c, isNotOfValues)
	case meaning.Test:
		return false
	}
	return true
}

func (l *lowering) newElement(e meaning.Entity) ast.Element {
	element := ast.Element{Kind: ast.Untyped}
	switch {
	case e.Named != nil:
		element = ast.Element{Kind: ast.Concrete, EntityID: e.Named.ID, EntityName: e.Named.Name}
		element.Type = &ast.TypeRef{Number: e.Named.Type}
	case len(e.Types) == 1:
		element = ast.Element{Kind: ast.Typed, Type: &ast.TypeRef{Number: e.Types[0]}}
	case len(e.Types) < len(l.lexicon.All):
		for _, t := range e.Types {
			element.Types = append(element.Types, ast.TypeRef{Number: t})
		}
	}
	element.Tag = l.NewTag()
	return element
}

func copyOf(e *ast.Element) ast.Element {
	return ast.Element{
		Kind: e.Kind, Tag: e.Tag, Type: e.Type, Types: slices.Clone(e.Types), Exclude: e.Exclude,
		EntityID: e.EntityID, EntityName: e.EntityName, Latent: e.Latent,
	}
}

// keepApart makes an entity differ from those of some others that could be it.
func (l *lowering) keepApart(n *node, others ...*node) {
	for _, other := range others {
		pair := ast.TagPair{A: other.tag, B: n.tag}
		if other.tag != n.tag && other.types.Overlaps(n.types) && !draft.AreRelated(l.Tree, pair.A, pair.B) {
			l.Nonidentical, l.reads = append(l.Nonidentical, pair), append(l.reads, other)
		}
	}
}
