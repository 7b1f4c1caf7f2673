package layered

import "slices"

// trunk is the upright line of a fan, between two columns.
type trunk struct {
	fan         *fan
	rows        [2][]int // of the lines that leave it to the left and to the right
	top, bottom int
	track       int
}

func newTrunk(f *fan, toLeft, toRight []int) *trunk {
	all := slices.Concat(toLeft, toRight)
	return &trunk{fan: f, rows: [2][]int{toLeft, toRight}, top: slices.Min(all), bottom: slices.Max(all)}
}

func (t *trunk) overlaps(other *trunk) bool { return t.top <= other.bottom && other.top <= t.bottom }

// crossings counts the lines that cross if the trunk is left of another.
func (t *trunk) crossings(other *trunk) (n int) {
	for _, y := range t.rows[right] {
		if other.top < y && y < other.bottom {
			n++
		}
	}
	for _, y := range other.rows[left] {
		if t.top < y && y < t.bottom {
			n++
		}
	}
	return n
}

// channel is the room between two columns.
type channel struct {
	trunks []*trunk
	users  [2]map[int]*trunk // by row, the trunk whose line reaches the left column or the right one there
}

// assignTracks gives the trunks of a channel's fans their tracks, and counts those and the crossings.
func assignTracks(fans []*fan) (tracks, crossings int) {
	c := channel{users: [2]map[int]*trunk{{}, {}}}
	for _, f := range fans {
		var rows [2][]int
		for _, p := range append([]*port{f.hub}, f.tips...) {
			rows[1-p.side] = append(rows[1-p.side], p.y())
		}
		f.trunks = []*trunk{newTrunk(f, rows[left], rows[right])}
		c.add(f.trunks[0])
	}
	for ring := c.ring(); ring != nil; ring = c.ring() {
		c.split(slices.MinFunc(ring, func(a, b *trunk) int { return len(a.fan.tips) - len(b.fan.tips) }))
	}
	ordered := c.leftToRight()
	for i, t := range ordered {
		for _, earlier := range ordered[:i] {
			if !t.overlaps(earlier) {
				continue
			}
			crossings += earlier.crossings(t)
			if earlier.top < earlier.bottom {
				t.track = max(t.track, earlier.track+1)
			}
		}
		if t.top < t.bottom {
			tracks = max(tracks, t.track+1)
		} else {
			t.fan.trunks = nil
		}
	}
	return tracks, crossings
}

func (c *channel) add(t *trunk) {
	c.trunks = append(c.trunks, t)
	for side, rows := range t.rows {
		for _, y := range rows {
			c.users[side][y] = t
		}
	}
}

// blockers lists the trunks that must be left of one, or their lines would run together with its own in some row.
func (c *channel) blockers(t *trunk) (blockers []*trunk) {
	if halves := t.fan.trunks; t != halves[0] {
		blockers = append(blockers, halves[0])
	}
	for _, y := range t.rows[right] {
		if other := c.users[left][y]; other != nil && other.fan != t.fan {
			blockers = append(blockers, other)
		}
	}
	return blockers
}

// ring returns trunks that must each be left of the one before, and so cannot be placed, or nil.
func (c *channel) ring() []*trunk {
	var trail []*trunk
	cleared := map[*trunk]bool{}
	var search func(*trunk) []*trunk
	search = func(t *trunk) []*trunk {
		if cleared[t] {
			return nil
		}
		if i := slices.Index(trail, t); i >= 0 {
			return trail[i:]
		}
		trail = append(trail, t)
		for _, blocker := range c.blockers(t) {
			if ring := search(blocker); ring != nil {
				return ring
			}
		}
		trail, cleared[t] = trail[:len(trail)-1], true
		return nil
	}
	for _, t := range c.trunks {
		if ring := search(t); ring != nil {
			return ring
		}
	}
	return nil
}

// split makes two trunks of one, joined in the nearest free row. Neither can be in a ring.
func (c *channel) split(t *trunk) {
	step := (t.top + t.bottom) / 2
	for away := 1; c.users[left][step] != nil || c.users[right][step] != nil; away++ {
		step += away * (away%2*2 - 1)
	}
	f := t.fan
	f.trunks = []*trunk{newTrunk(f, t.rows[left], []int{step}), newTrunk(f, []int{step}, t.rows[right])}
	c.trunks = slices.DeleteFunc(c.trunks, func(other *trunk) bool { return other == t })
	c.add(f.trunks[0])
	c.add(f.trunks[1])
}

// leftToRight takes next, of the trunks that nothing blocks, the one that gains most by being left of the rest.
func (c *channel) leftToRight() (ordered []*trunk) {
	n := len(c.trunks)
	index := make(map[*trunk]int, n)
	for i, t := range c.trunks {
		index[t] = i
	}
	loss := func(a, b *trunk) int {
		if a == b || !a.overlaps(b) {
			return 0
		}
		return a.crossings(b) - b.crossings(a)
	}
	losses, waits, frees := make([]int, n), make([]int, n), make([][]int, n)
	for i, t := range c.trunks {
		for _, other := range c.trunks {
			losses[i] += loss(t, other)
		}
		for _, blocker := range c.blockers(t) {
			waits[i]++
			frees[index[blocker]] = append(frees[index[blocker]], i)
		}
	}
	for range n {
		best := -1
		for i := range n {
			if waits[i] == 0 && (best < 0 || losses[i] < losses[best]) {
				best = i
			}
		}
		ordered, waits[best] = append(ordered, c.trunks[best]), -1
		for _, i := range frees[best] {
			waits[i]--
		}
		for i, t := range c.trunks {
			losses[i] -= loss(t, c.trunks[best])
		}
	}
	return ordered
}
