package grammar

import (
	"fmt"
	"slices"

	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/schema"
)

var limitWords = []struct {
	words string
	role  token.Role
	kind  meaning.LimitKind
}{
	{"avoid|avoids|avoiding|not through|not via|never through|without passing through|without going through|" +
		"not passing through|not going through|does not pass through|does not go through|do not pass through|" +
		"do not go through|without stopping in|without stopping at", token.Negation, meaning.Avoiding},
	{"only through|only via|through only|using only|only over|only using|passing only through",
		token.Negation, meaning.OnlyThrough},
	{"through|via|passing through|going through", token.Filler, meaning.Via},
}

// tripLimit reads "avoiding the US", "only through routes under 500" and "not through hubs".
func (a at) tripLimit(t trip) (out many[trip]) {
	a = a.maybe("and|but|that|which|,")
	for _, known := range limitWords {
		after, ok := a.saysAs(known.role, known.words)
		if !ok {
			continue
		}
		for _, first := range after.limit(t, known.kind) {
			longer := t
			longer.Limits = append(slices.Clip(t.Limits), first.value)
			out.add(first.at, longer)
			// Avoiding one or the other is avoiding both.
			if next, ok := first.at.says("and|or|,"); ok && known.kind == meaning.Avoiding {
				for _, second := range next.limit(t, known.kind) {
					both := longer
					both.Limits = append(slices.Clip(longer.Limits), second.value)
					out.add(second.at, both)
				}
			}
		}
		break
	}
	return out
}

// hub reads the word as any entity with many neighbours, for the links that a path from some types would use.
func (a at) hub(from lexicon.Types) (at, meaning.Entity) {
	var links []*schema.RelationshipType
	for _, r := range a.selfFlows(from) {
		route, _ := r.Route(from, lexicon.Actor)
		for _, step := range route.Steps {
			links = append(links, step.Type)
		}
	}
	if links == nil {
		links = a.Schema.RelationshipTypes
	}
	most := a.place.Hub(links)
	far := meaning.Measure{Of: meaning.FarEnds}
	far.Con = &ast.Constraint{Op: operator.More, Expr: fmt.Sprint(most)}
	anywhere := lexicon.Route{Steps: []lexicon.Step{{Dir: ast.Either}}}
	hub := meaning.Entity{}.With(meaning.Link{Route: anywhere, Measures: []meaning.Measure{far}})
	return a.noting(fmt.Sprintf("a hub is linked to more than %d others", most)), hub
}

func (a at) limit(t trip, kind meaning.LimitKind) (out many[meaning.Limit]) {
	add := func(a at, e meaning.Entity) { out.add(a, meaning.Limit{Kind: kind, Entity: &e}) }
	inner := meaning.Entity{Types: t.from}
	if after, ok := a.maybe("a|any").saysAs(token.Type, "hub|hubs"); ok {
		add(after.hub(t.from))
		for _, m := range after.modifierRun(subject{types: t.from, number: plural}) {
			add(m.at, inner.With(m.value))
		}
	}
	for _, n := range a.nounPhrase(t.from) {
		if n.value.isPlain() {
			add(n.at, n.value.entity)
		}
	}
	for _, place := range a.located(subject{types: t.from}) {
		add(place.at.pay(costLessSo), inner.With(place.value))
	}
	if a.selfFlows(t.from) == nil {
		for _, n := range a.nounPhrase(a.All) {
			if n.value.isPlain() && !n.value.entity.Types.Overlaps(t.from) {
				add(n.at.pay(costGeneric), n.value.entity)
			}
		}
	}
	for _, r := range a.relationsNear() {
		route, ok := r.Route(t.from, lexicon.EitherSide)
		if !ok {
			continue
		}
		for _, named := range a.linkNoun(determiner{}, newClause(route)) {
			for _, c := range named.at.tails(named.value) {
				if link, ok := c.value.(meaning.Link); ok && len(link.Tests) > 0 && link.Measures == nil {
					out.add(c.at, meaning.Limit{Kind: kind, Step: route.Steps[0], Tests: link.Tests})
				}
			}
		}
	}
	return out
}
