package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// noun is a noun phrase.
type noun struct {
	determiner
	entity meaning.Entity
	route  lexicon.Route // for a role such as "friend": from whoever has one
}

// nounPhrase reads a phrase for entities of some of the wanted types.
func (a at) nounPhrase(want lexicon.Types) many[noun] {
	return remembered(a, a.nouns, "noun", subject{types: want}, func(a at) (out many[noun]) {
		for _, d := range a.determiner() {
			out.join(d.at.nominal(d.value, want))
		}
		for _, e := range a.pronoun(want) {
			out.add(e.at, noun{entity: e.value})
		}
		out.join(slices.Concat(a.possessed(want), a.theirs(want)))
		if after, ok := a.denies("nobody|no one|no-one|nothing|none"); ok {
			e := meaning.Entity{Types: want}
			if people := a.PeopleAmong(want); people != nil && !a.sees("nothing|none") && len(people) < len(want) {
				after = after.doubting(`"nobody" is taken to cover every type, and not only people`)
			}
			out.join(after.modified(noun{determiner: determiner{none: true}, entity: e}))
		}
		return out
	})
}

// nominal reads what follows a determiner.
func (a at) nominal(d determiner, want lexicon.Types) (out many[noun]) {
	out = a.described(d, func(a at) many[noun] { return a.head(want) })
	if d.count != nil || d.none || d.same {
		return out
	}
	for _, e := range slices.Concat(a.named(want), a.nameFirst(want)) {
		out.add(e.at, noun{determiner: d, entity: e.value})
	}
	return out
}

// mostAdjectives is the most words that may stand between a determiner and its noun.
const mostAdjectives = 6

// described reads adjectives, a noun and its modifiers.
func (a at) described(d determiner, head func(at) many[noun]) (out many[noun]) {
	for n := 0; n <= mostAdjectives && a.pos+n < len(a.tokens); n++ {
		if n == 1 && !a.isContent() && !a.sees("most|least") {
			break
		}
		for _, h := range lookAhead(a, n, head) {
			end := h.at.pos
			if h.value.entity.Conditions != nil {
				end = 0 // it is a value itself
			}
			for _, adjectives := range a.adjectives(a.Owner(h.value.entity.Types), a.pos+n, end) {
				e := h.value.entity.With(adjectives.value...)
				e.Other = e.Other || d.other
				whole := noun{d, e, h.value.route}
				whole.one = d.one || h.value.one
				out.join(adjectives.at.then(h.at).modified(whole))
			}
		}
	}
	return out
}

// lookAhead runs a rule some words ahead, from a clean slate. Its results are joined on with then.
func lookAhead[T any](a at, n int, rule func(at) many[T]) many[T] {
	furthest := a.furthest
	out := rule(at{parser: a.parser, pos: a.pos + n})
	a.furthest = furthest
	return out
}

// then goes on with what was read ahead.
func (a at) then(ahead at) at {
	ahead.cost, ahead.trail = ahead.cost+a.cost, &trail{left: a.trail, right: ahead.trail}
	a.furthest = max(a.furthest, ahead.pos)
	return ahead
}

// modified reads what may follow a noun: a name for it, or its modifiers.
func (a at) modified(n noun) (out many[noun]) {
	e := n.entity
	bare := len(e.Conditions) == 0 && n.route.Steps == nil
	if n.pointing || n.definite && bare && !e.Plural && !e.Other && a.pos > 2 {
		known := n
		known.entity.Refers = meaning.Reference{Kind: meaning.Pronoun}
		if bare {
			out.add(a, known)
		}
		if n.pointing {
			return out
		}
	}
	if n.same {
		out.add(a, n)
		return out
	}
	for _, name := range a.apposed(e) {
		n.entity = name.value
		out.add(name.at, n)
	}
	// In "people without children who own a horse", either may own it.
	isLacked := a.peek(-2).sees("without") || a.peek(-3).sees("with no|without a|without any")
	for _, m := range a.modifiers(e) {
		n.entity = m.value
		if m.at.pos > a.pos && isLacked && a.sees("who|that|which") {
			m.at = m.at.pay(2 * costSkipping)
		}
		if m.at.pos > a.pos || len(out) == 0 || out[0].at.pos > a.pos {
			out.add(m.at.ending(), n)
		}
	}
	return out
}

// head reads the noun itself.
func (a at) head(want lexicon.Types) (out many[noun]) {
	for _, t := range a.typeNames(want) {
		out.add(t.at, noun{entity: t.value})
	}
	for _, e := range a.indefinite(want) {
		if other, ok := e.at.says("else"); ok {
			e.at, e.value.Other = other, true
		}
		out.add(e.at, noun{determiner: determiner{one: a.sees("someone|somebody|something")}, entity: e.value})
	}
	for _, e := range slices.Concat(a.roleHead(want), a.compoundRole(want), a.valueHead(want), a.setHead(want)) {
		out.add(e.at, noun{entity: e.value})
	}
	return out
}

// typeNames reads "people", and "people or companies".
func (a at) typeNames(want lexicon.Types) (out many[meaning.Entity]) {
	for _, s := range a.here().types {
		if !slices.Contains(want, s.Item) {
			continue
		}
		after := a.take(s.length, token.Type).pay(s.Cost)
		e := meaning.Entity{Types: lexicon.Types{s.Item}, Plural: a.form(s.length-1) == english.S}
		out.add(after, e)
		joined, ok := after.says("or|,|, or")
		if !ok && len(want) == len(a.All) && a.pos <= 2 {
			joined, ok = after.says("and|, and")
		}
		if !ok {
			continue
		}
		for _, more := range joined.typeNames(want) {
			more.value.Types = more.value.Types.With(s.Item)
			out.add(more.at.pay(-costUneven), more.value)
		}
	}
	return out
}

// indefinite reads "someone" and "anything".
func (a at) indefinite(want lexicon.Types) (out many[meaning.Entity]) {
	if after, ok := a.saysAs(token.Type, "someone|somebody|anyone|anybody|everyone|everybody"); ok {
		if a.sees("everyone|everybody") && len(want) < len(a.All) {
			return nil
		}
		people := a.PeopleAmong(want)
		if people != nil {
			out.add(after, meaning.Entity{Types: people})
		}
		// Where a company can do what a person can, "someone" may cover it.
		if people == nil && a.People == nil || people != nil && len(people) < len(want) && len(want) < len(a.All) {
			out.add(after.pay(costSlight), meaning.Entity{Types: want})
		}
	}
	if after, ok := a.saysAs(token.Type, "something|anything|everything|entity|entities|things|node|nodes"); ok {
		out.add(after.pay(costLessSo), meaning.Entity{Types: want, Plural: a.form(0) == english.S})
	}
	if after, ok := a.saysAs(token.Type, "others"); ok && len(want) == 1 {
		out.add(after, meaning.Entity{Types: want, Plural: true, Other: true})
	}
	if after, ok := a.saysAs(token.Type, "one|ones"); ok && len(want) == 1 && a.ahead(-1) == "another" {
		out.add(after, meaning.Entity{Types: want})
	}
	return out
}

// pronoun reads a word for an entity that has been mentioned, or its tag.
func (a at) pronoun(want lexicon.Types) (out many[meaning.Entity]) {
	e := meaning.Entity{Types: want}
	if after, ok := a.says("itself|themselves|himself|herself"); ok {
		e.Refers.Kind = meaning.Ancestor
		out.add(after, e)
	}
	if after, ok := a.says("it|them|they|him|her|he|she"); ok {
		e.Refers.Kind, e.Plural = meaning.Pronoun, a.sees("them|they")
		out.add(after, e)
	}
	if a.done() {
		return out
	}
	if types := a.place.Tags[a.text(1)].Among(want); types != nil {
		tagged := meaning.Reference{Kind: meaning.Tagged, Tag: a.text(1)}
		out.add(a.take(1, token.Value), meaning.Entity{Types: types, Refers: tagged})
	}
	return out
}

// adjectives reads exactly the words up to a noun, which ends at another position.
func (a at) adjectives(of lexicon.Owner, noun, nounEnd int) (out many[[]meaning.Condition]) {
	if a.pos == noun {
		out.add(a, nil)
		return out
	}
	// The noun may be part of the value, as it is of "vehicle crime".
	for _, whole := range a.attribute(of) {
		if whole.at.pos == nounEnd {
			whole.at.pos = noun
			out.add(whole.at, []meaning.Condition{whole.value})
		}
	}
	for _, first := range slices.Concat(a.attribute(of), a.superlative(of), a.comparativeAlone(of)) {
		if first.at.pos > noun {
			continue
		}
		for _, rest := range first.at.adjectives(of, noun, nounEnd) {
			out.add(rest.at, append([]meaning.Condition{first.value}, rest.value...))
		}
	}
	return out
}
