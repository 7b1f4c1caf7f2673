package measure

import (
	"context"
	"math/rand/v2"
	"slices"

	"striate/internal/parallel"
	"striate/internal/unionfind"
)

// communities is the Leiden algorithm of Traag, Waltman and van Eck, for modularity. A small network gets more rounds,
// and the best of several tries.
func communities(ctx context.Context, n Network, progress *progress) Result {
	const arcsInAllTries, mostTries = 1 << 17, 8
	a, vertices := n.adjacency(ctx, Both)
	base := level{a, a.strengths()}
	tries := make([][]uint32, min(max(arcsInAllTries/(len(a.to)+1), 1), mostTries))
	rounds := max(len(tries), 2)
	parallel.Each(len(tries), func(try int) {
		l := leiden{ctx, rand.NewPCG(1, uint64(try)), sum(base.strengths), newTally(a.size())}
		groups := unionfind.New(a.size())
		for round := 0; round < rounds && l.total > 0; round++ {
			groups = l.improve(base, groups, func(share float64) {
				progress.reach((float64(try*rounds+round) + share) / float64(len(tries)*rounds))
			})
		}
		tries[try] = a.connected(groups)
	})
	best, modularity := tries[0], base.modularity(tries[0])
	for _, groups := range tries[1:] {
		if q := base.modularity(groups); q > modularity {
			best, modularity = groups, q
		}
	}
	r := n.numbered(byEntity(best, vertices))
	r.Modularity = modularity
	return r
}

// level is the network, or one whose vertices are groups of its vertices. Links inside those count only in strengths.
type level struct {
	*adjacency
	strengths []float64
}

func (g level) modularity(groups []uint32) (q float64) {
	total, strengths := sum(g.strengths), make([]float64, g.size())
	if total == 0 {
		return 0
	}
	for v, group := range groups {
		strengths[group] += g.strengths[v]
		for i := g.starts[v]; i < g.starts[v+1]; i++ {
			if groups[g.to[i]] == group {
				q += g.weight(i)
			}
		}
	}
	for _, strength := range strengths {
		q -= strength * strength / total
	}
	return q / total
}

// connected splits any group whose members are not joined within it.
func (a *adjacency) connected(groups []uint32) []uint32 {
	parts := unionfind.New(a.size())
	for v, group := range groups {
		for _, to := range a.of(uint32(v)) {
			if to < uint32(v) && groups[to] == group {
				parts.Unite(uint32(v), to)
			}
		}
	}
	return parts.Labels()
}

// tally adds up weights by group, for one vertex at a time.
type tally struct {
	weights []float64
	groups  []uint32 // those that have any
}

func newTally(groups int) *tally { return &tally{weights: make([]float64, groups)} }

func (t *tally) add(group uint32, weight float64) {
	if t.weights[group] == 0 && weight > 0 {
		t.groups = append(t.groups, group)
	}
	t.weights[group] += weight
}

func (t *tally) clear() {
	for _, group := range t.groups {
		t.weights[group] = 0
	}
	t.groups = t.groups[:0]
}

// leiden is one try.
type leiden struct {
	ctx    context.Context
	random *rand.PCG
	total  float64 // of all strengths
	tally  *tally
}

// improve is one round: move vertices between groups, find the well-knit parts of each group, and go on with those
// parts for vertices.
func (l leiden) improve(base level, groups []uint32, report func(share float64)) []uint32 {
	g, vertexOf := base, unionfind.New(base.size())
	for l.ctx.Err() == nil {
		order := unionfind.New(g.size()) // 0, 1, 2…
		shuffle(l.random, order)
		l.move(g, groups, slices.Clone(order))
		count := renumber(groups)
		if count == g.size() {
			break
		}
		parts := l.refine(g, groups, order)
		partCount := renumber(parts)
		if partCount == g.size() {
			parts, partCount = groups, count
		}
		ofParts := make([]uint32, partCount)
		for v, part := range parts {
			ofParts[part] = groups[v]
		}
		for v, at := range vertexOf {
			vertexOf[v] = parts[at]
		}
		g, groups = l.aggregate(g, parts, partCount), ofParts
		report(1 - float64(g.size())/float64(base.size()))
	}
	return byEntity(groups, vertexOf)
}

// move takes each vertex to the group where it adds most, and then looks again at the neighbours that it left.
func (l leiden) move(g level, groups, queue []uint32) {
	const noise = 1e-12 // a smaller gain may be only rounding, and could be made for ever
	strengths, sizes := make([]float64, g.size()), make([]uint32, g.size())
	for v, group := range groups {
		strengths[group] += g.strengths[v]
		sizes[group]++
	}
	var unused []uint32
	for group, size := range sizes {
		if size == 0 {
			unused = append(unused, uint32(group))
		}
	}
	settled, t := make([]bool, g.size()), l.tally
	for head, tail := 0, len(queue); head < tail && (head%chunk != 0 || l.ctx.Err() == nil); head++ {
		v := queue[head%len(queue)]
		own, strength := groups[v], g.strengths[v]
		for i := g.starts[v]; i < g.starts[v+1]; i++ {
			if to := g.to[i]; to != v {
				t.add(groups[to], g.weight(i))
			}
		}
		share := strength / l.total
		best, gain := own, t.weights[own]-share*(strengths[own]-strength)+noise*strength
		if gain < 0 && sizes[own] > 1 {
			best, gain = unused[len(unused)-1], 0
		}
		for _, group := range t.groups {
			if weight := t.weights[group]; weight > gain && group != own && weight-share*strengths[group] > gain {
				best, gain = group, weight-share*strengths[group]
			}
		}
		t.clear()
		settled[v] = true
		if best == own {
			continue
		}
		if sizes[best] == 0 {
			unused = unused[:len(unused)-1]
		}
		groups[v], strengths[own], strengths[best] = best, strengths[own]-strength, strengths[best]+strength
		sizes[own], sizes[best] = sizes[own]-1, sizes[best]+1
		if sizes[own] == 0 {
			unused = append(unused, own)
		}
		for _, to := range g.of(v) {
			if settled[to] && groups[to] != best {
				settled[to], queue[tail%len(queue)] = false, to
				tail++
			}
		}
	}
}

// refine divides each group into parts. A vertex that is still alone joins the part of its group where it adds most,
// if both are linked to the rest of the group no less than chance would have it.
func (l leiden) refine(g level, groups, order []uint32) []uint32 {
	ofGroups, outward := make([]float64, g.size()), make([]float64, g.size())
	for v, group := range groups {
		ofGroups[group] += g.strengths[v]
		for i := g.starts[v]; i < g.starts[v+1]; i++ {
			if to := g.to[i]; groups[to] == group && to != uint32(v) {
				outward[v] += g.weight(i)
			}
		}
	}
	parts, strengths, joined, t := unionfind.New(g.size()), slices.Clone(g.strengths), make([]bool, g.size()), l.tally
	for at, v := range order {
		if at%chunk == 0 && l.ctx.Err() != nil {
			break
		}
		group := groups[v]
		isKnit := func(part uint32) bool {
			return outward[part] >= strengths[part]*(ofGroups[group]-strengths[part])/l.total
		}
		if joined[v] || !isKnit(v) {
			continue
		}
		for i := g.starts[v]; i < g.starts[v+1]; i++ {
			if to := g.to[i]; groups[to] == group && to != v {
				t.add(parts[to], g.weight(i))
			}
		}
		best, gain := v, 0.0
		for _, part := range t.groups {
			if more := t.weights[part] - strengths[v]*strengths[part]/l.total; more > gain && isKnit(part) {
				best, gain = part, more
			}
		}
		if best != v {
			parts[v], joined[best] = best, true
			strengths[best] += strengths[v]
			outward[best] += outward[v] - 2*t.weights[best]
		}
		t.clear()
	}
	return parts
}

// aggregate makes a vertex of each part.
func (l leiden) aggregate(g level, parts []uint32, count int) level {
	const none = ^uint32(0)
	first, next := slices.Repeat([]uint32{none}, count), make([]uint32, len(parts))
	for v, part := range slices.Backward(parts) {
		first[part], next[v] = uint32(v), first[part]
	}
	a := &adjacency{make([]int, count+1), make([]uint32, 0, len(g.to)), make([]float64, 0, len(g.to))}
	strengths, t := make([]float64, count), l.tally
	for part, v := range first {
		for ; v != none; v = next[v] {
			strengths[part] += g.strengths[v]
			for i := g.starts[v]; i < g.starts[v+1]; i++ {
				if other := parts[g.to[i]]; other != uint32(part) {
					t.add(other, g.weight(i))
				}
			}
		}
		for _, other := range t.groups {
			a.to, a.weights = append(a.to, other), append(a.weights, t.weights[other])
		}
		a.starts[part+1] = len(a.to)
		t.clear()
	}
	return level{a, strengths}
}

// renumber numbers groups from 0 with no gaps, and returns how many there are.
func renumber(groups []uint32) (count int) {
	numbers := make([]uint32, len(groups))
	for v, group := range groups {
		if numbers[group] == 0 {
			count++
			numbers[group] = uint32(count)
		}
		groups[v] = numbers[group] - 1
	}
	return count
}
