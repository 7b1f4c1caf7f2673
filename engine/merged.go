package engine

import (
	"context"
	"fmt"
	"slices"

	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/load"
	"striate/internal/resolve/merges"
	"striate/schema"
)

// Merged makes the embedded source a merges.Merger.
func (s *embedded) Merged(ctx context.Context, d merges.Decisions) (Source, error) {
	return reading(ctx, s, func() (Source, error) {
		g, warnings, err := load.Merge(ctx, s.graph, d)
		if err != nil {
			return nil, err
		}
		merged := newEmbedded(g)
		merged.catalog.Warnings = slices.Concat(s.catalog.Warnings, warnings)
		return merged, nil
	})
}

// mergedIDsRead warns at each element that names an entity by an id that a merge has taken away. A concrete entity
// then stands for the merged one, but id() gives only the id that is left.
func mergedIDsRead(ctx context.Context, s Source, report *check.Report) (warnings []check.Problem) {
	hasMerges := func(eType int) bool {
		return slices.ContainsFunc(report.Schema.Entity(eType).Properties,
			merges.IsIDs)
	}
	for _, facts := range outline.InOrder(report) {
		entity, ids, effect := facts, []string{facts.Element.EntityID}, "which this now stands for"
		if facts.Element.Kind != ast.Concrete {
			entity, ids, effect = outline.Entity(report, facts.LeftTag), idsCompared(facts),
				"so id() no longer gives it"
		}
		if entity == nil {
			continue
		}
		var refs []Ref
		for _, eType := range entity.Types {
			for i := 0; i < len(ids) && hasMerges(eType); i++ {
				refs = append(refs, Ref{eType, ids[i]})
			}
		}
		described, _ := describeAll(ctx, s, refs) // a source that cannot be read fails the match too
		refs = slices.DeleteFunc(refs, func(ref Ref) bool {
			now := described[ref].ID
			return now == "" || now == ref.ID
		})
		if len(refs) == 0 {
			continue
		}
		now := described[refs[0]]
		message := fmt.Sprintf("the id %q was merged into %q (id %q), %s", refs[0].ID, now.Name, now.ID, effect)
		if len(refs) > 1 {
			message += fmt.Sprintf("; so were %d more", len(refs)-1)
		}
		warnings = append(warnings, check.Problem{Element: facts.Element.ID, Warning: true, Message: message})
	}
	return warnings
}

// idsCompared returns the constant texts of an element that reads id().
func idsCompared(facts *check.Facts) (ids []string) {
	var collect func(*expr.Node)
	collect = func(n *expr.Node) {
		if n == nil {
			return
		}
		for _, v := range append([]schema.Value{n.Value}, n.Value.Items()...) {
			if v.Kind() == schema.String {
				ids = append(ids, v.Text())
			}
		}
		for _, arg := range n.Args {
			collect(arg)
		}
	}
	if facts.Con != nil && facts.Reads(ast.IDProperty) {
		collect(facts.Expr)
		collect(facts.Con.Right)
	}
	return ids
}
