// Package draft makes a change on a copy of a pattern, and keeps it if the checker accepts the result.
//
// A Graph is what patterns are built for, a Base is one pattern on it, and a Place is a cursor in that pattern.
// A Change runs on a Draft, and becomes a Move if it is legal.
package draft

import (
	"sync"

	"striate/engine"
	"striate/schema"
)

// Graph is a source with what has been worked out from it. It may be used from several goroutines.
type Graph struct {
	Source engine.Source
	Schema *schema.Schema

	cache sync.Map
}

// NewGraph does no work up front.
func NewGraph(source engine.Source) *Graph {
	return &Graph{Source: source, Schema: source.Catalog().Schema}
}

// Cached returns what compute gives, and keeps it with the graph. Each caller has a key type of its own.
func Cached[K comparable, V any](g *Graph, key K, compute func() V) V {
	if kept, ok := g.cache.Load(key); ok {
		return kept.(V)
	}
	kept, _ := g.cache.LoadOrStore(key, compute())
	return kept.(V)
}

// EntityTypes lists the numbers of the schema's entity types.
func (g *Graph) EntityTypes() []int {
	types := make([]int, len(g.Schema.EntityTypes))
	for i, t := range g.Schema.EntityTypes {
		types[i] = t.Number
	}
	return types
}
