package search

import (
	"context"
	"errors"
	"slices"
	"time"

	"striate/engine/internal/plan"
	"striate/schema"
)

// Aggregate computes the plan's aggregators.
func (r *Run) Aggregate(ctx context.Context) error {
	for _, a := range r.plan.Aggregates {
		err := r.do(ctx, func(j *Job) { j.aggregateCodes(a) })
		if errors.Is(err, errNotCoded) {
			err = r.do(ctx, func(j *Job) { j.aggregate(a) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) do(ctx context.Context, work func(*Job)) error {
	j := r.Start()
	defer j.Close()
	return j.Do(ctx, func() { work(j) })
}

// grouping is how an aggregator is searched. Its outer moves bind entities of the key, one group or a few
// at a time, so that the rest can be counted or collected in little memory and by several workers.
type grouping struct {
	*plan.Aggregate
	fold func([]schema.Value) schema.Value // nil if it counts

	outer     *step
	keySearch *step // finds the key's values, where the passes read those and nothing behind them
	outerVars plan.Vars
	fixed     bool      // the whole key is known before the passes start
	ranksHere bool      // they bind part of per, so each of their bindings is ranked by itself
	keyVars   plan.Vars // what the key reads

	passes   []pass
	bounding *edge // leads from an outer entity to all that is counted, if one does
	direct   bool  // its one pass need only be counted
	ceiling  int64 // groups with a greater count are left out
}

// pass is one search under the outer moves.
type pass struct {
	step    *step
	product []plan.Var // what it counts; nil for the pass that folds, or that only finds the groups
	repeats bool       // whether one thing may come twice in one group
}

func (j *Job) aggregate(a *plan.Aggregate) {
	started, g := time.Now(), j.grouping(a)
	// The smallest counts are sought under a rising ceiling, so that no large one is listed in full.
	keepsSmallest := a.Rank != nil && !a.Rank.Max && !a.Rank.AllBut && a.Per == 0 && len(a.Key) > 0
	if keepsSmallest && g.direct && g.passes[0].step.listsAll() && j.may(CountBounds) && j.may(TopK) {
		g.ceiling = 4
	}
	lists, workers := g.search(j)
	for g.ceiling < tooMany && size(lists) < a.Rank.K {
		g.ceiling *= 32
		if g.ceiling > 1<<20 {
			g.ceiling = tooMany
		}
		lists, workers = g.search(j)
	}
	if a.Rank != nil && !g.ranksHere {
		kept := new(newGroups(j.Account(a.Element)))
		j.rank(a, lists, kept)
		lists = []*groups{kept}
	}
	j.tables[a] = j.newTable(a, lists)
	shown := &step{moves: g.outer.moves}
	if g.keySearch != nil {
		shown.parts = append(shown.parts, g.keySearch)
	}
	for _, pass := range g.passes {
		shown.parts = append(shown.parts, pass.step)
	}
	j.recordAggregate(a, shown, workers, started)
}

func (g *grouping) search(j *Job) (lists []*groups, workers []*Worker) {
	if len(g.keyVars) == 0 && g.direct && len(g.passes) == 1 {
		return []*groups{g.total(j)}, nil
	}
	var root *move
	if len(g.outer.moves) > 0 {
		root = g.outer.moves[0]
	}
	workers = j.inParallel(root, g.outer.cost, func(w *Worker) func() {
		c := w.newCollector(g)
		lists = append(lists, &c.out)
		search := w.through(g.outer, nil, c.collect)
		return func() { search() }
	})
	return lists, workers
}

// total counts for an aggregator without a key, on every core.
func (g *grouping) total(j *Job) *groups {
	c, product := j.NewWorker().newHaving(g), plan.NewVars(g.Counted[0]...)
	if n := j.Count(plan.Require(g.Input, product), product); n > 0 {
		c.offer(schema.NewInt(n))
	}
	return &c.out
}

func (j *Job) grouping(a *plan.Aggregate) *grouping {
	g := &grouping{Aggregate: a, fold: foldOf(a), keyVars: plan.UsedBy(a.Key...), ceiling: tooMany}
	body := plan.Require(a.Input, plan.Identities(a.Key))
	folded := plan.UsedBy(append(slices.Clone(a.Owners), a.Value)...)
	p := j.prepare(body, nil, g.keyVars.With(folded...).With(slices.Concat(a.Counted...)...))
	rest := g.chooseOuter(p)
	if !slices.ContainsFunc(a.Counted, func(product []plan.Var) bool { return !alwaysBinds(body, product) }) {
		rest = g.groupByValue(p, rest)
	}
	g.fixed = g.keyVars.Within(g.outerVars)
	add := func(p *problem, items []*item, wanted, identified plan.Vars, product []plan.Var) {
		wanted = wanted.With(g.keyVars...)
		s := p.queryOf(items, g.outerVars, goal{wanted.Except(g.outerVars), true, g.fixed}, g.outer.rows)
		g.outer.cost += g.outer.rows * s.cost
		repeats := !wanted.Within(identified.With(plan.Identities(a.Key)...)) || len(a.Counted) > 1
		g.passes = append(g.passes, pass{s, product, repeats})
	}
	if g.fold != nil {
		add(p, rest, folded, plan.Identities(a.Owners), nil)
		return g
	}
	always := false // whether every row binds one of the products
	for _, product := range a.Counted {
		vars := plan.NewVars(product...)
		if alwaysBinds(body, product) {
			always = true
			add(p, rest, vars, vars, product)
		} else {
			own := j.prepare(plan.Require(body, vars), g.outerVars, vars.With(g.keyVars...))
			add(own, own.items, vars, vars, product)
		}
	}
	if !always && !a.DropZero {
		add(p, rest, nil, nil, nil)
	}
	g.direct = g.fixed && len(a.Counted) == 1
	if len(a.Counted) == 1 && len(a.Counted[0]) == 1 {
		g.bounding = p.edgeTo(a.Counted[0][0], g.outerVars)
	}
	return g
}

func alwaysBinds(body []plan.Factor, vars []plan.Var) bool {
	return slices.Equal(plan.Require(body, plan.NewVars(vars...)), body)
}

// edgeTo returns an edge from one of some entities whose relationship or far end is v, or nil.
func (p *problem) edgeTo(v plan.Var, from plan.Vars) *edge {
	for _, it := range p.items {
		link, ok := it.factor.(*plan.Link)
		if near := it.uses.Among(from); ok && len(near) == 1 && !from.Has(v) && it.touches().Has(v) {
			return p.edge(link, near[0])
		}
	}
	return nil
}
