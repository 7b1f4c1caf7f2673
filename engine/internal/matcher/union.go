package matcher

import (
	"context"
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/search"
	"striate/internal/lang/ast"
	"striate/internal/store/bitset"
)

// Union is every reported entity and relationship, once. Its sets must not be changed.
type Union struct {
	Entities []bitset.Set // beside Result.Tags
	Rels     bitset.Set
}

// bindings is what some variables are bound to in any row.
type bindings map[plan.Var]bitset.Set

func (r *Result) bindings(ctx context.Context, vars ...plan.Var) (bindings, error) {
	var sources plan.Vars
	for _, v := range vars {
		sources = sources.With(sourcesOf(r.plan.Rows, v)...)
	}
	found := bindings{}
	err := r.ask(ctx, func(job *search.Job) {
		sets := job.Union(r.plan.Rows, sources)
		for _, v := range vars {
			parts := sourcesOf(r.plan.Rows, v)
			found[v] = sets[parts[0]]
			if len(parts) > 1 {
				found[v] = slices.Clone(found[v])
			}
			for _, part := range parts[1:] {
				found[v].Or(sets[part])
			}
		}
	})
	return found, err
}

// Union computes the union of all rows.
func (r *Result) Union(ctx context.Context) (*Union, error) {
	return r.union.get(ctx, AnswerUnion, func() (*Union, error) {
		_, vars := r.listing(AnswerAll)
		found, err := r.bindings(ctx, vars...)
		if err != nil {
			return nil, err
		}
		union := &Union{Rels: bitset.New(r.Graph.RelCount())}
		for _, tag := range r.plan.Tags {
			union.Entities = append(union.Entities, found[tag.Var])
		}
		for _, link := range r.plan.Links {
			union.Rels.Or(found[link.Var])
		}
		return union, nil
	})
}

// Entities returns the entities that a tag takes in any row, whether or not it is latent. The set must not be changed.
func (r *Result) Entities(ctx context.Context, tag string) (bitset.Set, error) {
	v, bound := r.plan.AnyTag[tag]
	if !bound {
		return bitset.New(r.Graph.EntityCount()), nil
	}
	return r.setOf(ctx, v)
}

// Rels returns the relationships that one link takes in any row. The set must not be changed.
func (r *Result) Rels(ctx context.Context, link ast.ID) (bitset.Set, error) {
	v, bound := r.plan.AnyLink[link]
	if !bound {
		return bitset.New(r.Graph.RelCount()), nil
	}
	return r.setOf(ctx, v)
}

func (r *Result) setOf(ctx context.Context, v plan.Var) (bitset.Set, error) {
	return r.sets.get(ctx, v, func() (bitset.Set, error) {
		found, err := r.bindings(ctx, v)
		return found[v], err
	})
}

// sourcesOf lists variables whose bindings, over all rows, together make up those of v.
func sourcesOf(body []plan.Factor, v plan.Var) plan.Vars {
	for _, f := range body {
		switch f := f.(type) {
		case *plan.Optional:
			if f.Declares().Has(v) {
				return sourcesOf(f.Body, v)
			}
		case *plan.Merge:
			guarded := func(g plan.Guarded) bool { return g.Guard != plan.Always }
			if f.Var == v && !slices.ContainsFunc(f.From, guarded) {
				return mergedSources(body, f)
			}
		}
	}
	return plan.Vars{v}
}

func mergedSources(body []plan.Factor, merge *plan.Merge) (vars plan.Vars) {
	if !merge.Uses().Within(plan.Declared(body)) {
		return plan.Vars{merge.Var}
	}
	for _, from := range merge.From {
		vars = vars.With(sourcesOf(body, from.Var)...)
	}
	return vars
}
