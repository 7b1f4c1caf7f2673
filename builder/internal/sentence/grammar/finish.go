package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// finish gives the meanings of a clause that ends here. There are none if its parts do not add up.
func (a at) finish(c clause) (out conditions) {
	if c.needsObject && c.objects == nil && !c.reciprocal || c.light || c.needsStranded || c.undirected && !c.takesDefaultSide() {
		return nil
	}
	a = a.ending()
	var readings many[clause]
	readings.add(a.inEither(c))
	for _, settle := range []func(at, clause) many[clause]{at.settleAmount, at.settleFarEnd, at.settleCounts} {
		var settled many[clause]
		for _, r := range readings {
			settled.join(settle(r.at, r.value))
		}
		readings = settled
	}
	for _, r := range readings {
		if whole, ok := r.value.meaning(); ok {
			out.add(r.at, whole)
		}
	}
	return out
}

// settleFarEnd decides whether "3 payments to a bank" are all to one. They are, unless the bank is described,
// as in "to a bank in Oslo", which may also mean any such banks.
func (a at) settleFarEnd(c clause) (out many[clause]) {
	isOfLinks := func(m meaning.Measure) bool { return m.Of == meaning.LinkValues && m.Con != nil }
	if len(c.objects) != 1 || (c.count == nil || c.count.Con == nil) && !slices.ContainsFunc(c.link.Measures, isOfLinks) {
		out.add(a, c)
		return out
	}
	far := c.objects[0]
	isSingle := far.count != nil && far.count.Con != nil && far.count.Con.Op == operator.Equal && far.count.Con.Expr == "1"
	if !isSingle && (!far.one || far.entity.Unique) || !isSingle && len(far.entity.Conditions) > 0 {
		out.add(a, c)
	}
	if isSingle || far.one && !far.entity.Unique {
		far.count = nil
		c.objects, c.link.Groups.Far = []object{far}, true
		out.add(a.pay(costSlight), c)
	}
	return out
}

// inEither reads "in France and Spain" as "or", since nothing is in both.
func (a at) inEither(c clause) (at, clause) {
	plain := !slices.ContainsFunc(c.objects, func(o object) bool { return o.excluded || o.none })
	if c.joiner == both && plain && a.LeadsToPlace(c.objects[0].route) {
		c.joiner = either
		a = a.doubting(`"and" between places is taken as "or"`)
	}
	return a, c
}

// takesDefaultSide reports whether "has payments", with no "to" or "from", may go the way that the clause does.
// An airport's routes are those that leave it. Whether a count of payments is of those sent or received is asked.
func (c clause) takesDefaultSide() bool {
	r, side := c.link.Route.Relation, c.link.Route.Side
	unqualified := c.count == nil && c.aggregate == "" && len(c.link.Measures) == 0
	switch {
	case c.back:
		return side == lexicon.Actor
	case r.Journey && !(c.negated && c.amount == nil && len(c.link.Tests) == 0):
		return side == lexicon.Actor
	case r.Says(english.Ties) || unqualified && !r.Event:
		return side == lexicon.EitherSide
	}
	return true
}

// settleAmount decides what an amount is of: one link, or all together.
func (a at) settleAmount(c clause) (out many[clause]) {
	amount, aggregate := c.amount, c.aggregate
	c.amount, c.aggregate = nil, ""
	total := func(of meaning.Measured, t meaning.Test, aggregate operator.Aggregate) clause {
		return c.measured(meaning.Measure{Of: of, Aggregate: aggregate, Expr: t.Expr, Goal: meaning.Goal{Con: &t.Con}})
	}
	switch {
	case amount != nil && aggregate != "":
		if c.count != nil && aggregate == operator.Sum {
			a = a.doubting(`"in total" may be said of the count or of the amount`)
		}
		out.add(a, total(meaning.LinkValues, *amount, aggregate))
	case amount != nil:
		out.add(a, c.tested(*amount))
		if !c.named && c.link.Route.Relation.Flow && c.count == nil && slices.ContainsFunc(
			c.link.Route.Owner().Amounts(), func(p *lexicon.Property) bool { return p.Expr == amount.Expr }) {
			out.add(a.pay(costSlight), total(meaning.LinkValues, *amount, operator.Sum))
		}
	case aggregate == "" || aggregate == operator.Sum && c.isCounted():
		out.add(a, c)
	case len(c.objects) == 1:
		// "horses that weigh over 3000 in total" first read as a test of each horse.
		far := c.objects[0]
		if t, rest, ok := lastTest(far.entity.Conditions); ok {
			far.entity.Conditions = rest
			c.objects = []object{far}
			out.add(a, total(meaning.FarValues, t, aggregate))
		}
	}
	return out
}

func (c clause) isCounted() bool {
	return c.count != nil || c.than != nil || slices.ContainsFunc(c.objects, func(o object) bool { return o.count != nil })
}

func lastTest(list []meaning.Condition) (meaning.Test, []meaning.Condition, bool) {
	if len(list) == 0 {
		return meaning.Test{}, nil, false
	}
	rest := slices.Clip(list[:len(list)-1])
	if all, ok := list[len(list)-1].(meaning.All); ok {
		return lastTest(slices.Concat(rest, all))
	}
	t, ok := list[len(list)-1].(meaning.Test)
	return t, rest, ok
}

// settleCounts turns counts into measures. A bare number has two readings, unless the links are grouped.
func (a at) settleCounts(c clause) (out many[clause]) {
	c.objects = slices.Clone(c.objects)
	counts := []**count{&c.count}
	for i := range c.objects {
		counts = append(counts, &c.objects[i].count)
	}
	grouped := !c.link.Groups.IsEmpty() || slices.ContainsFunc(c.objects, func(o object) bool {
		return o.same || slices.ContainsFunc(meaning.Flattened(o.entity.Conditions), meaning.IsAlike)
	})
	for _, place := range counts {
		if *place == nil || !(*place).bare {
			continue
		}
		exactly, atLeast := **place, **place
		exactly.bare, atLeast.bare = false, false
		atLeast.Con = &ast.Constraint{Op: operator.AtLeast, Expr: exactly.Con.Expr}
		*place = &atLeast
		out = a.pay(costSlight).settleCounts(c)
		if !grouped {
			*place = &exactly
			out.join(a.settleCounts(c))
		}
		return out
	}
	out.add(a, c)
	return out
}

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
	if route.Relation == nil || !route.Relation.Flow || route.Side == lexicon.EitherSide || c.negated || c.count != nil {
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
	var any meaning.Any
	for _, o := range c.objects {
		e := o.entity
		if !o.isPlain() || e.Named != nil || len(e.Conditions) == 0 || !slices.Equal(e.Types, first.entity.Types) {
			return nil, false
		}
		any = append(any, meaning.All(e.Conditions))
	}
	first.entity.Conditions, first.entity.Unique = []meaning.Condition{any}, false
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
	ok := c.returns(&link) && c.follows(&link) && c.ranks(&link)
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
		back := meaning.Link{Route: link.Route, To: meaning.Entity{Types: link.Route.From(), Refers: start}, Tests: link.Tests}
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

// follows gives "then" its meaning, unless the clause says more exactly when.
func (c clause) follows(link *meaning.Link) bool {
	timed := slices.ContainsFunc(link.Tests, func(t meaning.Condition) bool {
		comparison, ok := t.(meaning.Comparison)
		return ok && comparison.Time
	})
	if !c.later || timed {
		return true
	}
	times := link.Route.Owner().Times()
	if len(times) != 1 {
		return false
	}
	link.Tests = append(slices.Clip(link.Tests), timeAgainst(times[0], "%s", operator.More, meaning.Theirs))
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
	rank.Top = max(1, c.cut.count)
	link.Tests = slices.Clone(link.Tests)
	link.Tests[i] = rank
	return true
}
