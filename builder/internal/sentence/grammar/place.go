package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
)

// located reads what follows "in": a value of a property that names a place, or an entity that holds the subject.
func (a at) located(s subject) (out conditions) {
	owner := a.Owner(s.types)
	places := owner.Where(func(p *lexicon.Property) bool { return p.Says(english.Places) })
	var direct []int // where a property's value ends
	for _, p := range places {
		starts := []at{a}
		for _, named := range a.maybe("the").property(lexicon.Owner{Properties: []*lexicon.Property{p}}) {
			starts = append(starts, named.at.maybe("of"))
		}
		for _, start := range starts {
			for _, v := range start.values(owner, p) {
				out.add(v.at, isOneOf(p, v.value.Values))
				direct = append(direct, v.at.pos)
			}
		}
	}
	for _, route := range slices.Concat(a.containers(s.types), a.belongings(s.types)) {
		c := newClause(route)
		c.direct, c.needsObject, c.exact = true, true, true
		for _, link := range a.tails(c) {
			if l, ok := link.value.(meaning.Link); ok && len(l.Measures) > 0 && l.Measures[0].Of == meaning.Links {
				continue // nothing is in a place twice
			}
			if slices.Contains(direct, link.at.pos) && a.repeatsProperty(places, route) {
				link.at = link.at.pay(costGeneric)
			}
			out.add(link.at, link.value)
		}
	}
	out.join(a.inSets())
	out.join(a.namedTest(lexicon.Owner{Properties: owner.Where((*lexicon.Property).NumbersGroups)}))
	for _, same := range a.sameValue(owner) {
		out.add(same.at.pay(-costLessSo), same.value)
	}
	return out
}

// repeatsProperty reports whether a route leads to a place that an entity also has as a property, as it may a country.
func (a at) repeatsProperty(properties []*lexicon.Property, route lexicon.Route) bool {
	return slices.ContainsFunc(properties, func(p *lexicon.Property) bool {
		return slices.ContainsFunc(a.TypesNamed(p.Words), func(s lexicon.Sense[int]) bool {
			return slices.Contains(route.To(), s.Item)
		})
	})
}

// belongings returns the links that "in" may stand for though they lead to no place: in a guild.
func (a at) belongings(from lexicon.Types) []lexicon.Route {
	return slices.DeleteFunc(slices.Clone(a.direct(from)), func(route lexicon.Route) bool {
		r := route.Relation
		isPlace := slices.ContainsFunc(a.containers(from), func(c lexicon.Route) bool { return c.Relation == r })
		belongs := r.Says(english.Belonging) || r.Preposition == "in" || r.Preposition == "at"
		return isPlace || !belongs || !r.JoinsUnlike() || route.Side != lexicon.Actor && !r.Bare
	})
}
