package search

import (
	"encoding/binary"
	"slices"

	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/schema"
)

// grouper compiles the number of the row's group, or -1 if it has none.
func (c *collector) grouper() func() int {
	if c.fixed {
		return func() int {
			if len(c.counts) == 0 {
				c.counts = budget.Append(c.account, c.counts, 0)
			}
			return 0
		}
	}
	open := c.keyVars.Except(c.outerVars)
	byOneID := len(open) == 1 && c.kind(open[0]) != plan.ValueVar
	id := &c.IDs[open[0]]
	return func() int {
		if byOneID && len(c.counts) > 0 && *id == c.lastID {
			return c.last
		}
		key, perEnd, ok := c.writeKey()
		if !ok {
			return -1
		}
		n, isNew := c.index.Add(key)
		if isNew {
			c.perEnds, c.counts = budget.Append(c.account, c.perEnds, perEnd), budget.Append(c.account, c.counts, 0)
		}
		c.lastID, c.last, c.mixed = *id, n, c.mixed || !isNew
		return n
	}
}

// taker compiles what is done with each row of a pass.
func (c *collector) taker(pass pass) func() bool {
	groupOf, take := c.grouper(), c.counter(pass)
	if c.fold != nil {
		take = c.folder(pass)
	}
	return func() bool {
		if group := groupOf(); group >= 0 {
			take(group)
		}
		return true
	}
}

func (c *collector) counter(pass pass) func(group int) {
	single := func(product []plan.Var) bool { return len(product) == 1 && c.kind(product[0]) != plan.PathVar }
	switch {
	case pass.product == nil:
		return func(int) {}
	case !pass.repeats:
		return func(group int) { c.counts[group]++ }
	case !slices.ContainsFunc(c.Counted, func(product []plan.Var) bool { return !single(product) }):
		id, several := &c.IDs[pass.product[0]], len(c.Counted) > 1
		return func(group int) {
			c.counts[group]++
			c.members = budget.Append(c.account, c.members, uint64(group)<<32|uint64(*id))
			c.mixed = c.mixed || several
			if len(c.members) == cap(c.members) && len(c.members) > 1<<16 {
				c.dedupeMembers()
				c.members = budget.Grow(c.account, c.members, len(c.members))
			}
		}
	}
	return func(group int) {
		c.key = binary.LittleEndian.AppendUint32(c.key[:0], uint32(group))
		if c.kind(pass.product[0]) == plan.RelVar {
			c.key = binary.LittleEndian.AppendUint32(c.key, 1) // as a path of one relationship
		}
		c.key = c.appendBindings(c.key, pass.product)
		if _, isNew := c.seen.Add(c.key); isNew {
			c.counts[group]++
		}
	}
}

// dedupeMembers takes repeated members off their groups' counts.
func (c *collector) dedupeMembers() {
	if c.mixed {
		slices.Sort(c.members)
		for i := 1; i < len(c.members); i++ {
			if c.members[i] == c.members[i-1] {
				c.counts[c.members[i]>>32]--
			}
		}
		c.members = slices.Compact(c.members)
	}
}

func (c *collector) folder(pass pass) func(group int) {
	value, owners := c.value(c.Element, c.Value), c.terms(c.Element, c.Owners)
	repeats := pass.repeats && c.Rank == nil
	return func(group int) {
		v := value()
		if v.IsNull() {
			return
		}
		if repeats {
			c.key = v.AppendKey(binary.LittleEndian.AppendUint32(c.key[:0], uint32(group)))
			for _, owner := range owners {
				c.key = owner().AppendKey(c.key)
			}
			if _, isNew := c.seen.Add(c.key); !isNew {
				return
			}
		}
		c.counts[group]++
		c.belongs = budget.Append(c.account, c.belongs, int32(group))
		c.keep(v)
	}
}

func (c *collector) keep(v schema.Value) {
	c.values = budget.Append(c.account, c.values, v)
	if v.Kind() == schema.String || v.Kind() >= schema.Composite {
		c.contents.Add(c.account, budget.Contents(v))
	}
}

// folded leaves room for the copy that a fold may make of many values.
func (c *collector) folded(values []schema.Value) schema.Value {
	if len(values) > pollEvery && c.Function != operator.Sum && c.Function != operator.Avg {
		copied := budget.ValueBytes * int64(len(values))
		c.account(copied)
		defer c.account(-copied)
	}
	return c.fold(values)
}

// plainFolder compiles the fold of a group that is known beforehand, and whose values each come once.
func (c *collector) plainFolder(s *step) func() {
	value, found := c.value(c.Element, c.Value), false
	search := c.each(s, c.outerVars, func() bool {
		found = true
		if v := value(); !v.IsNull() {
			c.keep(v)
		}
		return true
	})
	return func() {
		c.values, found = c.values[:0], false
		c.contents.Reset()
		search()
		if found {
			c.offer(c.folded(c.values))
		}
	}
}

func (c *collector) flush() {
	if len(c.counts) == 0 {
		return
	}
	c.dedupeMembers()
	values := c.valuesByGroup()
	for group, n := range c.counts {
		value := schema.NewInt(n)
		if c.fold != nil {
			value, values = c.folded(values[:n]), values[n:]
		}
		if c.fixed {
			c.offer(value)
		} else if c.admits(value) {
			c.store(c.index.At(group), c.perEnds[group], value)
		}
	}
	c.index.Reset()
	c.seen.Reset()
	c.perEnds, c.counts, c.values, c.belongs = c.perEnds[:0], c.counts[:0], c.values[:0], c.belongs[:0]
	c.members, c.mixed = c.members[:0], false
	c.contents.Reset()
}

// valuesByGroup returns the values with each group's together, in the order of the groups.
func (c *collector) valuesByGroup() []schema.Value {
	if len(c.counts) == 1 || c.fold == nil {
		return c.values
	}
	c.starts = budget.Grow(c.account, c.starts[:0], len(c.counts))
	starts, at := c.starts[:len(c.counts)], int64(0)
	for group, n := range c.counts {
		starts[group], at = at, at+n
	}
	c.sorted = budget.Grow(c.account, c.sorted[:0], len(c.values))[:len(c.values)]
	for i, group := range c.belongs {
		c.sorted[starts[group]] = c.values[i]
		starts[group]++
	}
	return c.sorted
}
