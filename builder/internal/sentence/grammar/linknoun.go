package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// massNouns stand for what any flow with an amount carries.
const massNouns = "money|funds|amount|amounts|value"

// linkName reads a noun for the links of a relation: "transfers", or "money" for what they carry.
func (a at) linkName(r *lexicon.Relation) (out many[bool]) {
	if r.Party {
		return nil
	}
	for _, s := range a.here().relations {
		if s.Item != r {
			continue
		}
		last, form := a.ahead(s.length-1), a.form(s.length-1)
		_, derivation := english.Root(last)
		isRole := english.Roles.Has(last) || derivation == english.Agent || derivation == english.Patient ||
			r.Role && derivation != english.Act
		if a.peek(s.length).sees("link|links|relationship|relationships|relation|relations|tie|ties") {
			out.add(a.take(s.length+1, token.Link).pay(s.Cost), false)
		}
		if !isRole && !english.IsFunction(last) && !form.Is(english.Past|english.Participle) {
			out.add(a.take(s.length, token.Link).pay(s.Cost), false)
		}
	}
	if _, superlative, graded := english.Grade(a.ahead(-1)); graded && !superlative && a.sees("one|ones") {
		out.add(a.take(1, token.Link), false)
	}
	if after, ok := a.saysAs(token.Link, massNouns); ok && r.Flow && len(r.Amounts()) > 0 {
		out.add(after, true)
	}
	return out
}

// linkNoun reads the adjectives and the noun for the links of a clause.
func (a at) linkNoun(d determiner, c clause) (out many[clause]) {
	const mostWords = 3
	if d.same || d.scope == meaning.Every || d.pointing {
		return nil
	}
	r := c.link.Route.Relation
	for n := 0; n <= mostWords && a.pos+n < len(a.tokens); n++ {
		for _, name := range lookAhead(a, n, func(a at) many[bool] { return a.linkName(r) }) {
			for _, before := range a.linkAdjectives(c, a.pos+n) {
				named := before.value.determined(d).indirect()
				named.named, named.mass, named.light = !name.value, name.value, false
				named.nounEnd = name.at.pos
				if name.value && d.count != nil && d.count.Con != nil {
					continue // "more than 5 money" is no count
				}
				out.add(before.at.then(name.at), named)
			}
		}
	}
	return out
}

func (a at) linkAdjectives(c clause, noun int) (out many[clause]) {
	if a.pos == noun {
		out.add(a, c)
		return out
	}
	var firsts many[clause]
	for words, side := range map[string]lexicon.Side{
		"outgoing|outbound|outward|departing": lexicon.Actor, "incoming|inbound|inward|arriving": lexicon.Other,
	} {
		if after, ok := a.saysAs(token.Link, words); ok && c.link.Route.Side == side {
			directed := c
			directed.undirected = false
			firsts.add(after, directed)
		}
	}
	if after, ok := a.says("direct|nonstop|non-stop|single|individual"); ok {
		firsts.add(after, c)
	}
	if after, ok := a.says("return"); ok {
		back := c
		back.back = true
		firsts.add(after, back)
	}
	owner := c.link.Route.Owner()
	for _, t := range slices.Concat(a.attribute(owner), a.superlative(owner), a.comparativeAlone(owner)) {
		firsts.add(t.at, c.tested(t.value))
	}
	for _, first := range firsts {
		if first.at.pos <= noun {
			out.join(first.at.linkAdjectives(first.value, noun))
		}
	}
	return out
}

// hasLinkNoun reads what follows the determiner in "has a route to FRA".
func (a at) hasLinkNoun(d determiner, s subject) (out conditions) {
	for _, c := range a.ownLinks(d, s) {
		out.join(c.at.tails(c.value))
	}
	if after, ok := a.saysAs(token.Link, "link|links|connection|connections|relationship|relationships"); ok {
		out.join(after.pay(costStrained).anyLink(s, d, false))
	}
	return out
}

// ownLinks begins a clause for each way in which the subject can have the links that a noun names.
func (a at) ownLinks(d determiner, s subject) (out many[clause]) {
	for _, r := range a.relationsNear() {
		var routes many[lexicon.Route]
		for _, side := range []lexicon.Side{lexicon.Actor, lexicon.Other} {
			if side == lexicon.Actor || !r.Mutual {
				routes.join(a.crossings(r, s, side))
			}
		}
		oneWay := len(routes) == 1
		if !oneWay {
			routes.join(a.crossings(r, s, lexicon.EitherSide))
		}
		for _, route := range routes {
			c := newClause(route.value)
			c.undirected = !oneWay
			c.prepositions = [...]string{"to|into", "from|by", "with|to or from|from or to"}[route.value.Side]
			switch {
			case r.Mutual:
				c.prepositions = "to|with|from"
			case !r.Flow && oneWay:
				c.prepositions += "|of|with|at|in"
			case r.Says(english.Ties) && route.value.Side == lexicon.EitherSide:
				c.prepositions += "|to"
			}
			// A line that starts with a link's word alone goes along the arrow, as the short move does.
			isAlone := a.startsAtCursor() && a.pos == 0 && a.form(0) == english.Plain
			if isAlone && route.value.Side == lexicon.EitherSide {
				route.at = route.at.pay(costLessSo)
			}
			out.join(route.at.linkNoun(d, c))
		}
	}
	return out
}

// relationsNear returns the relations that one of the next few words may name.
func (a at) relationsNear() []*lexicon.Relation {
	const mostWords = 4
	var found []*lexicon.Relation
	for n := 0; n < mostWords && a.pos+n < len(a.tokens); n++ {
		for _, s := range a.peek(n).here().relations {
			if !slices.Contains(found, s.Item) {
				found = append(found, s.Item)
			}
		}
		if !a.peek(n).sees(massNouns) {
			continue
		}
		for _, r := range a.Relations {
			if r.Flow && !slices.Contains(found, r) {
				found = append(found, r)
			}
		}
	}
	return found
}

// whoseLinks reads "routes are all to the US" and "payments total more than 5".
func (a at) whoseLinks(s subject) (out conditions) {
	for _, c := range a.ownLinks(determiner{}, s) {
		after, all := c.at.saysAs(token.Number, "are all|all go|all lead|all went|were all|all")
		c.value.only = all
		if all || after.sees("total|totalled|totaled|add up to|sum to|average|averaged") {
			out.join(after.tails(c.value))
		}
	}
	return out
}

// aboutLink reads what is said of a link that is already in the pattern.
func (a at) aboutLink(route lexicon.Route) (out conditions) {
	c := newClause(route)
	c.named, c.existing = true, true
	for _, link := range a.tails(c) {
		if l, ok := link.value.(meaning.Link); ok && link.at.pos > a.pos {
			out.add(link.at, meaning.OnLink{Link: l})
		}
	}
	return out
}
