package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// verb is a word for a relation, with the side of it at which its subject stands in the active voice.
type verb struct {
	*lexicon.Relation
	side     lexicon.Side
	form     english.Form
	converse bool
	sends    bool // it is a general word for sending or receiving
	light    bool // it says nothing without a noun: "made a call"
	begins   bool // it is about when a link began: "joined"
	whole    bool // its words end in the preposition of the link's name
}

var (
	sending   = english.NewSet("send")
	making    = english.NewSet("make place issue originate offer operate")
	receiving = english.NewSet("receive")
	getting   = english.NewSet("get take accept")
)

func (a at) verb() (out many[verb]) {
	word := a.word()
	for _, s := range a.here().relations {
		if s.Item.Role && !s.Item.Flow && !s.Item.Party && a.isPastOfFlow() {
			continue // to have called is not to have a phone
		}
		_, derivation := english.Root(a.ahead(s.length - 1))
		if derivation != english.Underived && !a.terse {
			continue
		}
		out.add(a.take(s.length, token.Link).pay(s.Cost), verb{
			Relation: s.Item, side: lexicon.Actor.Opposite(s.Converse), form: a.form(0), converse: s.Converse,
			begins: english.Beginnings.Has(word), whole: s.length > 1 && english.IsFunction(a.ahead(s.length-1)),
		})
	}
	sends, receives := sending.Has(word) || making.Has(word), receiving.Has(word) || getting.Has(word)
	if !sends && !receives {
		return out
	}
	for _, r := range a.Relations {
		named := slices.ContainsFunc(out, func(v parsed[verb]) bool { return v.value.Relation == r })
		if r.Flow && !named {
			out.add(a.take(1, token.Link).pay(lexicon.Loose), verb{
				Relation: r, side: lexicon.Actor.Opposite(receives), form: a.form(0), converse: receives,
				sends: true, light: making.Has(word) || getting.Has(word),
			})
		}
	}
	return out
}

// isPastOfFlow reports whether the next word is a past form that names a flow.
func (a at) isPastOfFlow() bool {
	for _, s := range a.here().relations {
		if s.Item.Flow && a.form(0).Is(english.Past|english.Participle) {
			return true
		}
	}
	return false
}

// crossings returns the routes over a relation from a subject at one side, or from what the subject holds.
func (a at) crossings(r *lexicon.Relation, s subject, side lexicon.Side) (out many[lexicon.Route]) {
	if route, ok := r.Route(s.types, side); ok {
		out.add(a, route)
		return out
	}
	if _, other := r.Route(s.types, side.Opposite(true)); r.Flow && !other {
		for _, route := range a.Through(r, s.types, side) {
			out.add(a.pay(costLessSo), route)
		}
	}
	return out
}

// active reads a verb in the active voice, and the rest of its clause.
func (a at) active(s subject) (out conditions) {
	a, later := a.says("then|later|subsequently|afterwards")
	a, only := a.denies("only")
	for _, c := range a.activeVerbs(s) {
		c.value.later, c.value.only = later, only
		out.join(c.at.predication(c.value))
		out.join(c.at.secondVerb(s, c.value))
	}
	return out
}

// activeVerbs reads a verb, and begins its clause.
func (a at) activeVerbs(s subject) (out many[clause]) {
	for _, v := range a.verb() {
		if v.value.form == english.Participle && !slices.Contains([]string{"has", "have", "had"}, a.auxiliaryBefore()) {
			continue
		}
		// Only "links to" tells the ends of a plain link apart.
		if v.value.Says(english.Ties) && !a.sees("link|links") && !v.value.Event &&
			v.at.pos == a.pos+1 && !v.value.sends {
			v.value.side = lexicon.EitherSide
		}
		routes := v.at.crossings(v.value.Relation, s, v.value.side)
		for _, route := range routes {
			out.add(route.at, v.value.clause(route.value))
		}
		// Such a name does not say who does it: a crime involves a person, and a person is involved in a crime.
		if r := v.value.Relation; len(routes) == 0 && (r.State || r.Role) && r.JoinsUnlike() {
			for _, route := range v.at.crossings(r, s, v.value.side.Opposite(true)) {
				c := v.value.clause(route.value)
				if r.Preposition != "" {
					c.prepositions = ""
				}
				out.add(route.at, c)
			}
		}
	}
	return out
}

// auxiliaryBefore returns the nearest form of "have" or "be" that stands earlier in the line.
func (a at) auxiliaryBefore() string {
	for n := -1; a.pos+n >= 0; n-- {
		if a.peek(n).sees("has|have|had|is|are|was|were|been") {
			return a.ahead(n)
		}
	}
	return ""
}

// clause begins the clause of an active verb.
func (v verb) clause(route lexicon.Route) clause {
	c := newClause(route)
	c.direct, c.light, c.begins = true, v.light, v.begins
	switch {
	case v.side == lexicon.EitherSide:
		c.prepositions = "to|with"
	case v.Flow && v.side == lexicon.Actor:
		c.prepositions = "to|into"
	case v.Flow:
		c.prepositions, c.direct = "from", false
	case v.Mutual:
		c.prepositions = "with|to|of"
	case v.Preposition == "from" || v.Preposition == "with":
		c.prepositions = v.Preposition
	default:
		c.prepositions = "at|in|on|to|for"
	}
	switch {
	case v.Flow && v.Mutual, v.Flow && v.Says(english.Ties) && v.side == lexicon.Actor:
		c.prepositions += "|with"
	case v.Preposition != "" && !v.converse:
		c.prepositions += "|" + v.Preposition
	}
	return c
}

// predication reads what follows an active verb.
func (a at) predication(c clause) (out conditions) {
	if c.link.Route.Relation.Flow {
		for _, start := range a.withOrWithout("back|out") {
			c.back = start.pos > a.pos && a.sees("back")
			if after, ok := start.says("it|one|any|it on"); ok {
				one := c.indirect()
				one.named = true
				out.join(after.tails(one))
			}
			out.join(start.joined(false, func(a at) conditions { return a.namedLinks(c) }))
		}
		c.back = false
	}
	if c.light {
		return out
	}
	// "sent or received a payment" is not "sent something, or received a payment".
	if after, ok := a.says("and|or|nor"); ok && len(after.maybe("has|have").verb()) > 0 {
		a = a.pay(costGeneric)
	}
	// After a noun with no "who", a past form with no object is passive, and a noun with none is no verb.
	if a.terse && a.form(-1).Is(english.Participle) && !a.isSurelyActive() && c.objects == nil {
		c.needsObject, c.prepositions = true, ""
	}
	return slices.Concat(out, a.tails(c))
}

// namedLinks reads "3 payments to Ann" after a verb.
func (a at) namedLinks(c clause) (out conditions) {
	if after, ok := a.denies("nothing|none"); ok && c.objects == nil {
		none := c.indirect().determined(determiner{none: true})
		none.named = true
		out = after.tails(none)
	}
	for _, d := range a.determiner() {
		for _, n := range d.at.linkNoun(d.value, c) {
			out.join(n.at.tails(n.value))
		}
	}
	return out
}

// isSurelyActive reports whether what stands before the verb just read rules the passive out.
func (a at) isSurelyActive() bool {
	before := a.peek(-2)
	return a.pos <= 1 || a.peek(-1).startsAtCursor() || before.sees("they|it|he|she") ||
		before.sees("has|have|had|never|not|and|or") && a.auxiliaryBefore() != "" ||
		before.sees("and|or") && before.isSurelyActive()
}

// secondVerb reads the rest of "sent or received a payment", where two verbs share what follows.
func (a at) secondVerb(s subject, first clause) (out conditions) {
	after, ok := a.says("and|or")
	if !ok {
		return nil
	}
	for _, second := range after.maybe("has|have").activeVerbs(s) {
		one, other := first.link.Route, second.value.link.Route
		if either, ok := one.Relation.Route(s.types, lexicon.EitherSide); ok && a.sees("or") &&
			one.Relation == other.Relation && one.Side != other.Side {
			c := newClause(either)
			c.prepositions, c.light = "to or from|from or to|with", first.light && second.value.light
			out.join(second.at.predication(c))
			continue
		}
		for _, x := range second.at.predication(first) {
			for _, y := range lookAhead(second.at, 0, func(a at) conditions { return a.predication(second.value) }) {
				switch {
				case x.at.pos != y.at.pos || x.at.pos == second.at.pos || isNegative(x.value):
				case a.sees("and"):
					out.add(x.at.pay(y.at.cost), meaning.All{x.value, y.value})
				case !isMeasured(x.value):
					out.add(x.at.pay(y.at.cost), meaning.Any{x.value, y.value})
				}
			}
		}
	}
	return out
}

func isMeasured(c meaning.Condition) bool {
	link, ok := c.(meaning.Link)
	return ok && len(link.Measures) > 0
}
