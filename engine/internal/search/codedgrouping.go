package search

import (
	"math"
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
)

// codedGrouping is a way to work one out. Rows come from a search of the whole join, from searches under each
// candidate of one entity, or from the groups of an earlier aggregator.
type codedGrouping struct {
	*codedAggregate
	layout
	cost, rows float64

	outer    *step // a scan of one entity, or no loop
	earlier  *codedTable
	passes   []pass
	weighted bool       // whether the first pass need only be counted
	bounding *edge      // leads from the outer entity to all that is counted, if one does
	window   *closeness // within which those lie, if they do

	outerPart int  // which part of the key the outer entity is, or -1. Its groups are then done batch by batch.
	ownGroups bool // whether each row is a group of its own
	dense     bool // whether a group's slot is its key, less the batch's first if outerPart is set
	repeats   repeats
}

// repeats says where a member may come again in its group.
type repeats uint8

const (
	never     repeats = iota
	inBatch           // under one batch of the outer entity
	anywhere          // and the workers share a bit for each
	unbounded         // and one worker must see all rows
)

// following adds to some variables those that they fix: the ends of a relationship, and what has one candidate.
func (p *problem) following(vars plan.Vars) plan.Vars {
	for known := -1; known < len(vars); {
		known = len(vars)
		for _, it := range p.items {
			switch f := it.factor.(type) {
			case *plan.Scan:
				if !p.inputs.Has(f.Var) && p.domain(f.Var).size <= 1 {
					vars = vars.With(f.Var)
				}
			case *plan.Link:
				if vars.Has(f.Rel) && (it.uses.Meets(vars) || !p.edge(f, f.Left).bothWays) {
					vars = vars.With(it.uses...)
				}
			default:
				if _, merges := f.(*plan.Merge); (merges || it.decides) && it.uses.Within(vars) {
					vars = vars.With(it.binds...)
				}
			}
		}
	}
	return vars
}

// grouping returns the cheapest way to work the aggregator out, or nil.
func (c *codedAggregate) grouping(j *Job) (best *codedGrouping) {
	if g := c.fromEarlier(j); g != nil {
		return g
	}
	body := plan.Require(c.Input, plan.Identities(c.Key))
	p := j.prepare(body, nil, c.keyVars.With(c.measured(slices.Concat(c.Counted...))...))
	if p.isProduct() || c.sharesValues(p) {
		return nil
	}
	var options []*codedGrouping
	if len(c.Counted) == 0 || len(c.Counted) == 1 && alwaysBinds(body, c.Counted[0]) {
		options = append(options, c.whole(p))
	}
	for _, v := range c.keyVars.With(c.identified(slices.Concat(c.Counted...))...) {
		if scanOf(p.items, v) != nil && j.may(GroupByEntity) {
			p.effort = max(p.effort, someEffort)
			options = append(options, c.under(p, body, v))
		}
	}
	for _, g := range options {
		if g != nil && (best == nil || g.cost < best.cost) {
			best = g
		}
	}
	return best
}

// isProduct reports whether the join has parts with many candidates that only comparisons tie together.
// Those are joined row by row through an index, so batches would gain nothing.
func (p *problem) isProduct() bool {
	_, parts := split(where(p.items, func(it *item) bool { return it.cond() == nil }), nil)
	single := func(part []*item) bool { return len(part) == 1 && touchedBy(part).Within(p.following(nil)) }
	return len(slices.DeleteFunc(parts, single)) > 1
}

// sharesValues reports whether many rows may give the key one value, which is all that a further search reads of them.
// That is better searched once for the value than once for each row.
func (c *codedAggregate) sharesValues(p *problem) bool {
	outer := plan.Identities(c.Key)
	finding := p.findingKey(c.Aggregate, p.items, outer)
	searched := func(it *item) bool { return !it.binds.Within(outer) }
	if finding == nil || !slices.ContainsFunc(without(p.items, finding...), searched) {
		return false
	}
	values, rows := 1.0, 1.0
	for _, part := range c.parts {
		if part.term.Kind != plan.Identity {
			values *= float64(part.size)
		}
	}
	for _, v := range c.witnessed {
		if p.isEntityOrRel(v) {
			rows *= float64(p.domain(v).size)
		}
	}
	return values < rows
}

func (c *codedAggregate) newGrouping(outerPart int) *codedGrouping {
	noLoop := &step{moves: []*move{{method: noLoop, fanout: 1}}, rows: 1}
	return &codedGrouping{codedAggregate: c, layout: newLayout(c.parts, outerPart), outerPart: outerPart, outer: noLoop}
}

// whole plans one search of the join, in whatever order suits that.
func (c *codedAggregate) whole(p *problem) *codedGrouping {
	g, product := c.newGrouping(-1), slices.Concat(c.Counted...)
	s := p.query(goal{wanted: c.keyVars.With(c.measured(product)...)}, 1)
	g.passes = []pass{{s, product, !s.binds().Within(p.following(c.identified(product)))}}
	g.ownGroups = s.binds().Within(p.following(plan.Identities(c.Key)))
	g.cost = s.cost
	if g.shared() == nil {
		g.cost *= float64(cores)
	}
	return g.settled(p.Job, s.rows)
}

// binds lists the variables that a listing of the step binds.
func (s *step) binds() (vars plan.Vars) {
	for _, m := range s.moves {
		vars = vars.With(m.binds...)
	}
	for _, part := range s.parts {
		vars = vars.With(part.binds()...)
	}
	return vars
}

// shared returns the move whose candidates the workers share out, or nil.
func (g *codedGrouping) shared() *move {
	switch s := g.passes[0].step; {
	case g.repeats == unbounded:
	case g.outer.moves[0].method == entityScan:
		return g.outer.moves[0]
	case len(s.parts) == 1 && len(s.parts[0].moves) == 1:
		if m := s.parts[0].moves[0]; m.method == entityScan || m.method == relScan {
			return m
		}
	}
	return nil
}

// under plans searches under each candidate of an entity.
func (c *codedAggregate) under(p *problem, body []plan.Factor, v plan.Var) *codedGrouping {
	g := c.newGrouping(slices.IndexFunc(c.Key, (&plan.Term{Kind: plan.Identity, Var: v}).Equal))
	outer, scan := plan.Vars{v}, scanOf(p.items, v)
	m := p.moves([]*item{scan}, nil, goal{})[0]
	m.tests = p.testsOf(v)
	rest := without(p.items, append(slices.Clone(m.tests), scan)...)
	g.outer, g.cost = &step{moves: []*move{m}, rows: m.fanout}, m.work
	rows, fixed := 0.0, c.Function == "" && len(c.Counted) == 1 && c.keyVars.Within(outer)
	add := func(p *problem, items []*item, product []plan.Var) {
		wanted := c.keyVars.With(c.measured(product)...).With(v)
		repeats := !wanted.Within(p.following(c.identified(product))) || len(c.Counted) > 1
		counts := fixed && !repeats && product != nil
		s := p.queryOf(items, outer, goal{wanted.Without(v), true, counts}, m.fanout)
		g.passes, g.cost = append(g.passes, pass{s, product, repeats}), g.cost+m.fanout*s.cost
		if counts {
			g.weighted, rows = true, rows+m.fanout
		} else {
			rows += m.fanout * s.rows
		}
	}
	always := len(c.Counted) == 0
	for _, product := range c.Counted {
		if vars := plan.NewVars(product...); alwaysBinds(body, product) {
			always = true
			add(p, rest, product)
		} else {
			own := p.prepare(plan.Require(body, vars), outer, vars.With(c.keyVars...))
			add(own, own.items, product)
		}
	}
	if len(c.Counted) == 0 || !always && !c.DropZero {
		add(p, rest, nil)
	}
	if len(c.Counted) == 1 && len(c.Counted[0]) == 1 && g.outerPart >= 0 && p.may(CountBounds) {
		g.bounding = p.edgeTo(c.Counted[0][0], outer)
	}
	if g.bounding != nil {
		g.window = p.windowOf(g.bounding.link, c.Key)
	}
	return g.settled(p.Job, rows)
}

// fromEarlier plans to read the groups of an earlier aggregator in place of their rows, or returns nil. That needs
// all else that this one tests and reads to be the same in every row of such a group.
func (c *codedAggregate) fromEarlier(j *Job) *codedGrouping {
	kept := lastKept(c.Input)
	if kept == nil || j.tables[kept.Aggregate].coded == nil || len(c.Counted) > 1 || !j.may(GroupsForRows) {
		return nil
	}
	earlier, product, m := kept.Aggregate, slices.Concat(c.Counted...), &move{method: noLoop, fanout: 1}
	reads := termsUseBeside(slices.Concat(c.Key, c.Owners, []*plan.Term{c.Value}), earlier.Key).With(product...)
	for _, f := range beyondInput(c.Input, kept) {
		test, isTest := f.(*plan.Test)
		if !isTest || searches(test.Cond) {
			return nil
		}
		reads = reads.With(usesBeside(test.Cond, earlier.Key)...)
		m.tests = append(m.tests, &item{factor: f, uses: f.Uses()})
	}
	if !reads.Within(plan.Identities(earlier.Key)) {
		return nil
	}
	g, members := c.newGrouping(-1), c.membersOf(j, product)
	among := func(codings []*coding) bool {
		return !slices.ContainsFunc(earlier.Key, func(t *plan.Term) bool {
			return !slices.ContainsFunc(codings, func(c *coding) bool { return sameTerm(c.term, t) })
		})
	}
	g.earlier, g.ownGroups = j.tables[earlier].coded, among(c.parts)
	g.passes = []pass{{&step{moves: []*move{m}}, product, !among(slices.Concat(c.parts, members))}}
	g.cost = float64(len(g.earlier.keys))
	return g.settled(j, g.cost)
}

// settled chooses how groups are found and repeats dropped, for about so many rows, and adds the cost of that.
// It returns nil if the grouping cannot be run.
func (g *codedGrouping) settled(j *Job, rows float64) *codedGrouping {
	const fewBits, mostDenseBits, mostSharedBits = 8, 24, 28
	// In the planner's units, for each row.
	const nearHash, farHash, farSlot, sharedBit = 2, 15, 1, 3
	if g.Rank != nil && !g.ranksByBatch() && len(plan.Identities(g.Key[:g.Per])) > 0 {
		g.cost += rows * farHash // the best of every per are kept to the end
	}
	slots := math.Ldexp(1, g.bits)
	g.rows = rows
	switch {
	case g.outerPart >= 0:
		perEntity := math.Ldexp(1, g.shifts[g.outerPart])
		g.dense = g.shifts[g.outerPart] <= fewBits && perEntity*g.outer.rows <= 4*g.outer.rows+32*rows
		g.cost += rows * nearHash * float64(vector.Bit(!g.dense))
	case g.ownGroups:
	case g.bits <= fewBits || g.bits <= mostDenseBits && slots <= 4*rows+cached &&
		slots*float64(g.fold.SlotBytes()*int64(cores)) <= float64(j.memory/4):
		g.dense = true
		g.cost += slots*float64(g.fold.SlotBytes())/4 + rows*farSlot*float64(vector.Bit(slots > cached))
	default:
		g.cost += rows * farHash
	}
	for _, pass := range g.passes {
		if !j.listsInBatches(pass.step) && (!g.weighted || pass.product == nil) {
			return nil
		}
		if !pass.repeats || !g.takesOnce || pass.product == nil && g.Function == "" {
			continue
		}
		members := g.membersOf(j, pass.product)
		bits, outer := memberBits(members), g.outer.moves[0].to
		switch {
		case bits+min(g.bits, 32) > mostKeyBits:
			return nil
		case g.outerPart >= 0 || len(g.Counted) <= 1 && g.identified(pass.product).Has(outer):
			g.repeats, g.cost = inBatch, g.cost+rows*nearHash
		case g.dense && bits+g.bits <= mostSharedBits && int64(1)<<(bits+g.bits)/8 <= j.memory/8:
			g.repeats, g.cost = anywhere, g.cost+rows*sharedBit
		default:
			g.repeats, g.cost = unbounded, float64(cores)*(g.cost+rows*farHash)
		}
	}
	return g
}

// memberBits returns how many bits some members take. Each has a code for null.
func memberBits(members []*coding) (bits int) {
	for _, member := range members {
		bits += member.bitsWithNull()
	}
	return bits
}
