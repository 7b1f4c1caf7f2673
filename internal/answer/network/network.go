// Package network holds the entities and links of an answer, each once, whatever its source.
package network

import (
	"cmp"
	"slices"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/pattern"
	"striate/schema"
)

// Network is the union of an answer, and whatever a user has added to it. It is never changed.
type Network struct {
	Schema  *schema.Schema
	Pattern pattern.Checked
	Tags    []string // those that the answer reports, from left to right

	Entities []Entity // by type and id
	Links    []Link   // by type and ends; both ends of each are among Entities

	Unread Size // what the answer has beyond the limit that it was read to
	Hidden Size // what [Network.Without] took away of the answer

	places map[engine.Ref]int
}

// Size is a number of entities and of links.
type Size struct{ Entities, Links int64 }

// Entity is an entity with its properties.
type Entity struct {
	engine.Entity
	Tags  []string // none if it is only a step of a path, or is Added
	Added bool     // it is not part of the answer
}

// Link is a relationship with its properties.
type Link struct {
	engine.Link
	Added bool // it is not part of the answer
}

// Index returns an entity's place in Entities, or -1.
func (n *Network) Index(ref engine.Ref) int {
	if i, found := n.places[ref]; found {
		return i
	}
	return -1
}

// Name is what people call an entity. It is not escaped.
func (n *Network) Name(e engine.Entity) string {
	return cell.EntityName(n.Schema, e.Type, e.ID, e.Name)
}

// Whole reports whether all of the answer was read.
func (n *Network) Whole() bool { return n.Unread == Size{} }

// With returns the network with more entities, and more links with their ends. Those that it lacked are Added.
func (n *Network) With(entities []engine.Entity, links []engine.Link) *Network {
	grown := *n
	grown.Entities, grown.Links = slices.Clone(n.Entities), slices.Clone(n.Links)
	for _, e := range entities {
		grown.Entities = append(grown.Entities, Entity{Entity: e, Added: true})
	}
	for _, link := range links {
		link.Backward = false
		grown.Links = append(grown.Links, Link{Link: link, Added: true})
		grown.Entities = append(grown.Entities, Entity{link.From, nil, true}, Entity{link.To, nil, true})
	}
	grown.settle()
	return &grown
}

// Without returns the network without some entities and their links, and counts those of the answer as Hidden.
func (n *Network) Without(refs ...engine.Ref) *Network {
	gone := map[engine.Ref]bool{}
	for _, ref := range refs {
		gone[ref] = true
	}
	rest := *n
	rest.Entities = slices.DeleteFunc(slices.Clone(n.Entities), func(e Entity) bool {
		if gone[e.Ref] && !e.Added {
			rest.Hidden.Entities++
		}
		return gone[e.Ref]
	})
	rest.Links = slices.DeleteFunc(slices.Clone(n.Links), func(l Link) bool {
		goes := gone[l.From.Ref] || gone[l.To.Ref]
		if goes && !l.Added {
			rest.Hidden.Links++
		}
		return goes
	})
	rest.settle()
	return &rest
}

// settle keeps the first of each entity and link, in an order that owes nothing to that of the data's rows.
func (n *Network) settle() {
	slices.SortStableFunc(n.Entities, func(a, b Entity) int { return CompareRefs(a.Ref, b.Ref) })
	n.Entities = slices.CompactFunc(n.Entities, func(a, b Entity) bool { return a.Ref == b.Ref })
	n.places = make(map[engine.Ref]int, len(n.Entities))
	for i, e := range n.Entities {
		n.places[e.Ref] = i
	}

	// Links are large, so their places are sorted.
	type place struct{ link, from, to int }
	places := make([]place, len(n.Links))
	for i := range n.Links {
		places[i] = place{i, n.places[n.Links[i].From.Ref], n.places[n.Links[i].To.Ref]}
	}
	slices.SortFunc(places, func(p, q place) int {
		a, b := &n.Links[p.link], &n.Links[q.link]
		return cmp.Or(a.Type-b.Type, p.from-q.from, p.to-q.to, cmp.Compare(a.Key, b.Key), p.link-q.link)
	})
	links := make([]Link, len(places))
	for i, p := range places {
		links[i] = n.Links[p.link]
	}
	n.Links = slices.CompactFunc(links, func(a, b Link) bool { return a.Type == b.Type && a.Key == b.Key })
}

// CompareRefs orders entities by type and id.
func CompareRefs(a, b engine.Ref) int { return cmp.Or(a.Type-b.Type, cmp.Compare(a.ID, b.ID)) }
