package search

import (
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/budget"
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/schema"
)

// collector is one worker's part in an aggregator.
type collector struct {
	*Worker
	*grouping
	*having
	collect func() bool // works out the groups of one binding of the outer moves

	// The groups of one binding.
	index    keys.Table
	perEnds  []int
	counts   []int64
	values   []schema.Value
	belongs  []int32 // the group of each value
	sorted   []schema.Value
	starts   []int64      // of each group in sorted
	contents budget.Gauge // what values point at
	seen     keys.Table
	key      []byte
	members  []uint64 // groups with what they count, where that is one entity or relationship
	mixed    bool     // whether members may hold repeats
	last     int      // the latest row's group...
	lastID   uint32   // ...and the one variable of its key that the outer moves leave open
}

func (w *Worker) newCollector(g *grouping) *collector {
	c := &collector{Worker: w, grouping: g, having: w.newHaving(g)}
	c.index, c.seen = keys.NewTable(c.account), keys.NewTable(c.account)
	gather, mayPass := c.gatherer(), c.prefilter()
	if g.keySearch != nil {
		gather, mayPass = c.byValue(gather, mayPass), nil
	}
	c.collect = func() bool {
		if mayPass == nil || mayPass() {
			gather()
			c.settleRanks()
		}
		return true
	}
	return c
}

// byValue compiles a search for the keys under one binding of the outer moves, which gathers each key's group once.
func (c *collector) byValue(gather func(), mayPass func() bool) func() {
	done := keys.NewTable(c.account)
	search := c.each(c.keySearch, c.keySearch.inputs, func() bool {
		if mayPass != nil && !mayPass() {
			return true
		}
		if key, _, ok := c.writeKey(); ok {
			if _, isNew := done.Add(key); isNew {
				gather()
			}
		}
		return true
	})
	return func() {
		done.Reset()
		search()
	}
}

// prefilter compiles a test that turns away groups whose count must be too small, or returns nil.
// No count exceeds the degree of the link that leads to what is counted, or what a range join leaves of it.
func (c *collector) prefilter() func() bool {
	var bounds []func() int64
	if c.bounding != nil {
		c.mergeLists(c.bounding)
		some, near := c.bounding.lists, &c.IDs[c.bounding.near]
		bounds = append(bounds, func() int64 { return int64(adjlist.Degree(some, *near)) })
	}
	if c.direct && len(c.passes[0].step.parts) == 1 {
		m := c.passes[0].step.parts[0].moves[0]
		if m.rangeJoin != nil && !m.rangeJoin.overlaps && plan.NewVars(c.Counted[0]...).Within(m.binds) {
			bounds = append(bounds, c.mostFound(m, c.outerVars))
		}
	}
	if len(bounds) == 0 || !c.may(CountBounds) {
		return nil
	}
	return func() bool {
		for i := 0; i < len(bounds) && c.fewest > 1; i++ {
			if bounds[i]() < c.fewest {
				return false
			}
		}
		return true
	}
}

func (c *collector) gatherer() func() {
	if c.direct {
		count, found := c.counterUpTo(c.passes[0].step), func() bool { return false }
		if len(c.passes) > 1 {
			found = c.exists(c.passes[1].step, c.outerVars)
		}
		return func() {
			if n := count(); n > 0 || found() {
				c.offer(schema.NewInt(checked(n, c.passes[0].step)))
			}
		}
	}
	if c.fixed && c.countsApart(c.Aggregate) {
		return c.summedCounts()
	}
	if c.fixed && c.fold != nil && !c.passes[0].repeats {
		return c.plainFolder(c.passes[0].step)
	}
	var searches []func() bool
	for _, pass := range c.passes {
		searches = append(searches, c.each(pass.step, c.outerVars, c.taker(pass)))
	}
	return func() {
		for _, search := range searches {
			search()
		}
		c.flush()
	}
}

// counterUpTo compiles a group's count. One that has to list what it counts stops when that is too many to pass.
func (c *collector) counterUpTo(s *step) func() int64 {
	if !c.capped || !s.listsAll() || !c.may(CountBounds) {
		return c.count(s, c.outerVars)
	}
	var n int64
	search := c.each(s, c.outerVars, func() bool { n++; return n <= c.most })
	return func() int64 {
		n = 0
		search()
		return n
	}
}

// listsAll reports whether counting a query takes as long as listing it.
func (s *step) listsAll() bool {
	lists := func(m *move) bool { return m.dedupe != nil || m.method == pathSearch }
	return len(s.parts) == 1 && s.parts[0].difference == nil && slices.ContainsFunc(s.parts[0].moves, lists)
}
