package grammar

import (
	"slices"

	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// meaning joins the links to each of a clause's objects.
func (c clause) meaning() (meaning.Condition, bool) {
	objects := c.objects
	if objects == nil {
		if c.only && len(c.link.Tests) == 0 {
			return c.oneWayOnly()
		}
		objects = []object{c.unnamedObject()}
	}
	if len(objects) > 1 && (c.count != nil || len(c.link.Measures) > 0 || c.only) && c.joiner != both {
		return c.merged()
	}
	var parts []meaning.Condition
	for _, o := range objects {
		link, ok := c.linkTo(o)
		if !ok || o.none && (c.negated || o.excluded) {
			return nil, false
		}
		var part meaning.Condition = link
		if o.none || o.excluded {
			part = meaning.Not{Condition: link}
		}
		parts = append(parts, part)
	}
	whole := parts[0]
	switch {
	case len(parts) == 1:
	case c.joiner == both && (c.negated || c.only || c.count != nil || len(c.link.Measures) > 0):
		return nil, false // it could be said of each, or of both together
	case c.joiner == both:
		whole = meaning.All(parts)
	case objects[0].none && !slices.ContainsFunc(objects[1:], func(o object) bool { return o.none }):
		return nil, false
	default:
		whole = meaning.Any(parts)
	}
	if c.negated != (c.joiner == neither) {
		whole = meaning.Not{Condition: whole}
	}
	return whole, !c.negated || c.joiner != neither
}

// oneWayOnly gives the meaning of "only received payments": some that way, and none the other.
func (c clause) oneWayOnly() (meaning.Condition, bool) {
	route := c.link.Route
	if route.Relation == nil || !route.Relation.Flow || route.Side == lexicon.EitherSide || c.negated ||
		c.count != nil {
		return nil, false
	}
	opposite, ok := route.Relation.Route(route.From(), route.Side.Opposite(true))
	if !ok || c.back || c.reciprocal {
		return nil, false
	}
	c.only = false
	some, ok := c.meaning()
	none, _ := newClause(opposite).meaning()
	return meaning.All{some, meaning.Not{Condition: none}}, ok
}

// merged makes one object of "Paris or Rome", so that the links to them can be counted together.
func (c clause) merged() (meaning.Condition, bool) {
	first := c.objects[0]
	var alternatives meaning.Any
	for _, o := range c.objects {
		e := o.entity
		if !o.isPlain() || e.Named != nil || len(e.Conditions) == 0 || !slices.Equal(e.Types, first.entity.Types) {
			return nil, false
		}
		alternatives = append(alternatives, meaning.All(e.Conditions))
	}
	first.entity.Conditions, first.entity.Unique = []meaning.Condition{alternatives}, false
	c.objects, c.negated = []object{first}, c.negated != (c.joiner == neither)
	c.joiner = single
	return c.meaning()
}

// unnamedObject is the far end where the words name none.
func (c clause) unnamedObject() object {
	route := c.link.Route
	if route.Relation != nil && route.Relation.Event && !c.back && !c.reciprocal {
		route.Steps = route.Steps[:route.Main+1]
	}
	o := object{route: route}
	last := route.Steps[len(route.Steps)-1].Type
	unknown := func(p schema.Pair) bool { return p.From == schema.NullEntity || p.To == schema.NullEntity }
	if last != nil && !slices.ContainsFunc(last.Pairs, unknown) || c.back || c.reciprocal {
		o.entity.Types = route.To()
	}
	return o
}

func (c clause) linkTo(o object) (meaning.Link, bool) {
	link := c.link
	link.Route, link.To, link.Scope, link.SharedWith = o.route, o.entity, o.scope, o.with
	if c.only {
		link.Scope = meaning.Only
	}
	if o.same && c.count != nil && o.with.Refers.Kind == meaning.Implied {
		link.Groups.Far, link.SharedWith = true, nil
	}
	ok := c.returns(&link) && c.ranks(&link)
	if c.another && !slices.ContainsFunc(meaning.Flattened(link.Tests), isComparison) {
		return link, false
	}
	if c.count != nil {
		m := meaning.Measure{Of: meaning.Links}
		if amounts := link.Route.Owner().Amounts(); c.mass {
			m = meaning.Measure{Of: meaning.LinkValues, Aggregate: operator.Sum, Expr: amounts[0].Expr}
			ok = ok && len(amounts) == 1
		}
		ok = ok && c.addCount(&link, m, *c.count)
	}
	if o.count != nil {
		ok = ok && o.entity.Named == nil && c.addCount(&link, meaning.Measure{Of: meaning.FarEnds}, *o.count)
	}
	if c.grouped && len(link.Measures) == 0 {
		link.Measures = []meaning.Measure{{Of: meaning.Links}}
	}
	return link, ok && (link.Groups.IsEmpty() || len(link.Measures) > 0)
}

func (c clause) addCount(link *meaning.Link, m meaning.Measure, n count) bool {
	m.Goal = n.Goal
	if n.than != "" {
		if c.than == nil {
			return false
		}
		other := *c.than.Than
		if theirs := other.Measures[0]; theirs.Of == meaning.Links && m.Of == meaning.LinkValues {
			amounts := other.Route.Owner().Amounts()
			if len(amounts) != 1 {
				return false
			}
			other.Measures = []meaning.Measure{{Of: m.Of, Aggregate: m.Aggregate, Expr: amounts[0].Expr}}
		} else if theirs.Of == meaning.Links && m.Of == meaning.FarEnds {
			other.Measures = []meaning.Measure{{Of: m.Of}}
		}
		m.Goal = meaning.Goal{Con: &ast.Constraint{Op: n.than, Expr: meaning.Theirs}, Than: &other, Whose: c.than.Whose}
	}
	link.Measures = append(slices.Clip(link.Measures), m)
	return true
}

// returns closes the loop of "back" and "each other".
func (c clause) returns(link *meaning.Link) bool {
	start := meaning.Reference{Kind: meaning.Ancestor, Up: 1}
	link.Among = c.reciprocal
	switch {
	case c.twoWay:
		back := meaning.Link{
			Route: link.Route, To: meaning.Entity{Types: link.Route.From(), Refers: start}, Tests: link.Tests,
		}
		link.To = link.To.With(back)
		return c.count == nil && len(link.Route.Steps) == 1
	case c.reciprocal && link.Route.Relation != nil && link.Route.Relation.Mutual:
		link.To.Other = true
	case c.reciprocal:
		back := *link
		back.To.Refers, back.Among = start, false
		link.To.Other = true
		link.To = link.To.With(back)
		return c.count == nil && !c.negated && link.Route.To().Overlaps(link.Route.From())
	case c.back && c.objects == nil:
		link.To.Refers = start
	case c.back:
		return link.To.Refers.Kind != meaning.New
	}
	return true
}

// ranks says how many links a question about links keeps.
func (c clause) ranks(link *meaning.Link) bool {
	if c.sender == nil {
		return true
	}
	i := slices.IndexFunc(link.Tests, func(t meaning.Condition) bool {
		_, is := t.(meaning.Rank)
		return is
	})
	if i < 0 {
		return c.cut.count == 0
	}
	rank := link.Tests[i].(meaning.Rank)
	rank.Top, rank.Each = max(1, c.cut.count), c.each
	link.Tests = slices.Clone(link.Tests)
	link.Tests[i] = rank
	return true
}

func isComparison(c meaning.Condition) bool {
	_, is := c.(meaning.Comparison)
	return is
}

// saysSame reports whether a condition is "the same" of a value or of a neighbour, with no word of whose.
func saysSame(c meaning.Condition) bool {
	link, ok := c.(meaning.Link)
	return meaning.IsAlike(c) || ok && link.SharedWith != nil && link.SharedWith.Refers.Kind == meaning.Implied
}
