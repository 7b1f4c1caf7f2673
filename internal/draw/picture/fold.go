package picture

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// folding is how readily alike entities share a box.
type folding struct {
	most, named int  // a group of more than most is folded, but for its first few
	branches    bool // so are entities with leaves of their own, together with those
}

// foldings are tried in turn, until the boxes are few enough.
var foldings = []folding{{24, 12, false}, {12, 6, false}, {12, 6, true}, {6, 3, true}, {2, 0, true}}

// member is an entity as folding sees it.
type member struct {
	around   map[int]string // by neighbour, the types and directions of the links to it, a rune for each
	parent   int            // what it hangs from, if it is in a tree on the rim of the network; else -1
	children []int
	size     int     // of its tree
	amount   float64 // the largest of its links
	total    int64   // in whole units, which add up alike in any order
	links    int
	fixed    bool // it is never folded
	likeness int  // the same for entities that may share a box
}

// folder finds the entities that play the same part: those of one type and tags that are linked in the same way to the
// same others.
type folder struct {
	*chart
	members []member
	core    []int
	groups  [][]int
}

func newFolder(c *chart) *folder {
	const mostAmount = 1e14
	f := &folder{chart: c, members: make([]member, len(c.Entities))}
	for i := range f.members {
		f.members[i] = member{around: map[int]string{}, parent: -1, size: 1, fixed: c.kept[i]}
	}
	for i := range c.Links {
		link := &c.Links[i]
		value, _ := c.amounts[link.Type].of(&link.Link)
		for end, v := range c.ends[i] {
			m, other := &f.members[v], c.ends[i][1-end]
			m.links, m.amount = m.links+1, max(m.amount, math.Abs(value))
			m.total += int64(min(math.Abs(value), mostAmount))
			if other == v {
				m.fixed = true // on a fold, its loop would seem to join the members
				continue
			}
			way := rune(' ' + 4*slices.Index(c.Schema.RelationshipTypes, c.Schema.Relationship(link.Type)))
			if c.Schema.Relationship(link.Type).Directional {
				way += rune(end)
			}
			if link.Added {
				way += 2
			}
			if !strings.ContainsRune(m.around[other], way) {
				m.around[other] = string(slices.Sorted(slices.Values(append([]rune(m.around[other]), way))))
			}
		}
	}
	likenesses := map[string]int{}
	for _, v := range append(f.peel(), f.core...) {
		key := f.likeness(v)
		if _, known := likenesses[key]; !known {
			likenesses[key] = len(likenesses)
		}
		f.members[v].likeness = likenesses[key]
	}
	return f
}

// peel takes leaves off until only the core is left. It lists them, each before what it hangs from.
func (f *folder) peel() (peeled []int) {
	degrees := make([]int, len(f.members))
	var queue []int
	for v := range f.members {
		if degrees[v] = len(f.members[v].around); degrees[v] == 1 {
			queue = append(queue, v)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		m := &f.members[queue[0]]
		if m.fixed || degrees[queue[0]] != 1 {
			continue
		}
		for other := range m.around {
			if f.members[other].parent < 0 {
				m.parent = other
			}
		}
		parent := &f.members[m.parent]
		peeled = append(peeled, queue[0])
		parent.children, parent.size = append(parent.children, queue[0]), parent.size+m.size
		if degrees[m.parent]--; degrees[m.parent] == 1 {
			queue = append(queue, m.parent)
		}
	}
	for v := range f.members {
		if f.members[v].parent < 0 {
			f.core = append(f.core, v)
		}
	}
	return peeled
}

// likeness includes what hangs from an entity, so that a line to a fold holds for each of its members.
func (f *folder) likeness(v int) string {
	m, e := &f.members[v], &f.Entities[v]
	key := binary.AppendVarint(nil, int64(e.Type))
	key = append(append(key, strings.Join(e.Tags, "\x00")...), 1)
	key = strconv.AppendBool(key, e.Added)
	var children []int
	for _, child := range m.children {
		children = append(children, f.members[child].likeness)
	}
	slices.Sort(children)
	children = slices.Compact(children)
	for _, n := range append([]int{len(children), min(m.parent, 0)}, children...) {
		key = binary.AppendVarint(key, int64(n))
	}
	if m.parent >= 0 {
		return string(key) + m.around[m.parent]
	}
	alone := true
	for _, other := range slices.Sorted(maps.Keys(m.around)) {
		if f.members[other].parent != v {
			key, alone = append(append(binary.AppendVarint(key, int64(other)), m.around[other]...), 0), false
		}
	}
	if m.fixed || alone && len(m.children) > 0 { // separate parts stay separate
		key = binary.AppendVarint(append(key, 3), int64(v))
	}
	return string(key)
}

// fold returns the entities of each box.
func (f *folder) fold(how folding) [][]int {
	f.groups = nil
	f.divide(f.core, how, false)
	return f.groups
}

// divide makes boxes of some entities and of all that hangs from them. What hangs from a fold is folded too.
func (f *folder) divide(entities []int, how folding, underFold bool) {
	var kinds []int
	alike := map[int][]int{}
	for _, v := range entities {
		k := f.members[v].likeness
		if alike[k] == nil {
			kinds = append(kinds, k)
		}
		alike[k] = append(alike[k], v)
	}
	for _, k := range kinds {
		group := alike[k]
		slices.SortFunc(group, f.compare)
		named := len(group)
		if underFold {
			named = 0
		} else if how.branches || len(f.members[group[0]].children) == 0 {
			named = f.named(group, how)
		}
		for i, v := range group[:named] {
			f.groups = append(f.groups, group[i:i+1])
			f.divide(f.members[v].children, how, false)
		}
		if folded := group[named:]; len(folded) > 0 {
			f.groups = append(f.groups, folded)
			var children []int
			for _, v := range folded {
				children = append(children, f.members[v].children...)
			}
			f.divide(children, how, true)
		}
	}
}

// named is how many of a group keep a box of their own. Those of the chart before stay as they were.
func (f *folder) named(group []int, how folding) int {
	if len(f.members[group[0]].around) == 0 {
		how.most, how.named = 2*how.most, 2*how.named // with no lines, they take little room
	}
	named, wasFolded := 0, false
	for _, v := range group {
		if was, drawn := f.before.places[f.Entities[v].Ref]; drawn && !was.folded {
			named++
		} else if drawn {
			wasFolded = true
		}
	}
	switch {
	case wasFolded:
		return named
	case len(group) <= how.most:
		return len(group)
	}
	return max(named, how.named)
}

// compare puts first the entities that matter most: those with most hanging from them, or with the largest amount.
func (f *folder) compare(a, b int) int {
	m, n := &f.members[a], &f.members[b]
	wasNamed := func(v int) bool {
		was, drawn := f.before.places[f.Entities[v].Ref]
		return drawn && !was.folded
	}
	return cmp.Or(trueFirst(wasNamed(a), wasNamed(b)), n.size-m.size, cmp.Compare(n.total, m.total),
		cmp.Compare(n.amount, m.amount), n.links-m.links, cmp.Compare(f.Entities[a].Name, f.Entities[b].Name), a-b)
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}
