package engine

import (
	"context"
	"fmt"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/pattern"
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

// Check is [pattern.Check] against a source's schema, and also warns of what only the data shows, such as a concrete
// entity that the graph lacks. If the source cannot be read, that is a warning too.
func Check(ctx context.Context, s Source, p pattern.Pattern) pattern.Checked {
	tree, types := ast.Of(p), s.Catalog().Schema
	var refs []Ref
	for _, e := range tree.Elements {
		if e.Kind != ast.Concrete || e.Type == nil {
			continue
		}
		if t := e.Type.EntityIn(types); t != nil {
			refs = append(refs, Ref{t.Number, e.EntityID})
		}
	}
	described, err := describeAll(ctx, s, refs)
	report := check.OnGraph(tree, types, func(eType int, id string) (string, bool) {
		e, lookedUp := described[Ref{eType, id}]
		return e.Name, !lookedUp || e.Ref != Ref{}
	})
	if err != nil {
		message := fmt.Sprint("the pattern's concrete entities could not be looked up: ", err)
		report.Problems = append([]check.Problem{{Warning: true, Message: message}}, report.Problems...)
	}
	return pattern.Checked(check.Seal(report))
}

func describeAll(ctx context.Context, s Source, refs []Ref) (map[Ref]Entity, error) {
	if len(refs) == 0 {
		return nil, nil
	}
	entities, err := s.Describe(ctx, refs)
	described := map[Ref]Entity{}
	for i, e := range entities {
		described[refs[i]] = e
	}
	return described, err
}
