package picture

import (
	"slices"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/scene"
	"striate/schema"
)

// event is a link that has a time, or an entity that has one together with its links.
type event struct {
	network.Span // an end that is not known is zero
	parties      []party
}

// party is an entity that an event concerns.
type party struct {
	entity int
	link   *engine.Link // nil if the event is the entity itself
	symbol scene.Symbol
}

// happenings are the events of a network.
type happenings struct {
	events  []event
	untimed network.Size // links that are in no event, and entities whose clock has no value
	types   []int        // of the links of events that are entities, beside partySymbols
}

// partySymbols tell the types of link apart where events are entities, as a call's caller and its callee.
var partySymbols = []scene.Symbol{scene.Terminal, scene.Ring, scene.Diamond}

func eventsOf(n *network.Network, clocks []network.Clock) (h happenings) {
	read := func(link bool, number int, properties []schema.Value) (network.Span, bool) {
		for _, c := range clocks {
			if c.Link == link && c.Type == number {
				return c.Read(properties)
			}
		}
		return network.Span{}, false
	}
	eventOf := map[int]int{}
	for i, e := range n.Entities {
		if span, known := read(false, e.Type, e.Properties); known {
			eventOf[i], h.events = len(h.events), append(h.events, event{Span: span})
		} else if slices.ContainsFunc(clocks, func(c network.Clock) bool { return !c.Link && c.Type == e.Type }) {
			h.untimed.Entities++
		}
	}
	for i := range n.Links {
		link := &n.Links[i].Link
		ends := [2]int{n.Index(link.From.Ref), n.Index(link.To.Ref)}
		if span, known := read(true, link.Type, link.Properties); known {
			parties := []party{{ends[0], link, scene.Terminal}, {ends[1], link, scene.Ring}}
			if !n.Schema.Relationship(link.Type).Directional {
				parties[0].symbol, parties[1].symbol = scene.Diamond, scene.Diamond
			}
			parties = slices.CompactFunc(parties, func(a, b party) bool { return a.entity == b.entity })
			h.events = append(h.events, event{span, parties})
			continue
		}
		// Between two entities that each have a time, a link has none: a friendship does not date from a birth.
		_, fromIs := eventOf[ends[0]]
		_, toIs := eventOf[ends[1]]
		if fromIs == toIs {
			h.untimed.Links++
			continue
		}
		if toIs {
			slices.Reverse(ends[:])
		}
		if !slices.Contains(h.types, link.Type) {
			h.types = append(h.types, link.Type)
		}
		e := &h.events[eventOf[ends[0]]]
		e.parties = append(e.parties, party{ends[1], link, partySymbols[min(len(h.types), len(partySymbols))-1]})
	}
	for entity, i := range eventOf {
		if h.events[i].parties == nil {
			h.events[i].parties = []party{{entity: entity, symbol: scene.Terminal}}
		}
	}
	return h
}

// known is the event's span without the end that is not known, if one is not.
func (e event) known() network.Span {
	switch {
	case e.From.IsZero():
		return network.Span{From: e.To, To: e.To}
	case e.To.IsZero() || e.To.Before(e.From):
		return network.Span{From: e.From, To: e.From}
	}
	return e.Span
}

// within reports whether any of an event can be in a span.
func (e event) within(span network.Span) bool {
	return (e.From.IsZero() || !e.From.After(span.To)) && (e.To.IsZero() || !e.known().To.Before(span.From))
}
