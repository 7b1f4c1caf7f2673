package engine

import (
	"context"
	"slices"

	"striate/internal/cluster/client"
	"striate/internal/engineapi"
	"striate/internal/load"
	"striate/internal/store/graph"
)

// Open loads one graph from whatever the command's --graph flag takes: snapshots, graph folders, mapping files, and
// files or folders that can be imported. It loads every row or none. An address such as
// trino://USER@HOST:PORT/CATALOG/SCHEMA opens a graph on a cluster, and reads it in place.
func Open(ctx context.Context, paths ...string) (Source, error) {
	source, report, err := builtIn{}.Load(ctx, paths, load.Options{})
	if report != nil {
		source.Catalog().Warnings = report.Warnings
	}
	return source, err
}

// builtIn is what this module has of the engine beyond Open. Package builtin documents it.
type builtIn struct{}

func init() { engineapi.BuiltIn = builtIn{} }

// Load serves builtin.Load.
func (builtIn) Load(ctx context.Context, paths []string, options load.Options) (Source, *load.Report, error) {
	if slices.ContainsFunc(paths, client.IsAddress) {
		return openCluster(ctx, paths, options)
	}
	g, report, err := load.Open(ctx, paths, options)
	if err != nil {
		return nil, nil, err
	}
	return newEmbedded(g), report, nil
}

// FromGraph serves builtin.FromGraph.
func (builtIn) FromGraph(g *graph.Graph) Source { return newEmbedded(g) }
