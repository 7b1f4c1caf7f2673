package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/builder/internal/sentence/token"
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
		out.join(c.predication(c.value))
		out.join(c.secondVerb(s, c.value))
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
		if v.value.Says(english.Ties) && !a.sees("link|links") && !v.value.Event && v.pos == a.pos+1 && !v.value.sends {
			v.value.side = lexicon.EitherSide
		}
		routes := v.crossings(v.value.Relation, s, v.value.side)
		for _, route := range routes {
			out.add(route.at, v.value.clause(route.value))
		}
		// Such a name does not say who does it: a crime involves a person, and a person is involved in a crime.
		if r := v.value.Relation; len(routes) == 0 && (r.State || r.Role) && r.JoinsUnlike() {
			for _, route := range v.crossings(r, s, v.value.side.Opposite(true)) {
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
			if after, ok := start.denies("nothing|none"); ok && c.objects == nil {
				out.join(after.tails(c.indirect().determined(determiner{none: true})))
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
	if a.terse && a.form(-1).Is(english.Participle) && !a.isAfterAuxiliary() && c.objects == nil {
		c.needsObject, c.prepositions = true, ""
	}
	return slices.Concat(out, a.tails(c))
}

// namedLinks reads "3 payments to Ann" after a verb.
func (a at) namedLinks(c clause) (out conditions) {
	for _, d := range a.determiner() {
		for _, n := range d.linkNoun(d.value, c) {
			out.join(n.tails(n.value))
		}
	}
	return out
}

func (a at) isAfterAuxiliary() bool {
	return a.pos <= 1 || a.peek(-2).sees("they|it|he|she") || a.peek(-2).sees("has|have|had|never|not|and|or") && a.auxiliaryBefore() != ""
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
			out.join(second.predication(c))
			continue
		}
		for _, x := range second.predication(first) {
			for _, y := range lookAhead(second.at, 0, func(a at) conditions { return a.predication(second.value) }) {
				switch {
				case x.pos != y.pos || x.pos == second.pos || isNegative(x.value):
				case a.sees("and"):
					out.add(x.pay(y.cost), meaning.All{x.value, y.value})
				case !isMeasured(x.value):
					out.add(x.pay(y.cost), meaning.Any{x.value, y.value})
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

// passive reads a participle and the rest of its clause: "owned by Ann", "involved in a crime".
func (a at) passive(s subject) (out conditions) {
	a, only := a.denies("only")
	for _, v := range a.verb() {
		verb, r := v.value, v.value.Relation
		if !verb.form.Is(english.Participle) || verb.light {
			continue
		}
		begin := func(side lexicon.Side, prepositions string, needsObject bool) (clauses many[clause]) {
			for _, route := range v.crossings(r, s, side) {
				c := newClause(route.value)
				c.prepositions, c.needsObject, c.only = prepositions, needsObject, only
				c.direct = verb.whole && (a.ahead(v.pos-a.pos-1) == "by") == (prepositions == "by")
				clauses.add(route.at, c)
			}
			return clauses
		}
		for _, c := range begin(verb.side.Opposite(true), "by", false) {
			if r.Flow {
				c.value.prepositions = "by|from"
				for _, d := range c.determiner() {
					for _, n := range d.linkNoun(d.value, c.value) {
						out.join(n.pay(costStrained * a.missingAuxiliary()).tails(n.value))
					}
				}
			}
			if !r.State || v.sees("by") {
				out.join(c.maybe(r.Preposition).tails(c.value))
			}
		}
		for _, side := range verb.sidesBeforePreposition() {
			for _, c := range begin(side, verb.prepositionsOfState(), true) {
				out.join(c.tails(c.value))
			}
		}
	}
	return out
}

// missingAuxiliary is 1 unless a form of "be" comes just before.
func (a at) missingAuxiliary() int {
	if a.peek(-1).sees("is|are|was|were|been|not|never") {
		return 0
	}
	return 1
}

// sidesBeforePreposition returns where the subject of "is involved in" or "is tagged with" may stand.
func (v verb) sidesBeforePreposition() []lexicon.Side {
	switch {
	case v.Role && v.Preposition == "" && v.JoinsUnlike():
		return []lexicon.Side{lexicon.Actor, lexicon.Other}
	case v.State || v.Role || v.Mutual || v.converse && !v.Flow || v.Says(english.Whereabouts):
		return []lexicon.Side{v.side}
	case v.JoinsUnlike() && !v.Flow:
		return []lexicon.Side{lexicon.Other}
	}
	return nil
}

func (v verb) prepositionsOfState() string {
	// After a plain verb, "to" and "with" bring in a third party: sold to, sent with.
	prepositions := "in|at|on"
	if v.Mutual || v.Role || v.State {
		prepositions += "|to"
	}
	if v.Mutual || v.JoinsUnlike() && (v.Role || v.State) {
		prepositions += "|with"
	}
	if v.Preposition != "" {
		prepositions += "|" + v.Preposition
	}
	return prepositions
}

// linked reads "connected to", which is by a link of any type.
func (a at) linked(s subject) (out conditions) {
	after, ok := a.saysAs(token.Link, "linked|connected|associated|related|tied")
	if !ok {
		return nil
	}
	return after.maybe("directly").pay(costStrained).anyLink(s, determiner{}, true)
}

// anyLink reads the rest of a clause whose link is whatever joins the types at its ends.
func (a at) anyLink(s subject, d determiner, needsObject bool) (out conditions) {
	ends := []lexicon.Types{a.All}
	if a.sees("to|with") {
		var reachable lexicon.Types
		for _, route := range a.direct(s.types) {
			reachable = reachable.With(route.To()...)
		}
		ends = nil
		for _, t := range reachable {
			ends = append(ends, lexicon.Types{t})
		}
	}
	for _, far := range ends {
		if route, ok := a.Linked(s.types, far); ok {
			c := newClause(route).determined(d)
			c.prepositions, c.needsObject, c.exact = "to|with", needsObject || a.sees("to|with"), true
			c.only = c.only || d.scope == meaning.Only
			c.among = far
			out.join(a.tails(c))
		}
	}
	return out
}

// mostSubjectWords is how far ahead the verb of "that Ann owns" is looked for.
const mostSubjectWords = 9

// objectClause reads "that Ann owns" and "where 3 people live": a clause whose object is the noun before it.
func (a at) objectClause(s subject) (out conditions) {
	if a.question {
		a = a.maybe("does|do|did|has|have")
	}
	for n := 1; n <= mostSubjectWords && a.pos+n < len(a.tokens); n++ {
		for _, v := range lookAhead(a, n, func(a at) many[clause] { return a.strandedVerb(s) }) {
			route := v.value.link.Route
			for _, actor := range a.nounPhrase(route.To()) {
				if actor.pos != a.pos+n || v.value.negated && !actor.value.entity.Unique {
					continue
				}
				for _, c := range actor.attachingNothing().then(v.at).withObject(v.value, route, actor.value) {
					out.join(c.pay(costLessSo).predication(c.value))
				}
			}
		}
	}
	return out
}

// strandedVerb reads a verb whose object came first and is now spoken of.
func (a at) strandedVerb(s subject) (out many[clause]) {
	a, denied := a.maybe("has|have|had|does|do|did|is|are|was|were").denies("not|never")
	passive := a.peek(-1).sees("is|are|was|were")
	if a.peek(-1).sees("has|have|had") {
		out = a.strandedHave(s)
	}
	a = a.maybe(adverbs)
	for _, v := range a.verb() {
		r, side := v.value.Relation, v.value.side.Opposite(true)
		if passive && !r.State && !r.Role {
			continue
		}
		routes := v.crossings(r, s, side)
		if len(routes) == 0 && r.Role && r.JoinsUnlike() {
			routes = v.crossings(r, s, v.value.side)
		}
		if len(routes) == 0 {
			for _, route := range slices.Concat(a.Inside(r, s.types, side), a.Inside(r, s.types, v.value.side)) {
				routes.add(v.pay(costLessSo), route)
			}
		}
		for _, route := range routes {
			c := v.value.clause(route.value)
			c.stranded, c.prepositions, c.direct, c.negated = c.prepositions, "", false, denied
			out.add(route.at, c)
		}
	}
	return out
}

// strandedHave begins the clause of "that FRA has a route to", after its "has".
func (a at) strandedHave(s subject) (out many[clause]) {
	for _, r := range a.relationsNear() {
		for side, preposition := range []string{lexicon.Actor: "from", lexicon.Other: "to"} {
			if route, ok := r.Route(s.types, lexicon.Side(side)); ok && r.Flow {
				c := newClause(route)
				c.stranded, c.needsStranded, c.light = preposition, true, true
				out.add(a, c)
			}
		}
	}
	return out
}

// objectFirst reads "crimes investigated" and "payments they sent", where the subject is the one who did it.
func (a at) objectFirst(d determiner, s subject) (out conditions) {
	const mostObjectWords = 3
	for n := 1; n <= mostObjectWords && a.pos+n < len(a.tokens); n++ {
		verbs := lookAhead(a, n, func(a at) many[clause] {
			after, own := a.says("they|it|that they|that it|they have|it has")
			if !own && !after.form(0).Is(english.Past) {
				return nil
			}
			return after.activeVerbs(s)
		})
		for _, v := range verbs {
			if v.sees("by") {
				continue
			}
			objects := a.linkNoun(d, v.value)
			for _, object := range a.nominal(d, v.value.link.Route.To()) {
				objects.join(object.withObject(v.value, v.value.link.Route, object.value))
			}
			for _, c := range objects {
				if c.pos == a.pos+n {
					out.join(c.attachingNothing().then(v.at).tails(c.value))
				}
			}
		}
	}
	return out
}
