// Package query matches V1 patterns on a graph, as the striate command does.
//
// A pattern is V1 JSON, such as a file saved from the app. Every method may be called from several goroutines at once.
package query

import (
	"context"
	"errors"
	"sync"

	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/pattern"
)

var errClosed = errors.New("the graph is closed")

// Graph is a read-only property graph. It comes from [Open] or [Demo].
type Graph struct {
	mu   sync.RWMutex // held for reading while data is in use, since Close unmaps it
	data *graph.Graph // nil once closed
}

// Open loads one graph from whatever the command's --graph flag takes: snapshots, graph folders, mapping files,
// and files or folders that can be imported. It loads every row or none. The warnings say what an import left out
// or changed, such as a table that it could not place.
func Open(ctx context.Context, paths ...string) (g *Graph, warnings []string, err error) {
	data, report, err := load.Open(ctx, paths, load.Options{})
	if err != nil {
		return nil, nil, err
	}
	if report != nil {
		warnings = report.Warnings
	}
	return &Graph{data: data}, warnings, nil
}

// Demo returns the built-in graph of people, dragons and horses.
func Demo() *Graph { return &Graph{data: demo.Graph()} }

// Close frees the graph once the calls that are under way have ended. Later calls on it or on its answers fail,
// and rows that were already read stay valid.
func (g *Graph) Close() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	data := g.data
	if data == nil {
		return nil
	}
	g.data = nil
	return data.Close()
}

// Check tests a pattern against the rules of V1 and the graph's schema, without matching it.
// The error lists every fault with the number of its element. A pattern with only warnings can be matched.
func (g *Graph) Check(pattern []byte) (warnings []string, err error) {
	return whileOpen(g, func() ([]string, error) {
		report, err := g.check(pattern)
		if err != nil {
			return nil, err
		}
		for _, problem := range report.Problems {
			warnings = append(warnings, problem.String())
		}
		return warnings, nil
	})
}

func (g *Graph) check(v1 []byte) (*check.Report, error) {
	p, err := pattern.Read(v1)
	if err != nil {
		return nil, err
	}
	report := check.OnGraph(ast.Of(p), g.data.Schema, g.data)
	return report, report.Err()
}

// whileOpen keeps the graph from being closed during a use of it.
func whileOpen[T any](g *Graph, use func() (T, error)) (T, error) {
	g.mu.RLock()
	defer g.mu.RUnlock()
	if g.data == nil {
		var none T
		return none, errClosed
	}
	return use()
}
