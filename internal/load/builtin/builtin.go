// Package builtin opens the engine's own sources from this module's types, which the engine's public functions
// may not name.
package builtin

import (
	"context"

	"striate/engine"
	"striate/internal/engineapi"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/pattern"
)

var fromEngine = engineapi.BuiltIn.(interface {
	Load(context.Context, []string, load.Options) (engine.Source, *load.Report, error)
	FromGraph(*graph.Graph) engine.Source
	SQL(context.Context, engine.Source, pattern.Checked, engine.Listing, bool, engine.Options) (string, error)
})

// Load is [engine.Open] with options, and a report if anything had to be imported.
func Load(ctx context.Context, paths []string, options load.Options) (engine.Source, *load.Report, error) {
	return fromEngine.Load(ctx, paths, options)
}

// FromGraph makes a source of a graph. Closing the source closes the graph.
func FromGraph(g *graph.Graph) engine.Source { return fromEngine.FromGraph(g) }

// SQL returns a query in Trino's SQL for a listing other than Totals, or for the number of its rows. The listing has
// ids for entities and links. For a graph that is not on a cluster, the query reads the tables that an import makes.
// A cluster is asked how far any path without a limit must be followed.
func SQL(
	ctx context.Context, s engine.Source, p pattern.Checked, l engine.Listing, count bool, options engine.Options,
) (string, error) {
	return fromEngine.SQL(ctx, s, p, l, count, options)
}
