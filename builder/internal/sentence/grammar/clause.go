package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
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
	nounEnd                    int           // where the noun for the links ends

	// What has been said.
	objects           []object
	joiner            joiner
	count             *count // of the links
	named, mass       bool   // by a noun for the links, or for what they carry
	negated, only     bool
	back, reciprocal  bool
	another           bool // link: it must then be compared with one
	twoWay            bool // "to and from"
	later, begins     bool
	amount            *meaning.Test // of one link, unless an aggregate is given
	aggregate         operator.Aggregate
	than              *meaning.Goal
	existing, grouped bool

	// Where the links themselves are asked for.
	sender      *meaning.Entity
	senderWords string // the prepositions that may yet lead to it
	each        bool   // they are ranked or summed up for one sender at a time
	cut         cut
	summary     *meaning.Measure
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
	c.another = d.other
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
		out.join(whole.at.finish(whole.value))
	}
	return out
}

func (a at) clauses(c clause) many[clause] { return repeatedly(a, c, at.tail) }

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
	if c.sender != nil {
		out = slices.Concat(out, a.voiceTail(c), a.didTail(c), a.senderTail(c), a.eachTail(c), a.betweenTail(c),
			a.rankTail(c))
	}
	if after, ok := a.says("anywhere|somewhere"); ok && c.objects == nil {
		c.prepositions = ""
		out.add(after, c)
	}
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
	if c.named && a.form(1).Is(english.Past) {
		a = a.maybe("that|which")
	}
	if after, ok := a.denies("not"); ok {
		return negated(after.linkTest(c))
	}
	if after, ok := a.says("with|whose|where|of|at|for|on|having"); ok {
		out = after.hasProperty(owner)
	}
	for _, t := range a.impliedLinkTest(c) {
		out.add(t.at.maybe("each"), t.value)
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
