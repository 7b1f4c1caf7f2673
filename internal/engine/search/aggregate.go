package search

import (
	"context"
	"slices"
	"time"

	"striate/internal/engine/plan"
	"striate/internal/schema"
)

// Aggregate computes the plan's aggregators.
func (r *Run) Aggregate(ctx context.Context) error {
	for _, a := range r.plan.Aggregates {
		j := r.Start()
		err := j.Do(ctx, func() { j.aggregate(a) })
		if j.Close(); err != nil {
			return err
		}
	}
	return nil
}

// grouping is how an aggregator is searched. Its lead moves bind entities of the key, one group or a few
// at a time, so that the rest can be counted or collected in little memory and by several workers.
type grouping struct {
	*plan.Aggregate
	lead      *step
	led       plan.Vars
	fixed     bool      // the lead moves bind the whole key
	ranksHere bool      // they bind part of per, so each of their bindings is ranked by itself
	keyVars   plan.Vars // what the key reads

	passes   []pass
	bounding *arm // leads from a lead entity to all that is counted, if one does
	direct   bool // its one pass need only be counted
}

// pass is one search under the lead moves.
type pass struct {
	step    *step
	product []plan.Var // what it counts; nil for the pass that folds, or that only finds the groups
	repeats bool       // whether one thing may come twice in one group
}

func (j *Job) aggregate(a *plan.Aggregate) {
	started, g := time.Now(), j.grouping(a)
	var lists []*groups
	var workers []*Worker
	if len(g.keyVars) == 0 && g.direct && len(g.passes) == 1 {
		lists = []*groups{g.total(j)}
	} else {
		var root *move
		if len(g.lead.moves) > 0 {
			root = g.lead.moves[0]
		}
		workers = j.spread(root, g.lead.cost, func(w *Worker) func() {
			c := w.newCollector(g)
			lists = append(lists, &c.out)
			search := w.through(g.lead, nil, c.collect)
			return func() { search() }
		})
	}
	if a.Rank != nil && !g.ranksHere {
		kept := &groups{}
		j.rank(a, lists, kept)
		lists = []*groups{kept}
	}
	j.tables[a] = j.newTable(a, lists)
	shown := &step{moves: g.lead.moves}
	for _, pass := range g.passes {
		shown.parts = append(shown.parts, pass.step)
	}
	j.recordAggregate(a, shown, workers, started)
}

// total counts for an aggregator without a key, on every core.
func (g *grouping) total(j *Job) *groups {
	c, product := j.NewWorker().newVerdict(g), plan.NewVars(g.Counted[0]...)
	if n := j.Count(plan.Require(g.Input, product), product); n > 0 {
		c.offer(schema.NewInt(n))
	}
	return &c.out
}

func identities(terms []*plan.Term) (vars plan.Vars) {
	for _, t := range terms {
		if t.Kind == plan.Identity {
			vars = vars.With(t.Var)
		}
	}
	return vars
}

func (j *Job) grouping(a *plan.Aggregate) *grouping {
	g := &grouping{Aggregate: a, keyVars: plan.UsedBy(a.Key...)}
	body, folded := plan.Require(a.Input, identities(a.Key)), plan.UsedBy(append(slices.Clone(a.Owners), a.Value)...)
	p := j.prepare(body, nil, g.keyVars.With(folded...).With(slices.Concat(a.Counted...)...))
	rest := g.chooseLead(p)
	g.fixed = g.keyVars.Within(g.led)
	add := func(p *problem, items []*item, wanted, told plan.Vars, product []plan.Var) {
		wanted = wanted.With(g.keyVars...)
		s := p.queryOf(items, g.led, goal{wanted.Without(g.led...), true, g.fixed}, g.lead.rows)
		g.lead.cost += g.lead.rows * s.cost
		g.passes = append(g.passes, pass{s, product, !wanted.Within(told.With(identities(a.Key)...)) || len(a.Counted) > 1})
	}
	if a.Fold != nil {
		add(p, rest, folded, identities(a.Owners), nil)
		return g
	}
	always := false // whether every row binds one of the products
	for _, product := range a.Counted {
		vars := plan.NewVars(product...)
		if narrowed := plan.Require(body, vars); slices.Equal(narrowed, body) {
			always = true
			add(p, rest, vars, vars, product)
		} else {
			own := j.prepare(narrowed, g.led, vars.With(g.keyVars...))
			add(own, own.items, vars, vars, product)
		}
	}
	if !always && !a.DropZero {
		add(p, rest, nil, nil, nil)
	}
	g.direct = g.fixed && len(a.Counted) == 1
	if len(a.Counted) == 1 && len(a.Counted[0]) == 1 {
		g.bounding = p.armTo(a.Counted[0][0], g.led)
	}
	return g
}

// armTo returns an arm from one of some entities whose relationship or far end is v, or nil.
func (p *problem) armTo(v plan.Var, from plan.Vars) *arm {
	for _, it := range p.items {
		link, ok := it.factor.(*plan.Link)
		if near := it.uses.Among(from); ok && len(near) == 1 && !from.Has(v) && it.touches().Has(v) {
			return p.arm(link, near[0])
		}
	}
	return nil
}

// chooseLead picks the key's entity with the fewest candidates, then those of the key that are linked to it.
// It returns the items that are left.
func (g *grouping) chooseLead(p *problem) []*item {
	scanned := func(terms []*plan.Term) plan.Vars {
		return slices.DeleteFunc(identities(terms), func(v plan.Var) bool { return scanOf(p.items, v) == nil })
	}
	open := scanned(g.Key[:g.Per])
	if g.ranksHere = g.Rank != nil && len(open) > 0; !g.ranksHere {
		open = scanned(g.Key)
	}
	g.lead = &step{rows: 1}
	items := p.items
	for {
		// Only entities are bound here: with no link's relationship wanted or read, each neighbour comes once.
		near := where(items, func(it *item) bool {
			_, isLink := it.factor.(*plan.Link)
			return len(g.led) > 0 && isLink && it.uses.Within(open.With(g.led...)) && it.uses.Meets(g.led) && it.uses.Meets(open)
		})
		for _, v := range open {
			near = append(near, scanOf(items, v))
		}
		moves := slices.DeleteFunc(p.moves(near, g.led, goal{}), func(m *move) bool { return len(g.led) > 0 && m.way == scanning })
		if len(moves) == 0 {
			return items
		}
		m := moves[0]
		g.led, open = g.led.With(m.to), open.Without(m.to)
		items = without(items, scanOf(items, m.to))
		m.tests = where(items, func(it *item) bool { return it.cond() != nil && it.uses.Within(g.led) })
		items = without(items, m.tests...)
		g.lead.moves, g.lead.rows = append(g.lead.moves, m), g.lead.rows*m.fanout
	}
}
