package lexicon

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/schema"
)

// Relation is what words say of two entities: a relationship type, or an event such as a call with its two parties.
// It leads from its actor, who is the owner, the sender or the parent, whichever way the graph stores it.
type Relation struct {
	Name        string
	Owner              // of the relationship type or the event
	Preposition string // the one that its name ends in, "by" aside
	Role        bool   // its name says what the actor is: a member, a parent
	Bare        bool   // and does not say at which end the actor stands
	State       bool   // its name is a participle and a preposition: involved in
	Flow        bool   // something goes from the actor to the other end
	Journey     bool
	Mutual      bool
	Event       bool
	Party       bool // it joins an event to one of its parties, so that its name is no noun for the event

	legs  []leg
	words []string
}

// leg is a relationship type as a relation crosses it.
type leg struct {
	of      *schema.RelationshipType
	against bool // its arrow
	to      int  // the event type that it must arrive at, if any
}

func (l *Lexicon) addRelation(t *schema.RelationshipType) {
	parts := l.nameWords(t.Label())
	r := &Relation{Name: words.LinkName(t), Mutual: !t.Directional || words.IsMutual(t), legs: []leg{{of: t}}}
	r.Properties = l.addProperties(t.Properties, true, t.Number, parts)
	r.readName(parts, l.endWords(t))
	l.relations.add(parts, r, 0, nil)
	l.relations.add(l.nameWords(t.Name), r, 0, nil)
	l.name(r, 0)
	l.Relations = append(l.Relations, r)
	var ends Types
	for _, pair := range t.Pairs {
		ends = ends.With(pair.From, pair.To)
	}
	for _, end := range ends {
		l.touching[end] = append(l.touching[end], r)
	}
}

// name files a relation under its words, their roots and their synonyms.
// One word of a longer name does not stand for it if that is another link's whole name.
func (l *Lexicon) name(r *Relation, cost int) {
	l.relations.add(r.words, r, cost, english.LinkWords)
	for _, word := range r.words {
		extra := cost
		switch {
		case len(r.words) == 1:
		case r.Says(english.Qualifiers), l.linkNames.Has(word):
			continue
		case len(l.TypesNamed([]string{word})) > 0 && !english.Places.Has(word):
			continue // the phone of KNOWS_PHONE says how, and not what
		default:
			extra += Partial
		}
		l.relations.add([]string{word}, r, extra, english.LinkWords)
		if root, kind := english.Root(word); kind != english.Underived {
			l.relations.addKey(root, Sense[*Relation]{r, extra + Derived, kind == english.Patient}, english.LinkWords)
		}
	}
	if r.Flow && len(r.Amounts()) > 0 {
		l.relations.add([]string{"pay"}, r, cost+Loose, english.LinkWords)
	}
}

func (l *Lexicon) endWords(t *schema.RelationshipType) []string {
	var found []string
	for _, pair := range t.Pairs {
		for _, end := range []int{pair.From, pair.To} {
			if entity := l.Schema.Entity(end); entity != nil {
				found = append(found, keys(split(entity.Label()))...)
			}
		}
	}
	return found
}

// readName tells from a name's shape what sort of relation it is, and at which end its actor stands.
func (r *Relation) readName(parts, ends []string) {
	if len(parts) == 0 {
		return
	}
	has := parts[0] == "has"
	for _, part := range parts {
		if words.IsPreposition(part) && len(parts) > 1 {
			r.Preposition = part
		} else if !english.Padding.Has(part) {
			r.words = append(r.words, part)
		}
	}
	// LOCATION_IN_AREA says only "in", and OWNS_CAR only "owns".
	telling := slices.DeleteFunc(slices.Clone(r.words), func(word string) bool {
		return slices.Contains(ends, english.Stem(word))
	})
	if len(telling) < len(r.words) && r.Preposition != "" || len(telling) > 0 && english.Holding.Has(telling[0]) {
		r.words = telling
	}
	if len(r.words) == 0 {
		r.State = true
		return
	}
	first, last := r.words[0], r.words[len(r.words)-1]
	_, form := english.Inflection(first)
	_, derivation := english.Root(last)
	switch {
	case r.Preposition == "by":
		r.Preposition, r.legs[0].against = "", true
	case r.Preposition == "of":
		r.Role = true
	case has && r.Preposition == "":
		r.Role, r.legs[0].against = true, true
	case english.Roles.Has(last) || derivation == english.Agent || derivation == english.Patient:
		r.Role, r.Bare = true, r.Preposition == ""
		r.legs[0].against = r.Bare
	case form.Is(english.Participle) && r.Preposition != "":
		r.State = true
	}
	r.Flow = !r.Role && r.Preposition != "from" && r.Says(english.Flows)
	r.Journey = r.Flow && r.Says(english.Journeys)
}

// Says reports whether a word of the relation's name is in a set.
func (r *Relation) Says(set english.Set) bool { return slices.ContainsFunc(r.words, set.Has) }

// RelationsNamed returns the relations that some words may name.
func (l *Lexicon) RelationsNamed(typed []string) []Sense[*Relation] {
	senses := l.relations.find(typed)
	if root, kind := english.Root(typed[0]); kind != english.Underived && len(typed) == 1 {
		for _, sense := range l.relations[root] {
			sense.Cost, sense.Converse = sense.Cost+Derived, sense.Converse != (kind == english.Patient)
			senses = cheapest(senses, sense)
		}
	}
	return senses
}

// addEvents makes a relation of each entity type that has one link to a sender and one to a receiver.
func (l *Lexicon) addEvents() {
	for _, event := range l.All {
		senders, receivers := l.parties(event, english.Senders), l.parties(event, english.Receivers)
		if len(senders) != 1 || len(receivers) != 1 || senders[0].of == receivers[0].of {
			continue
		}
		for _, party := range l.touching[event] {
			if t := party.legs[0].of; t == senders[0].of || t == receivers[0].of {
				party.Party, party.Flow = true, false
			}
		}
		senders[0].against, senders[0].to = !senders[0].against, event
		r := &Relation{
			Name: words.EntityNoun(l.Schema.Entity(event)), Owner: l.Owner(Types{event}), Flow: true, Event: true,
			legs: []leg{senders[0], receivers[0]}, words: []string{l.noun(event)},
		}
		r.Journey = r.Says(english.Journeys)
		l.relations.add(split(l.Schema.Entity(event).Label()), r, Loose, nil)
		l.name(r, Loose)
		l.Relations = append(l.Relations, r)
	}
}

// parties returns the legs from an event to the party that a set of words names.
func (l *Lexicon) parties(event int, names english.Set) []leg {
	var found []leg
	for _, r := range l.touching[event] {
		t := r.legs[0].of
		parts := split(t.Label())
		// SENT_TO leads to a receiver.
		if r.Preposition == "to" || r.Preposition == "from" {
			parts = []string{r.Preposition}
		}
		leaves := slices.ContainsFunc(t.Pairs, func(p schema.Pair) bool { return p.From == event })
		toItself := slices.Contains(t.Pairs, schema.Pair{From: event, To: event})
		if slices.ContainsFunc(parts, names.Has) && !toItself && english.Flows.Has(l.noun(event)) {
			found = append(found, leg{of: t, against: !leaves})
		}
	}
	return found
}

// Side is the end of a relation at which an entity stands.
type Side uint8

// The sides.
const (
	Actor Side = iota
	Other
	EitherSide
)

// Opposite returns the other side, if told to.
func (s Side) Opposite(turn bool) Side {
	if !turn || s == EitherSide {
		return s
	}
	return Actor + Other - s
}

// Route returns the way across the relation from entities of some types that stand at one side of it.
func (r *Relation) Route(from Types, side Side) (Route, bool) {
	route := Route{Relation: r, Side: side}
	legs := slices.Clone(r.legs)
	if side == Other {
		slices.Reverse(legs)
	}
	if side == EitherSide && r.Event {
		return route, false
	}
	for i, crossed := range legs {
		dir := ast.Out
		if side == EitherSide || r.Mutual {
			dir = ast.Either
		} else if crossed.against != (side == Other) {
			dir = ast.In
		}
		step := newStep(crossed.of, dir, from)
		if r.Event && i == 0 {
			step.To = step.To.Among(Types{r.legs[0].to})
		}
		if len(step.To) == 0 {
			return route, false
		}
		route.Steps, from = append(route.Steps, step), step.To
	}
	return route, true
}

// JoinsUnlike reports whether no type can stand at both ends, so that the types alone tell the direction.
func (r *Relation) JoinsUnlike() bool {
	var from, to Types
	for _, pair := range r.legs[0].of.Pairs {
		from, to = append(from, pair.From), append(to, pair.To)
	}
	return !r.Event && !from.Overlaps(to)
}

// RouteAlong returns the route that a link of a pattern takes.
func (l *Lexicon) RouteAlong(relType int, dir ast.Direction, from Types) (Route, bool) {
	for _, r := range l.Relations {
		if r.Event || r.legs[0].of.Number != relType {
			continue
		}
		if dir == ast.Either {
			return r.Route(from, EitherSide)
		}
		return r.Route(from, Actor.Opposite(r.legs[0].against != (dir == ast.In)))
	}
	return Route{}, false
}

// Parties returns the routes from events of some types to those at one side of them.
func (l *Lexicon) Parties(events Types, side Side) []Route {
	var routes []Route
	for _, r := range l.Relations {
		if !r.Event || !slices.Contains(events, r.legs[0].to) {
			continue
		}
		if route, ok := r.Route(l.All, side); ok {
			routes = append(routes, Route{Steps: route.Steps[:1]}.Reversed())
		}
	}
	return routes
}
