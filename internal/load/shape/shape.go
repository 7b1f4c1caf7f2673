// Package shape measures whether a graph makes sense as a network: its parts, its hubs, and ends that never meet.
package shape

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/words"
	"striate/internal/store/graph"
	"striate/internal/unionfind"
	"striate/schema"
)

const mostHubs = 3

// Shape leaves out the unknown parties at links' ends, which connect nothing.
type Shape struct {
	Entities, Links int
	Types           []Count // of entities
	Parts           int     // sets of entities that no link connects with the rest
	Largest         int     // entities in the largest part
	Alone           int     // entities that are a part by themselves
	Hubs            []Count // the entities with the most links
}

// Count is how many a type has, or how many links an entity has.
type Count struct {
	Name  string
	Count int
}

// Of takes time in step with the graph's size.
func Of(g *graph.Graph) Shape {
	s := Shape{Entities: int(g.Entities(schema.NullEntity).Lo), Links: g.RelCount()}
	for _, t := range g.Schema.EntityTypes {
		s.Types = append(s.Types, Count{t.Name, g.Entities(t.Number).Len()})
	}
	parts, degrees := unionfind.New(s.Entities), make([]uint32, g.EntityCount())
	for _, t := range g.Tables {
		known := t.FromType != schema.NullEntity && t.ToType != schema.NullEntity
		for i, from := range t.Sources {
			to := t.Out.Neighbours[i]
			degrees[from]++
			degrees[to]++
			if known {
				parts.Unite(from, to)
			}
		}
	}
	sizes := make([]uint32, s.Entities)
	for e := range graph.Entity(s.Entities) {
		sizes[parts.Find(e)]++
	}
	for _, size := range sizes {
		if size > 0 {
			s.Parts++
		}
		if size == 1 {
			s.Alone++
		}
		s.Largest = max(s.Largest, int(size))
	}
	s.Hubs = hubs(g, degrees[:s.Entities])
	return s
}

func hubs(g *graph.Graph, degrees []uint32) (found []Count) {
	var most []graph.Entity
	for e, degree := range degrees {
		if degree > 1 && (len(most) < mostHubs || degree > degrees[most[mostHubs-1]]) {
			most = append(most, graph.Entity(e))
			slices.SortStableFunc(most, func(a, b graph.Entity) int { return cmp.Compare(degrees[b], degrees[a]) })
			most = most[:min(len(most), mostHubs)]
		}
	}
	for _, e := range most {
		found = append(found, Count{strings.Clone(g.EntityName(e)), int(degrees[e])})
	}
	return found
}

// Size says how many entities and links there are, and in how many parts.
func (s Shape) Size() string {
	text := words.Count(s.Entities, "entity") + " and " + words.Count(s.Links, "link")
	switch {
	case s.Largest <= 1:
		return text
	case s.Parts == 1:
		return text + ", all connected"
	}
	text += fmt.Sprintf(" in %s (largest %s", words.Count(s.Parts, "separate part"), words.Figure(s.Largest))
	if s.Alone > 0 {
		text += fmt.Sprintf(", %s alone", words.Figure(s.Alone))
	}
	return text + ")"
}

// List writes names with their counts.
func List(counts []Count) string {
	var items []string
	for _, c := range counts {
		items = append(items, fmt.Sprintf("%s (%s)", c.Name, words.Figure(c.Count)))
	}
	return strings.Join(items, ", ")
}
