package search

import (
	"sync/atomic"

	"striate/engine/internal/budget"
	"striate/engine/internal/keys"
	"striate/engine/internal/vector"
	"striate/schema"
)

// codedCollector is one worker's part in a coded grouping.
type codedCollector struct {
	*codedGrouping
	w       *Worker
	account budget.Account
	having  *codedHaving

	totals    vector.Totals
	numbering vector.Numbering // gives the slots, unless they are dense
	firstKey  int64            // that of the first dense slot
	witnesses [][]uint32       // by slot

	marks   *keys.Marks      // the members taken, where they and the slots are few
	hashed  vector.Numbering // and where they are not
	bitsOf  []atomic.Uint32  // and where the workers share them
	slots   []uint32
	scratch struct {
		keys      []int64
		values    vector.Buffer
		witnesses [][]uint32
	}
}

func (w *Worker) newCodedCollector(g *codedGrouping, bitsOf []atomic.Uint32) *codedCollector {
	account := w.Account(g.Element)
	c := &codedCollector{codedGrouping: g, w: w, account: account, having: w.newCodedHaving(g), bitsOf: bitsOf}
	c.totals = vector.Totals{Fold: g.fold, Account: account}
	c.numbering.Account, c.hashed.Account = account, account
	c.witnesses, c.scratch.witnesses = make([][]uint32, len(g.witnessed)), make([][]uint32, len(g.witnessed))
	return c
}

// grow makes room for so many slots.
func (c *codedCollector) grow(slots int) {
	c.totals.Grow(slots)
	for i, witness := range c.witnesses {
		if len(witness) < slots {
			c.witnesses[i] = vector.Grown(c.account, witness, max(slots, 2*len(witness)))
		}
	}
}

// reach returns how far apart the outer entities of one batch may be, so that their groups stay in the cache.
func (g *codedGrouping) reach(batchRows int) uint32 {
	switch {
	case g.outerPart < 0:
		return 0
	case g.dense:
		return uint32(min(max(16*batchRows>>g.shifts[g.outerPart], 1), 16*batchRows))
	default:
		rows := g.passes[0].step.rows * g.outer.moves[0].domain.share()
		return uint32(min(max(2*float64(batchRows)/(rows+1e-9), 1), 1<<20))
	}
}

// search compiles the worker's share of the rows.
func (c *codedCollector) search(nextGroups *atomic.Int64) func() {
	top, m := c.w.topBatch(), c.outer.moves[0]
	var search func()
	switch {
	case c.earlier != nil:
		list, size := top.groups(c.Element, c.earlier, c.gatherer), c.w.batchRows
		search = func() {
			for lo := int(nextGroups.Add(1)-1) * size; lo < len(c.earlier.keys); lo = int(nextGroups.Add(1)-1) * size {
				c.w.spendAt(c.Element, size)
				list(lo, min(lo+size, len(c.earlier.keys)))
			}
		}
	case m.method == entityScan:
		search = top.scan(m, c.reach(c.w.batchRows), c.gatherer)
	default:
		search = c.gatherer(top)
	}
	return func() {
		if c.dense && c.outerPart < 0 {
			c.grow(1 << c.bits)
		} else if c.outerPart < 0 && !c.ownGroups {
			const mostExpected, bytesPerGroup = 1 << 19, 64
			expected := int(min(c.rows, mostExpected, float64(c.w.memory/16/bytesPerGroup))) + c.w.batchRows
			c.numbering.Expect(expected)
			c.grow(expected)
		}
		search()
	}
}

// gatherer compiles the passes under a batch of the outer rows.
func (c *codedCollector) gatherer(b *batch) func() {
	m := c.outer.moves[0]
	mayPass, passes := c.prefilter(b), b.tested(m, m.binds)
	var searches []func()
	for _, pass := range c.passes {
		if c.weighted && pass.product != nil {
			searches = append(searches, c.weigher(b, pass))
		} else {
			take := func(out *batch) func() { return c.taker(out, pass, nil) }
			searches = append(searches, b.each(pass.step, m.binds, take))
		}
	}
	outer := b.column(m.to)
	return func() {
		if !mayPass() || !passes() {
			return
		}
		slots := 0
		if c.outerPart >= 0 && c.dense {
			ids, shift := outer(), c.shifts[c.outerPart]
			c.firstKey, slots = (int64(ids[0])-c.parts[c.outerPart].least)<<shift, int(ids[b.rows-1]-ids[0]+1)<<shift
			c.grow(slots)
		}
		for _, search := range searches {
			search()
		}
		if c.repeats == inBatch {
			c.hashed.Reset()
			if c.marks != nil {
				c.marks.Reset()
			}
		}
		if c.outerPart >= 0 {
			c.flush(slots)
		}
	}
}

// prefilter compiles a test that drops the outer entities whose degree is too small for any count to pass.
func (c *codedCollector) prefilter(b *batch) func() bool {
	if c.bounding == nil {
		return func() bool { return true }
	}
	c.w.mergeLists(c.bounding)
	degrees := b.degreesIn(c.bounding.lists, c.bounding.near, c.w.meter(c.outer.moves[0]))
	var buffer vector.Mask
	var crowded func(int64) vector.Mask
	if c.window != nil {
		crowded = b.crowded(c.bounding, c.window, c.w.meter(c.outer.moves[0]))
	}
	return func() bool {
		fewest := c.having.fewest()
		if fewest <= 1 {
			return true
		}
		mask := vector.Room(&buffer, b.rows)
		for row, degree := range degrees() {
			mask[row] = vector.Bit(degree >= fewest)
		}
		return b.keep(mask) && (crowded == nil || b.keep(crowded(fewest)))
	}
}

// weigher compiles a pass that is counted, not listed.
func (c *codedCollector) weigher(b *batch, pass pass) func() {
	counted := b.below(nil)
	var counts, weights []int64
	var rows []uint32
	count := b.count(pass.step, c.outer.moves[0].binds)
	take := c.taker(counted, pass, func() vector.Vector {
		return vector.Vector{Words: vector.Gather(&weights, counts, counted.from)}
	})
	return func() {
		counts = count()
		rows, n := vector.Room(&rows, b.rows), 0
		for row, count := range counts {
			rows[n] = uint32(row)
			n += int(vector.Bit(count > 0))
		}
		if n > 0 {
			counted.show(c.Element, rows[:n])
			take()
		}
	}
}

// taker compiles what is done with each batch of a pass. Without a value, it takes the aggregator's.
func (c *codedCollector) taker(b *batch, pass pass, value func() vector.Vector) func() {
	keys, findsGroups := b.keys(c.Element, c.layout), c.Function == "" && pass.product == nil
	if value == nil {
		value = c.value(b)
	}
	var witnesses []func() []uint32
	for _, v := range c.witnessed {
		witnesses = append(witnesses, b.column(v))
	}
	var skipRepeats func([]uint32, vector.Mask) vector.Mask
	if pass.repeats && c.repeats != never && !findsGroups {
		skipRepeats = c.repeatFinder(b, pass)
	}
	var known []uint32
	return func() {
		own := keys()
		if own.Nulls != nil {
			if !b.keepOnly(vector.Places(&known, own.Nulls, 0)) && !c.w.strayed {
				return
			}
			own = keys()
		}
		slots := c.slotsOf(own.Words)
		if len(witnesses) > 0 || findsGroups {
			firsts := c.totals.Open(slots)
			for i := 0; i < len(witnesses) && len(firsts) > 0; i++ {
				ids, witness := witnesses[i](), c.witnesses[i]
				for _, row := range firsts {
					witness[slots[row]] = ids[row]
				}
			}
		}
		if !findsGroups && !c.w.strayed {
			v := value()
			if skipRepeats != nil {
				v.Nulls = skipRepeats(slots, v.Nulls)
			}
			c.w.strayed = !c.totals.Add(slots, v) || c.w.strayed
		}
		if c.w.strayed {
			giveUpCodes()
		} else if c.ownGroups {
			c.flush(0)
		}
	}
}

// value compiles what the fold is given for each row.
func (c *codedCollector) value(b *batch) func() vector.Vector {
	switch {
	case c.Function == "":
		return func() vector.Vector { return vector.Vector{} }
	case c.fold.Function == "": // it counts distinct values
		codes := b.codes(c.Element, c.members[0])
		return func() vector.Vector { return vector.Vector{Nulls: codes().Nulls} }
	case c.kind == schema.Float && c.w.kindOf(c.Value) == schema.Int:
		return asFloats(b.numbers(c.Element, c.Value))
	default:
		return b.numbers(c.Element, c.Value)
	}
}

func (c *codedCollector) slotsOf(keys []int64) []uint32 {
	slots := vector.Room(&c.slots, len(keys))
	if !c.dense {
		c.numbering.Number(slots, keys)
		c.grow(len(c.numbering.Keys))
		return slots
	}
	first := c.firstKey
	for row, key := range keys[:len(slots)] {
		slots[row] = uint32(key - first)
	}
	return slots
}

// flush judges the groups so far, of which dense ones have so many slots, and starts afresh.
func (c *codedCollector) flush(slots int) {
	if !c.dense {
		slots = len(c.numbering.Keys)
	}
	for lo := 0; lo < slots; lo += flushSlots {
		c.judge(c, lo, min(lo+flushSlots, slots))
	}
	c.numbering.Reset()
	c.having.settle()
}

// flushSlots is how many slots are judged at once.
const flushSlots = 4096

// judge takes some slots from a collector.
func (c *codedCollector) judge(from *codedCollector, lo, hi int) {
	slots := from.totals.Used(&c.slots, lo, hi)
	c.w.spendAt(c.Element, len(slots)/4)
	groups := codedGroups{values: from.totals.Take(&c.scratch.values, slots)}
	if c.dense {
		groups.keys = vector.Room(&c.scratch.keys, len(slots))
		for i, slot := range slots {
			groups.keys[i] = from.firstKey + int64(slot)
		}
	} else {
		groups.keys = vector.Gather(&c.scratch.keys, from.numbering.Keys, slots)
	}
	for i, witness := range from.witnesses {
		c.scratch.witnesses[i] = vector.Gather(&c.scratch.witnesses[i], witness, slots)
	}
	groups.witnesses = c.scratch.witnesses
	c.having.offer(groups)
}

// absorb merges some slots of another collector into these. It uses a third's memory.
func (c *codedCollector) absorb(other, helper *codedCollector, lo, hi int) {
	from := other.totals.Used(&helper.having.places, lo, hi)
	slots := from
	if !c.dense {
		slots = c.slotsOf(vector.Gather(&helper.scratch.keys, other.numbering.Keys, from))
	}
	helper.w.spendAt(c.Element, len(slots)/4)
	if !c.totals.Merge(slots, &other.totals, from) {
		giveUpCodes()
	}
	for i, witness := range c.witnesses {
		for at, slot := range slots {
			witness[slot] = other.witnesses[i][from[at]]
		}
	}
}

// collect runs a grouping, and returns the groups that pass.
func (g *codedGrouping) collect(j *Job) (lists []codedGroups, workers []*Worker) {
	var bitsOf []atomic.Uint32
	if g.repeats == anywhere {
		bits := g.bits + memberBits(g.membersOf(j, g.passes[0].product))
		bitsOf = vector.Grown[atomic.Uint32](j.Account(g.Element), nil, 1<<bits/32+1)
	}
	root := g.shared()
	if g.earlier != nil && g.repeats != unbounded {
		root = g.outer.moves[0] // its workers share out the groups themselves
	}
	var collectors []*codedCollector
	var nextGroups atomic.Int64
	workers = j.inParallel(root, g.cost, func(w *Worker) func() {
		c := w.newCodedCollector(g, bitsOf)
		collectors = append(collectors, c)
		return c.search(&nextGroups)
	})
	if g.outerPart < 0 && !g.ownGroups {
		g.merge(j, collectors)
	}
	for _, c := range collectors {
		lists = append(lists, c.having.out...)
	}
	if g.Rank != nil && !g.ranksByBatch() {
		lists = collectors[0].having.ranked(lists)
	}
	return lists, workers
}

// merge judges groups that any worker may have rows of.
func (g *codedGrouping) merge(j *Job, collectors []*codedCollector) {
	first, added := collectors[0], int64(0)
	for _, c := range collectors {
		added += c.totals.Added()
	}
	if added >= vector.MostSummed && g.fold.Function != "" {
		giveUpCodes()
	}
	if !g.dense {
		for _, other := range collectors[1:] {
			for lo := 0; lo < len(other.numbering.Keys); lo += flushSlots {
				first.absorb(other, first, lo, lo+flushSlots)
			}
		}
		first.flush(0)
		return
	}
	var helpers, pieces atomic.Int64
	help := func() {
		c := collectors[helpers.Add(1)-1]
		for lo := int(pieces.Add(1)-1) * flushSlots; lo < 1<<g.bits; lo = int(pieces.Add(1)-1) * flushSlots {
			for _, other := range collectors[1:] {
				first.absorb(other, c, lo, lo+flushSlots)
			}
			c.judge(first, lo, lo+flushSlots)
		}
	}
	if len(collectors) == 1 {
		help()
	} else {
		j.together(help, help)
	}
}
