package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// predicates reads what follows "who".
func (a at) predicates(s subject) conditions {
	return remembered(a, a.conditions, "predicates", s, func(a at) conditions {
		return a.joined(false, func(a at) conditions { return a.predicate(s) })
	})
}

const adverbs = "also|ever|still|currently|themselves|itself|in turn|directly"

// auxiliary reads one of some verbs, and any "not" after it.
func (a at) auxiliary(s subject, one, several, either string) (after at, denied, ok bool) {
	number := anyNumber
	switch {
	case a.sees(one):
		number = singular
	case a.sees(several):
		number = plural
	case !a.sees(either):
		return a, false, false
	}
	after, denied = a.take(1, token.Filler).agreeing(s, number).maybe(adverbs).denies("not|never")
	return after.maybe(adverbs), denied, true
}

func negatedIf(denied bool, readings conditions) conditions {
	if denied {
		return negated(readings)
	}
	return readings
}

// predicate reads a verb and all that goes with it.
func (a at) predicate(s subject) conditions {
	return remembered(a, a.conditions, "predicate", s, func(a at) (out conditions) {
		a = a.maybe(adverbs)
		unmarked := subject{types: s.types}
		if after, denied, ok := a.auxiliary(s, "is|was", "are|were", "been|be"); ok {
			out.join(negatedIf(denied, after.complements(unmarked)))
		}
		if after, denied, ok := a.auxiliary(s, "has", "have", "had"); ok {
			out.join(negatedIf(denied, after.maybe("got").possessions(unmarked)))
			if after.maybe("both|either|only").form(0).Is(english.Participle) || after.sees("been") {
				out.join(negatedIf(denied, after.predicates(unmarked)))
			}
		}
		if after, ok := a.denies("only"); ok && after.sees("has|have|had") {
			for _, p := range after.predicate(s) {
				if link, ok := p.value.(meaning.Link); ok && link.Scope == meaning.Some {
					link.Scope = meaning.Only
					out.add(p.at, link)
				}
			}
		}
		if after, denied, ok := a.auxiliary(s, "does", "do", "did|can"); ok {
			out.join(negatedIf(denied, after.predicates(unmarked)))
		}
		if after, ok := a.denies("never|not|cannot"); ok {
			out.join(negated(after.predicates(s)))
		}
		if after, ok := a.denies("lack|lacks"); ok {
			out.join(negated(after.possessions(unmarked)))
		}
		verb := a.agreeing(s, a.verbNumber())
		out.join(slices.Concat(verb.active(s), verb.sharing(s), verb.reaching(s), verb.propertyVerb(a.Owner(s.types))))
		return out
	})
}

func (a at) verbNumber() grammaticalNumber {
	switch a.maybe("only|then|later").form(0) {
	case english.S:
		return singular
	case english.Plain:
		return plural
	}
	return anyNumber
}

// complements reads what follows "is".
func (a at) complements(s subject) conditions {
	return a.joined(false, func(a at) conditions {
		return remembered(a, a.conditions, "after is", s, func(a at) conditions {
			after, denied := a.denies("not")
			described := slices.Concat(after.isRole(s), after.maybe("a|an").attribute(a.Owner(s.types)), after.isA(s))
			return slices.Concat(a.complement(s), a.participle(s), negatedIf(denied, described))
		})
	})
}

// isA reads "is a person who…", which says nothing of the type unless the subject may have several.
func (a at) isA(s subject) (out conditions) {
	if len(s.types) > 1 {
		return nil
	}
	for _, n := range a.maybe("a|an|the").described(determiner{}, func(a at) (out many[noun]) {
		for _, e := range a.typeNames(s.types) {
			out.add(e.at, noun{entity: e.value})
		}
		return out
	}) {
		if e := n.value.entity; len(e.Conditions) > 0 && e.Named == nil {
			out.add(n.at.pay(costLessSo), meaning.All(e.Conditions))
		}
	}
	return out
}

// complement reads a phrase that can follow either a noun or "is".
func (a at) complement(s subject) conditions {
	return remembered(a, a.conditions, "complement", s, func(a at) (out conditions) {
		a = a.maybe(adverbs)
		if after, ok := a.denies("not|never"); ok {
			return negated(after.joined(false, func(a at) conditions { return a.complement(s) }))
		}
		if after, ok := a.denies("outside|outside of"); ok {
			return negated(after.located(s))
		}
		if after, ok := a.denies("other than|except"); ok {
			return negated(after.attribute(a.Owner(s.types)))
		}
		placed, vague := a.says("located|based|situated")
		if after, ok := placed.says("in|at|from|inside|within|on"); ok {
			if vague {
				after = after.pay(costSlight)
			}
			out.join(after.located(s))
		}
		if after, ok := a.says("among|members of|a member of"); ok {
			out.join(after.inSets())
		}
		if after, ok := a.says("of"); ok {
			out.join(after.of(s))
		}
		out.join(a.party(s))
		if after, ok := a.says("shared by"); ok {
			out.join(after.possessions(s))
		}
		owner := a.Owner(s.types)
		out.join(slices.Concat(
			a.passive(s), a.linked(s), a.namedTest(owner), a.impliedTest(owner), a.than(s), a.near(s), a.reached(s),
			a.inCycle(s),
		))
		for _, r := range a.isRole(s) {
			if r.at.pos > a.pos+1 {
				out.add(r.at.pay(costLessSo), r.value)
			}
		}
		for _, v := range a.attribute(owner) {
			if v.at.pos > a.pos+1 || a.terse {
				out.add(v.at.pay(costLessSo), v.value)
			}
		}
		return out
	})
}

// of reads "of type Drugs", "of the same colour" and "the horses of Ann".
func (a at) of(s subject) (out conditions) {
	owner := a.Owner(s.types)
	out = slices.Concat(a.maybe("the").namedTest(owner), a.sameValue(owner))
	for _, route := range a.direct(s.types) {
		if r := route.Relation; r.JoinsUnlike() && !r.Flow {
			c := newClause(route)
			c.direct, c.needsObject, c.exact = true, true, true
			cost := costGeneric + costLessSo
			if route.Reversed().IsHolding() {
				cost = costGeneric
			}
			out.join(a.pay(cost).tails(c))
		}
	}
	return out
}
