package shape

import (
	"fmt"

	"striate/internal/lang/words"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// The ends of a link type split the network if fewer than one in this many of its entities are at both.
const oneIn = 20

// Split warns of a type of link whose two ends are of one type, but are hardly ever the same entities. Mostly its
// two columns spell one party in two ways. It returns nothing for any other.
func Split(g *graph.Graph, t *graph.Table) string {
	link := g.Schema.Relationship(t.Type)
	if t.FromType != t.ToType || !link.Directional {
		return ""
	}
	span := g.Entities(t.FromType)
	send, receive := bitset.New(span.Len()), bitset.New(span.Len())
	for i, from := range t.Sources {
		send.Add(from - span.Lo)
		receive.Add(t.Out.Neighbours[i] - span.Lo)
	}
	both := 0
	for e := range send.All() {
		both += int(receive.Bit(e))
	}
	senders, receivers := send.Count(), receive.Count()
	all := senders + receivers - both
	if both*oneIn >= all || min(senders, receivers) < oneIn {
		return ""
	}
	few := "only " + words.Figure(both)
	if both == 0 {
		few = "none"
	}
	warning := fmt.Sprintf("the ends of %s split the network: %s of %s %s both send and receive, so hardly any "+
		"chain is longer than one link", link.Name, few, words.Figure(all),
		words.Plural(words.EntityNoun(g.Schema.Entity(t.FromType))))
	if named := namesAtBothEnds(g, span, send, receive); named > 2*both {
		const advice = "; by their names, %s do, so it may be better to map the name columns as FROM and TO"
		return warning + fmt.Sprintf(advice, words.Figure(named))
	}
	return warning + "; check that both columns hold the same kind of id"
}

func namesAtBothEnds(g *graph.Graph, span graph.Span, send, receive bitset.Set) int {
	var senders, both graph.Index
	for e := range send.All() {
		senders.Add(g.EntityName(span.Lo + e))
	}
	for e := range receive.All() {
		name := g.EntityName(span.Lo + e)
		if _, sends := senders.Find(name); sends {
			both.Add(name)
		}
	}
	return both.Len()
}
