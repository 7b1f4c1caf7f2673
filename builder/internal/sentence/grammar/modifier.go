package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/meaning"
	"striate/builder/internal/sentence/token"
)

// modifiers reads any number of phrases about an entity, none included.
func (a at) modifiers(e meaning.Entity) (out many[meaning.Entity]) {
	out.add(a, e)
	s := subjectOf(e)
	if a.place.Types != nil && slices.Equal(e.Types, a.place.Types) && a.pos <= 1 {
		s.number = anyNumber
	}
	for _, m := range a.modifierRun(s) {
		out.add(m.at, e.With(m.value))
	}
	return out
}

func (a at) modifierRun(s subject) conditions {
	s.far = a.open > 0
	return remembered(a.attach(), a.conditions, "modifiers", s, func(a at) (out conditions) {
		for _, first := range a.maybe(",").joined(true, func(a at) conditions { return a.modifier(s) }) {
			out.add(first.at, first.value)
			for _, rest := range first.modifierRun(s) {
				out.add(rest.at, meaning.All{first.value, rest.value})
			}
		}
		return out
	})
}

// modifier reads one phrase that follows a noun.
func (a at) modifier(s subject) conditions {
	return remembered(a, a.conditions, "modifier", s, func(a at) (out conditions) {
		if after, ok := a.says("who|that|which"); ok {
			out.join(after.predicates(s))
		}
		out.join(a.maybe("who|whom|that|which|where|to which|at which|in which|to whom").objectClause(s))
		if after, ok := a.says("with|having"); ok {
			out.join(after.possessions(s))
		}
		if after, ok := a.denies("without|lacking|missing"); ok {
			out.join(negated(after.possessions(s)))
		}
		if after, ok := a.says("whose|where|where the"); ok {
			out.join(after.joined(false, func(a at) conditions { return a.maybe("whose").whose(s) }))
		}
		out.join(a.complement(s))
		out.join(a.participle(s))
		if a.terse {
			for _, p := range a.predicate(s) {
				out.add(p.pay(costLessSo), p.value)
			}
		}
		return out
	})
}

// participle reads "owning a horse".
func (a at) participle(s subject) conditions {
	if after, ok := a.denies("not"); ok {
		return negated(after.participle(s))
	}
	if a.form(0) != english.Ing {
		return nil
	}
	return slices.Concat(a.active(s), a.sharing(s))
}

// joined reads phrases with "and" or "or" between them. It never mixes the two, since that could be grouped either way.
// Where even is set, phrases that start alike are likelier to be joined.
func (a at) joined(even bool, rule func(at) conditions) conditions {
	if after, ok := a.denies("neither"); ok {
		var out conditions
		for _, j := range after.joinedBy("nor|or|, nor", even, rule, rule(after)) {
			out.add(j.at, meaning.Not{Condition: meaning.Any(j.value)})
		}
		return out
	}
	start := a.maybe("both|either")
	firsts := rule(start)
	var out conditions
	if start.pos == a.pos {
		out.join(firsts)
	}
	for _, j := range start.joinedBy("and|but|, and|, but|as well as|but also|and also", even, rule, firsts) {
		out.add(j.at, meaning.All(j.value))
	}
	for _, j := range start.joinedBy("or|, or", even, rule, firsts) {
		// In "does not own a horse or know Ann", the "not" most likely covers both.
		if isNegative(j.value[0]) && !isNegative(j.value[1]) {
			j.at = j.pay(costLessSo)
		}
		out.add(j.at, meaning.Any(j.value))
	}
	return out
}

// joinedBy reads the rest of a list of two or more whose first items are given.
func (a at) joinedBy(words string, even bool, rule func(at) conditions, firsts conditions) many[[]meaning.Condition] {
	var out, lists many[[]meaning.Condition]
	for _, first := range firsts {
		lists.add(first.at, []meaning.Condition{first.value})
	}
	for len(lists) > 0 {
		var longer many[[]meaning.Condition]
		for _, list := range lists {
			after, last := list.says(words)
			if !last && !list.sees(",") {
				continue
			} else if !last {
				after = list.take(1, token.Filler)
			}
			if even && after.shape() != a.shape() {
				after = after.pay(costUneven)
			}
			for _, next := range rule(after) {
				items := append(slices.Clone(list.value), next.value)
				longer.add(next.at, items)
				if last {
					out.add(next.at, items)
				}
			}
		}
		lists = longer.likeliest()
	}
	return out
}

// shape is how a phrase starts.
func (a at) shape() string {
	switch {
	case a.isContent():
		return ""
	case a.sees("a|an|another|no|any"):
		return "a"
	case a.sees("who|that|which|whose"):
		return "who"
	}
	return a.word()
}

func isNegative(c meaning.Condition) bool {
	_, is := c.(meaning.Not)
	return is
}

// negated denies each reading, but for those where the "not" might cover one part or both, or doubles another.
func negated(readings conditions) (out conditions) {
	for _, r := range readings {
		switch c := r.value.(type) {
		case meaning.All, meaning.Not:
		case meaning.Any:
			if !slices.ContainsFunc(c, isNegative) {
				out.add(r.at, meaning.Not{Condition: c})
			}
		default:
			out.add(r.at, meaning.Not{Condition: c})
		}
	}
	return out
}

// predicates reads what follows "who".
func (a at) predicates(s subject) conditions {
	return remembered(a, a.conditions, "predicates", s, func(a at) conditions {
		return a.joined(false, func(a at) conditions { return a.predicate(s) })
	})
}

const adverbs = "also|ever|still|currently|themselves|itself|in turn|directly"

// auxiliary reads one of some verbs, and any "not" after it.
func (a at) auxiliary(s subject, one, many, any string) (after at, denied, ok bool) {
	number := anyNumber
	switch {
	case a.sees(one):
		number = singular
	case a.sees(many):
		number = plural
	case !a.sees(any):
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
			out.add(n.pay(costLessSo), meaning.All(e.Conditions))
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
			if r.pos > a.pos+1 {
				out.add(r.pay(costLessSo), r.value)
			}
		}
		for _, v := range a.attribute(owner) {
			if v.pos > a.pos+1 || a.terse {
				out.add(v.pay(costLessSo), v.value)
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
			out.join(d.hasLinks(d.value, s))
			if !d.value.none {
				continue
			}
			// The "no" of "no phone or email" covers both.
			rule := func(a at) conditions { return a.hasLinks(d.value, s) }
			for _, j := range d.joinedBy("or|nor|, or", false, rule, rule(d.at)) {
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
		for _, c := range n.withObject(newClause(n.value.route), n.value.route, n.value) {
			out.join(c.tails(c.value))
		}
	}
	return out
}

// whose reads "surname is Smith", "owner is tall" and "total amount sent is over 5".
func (a at) whose(s subject) (out conditions) {
	out = slices.Concat(a.namedTest(a.Owner(s.types)), a.neighbourTest(s), a.quantityIs(s), a.whoseLinks(s))
	for _, n := range slices.Concat(a.ownRole(s), a.ownThing(s)) {
		d, e := determiner{}, n.value.entity
		after, all := n.saysAs(token.Number, "all|are all")
		if all {
			d.scope = meaning.Only
		}
		if _, _, totals := n.maybe("have|has").maybe("a|an").aggregate(); totals {
			for _, c := range n.maybe("have|has").withObject(newClause(n.value.route), n.value.route, n.value) {
				out.join(c.tails(c.value))
			}
		}
		said := after.predicates(subjectOf(e))
		if n.sees("are all") {
			said = after.complements(subjectOf(e))
		}
		for _, p := range said {
			for _, c := range p.withObject(newClause(n.value.route), n.value.route, noun{d, e.With(p.value), n.value.route}) {
				out.join(c.tails(c.value))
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
				out.add(t.pay(costGeneric+costLessSo*len(route.Steps)), link)
			}
		}
	}
	return out
}
