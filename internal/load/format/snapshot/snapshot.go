// Package snapshot lets the store's own files be loaded like any other source.
package snapshot

import (
	"context"
	"path/filepath"
	"strings"

	"striate/internal/load/format"
	"striate/internal/store/graph"
)

// Format is what striate import writes.
var Format = format.Format{IsGraph: is, OpenGraph: open}

func open(_ context.Context, path string) (*graph.Graph, error) { return graph.Open(path) }

// is goes by the name too, so that a snapshot whose start is damaged is refused as a snapshot.
func is(path string) bool {
	return graph.IsSnapshot(path) || strings.EqualFold(filepath.Ext(path), ".striate")
}
