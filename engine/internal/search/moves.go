package search

import (
	"cmp"
	"slices"

	"striate/engine/internal/plan"
)

// way is how a move finds bindings.
type method uint8

const (
	noLoop       method = iota // binds nothing: the start of a query
	entityScan                 // each candidate of an entity
	relScan                    // each relationship of a link, with both its ends
	expansion                  // the neighbours of a bound entity
	intersection               // the common neighbours of several
	relLookup                  // the relationships between two bound entities
	pathSearch
	unnest
	coalesce
	optionalTest
	leftJoin // the matches of an optional part
)

// move binds some variables, and tests what can then be tested.
type move struct {
	method method
	item   *item
	takes  []*item // every item that it deals with
	binds  plan.Vars

	to        plan.Var // the entity that it finds
	domain    *domain
	pins      plan.Vars    // where one of these is bound, it is the only candidate
	order     []*plan.Pair // < and ≤ between it and bound entities, which cut its candidates to a range
	rangeJoin *rangeJoin
	edges     []*edge
	bindRel   bool // else each neighbour comes once, or a path's ends alone are found
	bundles   bool // its paths are only marked, so those through the same entities may come as one
	inner     *step
	alone     bool // nothing else reads what the optional part binds

	tests  []*item
	checks []*step   // parts that only have to exist
	dedupe plan.Vars // each binding of these goes on once for each call of the step

	work, fanout float64 // estimates for one call: candidates tried, and found
}

// moves lists the ways to go on with a group of items, the most promising first.
func (p *problem) moves(items []*item, bound plan.Vars, g goal) (moves []*move) {
	needed := usedBy(items).With(g.wanted...)
	for _, it := range p.worthTrying(items, bound) {
		var m *move
		switch f := it.factor.(type) {
		case *plan.Scan:
			m = p.finding(&move{method: entityScan}, f.Var, items, bound)
			m.work = float64(m.domain.size) + float64(m.domain.whole)/256
			m.fanout = float64(m.domain.size)
		case *plan.Link:
			m = p.linkMove(f, items, bound, needed.Has(f.Rel))
		case *plan.Path:
			m = p.walkMove(f, items, bound, g)
		case *plan.Test:
		default:
			m = readingMove(it, bound)
		}
		if m == nil {
			continue
		}
		m.item, m.takes = it, append(m.takes, it)
		if m.method == coalesce || m.method == optionalTest {
			return []*move{m}
		}
		fixed := slices.ContainsFunc(items, func(test *item) bool { return fixes(test, m.to, bound) })
		if fixed && m.method != relScan { // which reads every relationship, whatever is known of its ends
			m.work, m.fanout = min(m.work, 1), min(m.fanout, 1)
		}
		m.fanout /= float64(1 + len(m.order))
		if both := p.asIntersection(m, items, bound); both != nil {
			moves = append(moves, both)
		}
		moves = append(moves, p.withRangeJoin(m, items, bound))
	}
	slices.SortStableFunc(moves, func(a, b *move) int { return cmp.Compare(a.work+a.fanout, b.work+b.fanout) })
	return moves
}

// largeJoin is the number of items above which planning is cut short.
const largeJoin = 64

// worthTrying returns the items that a move may start from. To weigh every move at every step of a large join would
// take longer than most searches, so there it returns a few: those that go on from what is bound, or else the
// entities with the fewest candidates.
func (p *problem) worthTrying(items []*item, bound plan.Vars) []*item {
	const few = 8
	if len(items) <= largeJoin {
		return items
	}
	var next, scans []*item
	for _, it := range items {
		switch it.factor.(type) {
		case *plan.Scan:
			scans = append(scans, it)
		case *plan.Link:
			if it.uses.Meets(bound) {
				next = append(next, it)
			}
		}
	}
	if len(next) == 0 && len(bound) == 0 {
		next = scans
		size := func(scan *item) int { return p.domain(scan.binds[0]).size }
		slices.SortStableFunc(next, func(a, b *item) int { return size(a) - size(b) })
	}
	if len(next) == 0 {
		return items
	}
	return next[:min(len(next), few)]
}

// readingMove is the move of an item that can only run once all it reads is bound.
func readingMove(it *item, bound plan.Vars) *move {
	if !it.uses.Within(bound) {
		return nil
	}
	const usual = 4
	m := &move{method: unnest, binds: it.binds, work: usual, fanout: usual}
	if _, ok := it.factor.(*plan.Merge); ok {
		m.method, m.work, m.fanout = coalesce, 1, 1
	} else if it.decides {
		m.method, m.fanout = optionalTest, 1
	} else if _, ok := it.factor.(*plan.Optional); ok {
		m.method, m.work = leftJoin, 4*usual
	}
	return m
}

// finding makes a move bind an entity.
func (p *problem) finding(m *move, v plan.Var, items []*item, bound plan.Vars) *move {
	m.to, m.domain, m.binds, m.takes = v, p.domain(v), m.binds.With(v), append(m.takes, scanOf(items, v))
	for _, it := range items {
		pair, ok := it.cond().(*plan.Pair)
		switch {
		case !ok || !it.uses.Has(v) || pair.Op == plan.Differ:
		case pair.Op == plan.Agree || pair.Op == plan.Identical:
			m.pins = m.pins.With(it.uses.Among(bound)...)
		case it.uses.Meets(bound) && m.method != pathSearch && p.may(OrderRange):
			m.order, m.takes = append(m.order, pair), append(m.takes, it)
		}
	}
	return m
}

func fixes(test *item, v plan.Var, bound plan.Vars) bool {
	pair, ok := test.cond().(*plan.Pair)
	return ok && pair.Op == plan.Identical && test.uses.Has(v) && test.uses.Meets(bound)
}

func (p *problem) linkMove(f *plan.Link, items []*item, bound plan.Vars, bindRel bool) *move {
	near, far := f.Left, f.Right
	if bound.Has(far) && !bound.Has(near) {
		near, far = far, near
	}
	m := &move{method: expansion, edges: []*edge{p.edge(f, near)}, bindRel: bindRel}
	e, through := m.edges[0], p.domain(f.Rel).share()
	switch {
	case bound.Has(far):
		m.method, m.edges = relLookup, append(m.edges, p.edge(f, far))
		m.work, m.fanout = 5, max(min(e.degree/float64(max(p.domain(far).whole, 1)), 1), joinShare)*through
	case bound.Has(near):
		p.finding(m, far, items, bound)
		degree := p.degreeMet(e, items, bound)
		reached := min(degree*through, float64(m.domain.size)/float64(max(e.ends.size, 1)))
		m.work, m.fanout = 1+degree/4, max(degree*through*m.domain.share(), reached)
		if e.isAlong() {
			m.work = 1 + degree*through/4 // its candidates are read off their set
		}
	case near != far:
		m.method, m.bindRel, m.binds, m.takes = relScan, true, plan.NewVars(near), []*item{scanOf(items, near)}
		p.finding(m, far, items, nil)
		rels := float64(e.rels.size)
		if e.bothWays {
			rels *= 2
		}
		m.work, m.fanout = rels/2+float64(e.rels.whole)/256, rels*e.ends.share()*m.domain.share()
	default:
		return nil
	}
	if m.bindRel {
		m.binds = m.binds.With(f.Rel)
	}
	return m
}

// asIntersection returns an expansion as an intersection, if other links lead from bound entities to the same one.
// Links whose relationships matter stay behind, to be joined once both ends are known.
func (p *problem) asIntersection(along *move, items []*item, bound plan.Vars) *move {
	if along.method != expansion || !p.may(Intersection) {
		return nil
	}
	m := *along
	for _, it := range items {
		f, ok := it.factor.(*plan.Link)
		if !ok || it == m.item || !it.uses.Has(m.to) {
			continue
		}
		if near := it.uses.Among(bound); len(near) == 1 && it.joins(near[0], m.to) {
			e := p.edge(f, near[0])
			m.edges = append(slices.Clone(m.edges), e)
			m.work, m.fanout = 6+min(m.work, 1+e.degree/4), min(m.fanout, e.degree)*joinShare
		}
	}
	if len(m.edges) == len(along.edges) {
		return nil
	}
	m.method, m.bindRel, m.binds = intersection, false, plan.Vars{m.to}
	return &m
}

// joinShare is how often a link is taken to join two entities that the rest of a pattern has brought together.
const joinShare = 0.1

func (p *problem) walkMove(f *plan.Path, items []*item, bound plan.Vars, g goal) *move {
	if !f.Reads().Within(bound) || !bound.Has(f.Left) && !bound.Has(f.Right) {
		return nil
	}
	read := usedBy(items).Has(f.Path)
	m := &move{method: pathSearch, work: 100, fanout: 0.5}
	m.bindRel, m.bundles = read || g.wanted.Has(f.Path), !read && !g.distinct
	if m.bindRel {
		m.binds, m.fanout = plan.Vars{f.Path}, 2
	}
	if far := plan.NewVars(f.Left, f.Right).Except(bound); len(far) > 0 {
		p.finding(m, far[0], items, bound)
		reach := min(float64(p.graph.EntityCount()), 10_000)
		if f.Shortest {
			reach = float64(p.graph.RelCount())
		}
		m.work, m.fanout = reach, m.fanout*min(reach, float64(m.domain.whole))*m.domain.share()
	}
	return m
}
