package engine

import (
	"context"
	"slices"

	"striate/internal/cluster/client"
	"striate/internal/load"
	"striate/internal/store/graph"
)

// Open loads one graph from whatever the command's --graph flag takes: snapshots, graph folders, mapping files, and
// files or folders that can be imported. It loads every row or none. An address such as
// trino://USER@HOST:PORT/CATALOG/SCHEMA opens a graph on a cluster, and reads it in place.
func Open(ctx context.Context, paths ...string) (Source, error) {
	source, report, err := Load(ctx, paths, load.Options{})
	if report != nil {
		source.Catalog().Warnings = report.Warnings
	}
	return source, err
}

// Load is Open with this module's options, and its report if anything had to be imported. Other modules use [Open].
func Load(ctx context.Context, paths []string, options load.Options) (Source, *load.Report, error) {
	if slices.ContainsFunc(paths, client.IsAddress) {
		return openCluster(ctx, paths, options)
	}
	g, report, err := load.Open(ctx, paths, options)
	if err != nil {
		return nil, nil, err
	}
	return newEmbedded(g), report, nil
}

// FromGraph makes a source of a graph that this module has built or loaded. Closing the source closes the graph.
// Other modules use [Open].
func FromGraph(g *graph.Graph) Source { return newEmbedded(g) }
