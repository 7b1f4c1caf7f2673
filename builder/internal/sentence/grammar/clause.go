package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/builder/internal/sentence/token"
	"striate/internal/lang/operator"
)

// clause is a link whose words are still being read. Its parts may come in any order.
type clause struct {
	link meaning.Link

	// What may come next.
	direct                     bool   // an object with no preposition
	prepositions               string // those that lead to its object
	stranded                   string // those that may be left over from an object that came first
	needsObject, needsStranded bool
	exact                      bool          // the object is the far end itself, and not a place that holds it
	among                      lexicon.Types // the types that it is limited to, if any
	undirected                 bool          // no word has yet said which way the link goes
	light                      bool          // its verb needs a noun

	// What has been said.
	objects           []object
	joiner            joiner
	count             *count // of the links
	named, mass       bool   // by a noun for the links, or for what they carry
	negated, only     bool
	back, reciprocal  bool
	twoWay            bool // "to and from"
	later, begins     bool
	amount            *meaning.Test // of one link, unless an aggregate is given
	aggregate         operator.Aggregate
	than              *meaning.Goal
	sender            *meaning.Entity // where the links themselves are asked for
	cut               cut
	existing, grouped bool
}

type object struct {
	noun
	route    lexicon.Route
	excluded bool // by "but not"
	with     *meaning.Entity
}

type joiner uint8

const (
	single joiner = iota
	both
	either
	neither
)

func newClause(route lexicon.Route) clause { return clause{link: meaning.Link{Route: route}} }

func (c clause) determined(d determiner) clause {
	c.count, c.negated, c.only = d.count, c.negated != d.none, c.only || d.scope == meaning.Only
	return c
}

func (c clause) indirect() clause {
	c.direct = false
	return c
}

func (c clause) tested(t meaning.Condition) clause {
	c.link.Tests = append(slices.Clip(c.link.Tests), t)
	return c
}

func (c clause) measured(m meaning.Measure) clause {
	c.link.Measures = append(slices.Clip(c.link.Measures), m)
	return c
}

// tails reads the rest of a clause, and gives its meaning wherever it may end.
func (a at) tails(c clause) (out conditions) {
	for _, whole := range a.clauses(c) {
		out.join(whole.finish(whole.value))
	}
	return out
}

func (a at) clauses(c clause) (out many[clause]) {
	var latest many[clause]
	for latest.add(a, c); len(latest) > 0; {
		out.join(latest)
		var longer many[clause]
		for _, l := range latest {
			if !l.done() {
				longer.join(l.tail(l.value))
			}
		}
		latest = longer.likeliest()
	}
	return out
}

// tail reads one more part of a clause.
func (a at) tail(c clause) (out many[clause]) {
	out = a.closingTail(c)
	a = a.attach()
	out.join(a.objectTail(c))
	if c.needsObject && c.direct {
		return out
	}
	out.join(a.measureTail(c))
	c = c.indirect()
	out.join(a.testTail(c))
	out.join(a.groupTail(c))
	out.join(a.senderTail(c))
	if after, ok := a.says(c.stranded); ok {
		c.stranded, c.needsStranded = "", false
		out.add(after, c)
	}
	return out
}

// closingTail reads the words that can belong only to a link, and so pay nothing for the nouns that they pass over.
func (a at) closingTail(c clause) (out many[clause]) {
	a.open = max(0, a.open-1)
	a = a.attach()
	if after, ok := a.saysAs(token.Link, "back|in return"); ok && !c.back && !c.existing {
		back := c.indirect()
		back.back = true
		out.add(after, back)
	}
	if after, ok := a.denies("only|exclusively"); ok && !c.only && c.objects == nil {
		only := c
		only.only = true
		if !c.direct || after.sees(c.prepositions) {
			out.add(after, only)
		}
	}
	return slices.Concat(out, a.inCommon(c), a.totalTail(c), a.thanTail(c))
}

// objectTail reads the entity at the far end.
func (a at) objectTail(c clause) (out many[clause]) {
	if c.objects != nil || c.reciprocal {
		return nil
	}
	if c.direct {
		out = a.objects(c, c.link.Route.Relation != nil && c.link.Route.Relation.Flow)
	}
	starts := a.withOrWithout("going|leading|coming|both|either")
	if after, ok := a.denies("neither"); ok {
		c.joiner, starts = neither, []at{after}
	}
	if after, ok := a.says("to and from|from and to|both to and from"); ok && c.named && c.link.Route.Side == lexicon.Actor {
		twoWay := c
		twoWay.twoWay, twoWay.undirected = true, false
		out.join(after.objects(twoWay, false))
	}
	for _, start := range starts {
		if after, ok := start.says(c.prepositions); ok {
			c.undirected = false
			out.join(after.objects(c, true))
		}
	}
	return out
}

// objects reads one object, or several with "and" or "or" between them.
func (a at) objects(c clause, mayBePlace bool) (out many[clause]) {
	if after, ok := a.says("each other|one another"); ok {
		c.reciprocal = true
		out.add(after, c.indirect())
		return out
	}
	if after, ok := a.denies("neither"); ok {
		a, c.joiner = after, neither
	}
	a, paired := a.says("both|either")
	latest := a.object(c, mayBePlace)
	if !paired && c.joiner == single {
		out.join(latest)
	}
	for len(latest) > 0 {
		var longer many[clause]
		for _, l := range latest {
			for _, j := range l.objectJoiner(l.value) {
				after := j.maybe(c.prepositions)
				if after.shape() != a.shape() {
					after = after.pay(costUneven)
				}
				for _, next := range after.object(j.value.clause, mayBePlace) {
					next.value.objects[len(next.value.objects)-1].excluded = j.value.excludes
					longer.add(next.at, next.value)
					if j.value.last {
						out.add(next.at, next.value)
					}
				}
			}
		}
		latest = longer.likeliest()
	}
	return out
}

type joining struct {
	clause
	excludes, last bool
}

func (a at) objectJoiner(c clause) (out many[joining]) {
	join := func(after at, j joiner, excludes bool) {
		if joined := c; c.joiner == single || c.joiner == j {
			joined.joiner = j
			out.add(after, joining{joined, excludes, true})
		}
	}
	if after, ok := a.denies("but not|and not|, but not"); ok {
		join(after, both, true)
	} else if after, ok := a.says("and|, and|and also|as well as|but"); ok && (!a.sees("but") || after.sees("no")) {
		join(after, both, false)
	} else if after, ok := a.says("or|, or|nor"); ok && c.joiner == neither {
		join(after, neither, false)
	} else if after, ok := a.says("or|, or"); ok {
		join(after, either, false)
	} else if after, ok := a.says(","); ok {
		out.add(after, joining{clause: c})
	}
	return out
}

// object reads a noun phrase for the far end, for a place that holds it, or for whoever has it.
func (a at) object(c clause, mayBePlace bool) (out many[clause]) {
	route := c.link.Route
	want := route.To()
	if c.among != nil {
		want = want.Among(c.among)
	}
	near := a.nounPhrase(want)
	for _, n := range near {
		out.join(n.withObject(c, route, n.value))
	}
	out.join(a.roleObject(c))
	if !mayBePlace || c.exact {
		return out
	}
	further := a.containers(want)
	if route.Relation == nil || route.Relation.Flow {
		further = slices.Concat(further, a.routesFrom("holders", want, a.Holders))
	}
	for _, extension := range further {
		cost := costSlight
		if a.repeatsProperty(a.Owner(want).Properties, extension) && a.isValueOf(want, extension) {
			cost = costGeneric
		}
		for _, n := range a.nounPhrase(extension.To()) {
			e := n.value.entity
			vague := e.Refers.Kind != meaning.New || a.sees("something|anything")
			ends := func(p parsed[noun]) bool { return p.pos == n.pos && p.value.entity.Named == nil && !a.isContent() }
			if !vague && !slices.ContainsFunc(near, ends) {
				out.join(n.pay(cost).withObject(c, route.Then(extension), n.value))
			}
		}
	}
	return out
}

// roleObject reads "3 beneficiaries" after "paid": a noun for the far end of the same relation.
func (a at) roleObject(c clause) (out many[clause]) {
	route := c.link.Route
	if route.Relation == nil || !route.Relation.Flow {
		return nil
	}
	for _, d := range a.determiner() {
		for _, n := range d.described(d.value, func(a at) many[noun] { return a.ownRole(subject{types: route.From()}) }) {
			if named := n.value.route; named.Relation == route.Relation && named.Side == route.Side {
				out.join(n.withObject(c, route, n.value))
			}
		}
	}
	return out
}

// isValueOf reports whether the next words are a value of the property that repeats where a route leads.
func (a at) isValueOf(types lexicon.Types, route lexicon.Route) bool {
	owner := a.Owner(types)
	return slices.ContainsFunc(owner.Properties, func(p *lexicon.Property) bool {
		return a.repeatsProperty([]*lexicon.Property{p}, route) && len(a.values(owner, p)) > 0
	})
}

// withObject adds an object to a clause, with the "as Ann" of "the same address as Ann".
func (a at) withObject(c clause, route lexicon.Route, n noun) (out many[clause]) {
	add := func(a at, with *meaning.Entity) {
		longer := c.indirect()
		longer.objects = append(slices.Clone(c.objects), object{noun: n, route: route, with: with})
		out.add(a, longer)
	}
	if !n.same {
		add(a, nil)
		return out
	}
	for _, other := range a.asWhom(route.From(), "as") {
		add(other.at, &other.value)
	}
	return out
}

// asWhom reads who else is meant, after one of some words. Without those it is left to what came before.
func (a at) asWhom(types lexicon.Types, words string) (out many[meaning.Entity]) {
	after, ok := a.says(words)
	if !ok {
		out.add(a, meaning.Entity{Types: types, Refers: meaning.Reference{Kind: meaning.Implied}})
		return out
	}
	for _, n := range after.nounPhrase(types) {
		if n.value.isPlain() {
			out.add(n.at, n.value.entity)
		}
	}
	return out
}

// testTail reads tests on the link's own properties.
func (a at) testTail(c clause) (out many[clause]) {
	if c.link.Route.Relation == nil {
		return nil
	}
	for _, t := range a.joined(false, func(a at) conditions { return a.linkTest(c) }) {
		longer := c.tested(t.value)
		amount, isTest := t.value.(meaning.Test)
		if isTest && c.amount == nil && c.measures(amount.Expr) {
			longer = c
			longer.amount = &amount
		}
		out.add(t.at, longer)
	}
	return out
}

func (c clause) measures(expression string) bool {
	return slices.ContainsFunc(c.link.Route.Owner().Properties, func(p *lexicon.Property) bool {
		return p.Expr == expression && p.IsMeasure()
	})
}

func (a at) linkTest(c clause) (out conditions) {
	owner := c.link.Route.Owner()
	if c.named {
		a = a.maybe("each|that is|that are|that was|that were|which is|which are|which was|which were")
	}
	if after, ok := a.denies("not"); ok {
		return negated(after.linkTest(c))
	}
	if after, ok := a.says("with|whose|where|of|at|for|on|having"); ok {
		out = after.hasProperty(owner)
	}
	for _, t := range a.impliedLinkTest(c) {
		out.add(t.maybe("each"), t.value)
	}
	return slices.Concat(out, a.namedTest(owner), a.againstEarlier(c), a.endPlace(c))
}

// endPlace reads "to Latvia" where the link itself says in which country its ends are.
func (a at) endPlace(c clause) (out conditions) {
	route := c.link.Route
	sets := map[string]english.Set{"to": english.Receivers, "from": english.Senders}
	end := sets[a.word()]
	if a.sees("in") && len(c.objects) == 1 && route.Side != lexicon.EitherSide {
		end = [...]english.Set{english.Receivers, english.Senders}[route.Side]
	}
	if end == nil || !route.Relation.Flow || c.undirected {
		return nil
	}
	owner := route.Owner()
	for _, p := range owner.Where(func(p *lexicon.Property) bool { return p.Says(end) && p.Says(english.Places) }) {
		for _, v := range a.take(1, token.Filler).values(owner, p) {
			out.add(v.at, isOneOf(p, v.value.Values))
		}
	}
	return out
}

// senderTail reads "from Ann" and "by amount" in a question about links.
func (a at) senderTail(c clause) (out many[clause]) {
	if c.sender == nil {
		return nil
	}
	if after, ok := a.says("from|by|sent by|made by|sent from|out of"); ok && c.sender.Conditions == nil &&
		c.sender.Named == nil {
		for _, n := range after.nounPhrase(c.sender.Types) {
			if n.value.isPlain() {
				longer := c
				longer.sender = &n.value.entity
				out.add(n.at, longer)
			}
		}
	}
	if after, ok := a.says("by"); ok && c.cut.needsMeasure {
		for _, p := range after.property(c.link.Route.Owner()) {
			out.add(p.at, c.tested(meaning.Rank{Expr: p.value.Expr, End: c.cut.end}))
		}
	}
	return out
}
