package grammar

import (
	"slices"

	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// possessions reads what follows "with" or "has".
func (a at) possessions(s subject) conditions {
	s = subject{types: s.types}
	return remembered(a, a.conditions, "possessions", s, func(a at) conditions {
		return a.joined(false, func(a at) conditions { return a.possession(s) })
	})
}

func (a at) possession(s subject) conditions {
	return remembered(a, a.conditions, "possession", s, func(a at) (out conditions) {
		owner := a.Owner(s.types)
		out = slices.Concat(a.hasProperty(owner), a.sameValue(owner), a.hasQuantity(s), a.hasPath(s), a.moreThan(s))
		for _, d := range a.determiner() {
			out.join(d.at.hasLinks(d.value, s))
			if !d.value.none {
				continue
			}
			// The "no" of "no phone or email" covers both.
			rule := func(a at) conditions { return a.hasLinks(d.value, s) }
			for _, j := range d.at.joinedBy("or|nor|, or", false, rule, rule(d.at)) {
				out.add(j.at, meaning.All(j.value))
			}
		}
		for _, p := range a.maybe("a|an|the").neighbourTest(s) {
			out.add(p.at, p.value)
		}
		return out
	})
}

// hasLinks reads what follows the determiner in "has a route to…", "has 3 friends" and "has 3 crimes investigated".
func (a at) hasLinks(d determiner, s subject) (out conditions) {
	out = slices.Concat(a.hasLinkNoun(d, s), a.objectFirst(d, s))
	for _, n := range a.had(d, s) {
		for _, c := range n.at.withObject(newClause(n.value.route), n.value.route, n.value) {
			out.join(c.at.tails(c.value))
		}
	}
	return out
}

// whose reads "surname is Smith", "owner is tall" and "total amount sent is over 5".
func (a at) whose(s subject) (out conditions) {
	out = slices.Concat(a.namedTest(a.Owner(s.types)), a.neighbourTest(s), a.quantityIs(s), a.whoseLinks(s))
	for _, n := range slices.Concat(a.ownRole(s), a.ownThing(s)) {
		d, e := determiner{}, n.value.entity
		after, all := n.at.saysAs(token.Number, "all|are all")
		if all {
			d.scope = meaning.Only
		}
		if _, _, totals := n.at.maybe("have|has").maybe("a|an").aggregate(); totals {
			for _, c := range n.at.maybe("have|has").withObject(newClause(n.value.route), n.value.route, n.value) {
				out.join(c.at.tails(c.value))
			}
		}
		said := after.predicates(subjectOf(e))
		if n.at.sees("are all") {
			said = after.complements(subjectOf(e))
		}
		for _, p := range said {
			for _, c := range p.at.withObject(newClause(n.value.route), n.value.route,
				noun{d, e.With(p.value), n.value.route}) {
				out.join(c.at.tails(c.value))
			}
		}
	}
	return out
}

// neighbourTest reads a test on a property of what the subject has, as in "people with phone number 123".
func (a at) neighbourTest(s subject) (out conditions) {
	if len(a.here().properties) == 0 || len(a.property(a.Owner(s.types))) > 0 {
		return nil
	}
	for _, route := range slices.Concat(a.Holdings(s.types), a.containers(s.types)) {
		for _, t := range a.namedTest(a.Owner(route.To())) {
			if !isNegative(t.value) {
				link := meaning.Link{Route: route, To: meaning.Entity{Types: route.To()}.With(t.value)}
				out.add(t.at.pay(costGeneric+costLessSo*len(route.Steps)), link)
			}
		}
	}
	return out
}
