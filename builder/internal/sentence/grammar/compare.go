package grammar

import (
	"fmt"
	"slices"

	"striate/builder/internal/phrase"
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/schema"
)

var implied = meaning.Entity{Refers: meaning.Reference{Kind: meaning.Implied}}

func compared(p *lexicon.Property, op operator.Comparison, with meaning.Entity) meaning.Comparison {
	return meaning.Comparison{
		Test: test(p.Start(), op, meaning.Theirs), With: with, Property: p, Distinct: op == operator.Equal,
	}
}

// timeAgainst compares a link's time, put in a form, with that of an earlier link.
func timeAgainst(p *lexicon.Property, form string, op operator.Comparison, right string) meaning.Comparison {
	return meaning.Comparison{
		Test: test(fmt.Sprintf(form, p.Start()), op, right), With: implied, Property: p, Time: true,
	}
}

func afterEarlier(p *lexicon.Property) meaning.Comparison {
	return timeAgainst(p, "%s", operator.More, meaning.Theirs)
}

// typesWith returns the entity types that have a property of an owner.
func (a at) typesWith(of lexicon.Owner, p *lexicon.Property) lexicon.Types {
	var types lexicon.Types
	for _, t := range a.All {
		if slices.ContainsFunc(a.Owner(lexicon.Types{t}).Properties, func(q *lexicon.Property) bool {
			return of.Same(p, q)
		}) {
			types = append(types, t)
		}
	}
	return types
}

// holderOf reads an entity to compare a property with.
func (a at) holderOf(of lexicon.Owner, p *lexicon.Property) (out many[meaning.Entity]) {
	own := a.typesWith(of, p)
	if own == nil {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(a.All), func(t int) bool {
		return slices.Contains(own, t) || !a.HasLike(lexicon.Types{t}, p)
	})
	for i, types := range []lexicon.Types{own, others} {
		for _, n := range a.pay(i * costLessSo).nounPhrase(types) {
			if n.value.isPlain() && len(types) > 0 {
				out.add(n.at.maybe("is|are|does|do|has|have"), n.value.entity)
			}
		}
	}
	return out
}

// comparedWith reads "as Ann" or "than Ann", or leaves it to what came before.
func (a at) comparedWith(words string, of lexicon.Owner, p *lexicon.Property) (out many[meaning.Entity]) {
	if after, ok := a.says(words); ok {
		return after.holderOf(of, p)
	}
	other := implied
	other.Types = a.typesWith(of, p)
	out.add(a, other)
	return out
}

// sameValue reads "the same surname as Ann" and "a different country".
func (a at) sameValue(of lexicon.Owner) (out conditions) {
	op, words := operator.Equal, "as"
	after, ok := a.says("the same|same")
	if !ok {
		op, words = operator.NotEqual, "from|than|to"
		after, ok = a.denies("a different|another|different")
	}
	if !ok {
		return nil
	}
	for _, p := range after.property(of) {
		for _, other := range p.at.comparedWith(words, of, p.value) {
			out.add(other.at, compared(p.value, op, other.value))
		}
	}
	return out
}

// than reads "taller than Ann", and "taller" alone.
func (a at) than(s subject) (out conditions) {
	owner := a.Owner(s.types)
	if scale, superlative, ok := english.Grade(a.word()); ok && !superlative {
		for _, g := range a.gauges(owner, scale) {
			for _, other := range a.take(1, token.Property).comparedWith("than", owner, g.Property) {
				out.add(other.at.pay(costSlight), compared(g.Property, orderOf(g.rising), other.value))
			}
		}
	}
	if after, ok := a.says("on|in"); ok {
		for _, period := range after.samePeriod(owner) {
			for _, other := range period.at.comparedWith("as", owner, period.value[0].Property) {
				if c := period.value[0]; len(period.value) == 1 {
					c.With = other.value
					out.add(other.at, c)
				}
			}
		}
	}
	if times := owner.Times(); len(times) == 1 && times[0].IsPlainTime() && times[0].IsMoment() {
		out.join(a.pay(costLessSo).timeAgainst(times[0], false, func(a at) (out many[otherLink]) {
			for _, other := range a.holderOf(owner, times[0]) {
				out.add(other.at, otherLink{earlier: other.value})
			}
			return out
		}))
	}
	if a.terse {
		out.join(a.sameValue(owner))
	}
	return out
}

// comparativeAlone reads "larger" before a noun.
func (a at) comparativeAlone(of lexicon.Owner) (out conditions) {
	if scale, superlative, ok := english.Grade(a.word()); ok && !superlative {
		for _, g := range a.gauges(of, scale) {
			c := compared(g.Property, orderOf(g.rising), implied)
			c.Time = g.IsTime()
			out.add(a.take(1, token.Property), c)
		}
	}
	return out
}

// orderedProperty reads "more runways" and "a higher elevation".
func (a at) orderedProperty(of lexicon.Owner) (out many[gauge]) {
	a = a.maybe("a|an")
	scale, superlative, _ := english.Grade(a.word())
	if a.sees("more|fewer|less") {
		scale = english.Scale{Rising: a.sees("more"), Any: true}
	}
	if !scale.Any || superlative {
		return nil
	}
	for _, p := range a.take(1, token.Number).property(of) {
		if p.value.IsMeasure() {
			out.add(p.at, gauge{p.value, scale.Rising})
		}
	}
	return out
}

// moreThan reads "more runways than LHR".
func (a at) moreThan(s subject) (out conditions) {
	owner := a.Owner(s.types)
	for _, g := range a.orderedProperty(owner) {
		for _, other := range g.at.comparedWith("than", owner, g.value.Property) {
			out.add(other.at, compared(g.value.Property, orderOf(g.value.rising), other.value))
		}
	}
	return out
}

// samePeriod reads "the same day", and gives the comparisons that together say so.
func (a at) samePeriod(of lexicon.Owner) (out many[[]meaning.Comparison]) {
	after, ok := a.says("the same|same|that same")
	after = after.maybe("calendar")
	for _, p := range of.Times() {
		var all []meaning.Comparison
		for _, form := range phrase.Periods(after.word(), momentType(p).Kind, "%s") {
			c := timeAgainst(p, form, operator.Equal, fmt.Sprintf(form, meaning.Theirs))
			c.Distinct = true
			all = append(all, c)
		}
		if ok && all != nil {
			out.add(after.take(1, token.Property), all)
		}
	}
	return out
}

// near reads a distance from the subject or, if that has no location, from the place that it is in.
func (a at) near(s subject) conditions {
	out := a.nearTo(a.Owner(s.types), true)
	if len(out) > 0 || !a.sees("within") {
		return out
	}
	for _, route := range a.containers(s.types) {
		for _, n := range a.nearTo(a.Owner(route.To()), true) {
			place := meaning.Entity{Types: route.To()}.With(n.value)
			out.add(n.at.pay(costLessSo*len(route.Steps)), meaning.Link{Route: route, To: place})
		}
	}
	return out
}

var kilometres = map[string]float64{"km": 1, "mi": 1.609344, "m": 0.001}

// nearTo reads "within 100 km of LHR" and "more than 50 miles from it".
func (a at) nearTo(of lexicon.Owner, isEntity bool) (out conditions) {
	isLocation := func(p *lexicon.Property) bool { return p.Type.Kind == schema.Location }
	start, op := a.comparator()
	if within, ok := a.says("within"); ok {
		start, op = within, operator.AtMost
	} else if further, ok := a.says("further than|farther than"); ok {
		start, op = further, operator.More
	}
	after, n, counted := start.number()
	if n.shortM {
		n.unit.Symbol = "m"
	}
	own := of.Where(isLocation)
	if op == "" || !counted || kilometres[n.unit.Symbol] == 0 || len(own) != 1 {
		return nil
	}
	n.value *= kilometres[n.unit.Symbol]
	distance := test("dist("+own[0].Expr+", "+meaning.Theirs+")", op, n.String())
	if away, ok := after.says("away"); ok && isEntity {
		out.add(away, meaning.Comparison{Test: distance, With: implied, Property: own[0]})
	}
	after, ok := after.says("of|from|away from")
	for _, t := range a.All {
		theirs := a.Owner(lexicon.Types{t}).Where(isLocation)
		if !ok || len(theirs) != 1 {
			continue
		}
		for _, other := range after.nounPhrase(lexicon.Types{t}) {
			if e := other.value.entity; other.value.isPlain() {
				out.add(other.at, meaning.Comparison{Test: distance, With: e, Property: theirs[0], Distinct: !e.Unique})
			}
		}
	}
	return out
}

// sharing reads "share an address with Ann" and "share a surname".
func (a at) sharing(s subject) (out conditions) {
	after, ok := a.says("share|shares|shared|sharing")
	if !ok {
		return nil
	}
	owner := a.Owner(s.types)
	for _, p := range after.maybe("a|an|the same|their|its").property(owner) {
		for _, other := range p.at.comparedWith("with|as", owner, p.value) {
			out.add(other.at, compared(p.value, operator.Equal, other.value))
		}
	}
	for _, d := range after.maybe("their|its").determiner() {
		d.value.same = false
		for _, n := range d.at.had(d.value, s) {
			if !n.at.sees("with|as") && len(n.value.entity.Conditions) > 0 {
				n.at = n.at.pay(costStrained).doubting(`"share" does not say with whom`)
			}
			for _, other := range n.at.attachingNothing().asWhom(n.value.route, "with|as") {
				c := newClause(n.value.route)
				c.objects = []object{{noun: n.value, route: n.value.route, with: &other.value}}
				out.join(other.at.finish(c))
			}
		}
	}
	return out
}

// inCommon reads "in common with Ann".
func (a at) inCommon(c clause) (out many[clause]) {
	after, ok := a.saysAs(token.Link, "in common")
	if !ok || len(c.objects) != 1 || c.objects[0].with != nil {
		return nil
	}
	for _, other := range after.asWhom(c.objects[0].route, "with") {
		shared := c
		shared.objects = []object{c.objects[0]}
		shared.objects[0].with = &other.value
		out.add(other.at, shared)
	}
	return out
}
