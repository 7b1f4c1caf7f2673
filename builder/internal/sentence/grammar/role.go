package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// role is a noun such as "owner": a relation, and the side of it at which the one so called stands.
type role struct {
	*lexicon.Relation
	side   lexicon.Side
	plural bool
}

func (a at) role() (out many[role]) {
	for _, s := range a.here().relations {
		last := a.ahead(s.length - 1)
		form := a.form(s.length - 1)
		_, derivation := english.Root(last)
		named := english.Roles.Has(last) || derivation == english.Agent || derivation == english.Patient
		if form.Is(english.Past|english.Participle) || !named && (!s.Item.Role || s.Cost > lexicon.Derived) {
			continue
		}
		after := a.take(s.length, token.Link).pay(s.Cost)
		if member, ok := after.saysAs(token.Link, "member|members"); ok && s.Item.Mutual {
			after, form = member, after.form(0)
		}
		r := role{s.Item, lexicon.Actor.Opposite(s.Converse), form == english.S}
		if r.Says(english.Ties) && !r.Event {
			r.side = lexicon.EitherSide
		}
		out.add(after, r)
		if r.Bare && r.JoinsUnlike() {
			r.side = r.side.Opposite(true)
			out.add(after.pay(costLessSo), r)
		}
	}
	if after, ok := a.saysAs(token.Link, "sender|senders|recipient|recipients|receiver|receivers"); ok {
		side := lexicon.Other.Opposite(a.sees("sender|senders"))
		for _, r := range a.Relations {
			if r.Flow {
				out.add(after.pay(costGeneric), role{r, side, a.form(0) == english.S})
			}
		}
	}
	return out
}

// roleHead reads "friends of Ann" as the noun of a phrase, and "owners" where it is what the line asks for.
func (a at) roleHead(want lexicon.Types) (out many[meaning.Entity]) {
	for _, r := range a.role() {
		route, ok := r.value.Route(want, r.value.side)
		if !ok {
			continue
		}
		e := meaning.Entity{Types: route.From(), Plural: r.value.plural}
		for _, link := range r.at.pay(costLessSo).roleOf(route, len(want) == len(a.All) && a.pos <= 3) {
			for _, narrow := range narrowed(e, link.value) {
				out.add(link.at, narrow)
			}
		}
	}
	return out
}

// compoundRole reads "horse owners".
func (a at) compoundRole(want lexicon.Types) (out many[meaning.Entity]) {
	for _, of := range a.typeNames(a.All) {
		for _, r := range of.at.role() {
			if route, ok := r.value.Route(want, r.value.side); ok && !of.value.Plural &&
				route.To().Overlaps(of.value.Types) {
				e := meaning.Entity{Types: route.From(), Plural: r.value.plural}
				for _, narrow := range narrowed(e, meaning.Link{Route: route, To: of.value}) {
					out.add(r.at.pay(costGeneric), narrow)
				}
			}
		}
	}
	return out
}

// narrowed gives an entity a condition, and keeps only the types for which a link in it can hold.
func narrowed(e meaning.Entity, c meaning.Condition) []meaning.Entity {
	if link, ok := c.(meaning.Link); ok && link.To.Types != nil && len(link.Route.Steps) == 1 {
		e.Types = e.Types.Among(link.Route.Reversed().Leaving(link.To.Types).To())
	}
	if e.Types == nil {
		return nil
	}
	return []meaning.Entity{e.With(c)}
}

// roleOf reads whose role it is.
func (a at) roleOf(route lexicon.Route, mayBeAnybody bool) conditions {
	c := newClause(route)
	c.prepositions = "of|to|in|for|at"
	if route.Relation.Mutual {
		c.prepositions += "|with"
	}
	c.direct = slices.Contains([]string{"of", "to"}, a.ahead(-1))
	c.needsObject = !mayBeAnybody
	return a.tails(c)
}

// isRole reads "a member of a guild" and "friends with Ann", said of a subject.
func (a at) isRole(s subject) (out conditions) {
	for _, r := range a.maybe("a|an|the").role() {
		if route, ok := r.value.Route(s.types, r.value.side); ok {
			// "Is also a member" is of something already spoken of.
			out.join(r.at.roleOf(route, !a.peek(-1).sees("also")))
		}
	}
	return out
}

// ownRole reads the noun of "has a friend": a role that somebody has to the subject.
func (a at) ownRole(s subject) (out many[noun]) {
	for _, r := range a.role() {
		if route, ok := r.value.Route(s.types, r.value.side.Opposite(true)); ok {
			out.add(r.at, noun{entity: meaning.Entity{Types: route.To(), Plural: r.value.plural}, route: route})
		}
	}
	for side, words := range []string{lexicon.Actor: "sender|senders", lexicon.Other: "recipient|recipients"} {
		if after, ok := a.saysAs(token.Link, words); ok {
			for _, route := range a.Parties(s.types, lexicon.Side(side)) {
				out.add(after, noun{
					entity: meaning.Entity{Types: route.To(), Plural: a.form(0) == english.S}, route: route,
				})
			}
		}
	}
	return out
}

// party reads "from Ann" and "to Bob", said of an event such as a call.
func (a at) party(s subject) (out conditions) {
	for side, words := range []string{
		lexicon.Actor: "from|by|made by|sent by|sent from", lexicon.Other: "to|sent to|made to|received by",
	} {
		after, ok := a.says(words)
		if !ok {
			continue
		}
		for _, route := range a.Parties(s.types, lexicon.Side(side)) {
			c := newClause(route)
			c.needsObject = true
			for _, whom := range after.pay(costLessSo).objects(c, true) {
				out.join(whom.at.finish(whom.value))
			}
		}
	}
	return out
}

// theirs reads "their manager" and "its account".
func (a at) theirs(want lexicon.Types) (out many[noun]) {
	after, ok := a.says("their|its|his|her|their own|its own|one of their|one of its")
	if !ok {
		return nil
	}
	add := func(a at, types lexicon.Types, several bool, route lexicon.Route) {
		holder := meaning.Entity{Types: route.To(), Plural: true, Refers: meaning.Reference{Kind: meaning.Pronoun}}
		if several && !after.peek(-3).sees("one of") {
			a = a.doubting(`"their" and a plural is taken as any one of them`)
		}
		out.add(a, noun{entity: meaning.Entity{Types: types}.With(meaning.Link{Route: route, To: holder})})
	}
	for _, r := range after.role() {
		if route, ok := r.value.Route(want, r.value.side); ok {
			add(r.at, route.From(), r.value.plural, route)
		}
	}
	for _, e := range after.typeNames(want) {
		for _, route := range a.Holders(e.value.Types) {
			add(e.at.pay(costLessSo), e.value.Types, e.value.Plural, route)
		}
	}
	return out
}

// possessed reads "Ann's friends" and "Ann's horses".
func (a at) possessed(want lexicon.Types) (out many[noun]) {
	const mostOwnerWords = 5
	n := 1
	for n <= mostOwnerWords && a.ahead(n) != "'s" {
		n++
	}
	if n > mostOwnerWords {
		return nil
	}
	for _, owner := range a.named(a.All) {
		after, ok := owner.at.says("'s")
		if !ok {
			continue
		}
		for _, had := range after.had(determiner{}, subjectOf(owner.value)) {
			e, back := had.value.entity, had.value.route.Reversed()
			e.Types = e.Types.Among(want)
			if e.Types != nil {
				out.add(had.at, noun{entity: e.With(meaning.Link{Route: back, To: owner.value})})
			}
		}
	}
	return out
}

// had reads what follows a determiner in "has a friend" or "has a horse", with the route that the words leave out.
func (a at) had(d determiner, s subject) many[noun] {
	return a.described(d, func(a at) many[noun] { return slices.Concat(a.ownRole(s), a.ownThing(s)) })
}

// ownThing reads a type that the schema leaves a way to: a direct link or, failing that, a chain of places.
func (a at) ownThing(s subject) (out many[noun]) {
	for _, head := range slices.Concat(a.typeNames(a.All), a.valueHead(a.All)) {
		for _, route := range a.routesTo(s.types, head.value.Types) {
			e := head.value
			if len(e.Types.Among(route.To())) < len(e.Types) {
				continue
			}
			cost := costLessSo
			if !slices.ContainsFunc(a.Holdings(s.types), func(r lexicon.Route) bool {
				return r.Relation == route.Relation
			}) {
				cost += costLessSo
			}
			out.add(head.at.pay(cost), noun{entity: e, route: route})
		}
	}
	return out
}

func (a at) routesTo(from, to lexicon.Types) []lexicon.Route {
	for _, routes := range [][]lexicon.Route{a.direct(from), slices.Concat(a.containers(from), a.contents(from))} {
		var found []lexicon.Route
		for _, route := range routes {
			if route.To().Overlaps(to) && (route.Relation == nil || !route.Relation.Event) {
				found = append(found, route)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}
