package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// passive reads a participle and the rest of its clause: "owned by Ann", "involved in a crime".
func (a at) passive(s subject) (out conditions) {
	a, later := a.says("then|later|subsequently")
	a, only := a.denies("only")
	for _, v := range a.verb() {
		verb, r := v.value, v.value.Relation
		if !verb.form.Is(english.Participle) || verb.light {
			continue
		}
		begin := func(side lexicon.Side, prepositions string, needsObject bool) (clauses many[clause]) {
			for _, route := range v.at.crossings(r, s, side) {
				c := newClause(route.value)
				c.prepositions, c.needsObject, c.only, c.later = prepositions, needsObject, only, later
				c.direct = verb.whole && (a.ahead(v.at.pos-a.pos-1) == "by") == (prepositions == "by")
				clauses.add(route.at, c)
			}
			return clauses
		}
		// With no "is" and no "by", "never sent" is what the subject did. So is any past form typed at a cursor.
		isBare := !slices.Contains([]string{"is", "are", "was", "were", "been"}, a.auxiliaryBefore())
		for _, c := range begin(verb.side.Opposite(true), "by", isBare && r.Flow) {
			if isBare && a.startsAtCursor() && !v.at.sees("by") {
				c.at = c.at.pay(costStrained)
			}
			if r.Flow {
				c.value.prepositions = "by|from"
				for _, d := range c.at.determiner() {
					for _, n := range d.at.linkNoun(d.value, c.value) {
						out.join(n.at.pay(costStrained * a.missingAuxiliary()).tails(n.value))
					}
				}
			}
			if !r.State || v.at.sees("by") {
				out.join(c.at.maybe(r.Preposition).tails(c.value))
			}
		}
		for _, side := range verb.sidesBeforePreposition() {
			for _, c := range begin(side, verb.prepositionsOfState(), true) {
				out.join(c.at.tails(c.value))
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

// startsAtCursor reports whether the next word is the first of a line that goes on from an entity, "never" aside.
func (a at) startsAtCursor() bool {
	return a.place.Types != nil && (a.pos == 0 || a.pos == 1 && a.peek(-1).sees("not|never"))
}
