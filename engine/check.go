package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

// Check is [pattern.Check] against a source's schema, and also warns of what only the data shows: a concrete entity
// or a member of a set that the graph lacks, or a property on which its rows disagreed. A failure to read the source is
// a warning too. What a cluster cannot compute exactly is an error there.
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
		if e.ID != id { // it was merged into another, which has a warning of its own
			e.Name = ""
		}
		return e.Name, !lookedUp || e.Ref != Ref{}
	})
	if err != nil {
		message := fmt.Sprint("the pattern's concrete entities could not be looked up: ",
			cmp.Or(context.Cause(ctx), err))
		report.Problems = append(report.Problems, check.Problem{Warning: true, Message: message})
	}
	report.Problems = append(report.Problems, disagreementsRead(report, engineapi.Disagreements(s))...)
	report.Problems = append(report.Problems, mergedIDsRead(ctx, s, report)...)
	report.Problems = append(report.Problems, missingRead(report, s.Catalog())...)
	report.Problems = append(report.Problems, refusals(s, report)...)
	slices.SortStableFunc(report.Problems, func(a, b check.Problem) int { return cmp.Compare(a.Element, b.Element) })
	return pattern.Checked(check.Seal(report))
}

func describeAll(ctx context.Context, s Source, refs []Ref) (map[Ref]Entity, error) {
	if len(refs) == 0 {
		return nil, nil
	}
	describe := s.Describe
	if remote, ok := s.(*cluster); ok {
		describe = remote.named // so that an entity which the user has just found is not waited for again
	}
	entities, err := describe(ctx, refs)
	described := map[Ref]Entity{}
	for i, e := range entities {
		described[refs[i]] = e
	}
	return described, err
}
