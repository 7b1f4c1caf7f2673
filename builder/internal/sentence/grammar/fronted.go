package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
)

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
				if actor.at.pos != a.pos+n || v.value.negated && !actor.value.entity.Unique {
					continue
				}
				for _, c := range actor.at.attachingNothing().then(v.at).withObject(v.value, route, actor.value) {
					out.join(c.at.pay(costLessSo).predication(c.value))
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
		routes := v.at.crossings(r, s, side)
		if len(routes) == 0 && r.Role && r.JoinsUnlike() {
			routes = v.at.crossings(r, s, v.value.side)
		}
		if len(routes) == 0 {
			for _, route := range slices.Concat(a.Inside(r, s.types, side), a.Inside(r, s.types, v.value.side)) {
				routes.add(v.at.pay(costLessSo), route)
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
			if v.at.sees("by") {
				continue
			}
			objects := a.linkNoun(d, v.value)
			for _, object := range a.nominal(d, v.value.link.Route.To()) {
				objects.join(object.at.withObject(v.value, v.value.link.Route, object.value))
			}
			for _, c := range objects {
				if c.at.pos == a.pos+n {
					out.join(c.at.attachingNothing().then(v.at).tails(c.value))
				}
			}
		}
	}
	return out
}
