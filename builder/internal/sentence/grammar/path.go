package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
)

// trip is a path whose words are still being read.
type trip struct {
	meaning.Path
	from     lexicon.Types
	over     *lexicon.Relation // the links that it is said to use
	side     lexicon.Side
	ends     map[string]lexicon.Side // the words that may lead to its far end
	direct   bool                    // the far end may come with none
	arrived  bool
	needsFar bool // "within 2 hops" is no path until it says how far
}

var toOrFrom = map[string]lexicon.Side{"to": lexicon.Actor, "from": lexicon.Other}

const pathNouns = "path|paths|chain|chains|way|itinerary"

// pathNoun reads "the shortest path".
func (a at) pathNoun() (at, bool, bool) {
	a, shortest := a.maybe("a|an|the|any").says("shortest")
	if shortest && a.sees("route|routes|connection|connections") {
		return a.take(1, token.Link).pay(costLessSo), true, true
	}
	a, ok := a.saysAs(token.Link, pathNouns)
	return a, shortest, ok
}

// askedPath reads "the shortest path from Ann to Bob". Its first entity is where it starts.
func (a at) askedPath() (out many[meaning.Entity]) {
	after, shortest, ok := a.pathNoun()
	t := trip{Path: meaning.Path{Shortest: shortest}, ends: map[string]lexicon.Side{"to": lexicon.Actor}}
	if how, asks := a.says("how is|how are"); asks {
		after, ok = how, true
		t.ends = map[string]lexicon.Side{"connected to|linked to|related to": lexicon.EitherSide}
	}
	if !ok {
		return a.askedCycle()
	}
	var starts many[trip]
	starts.add(after, t)
	starts.join(after.tripLength(t))
	for _, start := range starts {
		t := start.value
		if start.at.sees("between") {
			t.ends = map[string]lexicon.Side{"and": lexicon.EitherSide}
		}
		for _, first := range start.at.maybe("from|between").nounPhrase(a.All) {
			t.from = first.value.entity.Types
			for _, path := range first.at.attachingNothing().trips(t) {
				if first.value.isPlain() {
					out.add(path.at, first.value.entity.With(path.value))
				}
			}
		}
	}
	return out
}

// hasPath reads "a path to Ann".
func (a at) hasPath(s subject) conditions {
	start, denied := a.denies("no")
	after, shortest, ok := start.pathNoun()
	if !ok {
		return nil
	}
	return negatedIf(denied, after.trips(trip{Path: meaning.Path{Shortest: shortest}, from: s.types, ends: toOrFrom}))
}

// reaching reads "reach Ann in 2 hops".
func (a at) reaching(s subject) conditions {
	if after, ok := a.saysAs(token.Link, "reach|reaches|reached|get to"); ok && !after.sees("from") {
		return after.trips(trip{from: s.types, direct: true})
	}
	return nil
}

// reached reads "reachable from Ann", "connected to Ann within 3 steps" and "within 2 hops of Ann".
func (a at) reached(s subject) (out conditions) {
	t := trip{from: s.types}
	if after, ok := a.saysAs(token.Link, "reachable|reached"); ok {
		t.ends = map[string]lexicon.Side{"from": lexicon.Other}
		return after.trips(t)
	}
	if after, ok := a.saysAs(token.Link, "connected|linked"); ok {
		t.ends, t.needsFar = map[string]lexicon.Side{"to|with": lexicon.EitherSide}, true
		return after.trips(t)
	}
	t.ends = map[string]lexicon.Side{"of": lexicon.EitherSide, "from|away from": lexicon.Other}
	for _, first := range a.tripLength(t) {
		if first.at.sees("of|from|away from") {
			out.join(first.at.pay(costSlight).trips(first.value))
		}
	}
	return out
}

// trips reads the rest of a path, and gives its meaning wherever it may end.
func (a at) trips(t trip) (out conditions) {
	for _, whole := range a.tripTails(t) {
		if t := whole.value; t.arrived && (!t.needsFar || t.Length != nil) {
			out.add(whole.at.ending(), whole.at.finishTrip(t))
		}
	}
	return out
}

func (a at) tripTails(t trip) many[trip] {
	return repeatedly(a, t, func(a at, t trip) many[trip] {
		start := a.attach()
		limits := a.attachingNothing().tripLimit(t)
		return slices.Concat(start.tripEnd(t), start.tripLength(t), start.tripLinks(t), limits)
	})
}

// pathTails reads what is said of a path that is already in the pattern.
func (a at) pathTails(p meaning.Path) (out many[meaning.Path]) {
	t := trip{Path: meaning.Path{Steps: p.Steps, To: p.To}, from: p.To.Types, arrived: true}
	for _, whole := range a.tripTails(t) {
		if whole.value.over == nil {
			out.add(whole.at, whole.value.Path)
		}
	}
	return out
}

func (a at) tripEnd(t trip) (out many[trip]) {
	if t.arrived {
		return nil
	}
	arrive := func(a at, side lexicon.Side) {
		add := func(a at, e meaning.Entity) {
			t.To, t.side, t.arrived = e, side, true
			out.add(a, t)
		}
		for _, n := range a.nounPhrase(t.from) {
			if n.value.isPlain() {
				add(n.at, n.value.entity)
			}
		}
		for _, route := range a.containers(t.from) {
			for _, n := range a.nounPhrase(route.To()) {
				if n.value.isPlain() && n.value.entity.Unique && a.selfFlows(t.from) != nil {
					add(n.at.pay(costLessSo), meaning.Entity{Types: t.from}.With(meaning.Link{Route: route,
						To: n.value.entity}))
				}
			}
		}
		if a.comesToSet() {
			for _, n := range a.nounPhrase(a.All) { // a path to a set may end at a member of any type
				if e := n.value.entity; n.value.isPlain() && a.isMember(e) &&
					!slices.Equal(e.Types, e.Types.Among(t.from)) {
					add(n.at.pay(-costSkipping), e)
				}
			}
		}
		others := slices.DeleteFunc(slices.Clone(a.All), func(n int) bool { return slices.Contains(t.from, n) })
		for _, n := range a.nounPhrase(others) {
			if n.value.isPlain() && n.value.entity.Refers.Kind != meaning.Pronoun {
				add(n.at.pay(costGeneric), n.value.entity)
			}
		}
	}
	if t.direct {
		arrive(a, lexicon.Actor)
	}
	for words, side := range t.ends {
		if after, ok := a.says(words); ok {
			arrive(after, side)
		}
	}
	return out
}

// selfRelations returns the relations that join entities of some types to their like.
func (a at) selfRelations(types lexicon.Types) []*lexicon.Relation {
	var found []*lexicon.Relation
	for _, route := range a.direct(types) {
		if route.To().Overlaps(types) && !slices.Contains(found, route.Relation) {
			found = append(found, route.Relation)
		}
	}
	return found
}

// selfFlows returns those relations if a path would keep to them: there is only one, or all are flows.
func (a at) selfFlows(types lexicon.Types) []*lexicon.Relation {
	found := a.selfRelations(types)
	if len(found) > 1 && slices.ContainsFunc(found, func(r *lexicon.Relation) bool { return !r.Flow }) {
		return nil
	}
	return found
}

// tripLength reads "in at most 3 hops", "within 2 flights" and "with no more than one stop".
func (a at) tripLength(t trip) (out many[trip]) {
	if t.Length != nil {
		return nil
	}
	start, led := a.says("in|within|of|with|by|via|through|of length|by a path of|by a chain of")
	for _, b := range start.bounds() {
		var units many[*lexicon.Relation]
		stops := b.at.sees("stop|stops|stopover|stopovers|intermediary|intermediaries")
		if after, ok := b.at.saysAs(token.Link, "hop|hops|step|steps|links|degrees|legs"); ok || stops ||
			a.sees("of length") || a.sees("within") && b.at.sees("of") && b.at.comesToSet() {
			if stops {
				after = b.at.take(1, token.Link)
				b.value.low.value++
			}
			units.add(after, nil)
		}
		for _, s := range b.at.here().relations {
			if !s.Item.Event && !b.at.sees("links") {
				units.add(b.at.take(s.length, token.Link).pay(s.Cost), s.Item)
			}
		}
		for _, unit := range units {
			for _, length := range unit.at.lengths(b.value, led && a.sees("within"), a.sees("in|with|by")) {
				longer := t
				longer.Length = length.value
				if unit.value != nil {
					longer.over = unit.value
				}
				out.add(length.at, longer)
			}
		}
	}
	return out
}

// lengths gives what bounds may mean of a path. "In 2 hops" may be at most two or exactly two.
func (a at) lengths(b bounds, within, loosely bool) (out many[*ast.Constraint]) {
	if end, ok := a.saysAs(token.Number, "or fewer|or less"); ok && b.bare {
		a, within = end, true
	}
	if b.bare && within {
		b.op, b.bare = operator.AtMost, false
	}
	goal, ok := b.goal()
	if !ok {
		return nil
	}
	if b.op == operator.Equal || b.op == operator.In {
		a = a.noting("a path of that length counts even where there is a shorter one")
	}
	if b.bare {
		cost := costSlight
		if loosely {
			cost = -costSlight
		}
		out.add(a.pay(cost), &ast.Constraint{Op: operator.AtMost, Expr: goal.Con.Expr})
	}
	out.add(a, goal.Con)
	return out
}

// tripLinks reads "by routes".
func (a at) tripLinks(t trip) (out many[trip]) {
	after, ok := a.says("by|via|over|using|along|through|of")
	if !ok || t.over != nil {
		return nil
	}
	for _, s := range after.here().relations {
		t.over = s.Item
		if !s.Item.Event {
			out.add(after.take(s.length, token.Link).pay(s.Cost).maybe("links"), t)
		}
	}
	return out
}

// finishTrip decides which links a path may use, and which way.
func (a at) finishTrip(t trip) meaning.Path {
	relations := []*lexicon.Relation{t.over}
	if t.over == nil {
		relations = nil
		if t.To.Types.Overlaps(t.from) {
			relations = a.selfFlows(t.from)
		}
	}
	for _, r := range relations {
		side := t.side
		_, isDistance := t.ends["of"]
		if r.Says(english.Ties) {
			side = lexicon.EitherSide
		} else if side == lexicon.EitherSide && r.Journey && isDistance {
			side = lexicon.Other
		}
		if route, ok := r.Route(a.All, side); ok {
			t.Steps = append(t.Steps, route.Steps[0])
		}
	}
	t.Shortest, t.Side = t.Shortest || t.Length == nil, t.side
	return t.Path
}
