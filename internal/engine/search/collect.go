package search

import (
	"encoding/binary"
	"slices"

	"striate/internal/engine/keys"
	"striate/internal/engine/plan"
	"striate/internal/schema"
)

// collector is one worker's part in an aggregator.
type collector struct {
	*Worker
	*grouping
	collect func() bool // works out the groups of one binding of the lead moves
	out     groups

	writeKey func() ([]byte, int, bool)
	right    func() schema.Value
	podium   *podium // of a rank without per, so that hopeless groups are never stored
	ranked   groups  // the candidates of one binding
	held     int64

	// The groups of one binding.
	index   keys.Table
	perEnds []int
	counts  []int64
	values  []schema.Value
	belongs []int32 // the group of each value
	seen    keys.Table
	key     []byte
	sorted  []schema.Value
}

func (w *Worker) newCollector(g *grouping) *collector {
	c := &collector{Worker: w, grouping: g, writeKey: w.keyWriter(g.Aggregate, g.Key)}
	if g.Limit != nil {
		c.right = w.Term(g.Element, g.Limit.To)
	}
	if g.Rank != nil && g.Per == 0 && !g.Rank.AllBut {
		c.podium = newPodium(g.Rank)
	}
	gather := c.gatherer()
	c.collect = func() bool {
		gather()
		if len(c.ranked.values) > 0 {
			c.rank(g.Aggregate, []*groups{&c.ranked}, &c.out)
			c.ranked.reset()
			c.account()
		}
		return true
	}
	return c
}

func (c *collector) account() {
	size := c.out.size() + c.ranked.size() + c.index.Size() + c.seen.Size() + 16*int64(cap(c.counts)) + (2*valueBytes+4)*int64(cap(c.values))
	c.holdAll(c.Element, &c.held, size)
}

func (c *collector) gatherer() func() {
	if c.direct {
		count, found := c.count(c.passes[0].step, c.led), func() bool { return false }
		if len(c.passes) > 1 {
			found = c.exists(c.passes[1].step, c.led)
		}
		return func() {
			if n := count(); n > 0 || found() {
				c.offerCount(checked(n, c.passes[0].step))
			}
		}
	}
	var searches []func() bool
	for _, pass := range c.passes {
		searches = append(searches, c.each(pass.step, c.led, c.taker(pass)))
	}
	return func() {
		for _, search := range searches {
			search()
		}
		c.flush()
	}
}

// group returns the number of the row's group, or -1 if it has none.
func (c *collector) group() int {
	if c.fixed && len(c.counts) == 1 {
		return 0
	}
	key, perEnd, ok := c.writeKey()
	if !ok {
		return -1
	}
	n, isNew := c.index.Add(key)
	if isNew {
		c.perEnds, c.counts = append(c.perEnds, perEnd), append(c.counts, 0)
	}
	return n
}

// taker compiles what is done with each row of a pass.
func (c *collector) taker(pass pass) func() bool {
	value, owners := c.Term(c.Element, c.Value), c.terms(c.Element, c.Owners)
	isNew := func(group int, v schema.Value) bool {
		c.key = binary.LittleEndian.AppendUint32(c.key[:0], uint32(group))
		for _, owner := range owners {
			c.key = owner().AppendKey(c.key)
		}
		if len(pass.product) == 1 && c.kind(pass.product[0]) == plan.RelVar {
			c.key = binary.LittleEndian.AppendUint32(c.key, 1) // as a path of one relationship
		}
		_, added := c.seen.Add(v.AppendKey(c.appendBindings(c.key, pass.product)))
		return added
	}
	repeats, taken := pass.repeats && (c.Rank == nil || c.Fold == nil), 0
	return func() bool {
		if taken++; taken%256 == 0 {
			c.account()
		}
		group := c.group()
		if group < 0 || c.Fold == nil && pass.product == nil {
			return true
		}
		v := value()
		if c.Fold != nil && v.IsNull() || repeats && !isNew(group, v) {
			return true
		}
		if c.counts[group]++; c.Fold != nil {
			c.values, c.belongs = append(c.values, v), append(c.belongs, int32(group))
			c.out.nested += valueBytes * int64(len(v.Items()))
		}
		return true
	}
}

func (c *collector) flush() {
	if len(c.counts) == 0 {
		return
	}
	values := c.valuesByGroup()
	for group, n := range c.counts {
		value := schema.NewInt(n)
		if c.Fold != nil {
			own := values[:n:n]
			if c.Keeps {
				own = slices.Clone(own)
			}
			value, values = c.Fold(own), values[n:]
		}
		if c.passesLimit(value) {
			c.store(c.index.At(group), c.perEnds[group], value)
		}
	}
	c.index.Reset()
	c.seen.Reset()
	c.perEnds, c.counts, c.values, c.belongs = c.perEnds[:0], c.counts[:0], c.values[:0], c.belongs[:0]
}

// valuesByGroup returns the values with each group's together, in the order of the groups.
func (c *collector) valuesByGroup() []schema.Value {
	if len(c.counts) == 1 || c.Fold == nil {
		return c.values
	}
	starts, at := make([]int64, len(c.counts)), int64(0)
	for group, n := range c.counts {
		starts[group], at = at, at+n
	}
	c.sorted = slices.Grow(c.sorted[:0], len(c.values))[:len(c.values)]
	for i, group := range c.belongs {
		c.sorted[starts[group]] = c.values[i]
		starts[group]++
	}
	return c.sorted
}

func (c *collector) offerCount(n int64) {
	if value := schema.NewInt(n); c.passesLimit(value) {
		if key, perEnd, ok := c.writeKey(); ok {
			c.store(key, perEnd, value)
		}
	}
}

func (c *collector) passesLimit(value schema.Value) bool {
	switch {
	case c.DropZero && value.Whole() == 0, c.Rank != nil && value.IsNull():
		return false
	case c.podium != nil:
		return c.podium.admits(value)
	default:
		return c.Limit == nil || c.Limit.Holds(value, c.right())
	}
}

func (c *collector) store(key []byte, perEnd int, value schema.Value) {
	if c.podium != nil {
		c.podium.see(value)
	}
	list := &c.out
	if c.ranksHere {
		list = &c.ranked
	}
	if list.add(key, perEnd, value); len(list.values)%256 == 0 {
		c.account()
		c.poll(c.Element)
	}
}
