// Package sources says where a graph is read from and how, opens it, and keeps that in a case's manifest.
package sources

import (
	"context"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/load"
	"striate/internal/load/builtin"
)

// Sources is what --graph and the flags that go with it say. The zero Sources is the demo.
type Sources struct {
	Paths   []string
	Options load.Options
}

// Demo reports whether nothing is named.
func (s Sources) Demo() bool { return len(s.Paths) == 0 && s.Options.MappingFile == "" }

// Open reads the graph as it is now. The report is nil if nothing had to be imported.
func (s Sources) Open(ctx context.Context) (engine.Source, *load.Report, error) {
	if s.Demo() {
		return builtin.FromGraph(demo.Graph()), nil, nil
	}
	return builtin.Load(ctx, s.Paths, s.Options)
}
