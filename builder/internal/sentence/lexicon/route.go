package lexicon

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/internal/lang/ast"
	"striate/schema"
)

// Step is one link of a pattern, with the types that its ends can take.
type Step struct {
	Type     *schema.RelationshipType // nil for a link of any type
	Dir      ast.Direction
	From, To Types
}

func newStep(t *schema.RelationshipType, dir ast.Direction, from Types) Step {
	step := Step{Type: t, Dir: dir}
	join := func(near, far int) {
		if slices.Contains(from, near) && far != schema.NullEntity {
			step.From, step.To = step.From.With(near), step.To.With(far)
		}
	}
	for _, pair := range t.Pairs {
		if dir != ast.In {
			join(pair.From, pair.To)
		}
		if dir != ast.Out {
			join(pair.To, pair.From)
		}
	}
	return step
}

// Route is the steps from one entity to another: those of a relation, and any that the words leave out.
type Route struct {
	Steps    []Step
	Relation *Relation // nil where the words name none
	Side     Side
	Main     int // the step that is the relation's link, or that arrives at its event
}

// From returns the types that the route can start at.
func (r Route) From() Types { return r.Steps[0].From }

// To returns the types that the route can end at.
func (r Route) To() Types { return r.Steps[len(r.Steps)-1].To }

// Owner returns the properties of the route's link or event.
func (r Route) Owner() Owner {
	if r.Relation == nil {
		return Owner{}
	}
	return r.Relation.Owner
}

// Then returns the route with another after it.
func (r Route) Then(next Route) Route {
	r.Steps = slices.Concat(r.Steps, next.Steps)
	r.Steps[len(r.Steps)-len(next.Steps)-1].To = next.From()
	return r
}

// Reversed returns the same steps from their far end.
func (r Route) Reversed() Route {
	opposite := map[ast.Direction]ast.Direction{ast.Out: ast.In, ast.In: ast.Out, ast.Either: ast.Either}
	back := Route{Relation: r.Relation, Side: r.Side.Opposite(true), Main: len(r.Steps) - 1 - r.Main}
	if r.Relation != nil && r.Relation.Event {
		back.Main--
	}
	for _, step := range slices.Backward(r.Steps) {
		back.Steps = append(back.Steps, Step{step.Type, opposite[step.Dir], step.To, step.From})
	}
	return back
}

// Direct returns every route of one step from some types.
func (l *Lexicon) Direct(from Types) []Route {
	var relations []*Relation
	for _, t := range from {
		for _, r := range l.touching[t] {
			if !slices.Contains(relations, r) {
				relations = append(relations, r)
			}
		}
	}
	var routes []Route
	for _, r := range relations {
		for _, side := range []Side{Actor, Other} {
			if route, ok := r.Route(from, side); ok && (side == Actor || !r.Mutual) {
				routes = append(routes, route)
			}
		}
	}
	return routes
}

// Linked returns the route over a link of any type, either way, to entities of some types.
func (l *Lexicon) Linked(from, to Types) (Route, bool) {
	routes := slices.DeleteFunc(l.Direct(from), func(r Route) bool { return !r.To().Overlaps(to) })
	if len(routes) == 0 {
		return Route{}, false
	}
	first := routes[0].Relation
	switch {
	case len(routes) == 1:
		return routes[0], true
	case !slices.ContainsFunc(routes, func(r Route) bool { return r.Relation != first }):
		return first.Route(from, EitherSide)
	}
	return Route{Steps: []Step{{Dir: ast.Either, From: from, To: to}}, Side: EitherSide}, true
}

// Containers returns the shortest routes to each type of place that entities of some types are in.
func (l *Lexicon) Containers(from Types) []Route { return l.closure(from, l.leadsOut) }

// Contents returns the shortest routes to each type of thing that places of some types hold.
func (l *Lexicon) Contents(from Types) []Route {
	return l.closure(from, func(r Route) bool { return l.leadsOut(r.Reversed()) })
}

func (l *Lexicon) closure(from Types, follows func(Route) bool) []Route {
	const mostSteps = 4
	var all []Route
	frontier, reached := []Route{{}}, from
	for range mostSteps {
		var further []Route
		for _, near := range frontier {
			at := from
			if len(near.Steps) > 0 {
				at = near.To()
			}
			for _, next := range l.Direct(at) {
				if follows(next) {
					further = append(further, onward(near, next, reached)...)
				}
			}
		}
		for _, route := range further {
			reached = reached.With(route.To()...)
		}
		all, frontier = append(all, further...), further
	}
	return all
}

// onward extends a route by a step, once for each type that it newly reaches.
func onward(near, next Route, reached Types) []Route {
	var routes []Route
	for _, t := range next.To() {
		if slices.Contains(reached, t) {
			continue
		}
		step := next.Steps[0]
		step.To = Types{t}
		route := Route{Steps: append(slices.Clone(near.Steps), step)}
		if len(near.Steps) == 0 {
			route.Relation, route.Side = next.Relation, next.Side
		}
		routes = append(routes, route)
	}
	return routes
}

var containing = english.NewSet("contain container")

// leadsOut reports whether a step goes from something to the place that it is in.
func (l *Lexicon) leadsOut(route Route) bool {
	r, stored := route.Relation, route.Steps[0].Dir == ast.Out
	switch {
	case r.Mutual || r.Flow:
		return false
	case slices.ContainsFunc(r.words, containing.Has):
		return (route.Side == Other) != r.State
	case r.Says(english.Whereabouts):
		return (route.Side == Actor) != (r.Role && r.Preposition == "")
	case len(r.words) == 0:
		return stored && (r.Preposition == "in" || r.Preposition == "at")
	}
	return stored && r.Says(english.Places)
}

// Holdings returns the routes from some types to what they have and use, such as a phone or an account.
func (l *Lexicon) Holdings(from Types) []Route {
	return slices.DeleteFunc(l.Direct(from), func(r Route) bool { return !r.IsHolding() })
}

// Holders returns the routes from some types to whoever has them.
func (l *Lexicon) Holders(from Types) []Route {
	return slices.DeleteFunc(l.Direct(from), func(r Route) bool { return !r.Reversed().IsHolding() })
}

// IsHolding reports whether the route leads to something that one has.
func (r Route) IsHolding() bool {
	named := r.Relation
	if named.Says(english.Holding) {
		return r.Side == Actor
	}
	return named.Role && !named.Bare && named.Preposition == "" && r.Side == Other && named.JoinsUnlike()
}

// Through returns the route across a flow from those who hold its ends: people call by their phones.
func (l *Lexicon) Through(r *Relation, from Types, side Side) []Route {
	var routes []Route
	for _, holding := range l.Holdings(from) {
		if flow, ok := r.Route(holding.To(), side); ok {
			route := holding.Then(flow)
			route.Relation, route.Side, route.Main = r, side, 1
			routes = append(routes, route)
		}
	}
	return routes
}

// Inside returns the route across a relation from the places that hold its end: a crime occurs in an area.
func (l *Lexicon) Inside(r *Relation, from Types, side Side) []Route {
	for _, content := range l.Contents(from) {
		if last, ok := r.Route(content.To(), side); ok && l.leadsOut(last.Reversed()) {
			route := content.Then(last)
			route.Relation, route.Side, route.Main = r, side, len(content.Steps)
			return []Route{route}
		}
	}
	return nil
}

// Leaving returns a route of one step as it is from only some of its types.
func (r Route) Leaving(from Types) Route {
	if step := r.Steps[0]; step.Type != nil {
		r.Steps = []Step{newStep(step.Type, step.Dir, from)}
	}
	return r
}

// OwnLength returns how many steps it takes to get across the relation itself.
func (r Route) OwnLength() int {
	if r.Relation != nil && r.Relation.Event {
		return min(len(r.Steps), r.Main+2)
	}
	return r.Main + 1
}

// LeadsToPlace reports whether each step of a route goes from something to the place that it is in.
func (l *Lexicon) LeadsToPlace(route Route) bool {
	return !slices.ContainsFunc(route.Steps, func(step Step) bool {
		if step.Type == nil {
			return true
		}
		one, ok := l.RouteAlong(step.Type.Number, step.Dir, step.From)
		return !ok || !l.leadsOut(one)
	})
}
