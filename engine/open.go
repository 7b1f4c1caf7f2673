package engine

import (
	"context"

	"striate/internal/load"
	"striate/internal/store/graph"
)

// Open loads one graph from whatever the command's --graph flag takes: snapshots, graph folders, mapping files, and
// files or folders that can be imported. It loads every row or none.
func Open(ctx context.Context, paths ...string) (Source, error) {
	g, report, err := load.Open(ctx, paths, load.Options{})
	if err != nil {
		return nil, err
	}
	s := newEmbedded(g)
	if report != nil {
		s.catalog.Warnings = report.Warnings
	}
	return s, nil
}

// FromGraph makes a source of a graph that this module has built or loaded. Closing the source closes the graph.
// Other modules use [Open].
func FromGraph(g *graph.Graph) Source { return newEmbedded(g) }
