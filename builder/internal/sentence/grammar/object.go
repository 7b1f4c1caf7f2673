package grammar

import (
	"slices"

	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
)

// objectTail reads the entity at the far end.
func (a at) objectTail(c clause) (out many[clause]) {
	if c.objects != nil || c.reciprocal {
		return nil
	}
	if c.direct {
		out = a.objects(c, c.link.Route.Relation != nil && c.link.Route.Relation.Flow)
	}
	// "No route Oslo or Kiel" leaves out the "to", as a short move does.
	if c.negated && c.named && a.pos == c.nounEnd && c.link.Route.Side == lexicon.Actor && a.isContent() {
		outward := c
		outward.undirected = false
		out.join(a.objects(outward, true))
	}
	starts := a.withOrWithout("going|leading|coming|both|either")
	if after, ok := a.denies("neither"); ok {
		c.joiner, starts = neither, []at{after}
	}
	if after, ok := a.says("to and from|from and to|both to and from"); ok && c.named &&
		c.link.Route.Side == lexicon.Actor {
		twoWay := c
		twoWay.twoWay, twoWay.undirected = true, false
		out.join(after.objects(twoWay, false))
	}
	for _, start := range starts {
		if after, ok := start.says(c.prepositions); ok {
			c.undirected = false
			out.join(after.objects(c, true))
		}
	}
	return out
}

// objects reads one object, or several with "and" or "or" between them.
func (a at) objects(c clause, mayBePlace bool) (out many[clause]) {
	if after, ok := a.says("each other|one another"); ok {
		c.reciprocal = true
		out.add(after, c.indirect())
		return out
	}
	if after, ok := a.denies("neither"); ok {
		a, c.joiner = after, neither
	}
	a, paired := a.says("both|either")
	latest := a.object(c, mayBePlace)
	if !paired && c.joiner == single {
		out.join(latest)
	}
	for len(latest) > 0 {
		var longer many[clause]
		for _, l := range latest {
			for _, j := range l.at.objectJoiner(l.value) {
				after := j.at.maybe(c.prepositions)
				if after.shape() != a.shape() {
					after = after.pay(costUneven)
				}
				for _, next := range after.object(j.value.clause, mayBePlace) {
					next.value.objects[len(next.value.objects)-1].excluded = j.value.excludes
					longer.add(next.at, next.value)
					if j.value.last {
						out.add(next.at, next.value)
					}
				}
			}
		}
		latest = longer.likeliest()
	}
	return out
}

type joining struct {
	clause
	excludes, last bool
}

func (a at) objectJoiner(c clause) (out many[joining]) {
	join := func(after at, j joiner, excludes bool) {
		if c.joiner == single || c.joiner == j {
			joined := c
			joined.joiner = j
			out.add(after, joining{joined, excludes, true})
		}
	}
	if after, ok := a.denies("but not|and not|, but not"); ok {
		join(after, both, true)
	} else if after, ok := a.says("and|, and|and also|as well as|but"); ok && (!a.sees("but") || after.sees("no")) {
		join(after, both, false)
	} else if after, ok := a.says("or|, or|nor"); ok && c.joiner == neither {
		join(after, neither, false)
	} else if after, ok := a.says("or|, or"); ok {
		join(after, either, false)
	} else if after, ok := a.says(","); ok {
		out.add(after, joining{clause: c})
	}
	return out
}

// object reads a noun phrase for the far end, for a place that holds it, or for whoever has it.
func (a at) object(c clause, mayBePlace bool) (out many[clause]) {
	route := c.link.Route
	want := route.To()
	if c.among != nil {
		want = want.Among(c.among)
	}
	near := a.nounPhrase(want)
	for _, n := range near {
		out.join(n.at.pay(a.costBesideLink(c, n)).withObject(c, route, n.value))
	}
	out.join(a.roleObject(c))
	if !mayBePlace || c.exact {
		return out
	}
	further := a.containers(want)
	if route.Relation == nil || route.Relation.Flow {
		further = slices.Concat(further, a.routesFrom("holders", want, a.Holders))
	}
	for _, extension := range further {
		cost := costSlight
		if a.repeatsProperty(a.Owner(want).Properties, extension) && a.isValueOf(want, extension) {
			cost = costGeneric
		}
		for _, n := range a.nounPhrase(extension.To()) {
			e := n.value.entity
			vague := e.Refers.Kind != meaning.New || a.sees("something|anything")
			ends := func(p parsed[noun]) bool {
				return p.at.pos == n.at.pos && p.value.entity.Named == nil && !a.isContent()
			}
			if !vague && !slices.ContainsFunc(near, ends) {
				out.join(n.at.pay(cost).withObject(c, route.Then(extension), n.value))
			}
		}
	}
	return out
}

// costBesideLink puts a place that stands for the entities in it after the link's own word for where its end is,
// which holds even where an entity's rows disagree.
func (a at) costBesideLink(c clause, n parsed[noun]) int {
	if n.value.entity.Named != nil || c.link.Route.Relation == nil {
		return 0
	}
	for _, own := range a.peek(-1).endPlace(c) {
		if own.at.pos == n.at.pos {
			return costLessSo
		}
	}
	return 0
}

// roleObject reads "3 beneficiaries" after "paid": a noun for the far end of the same relation.
func (a at) roleObject(c clause) (out many[clause]) {
	route := c.link.Route
	if route.Relation == nil || !route.Relation.Flow {
		return nil
	}
	for _, d := range a.determiner() {
		for _, n := range d.at.described(d.value, func(a at) many[noun] {
			return a.ownRole(subject{types: route.From()})
		}) {
			if named := n.value.route; named.Relation == route.Relation && named.Side == route.Side {
				out.join(n.at.withObject(c, route, n.value))
			}
		}
	}
	return out
}

// isValueOf reports whether the next words are a value of the property that repeats where a route leads.
func (a at) isValueOf(types lexicon.Types, route lexicon.Route) bool {
	owner := a.Owner(types)
	return slices.ContainsFunc(owner.Properties, func(p *lexicon.Property) bool {
		return a.repeatsProperty([]*lexicon.Property{p}, route) && len(a.values(owner, p)) > 0
	})
}

// withObject adds an object to a clause, with the "as Ann" of "the same address as Ann".
func (a at) withObject(c clause, route lexicon.Route, n noun) (out many[clause]) {
	add := func(a at, with *meaning.Entity) {
		longer := c.indirect()
		longer.objects = append(slices.Clone(c.objects), object{noun: n, route: route, with: with})
		out.add(a, longer)
	}
	if !n.same {
		add(a, nil)
		return out
	}
	for _, other := range a.asWhom(route, "as") {
		add(other.at, &other.value)
	}
	return out
}

// asWhom reads who else is meant, after one of some words. Without those it is left to what came before.
func (a at) asWhom(route lexicon.Route, words string) (out many[meaning.Entity]) {
	types := route.From()
	after, ok := a.says(words)
	if !ok {
		out.add(a, meaning.Entity{Types: types, Refers: meaning.Reference{Kind: meaning.Implied}})
		return out
	}
	first := lexicon.Route{Steps: route.Steps[:1]}
	others := slices.DeleteFunc(first.Reversed().Leaving(first.To()).To(), func(t int) bool {
		return slices.Contains(types, t)
	})
	for _, n := range slices.Concat(after.nounPhrase(types), after.pay(costLessSo).nounPhrase(others)) {
		if n.value.isPlain() && n.value.entity.Types != nil {
			out.add(n.at, n.value.entity)
		}
	}
	return out
}
