package lower

import (
	"slices"

	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// linkNode is the link, or the event, that stands for a relation in the pattern.
type linkNode struct {
	id       ast.ID
	event    *node
	route    lexicon.Route
	from, to *node
	against  *linkNode // the one that its own clause compares it with
	measured bool
	closed   bool // later words cannot refer to it
}

// mayBe reports whether one relationship could be both links, loops aside.
func (n *linkNode) mayBe(other *linkNode) bool {
	a, b := n.route, other.route
	if a.Relation != b.Relation {
		return false
	}
	if a.Side == lexicon.EitherSide || b.Side == lexicon.EitherSide || a.Relation.Mutual {
		return true
	}
	sameStart := n.from.tag == other.from.tag
	return sameStart == (a.Side == b.Side)
}

// link adds a link and all that follows it.
func (l *lowering) link(holder ast.ID, owner *node, c meaning.Link, wrapper ast.Wrapper) {
	hasLike := slices.ContainsFunc(l.seen, func(n *node) bool { return n.types.Overlaps(c.To.Types) })
	if c.Among { // "suspects who know each other" are both suspects
		c.To = c.To.With(owner.tests...)
	}
	switch {
	case c.To.Other && !hasLike && owner.parent != nil && owner.parent.types.Overlaps(owner.types) && !owner.counted:
		// "A port in another country" is in one that the port before it is not in.
		before := meaning.Entity{Refers: meaning.Reference{Kind: meaning.Tagged, Tag: owner.parent.tag}}
		c.To = c.To.With(meaning.Not{Condition: meaning.Link{Route: c.Route.Reversed(), To: before}})
		c.To.Other = false
		l.link(holder, owner, c, wrapper)
	case c.To.Other && !hasLike:
		l.refuse(`"another" or "different" needs an earlier entity of the same type to differ from`)
	case c.Among && (owner.parent != nil || l.literal):
		l.refuse(`"each other" can only be said of what the line asks for, and not under "not"`)
	case c.Scope == meaning.Only:
		l.only(holder, owner, c)
	case c.Scope == meaning.Every && (len(c.Route.Steps) > 1 || len(c.Measures) > 0 || c.To.Refers.Kind != meaning.New):
		l.refuse(`"all" or "every" needs one direct link, and no count`)
	case c.Scope == meaning.Every:
		c.To.Other = true
		l.branch(func() { l.steps(holder, owner, c, ast.XN) })
	case len(c.Measures) > 0:
		l.measured(holder, owner, c)
	default:
		l.steps(holder, owner, c, wrapper)
	}
}

// steps adds a route's links, with the entities between them, and returns the one that stands for its relation.
func (l *lowering) steps(holder ast.ID, owner *node, c meaning.Link, wrapper ast.Wrapper) *linkNode {
	made := &linkNode{route: c.Route, from: owner, measured: len(c.Measures) > 0}
	made.against = l.bringIn(holder, owner, c.Tests, wrapper)
	l.links = append(l.links, made)
	isEvent := c.Route.Relation != nil && c.Route.Relation.Event
	last := len(c.Route.Steps) - 1
	for i, step := range c.Route.Steps {
		rel := l.Add(ast.Element{Kind: ast.Rel, Dir: step.Dir, Wrapper: wrapper})
		if step.Type != nil {
			rel.Type = &ast.TypeRef{Number: step.Type.Number}
		}
		l.Attach(holder, rel.ID)
		holder, wrapper = rel.ID, ""
		if i == c.Route.Main {
			made.id = rel.ID
		}
		if i < last || isEvent && i == c.Route.Main {
			var between *node
			l.closing(func() { between = l.entity(rel.ID, owner, meaning.Entity{Types: step.To}, node{}) })
			holder = between.id
			if isEvent && i == c.Route.Main {
				made.event = between
			}
		}
	}
	l.refuseClash(meaning.Flattened(c.Tests))
	l.linkTests(made, meaning.All(c.Tests))
	if made.event != nil && c.Route.Main == last {
		made.to = made.event
		return made
	}
	like := node{counted: made.measured, unfiltered: owner.unfiltered && owner.alone && len(c.Tests) == 0 &&
		!made.measured}
	like.reachedBy = &c.Route
	made.to = l.farEnd(holder, owner, c, like)
	if l.err == nil && !made.measured && !l.literal && c.To.Refers.Kind == meaning.New {
		l.keepFromTurningBack(made)
	}
	return made
}

// bringIn adds the other link of "within 3 days of receiving one", if the tests have one.
func (l *lowering) bringIn(holder ast.ID, owner *node, tests []meaning.Condition, wrapper ast.Wrapper) *linkNode {
	for _, t := range meaning.Flattened(tests) {
		if c, ok := t.(meaning.Comparison); ok && c.Link != nil {
			if wrapper != "" {
				l.refuse(`under "not", say first which link is compared with: "received one and did not send one…"`)
			}
			return l.steps(holder, owner, *c.Link, "")
		}
	}
	return nil
}

// keepFromTurningBack makes the two ends of "person → address ← person" differ. A count or a negation is left as it
// is: whoever knows someone who knows five people is one of the five.
func (l *lowering) keepFromTurningBack(link *linkNode) {
	middle := link.from
	if middle.reachedBy == nil || middle.parent == nil || middle.parent.unique && link.to.unique {
		return
	}
	sameWay := func(a, b lexicon.Step) bool { return a.Type == b.Type && (a.Dir == b.Dir || a.Dir == ast.Either) }
	if slices.EqualFunc(middle.reachedBy.Reversed().Steps, link.route.Steps, sameWay) {
		l.keepApart(link.to, middle.parent)
	}
}

// farEnd adds the entity that a link leads to, and the way back from it to whoever shares it.
func (l *lowering) farEnd(after ast.ID, owner *node, c meaning.Link, like node) *node {
	if c.SharedWith == nil {
		return l.entity(after, owner, c.To, like)
	}
	with := *c.SharedWith
	if with.Refers.Kind == meaning.Implied {
		// "Sent to a bank and received from the same bank" speaks of that one again.
		again := keep(l.seen, func(n *node) bool { return n.types.Overlaps(c.To.Types) && !n.leadsTo(owner) })
		if len(again) == 1 {
			c.To.Refers = meaning.Reference{Kind: meaning.Tagged, Tag: again[0].tag}
			return l.entity(after, owner, c.To, like)
		}
		isLike := func(n *node) bool { return n != owner && n.types.Overlaps(with.Types) }
		// "2 crimes at the same place" are counted for one place at a time.
		if owner.counted && !l.literal && !slices.ContainsFunc(l.seen, isLike) {
			place := l.entity(after, owner, c.To, like)
			place.parent, l.reads = nil, append(l.reads, place)
			return place
		}
		with = l.counterpart(owner, isLike)
	} else if with.Refers.Kind != meaning.New {
		if known := l.referent(owner, with); known != nil {
			with.Refers = meaning.Reference{Kind: meaning.Tagged, Tag: known.tag}
		}
	}
	shared := l.entity(after, owner, c.To, like)
	if l.err != nil {
		return shared
	}
	with.Other = false
	other := l.steps(shared.id, shared, meaning.Link{Route: c.Route.Reversed(), To: with, Tests: c.Tests}, "").to
	if l.err == nil {
		l.keepApart(other, owner)
		other.parent = nil // it is outside whatever is counted
		l.reads = append(l.reads, other)
	}
	return shared
}

// linkTests adds conditions on a link's own properties, or on those of its event.
func (l *lowering) linkTests(link *linkNode, c meaning.Condition) {
	switch c := c.(type) {
	case meaning.All:
		for _, part := range c {
			l.linkTests(link, part)
		}
		return
	case meaning.Rank:
		l.rankByLink(link, c)
		return
	case meaning.Not:
		if parts, ok := c.Condition.(meaning.Any); ok {
			for _, part := range parts {
				l.linkTests(link, meaning.Not{Condition: part})
			}
			return
		}
	}
	var tests meaning.Any
	for _, part := range alternatives(meaning.Any{c}) {
		tests = append(tests, l.plainTest(link, part))
	}
	if link.event != nil {
		l.condition(link.event.id, link.event, tests)
		return
	}
	var first ast.ID
	for _, part := range tests {
		t := part.(meaning.Test)
		box := l.Add(ast.Element{Kind: ast.RExpr, Expr: t.Expr, Con: &t.Con, ValueTag: l.NewValueTag()})
		if first == 0 {
			first = box.ID
			l.ChainFilter(link.id, box.ID)
		} else {
			l.AlternativeFilter(first, box.ID)
		}
	}
}

func (l *lowering) plainTest(link *linkNode, c meaning.Condition) meaning.Test {
	switch c := c.(type) {
	case meaning.Test:
		return c
	case meaning.Comparison:
		return l.againstLink(link, c)
	case meaning.Not:
		return opposite(l.plainTest(link, c.Condition))
	}
	l.refuse(`"and" inside "or" or "not" cannot be said of one link`)
	return meaning.Test{}
}

func (l *lowering) valueOfLink(link *linkNode, expression string) int {
	if link.event != nil {
		return l.BoxOn(link.event.id, expression)
	}
	return l.BoxUnder(link.id, expression)
}

func (l *lowering) rankByLink(link *linkNode, r meaning.Rank) {
	switch {
	case link.measured:
		l.refuse("links cannot be both ranked and counted")
	case r.Top == 0:
		l.rank(link.from, l.valueOfLink(link, r.Expr), r.End)
	default:
		l.BoxUnder(link.id, r.Expr) // so that the results show what they are ranked by
		best := ast.Element{Kind: ast.R1, Op: r.End, K: r.Top, Expr: r.Expr}
		if r.Each {
			best.Per.Tags = []string{link.from.tag}
		}
		l.ChainLast(link.id, l.Add(best).ID)
	}
}

// onLink adds to the link that leads to an entity of the pattern.
func (l *lowering) onLink(far *node, c meaning.Link) {
	link := l.links[slices.IndexFunc(l.links, func(link *linkNode) bool { return link.to == far })]
	link.measured = len(c.Measures) > 0
	l.linkTests(link, meaning.All(c.Tests))
	if c.Scope != meaning.Some || slices.ContainsFunc(c.Measures, func(m meaning.Measure) bool {
		return m.Zero ||
			m.Than != nil && m.Con.Op == operator.Less
	}) {
		l.refuse("say that from the entity on the link's left, so that those with no such link are counted too")
		return
	}
	per := l.groups(link.from.id, link, c)
	for _, m := range c.Measures {
		l.measure(link.from.id, link, m, per, false)
	}
}

// only adds "has such a link", and that it has none that fails the link's tests or leads anywhere else.
func (l *lowering) only(holder ast.ID, owner *node, c meaning.Link) {
	c.Scope = meaning.Some
	if len(c.Measures) > 0 || c.SharedWith != nil {
		l.refuse(`"only" cannot be said together with a count or "the same"`)
		return
	}
	some := l.steps(holder, owner, c, "")
	route, wanted := c.Route, c.To
	// What the words leave out after the relation, such as "in" before a country, is said of its far end.
	if own := route.OwnLength(); own < len(route.Steps) {
		rest := meaning.Link{Route: lexicon.Route{Steps: route.Steps[own:]}, To: wanted}
		route.Steps = route.Steps[:own]
		wanted = meaning.Entity{Types: route.To()}.With(rest)
	}
	defer func(was bool) { l.literal = was }(l.literal)
	l.literal = true
	none := func(to meaning.Entity, tests ...meaning.Condition) (made *linkNode) {
		l.branch(func() { made = l.steps(holder, owner, meaning.Link{Route: route, To: to, Tests: tests}, ast.X) })
		return made
	}
	for _, t := range meaning.Flattened(c.Tests) {
		none(meaning.Entity{Types: wanted.Types}, meaning.Not{Condition: t})
	}
	others := slices.DeleteFunc(slices.Clone(route.To()), func(t int) bool { return slices.Contains(wanted.Types, t) })
	switch {
	case l.err != nil:
	case wanted.Named != nil || wanted.Refers.Kind != meaning.New:
		l.keepApart(none(meaning.Entity{Types: route.To()}).to, some.to)
	case len(wanted.Conditions) > 0:
		none(meaning.Entity{Types: wanted.Types}.With(meaning.Not{Condition: meaning.All(wanted.Conditions)}))
	case len(others) > 0 && wanted.Types != nil:
		none(meaning.Entity{Types: others})
	case len(c.Tests) == 0:
		l.refuse(`"only" has nothing to rule out here`)
	}
}
