// Package overlay makes the graph that a case's questions are asked of: its sources, with what the case adds.
package overlay

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/decisions"
	"striate/internal/cases/hits"
	"striate/internal/cases/measures"
	"striate/internal/cases/notes"
	"striate/internal/cases/sets"
)

// layer adds the things of some kinds to a source. It returns under itself if there are none. What it returns is
// never closed, and says in its catalog's warnings what no longer fits the graph. It fails only on a damaged file.
type layer struct {
	kinds []casefile.Kind
	apply func(ctx context.Context, under engine.Source, files casefile.Files) (engine.Source, error)
}

// layers is in the order in which they apply: merges, then measures, then sets.
var layers = []layer{
	{[]casefile.Kind{casefile.Decisions}, decisions.Layer},
	{[]casefile.Kind{casefile.Measures}, measures.Layer},
	{[]casefile.Kind{casefile.Sets}, sets.Layer},
	{[]casefile.Kind{casefile.Lists, casefile.Sets}, hits.Layer},
}

// Graph is a source with a case's files laid over it. It is never changed.
type Graph struct {
	Base   engine.Source // as it was loaded
	Source engine.Source // with everything added
	Files  casefile.Files
	Notes  *notes.Index // nil if there are none

	levels []engine.Source // beside layers
}

// Of returns a source with nothing added.
func Of(base engine.Source) Graph { return Graph{Base: base, Source: base} }

// Warnings says what in the case no longer fits the graph.
func (g Graph) Warnings() []string {
	ofBase := func(warning string) bool { return slices.Contains(g.Base.Catalog().Warnings, warning) }
	return slices.DeleteFunc(slices.Clone(g.Source.Catalog().Warnings), ofBase)
}

// With lays other files over the same base. It works out again only the layers that they change, and those above.
func (g Graph) With(ctx context.Context, files casefile.Files) (Graph, error) {
	next, unchanged := Graph{Base: g.Base, Source: g.Base, Files: files}, g.levels != nil
	for i, l := range layers {
		unchanged = unchanged && files.Same(g.Files, l.kinds...)
		if unchanged {
			next.Source = g.levels[i]
		} else {
			source, err := l.apply(ctx, next.Source, files)
			if err != nil {
				return g, err
			}
			next.Source = source
		}
		next.levels = append(next.levels, next.Source)
	}
	next.Notes = g.Notes
	if next.Source != g.Source || !files.Same(g.Files, casefile.Notes) {
		index, err := notes.Find(ctx, next.Source, files)
		if err != nil {
			return g, err
		}
		next.Notes = index
	}
	return next, nil
}

// Read lays a folder's files over the same base.
func (g Graph) Read(ctx context.Context, folder casefile.Folder) (Graph, error) {
	files, err := folder.Read()
	if err != nil {
		return g, err
	}
	return g.With(ctx, files)
}

// Update changes a folder, unless the graph could not be made of what it would then hold.
func (g Graph) Update(ctx context.Context, folder casefile.Folder, change casefile.Change) (Graph, error) {
	next := g
	_, err := folder.Update(ctx, func(d *casefile.Draft) (err error) {
		if err := change(d); err != nil {
			return err
		}
		next, err = g.With(ctx, d.Files)
		return err
	})
	if err != nil {
		return g, err
	}
	return next, nil
}
