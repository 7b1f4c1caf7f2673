// Package query matches V1 patterns on a graph, as the striate command does.
//
// A pattern is V1 JSON, such as a file saved from the app. Every method may be called from several goroutines at once.
package query

import (
	"context"
	"errors"
	"sync"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/load/builtin"
	"striate/pattern"
)

// Graph is a read-only property graph. It comes from [Open] or [Demo].
type Graph struct {
	source engine.Source
	calls  sync.RWMutex // held for reading during a call, so that Close can wait for it
	closed bool
}

var errClosed = errors.New("the graph is closed")

// Open loads one graph from whatever the command's --graph flag takes: snapshots, graph folders, mapping files,
// and files or folders that can be imported. It loads every row or none. The warnings say what an import left out
// or changed, such as a table that it could not place.
func Open(ctx context.Context, paths ...string) (g *Graph, warnings []string, err error) {
	source, err := engine.Open(ctx, paths...)
	if err != nil {
		return nil, nil, err
	}
	return &Graph{source: source}, source.Catalog().Warnings, nil
}

// Demo returns the built-in graph of people, dragons and horses.
func Demo() *Graph { return &Graph{source: builtin.FromGraph(demo.Graph())} }

// Close frees the graph once the calls that are under way have ended. Later calls on it or on its answers fail,
// and rows that were already read stay valid.
func (g *Graph) Close() error {
	g.calls.Lock()
	defer g.calls.Unlock()
	g.closed = true
	return g.source.Close()
}

// Check tests a pattern against the rules of V1 and the graph's schema, without matching it.
// The error lists every fault with the number of its element. A pattern with only warnings can be matched.
func (g *Graph) Check(pattern []byte) (warnings []string, err error) {
	return whileOpen(g, func() ([]string, error) {
		checked, err := g.check(context.Background(), pattern)
		if err != nil {
			return nil, err
		}
		return checked.Warnings(), nil
	})
}

func (g *Graph) check(ctx context.Context, v1 []byte) (pattern.Checked, error) {
	p, err := pattern.Read(v1)
	if err != nil {
		return pattern.Checked{}, err
	}
	checked := engine.Check(ctx, g.source, p)
	return checked, checked.Err()
}

// whileOpen keeps the graph from being closed during a use of it.
func whileOpen[T any](g *Graph, use func() (T, error)) (T, error) {
	g.calls.RLock()
	defer g.calls.RUnlock()
	if g.closed {
		var none T
		return none, errClosed
	}
	return use()
}
