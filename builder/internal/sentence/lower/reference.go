package lower

import (
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// referent finds the entity that a word refers to, when said of an owner.
func (l *lowering) referent(owner *node, e meaning.Entity) *node {
	var found []*node
	fits := func(n *node) bool { return n != nil && (e.Types == nil || n.types.Overlaps(e.Types)) }
	switch e.Refers.Kind {
	case meaning.Ancestor:
		n := owner
		for up := 0; up < e.Refers.Up && n != nil; up++ {
			n = n.parent
		}
		found = keep([]*node{n}, fits)
	case meaning.Tagged:
		found = keep(l.seen, func(n *node) bool { return n.tag == e.Refers.Tag })
	default:
		found = keep(l.seen, func(n *node) bool { return fits(n) && (owner == nil || n.tag != owner.tag) })
		if alike := keep(found, func(n *node) bool { return n.plural == e.Plural }); len(found) > 1 && alike != nil {
			found = alike
		}
	}
	switch len(found) {
	case 0:
		l.fail(fmt.Errorf(`%w "back", "it", "them" or "the …" here`, ErrNoReferent))
		return nil
	case 1:
		l.reads = append(l.reads, found[0])
		return found[0]
	}
	l.refuse(fmt.Sprintf("a word such as \"it\" or \"them\" may mean %s or %s", found[0].tag, found[1].tag))
	return nil
}

func keep(nodes []*node, test func(*node) bool) []*node {
	var kept []*node
	for _, n := range nodes {
		if test(n) {
			kept = append(kept, n)
		}
	}
	return kept
}

// counterpart says whom "the same surname" or "taller" compares with where the words do not: the nearest entity of
// the same type that led here, or else the latest that has the property. Failing those it is any other of its type.
func (l *lowering) counterpart(owner *node, has func(*node) bool) meaning.Entity {
	if owner.counted {
		l.refuse(`"the same" may compare the counted with each other or with what came before: say "as them"`)
	}
	var found *node
	for _, n := range l.seen {
		if n.tag != owner.tag && has(n) {
			found = n
		}
	}
	for n := owner.parent; n != nil; n = n.parent {
		if n.types.Overlaps(owner.types) {
			found = n
			break
		}
	}
	if found == nil {
		return meaning.Entity{Types: owner.types, Other: true}
	}
	return meaning.Entity{Types: found.types, Refers: meaning.Reference{Kind: meaning.Tagged, Tag: found.tag}}
}

// againstEntity makes a comparison with another entity a plain test, and adds that entity if it is new.
func (l *lowering) againstEntity(owner *node, c meaning.Comparison) meaning.Test {
	with := c.With
	if with.Refers.Kind == meaning.Implied {
		with = l.counterpart(owner, func(n *node) bool { return l.lexicon.HasLike(n.types, c.Property) })
		if with.Other && (!c.Distinct || c.Con.Op != operator.Equal) {
			l.fail(fmt.Errorf("%w to compare %s with", ErrNoReferent, c.Property.Name()))
		}
	}
	other := l.otherEntity(owner, with)
	if other == nil {
		return c.Test
	}
	// "In the same country as LHR" leaves LHR out of the answer, but not out of a route's ends.
	isNew := with.Refers.Kind == meaning.New
	isSibling := c.With.Refers.Kind != meaning.New && owner.parent != nil && other.parent == owner.parent
	if c.Distinct && isNew && !l.inBranch && (!with.Unique || owner.parent == nil) || c.Distinct && isSibling {
		l.keepApart(other, owner)
	}
	return reading(c.Test, l.BoxOn(other.id, c.Property.Start()))
}

// otherEntity finds an entity to compare with, or adds it apart from the rest of the pattern.
func (l *lowering) otherEntity(owner *node, e meaning.Entity) *node {
	if e.Refers.Kind != meaning.New {
		return l.referent(owner, e)
	}
	if l.inBranch && !e.Unique {
		l.refuse(`under "not" or "or", a comparison must be with one named entity or with one mentioned before`)
		return nil
	}
	was, seen := l.inBranch, l.seen
	l.inBranch = false
	l.SpellOutArrows(0)
	other := l.entity(0, owner, e, node{})
	l.inBranch, l.seen, l.reads = was, slices.Clip(seen), append(l.reads, other)
	other.parent = nil
	if l.err != nil {
		return nil
	}
	return other
}

// reading puts a tag in the place of the value that a test compares with.
func reading(t meaning.Test, tag int) meaning.Test {
	t.Expr = strings.ReplaceAll(t.Expr, meaning.Theirs, draft.ValueTag(tag))
	t.Con.Expr = strings.ReplaceAll(t.Con.Expr, meaning.Theirs, draft.ValueTag(tag))
	return t
}

// againstLink makes a comparison of a link with an earlier one a plain test.
func (l *lowering) againstLink(link *linkNode, c meaning.Comparison) meaning.Test {
	if c.Property.Type.Kind == schema.Location {
		c.Distinct = false
		return l.againstEntity(link.from, c)
	}
	earlier := l.earlierLink(link, c.With.Refers)
	if c.Link != nil || link.against != nil {
		earlier = link.against
	}
	if earlier == nil {
		l.fail(fmt.Errorf("%w to compare the link's %s with", ErrNoReferent, c.Property.Name()))
		return c.Test
	}
	theirs := earlier.route.Owner().Where(func(p *lexicon.Property) bool { return p.Expr == c.Property.Expr })
	if times := earlier.route.Owner().Times(); c.Time && (theirs == nil || len(times) == 1) {
		theirs = times
	} else if theirs == nil && c.Property.Says(english.Amounts) {
		theirs = earlier.route.Owner().Amounts()
	}
	switch {
	case len(theirs) != 1:
		l.fail(fmt.Errorf("%w: the link before has no %s", ErrNoReferent, c.Property.Name()))
		return c.Test
	case earlier.closed:
		l.refuse("a link cannot be compared with one that is counted, negated or an alternative")
	case link.measured:
		l.refuse("links that are counted cannot each be compared with an earlier one")
	case link.mayBe(earlier) && !isStrict(c.Con):
		l.refuse(`one link could play both parts: count them, as in "2 … with the same …" or "2 … within 3 days"`)
	}
	l.readLinks = append(l.readLinks, earlier)
	return reading(c.Test, l.valueOfLink(earlier, theirs[0].Start()))
}

func isStrict(con ast.Constraint) bool { return con.Op == operator.More || con.Op == operator.Less }

// earlierLink returns the link into a tagged entity or, with no tag, the latest other link that has properties.
func (l *lowering) earlierLink(link *linkNode, refers meaning.Reference) *linkNode {
	for _, other := range slices.Backward(l.links[:slices.Index(l.links, link)]) {
		if refers.Kind == meaning.Tagged && other.to != nil && other.to.tag == refers.Tag ||
			refers.Kind != meaning.Tagged && len(other.route.Owner().Properties) > 0 {
			return other
		}
	}
	return nil
}
