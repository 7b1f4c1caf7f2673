package shape

import (
	"fmt"

	"striate/internal/lang/words"
	"striate/internal/load/format"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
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
	senders, receivers, both := send.Count(), receive.Count(), inBoth(send, receive)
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

// Apart warns of a type of entity whose two types of link hardly ever reach the same entities. Mostly their tables
// spell one party in two ways. It returns nothing for any other.
func Apart(g *graph.Graph, entityType *schema.EntityType) string {
	span, reached := g.Entities(entityType.Number), map[int]bitset.Set{}
	var links []int
	for _, t := range g.Tables {
		reach := func(endType int, ends []graph.Entity) {
			if endType != entityType.Number {
				return
			}
			if reached[t.Type] == nil {
				reached[t.Type], links = bitset.New(span.Len()), append(links, t.Type)
			}
			for _, e := range ends {
				reached[t.Type].Add(e - span.Lo)
			}
		}
		reach(t.FromType, t.Sources)
		reach(t.ToType, t.Out.Neighbours)
	}
	// With more types of link than two, some need not meet.
	if len(links) != 2 {
		return ""
	}
	a, b := reached[links[0]].Count(), reached[links[1]].Count()
	if both := inBoth(reached[links[0]], reached[links[1]]); both*oneIn < min(a, b) && min(a, b) >= oneIn {
		return fmt.Sprintf("the link %s reaches %s and %s reaches %s, but %s reached by both; "+
			"check that their tables hold the same kind of id",
			g.Schema.Relationship(links[0]).Name, words.Count(a, words.EntityNoun(entityType)),
			g.Schema.Relationship(links[1]).Name, words.Figure(b), format.Count(both, "is", "are"))
	}
	return ""
}

func inBoth(a, b bitset.Set) (n int) {
	for e := range a.All() {
		n += int(b.Bit(e))
	}
	return n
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
