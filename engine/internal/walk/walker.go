package walk

import (
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// Host is what a Walker needs of the search around it.
type Host struct {
	// Term returns a reader of a term's value in the row at hand.
	Term func(*plan.Term) func() schema.Value
	// Pattern compiles a path pattern.
	Pattern func(*plan.PathPattern) Pattern
	// Spend is told of work done, and does not return if the run must stop.
	Spend func(int)
	// Accepts says whether an entity may be the end that From looks for.
	Accepts func(graph.Entity) bool
	// Yield takes a path's far end and its relationships from left to right, and returns false to stop.
	Yield func(far graph.Entity, rels []graph.Rel) bool
	// EndsOnly asks for each far end once, without relationships.
	EndsOnly bool
	// BreadthFirst, with EndsOnly, lets the ends of a plain path be found without listing any path.
	BreadthFirst bool
	// Merges lets paths that differ only in parallel relationships be yielded as one, with all of them in any order.
	Merges bool
	// Filters lets the table guide the search. See filter.
	Filters bool
	// MayMerge is asked now and then whether so many lookups in so many lists justify merging those.
	MayMerge func(lookups int, lists []adjlist.List) bool
}

// Walker finds the paths of one pattern path. It serves one goroutine.
type Walker struct {
	host     Host
	spend    func(int)
	path     *plan.Path
	graph    *graph.Graph
	entities int

	tables   []adjlist.List // that it may cross, for as long as their lists might yet be merged
	searches int

	length limit
	limits []limit // beside the path's Rels, Inner and Table
	rows   [][]Pattern
	filter *filter
	reach  int  // the most relationships that a path pattern covers
	merges bool // whether one of several parallel relationships can stand for all
	counts bool // whether anything is counted along the path
	plain  bool // whether the breadth-first searches respect all but its length

	balls            [2]ball
	useful, ends     *keys.Marks
	queue            []graph.Entity
	firsts           []graph.Rel
	dfs              dfs
	ordered, stretch []graph.Rel
}

// Pattern is a compiled path pattern.
type Pattern struct {
	// Matches reports whether it fits exactly these relationships, from left to right, or with none an inner entity.
	Matches  func(from, to graph.Entity, rels []graph.Rel) bool
	Span     int  // the most relationships that it covers
	ReadsRow bool // whether it depends on the row at hand
}

// BytesPerEntity bounds a Walker's memory.
const BytesPerEntity = 36

// New returns a Walker for a path.
func New(g *graph.Graph, path *plan.Path, host Host) *Walker {
	n := g.EntityCount()
	w := &Walker{host: host, spend: host.Spend, path: path, graph: g, entities: n}
	w.useful, w.ends, w.dfs.visited = keys.NewMarks(n), keys.NewMarks(n), bitset.New(n)
	newLimit := func(b *plan.Bound) limit {
		if b == nil {
			return limit{}
		}
		return limit{bound: b, holds: b.Test(), read: host.Term(b.To)}
	}
	w.length = newLimit(path.Length)
	for _, item := range slices.Concat(path.Rels, path.Inner) {
		w.limits = append(w.limits, newLimit(item.Count))
		w.counts = w.counts || isCounted(item)
	}
	w.plain = !w.counts
	for _, row := range path.Table {
		var patterns []Pattern
		for _, p := range row.Patterns {
			compiled := host.Pattern(p)
			patterns, w.reach = append(patterns, compiled), max(w.reach, compiled.Span)
		}
		w.limits, w.rows, w.counts = append(w.limits, newLimit(row.Count)), append(w.rows, patterns), true
	}
	w.merges = len(w.rows) == 0 && host.Merges
	if len(w.rows) > 0 && host.Filters {
		w.filter = w.newFilter()
	}
	w.plain = w.plain && (len(w.rows) == 0 || w.filter != nil && w.filter.exact)
	for side := range w.balls {
		w.balls[side] = ball{side: Side(side), filter: w.filter}
		w.balls[side].transitions = transitionsFrom(g, path, Side(side), false)
	}
	if !slices.ContainsFunc(path.Rels, isCounted) {
		for _, from := range w.balls[Left].transitions {
			for _, t := range from.all {
				w.tables = append(w.tables, t.List)
			}
		}
	}
	return w
}

func (w *Walker) mergeIfWorthIt() {
	w.searches++
	const often = 16
	if w.tables != nil && w.searches%often == 0 && w.host.MayMerge(w.searches*len(w.tables), w.tables) {
		w.tables = nil
		for side := range w.balls {
			w.balls[side].transitions = transitionsFrom(w.graph, w.path, Side(side), true)
		}
	}
}

// begin reads the constraints for the row at hand. A path is plain if the shortest way is always allowed.
func (w *Walker) begin() (most int, plain bool) {
	w.mergeIfWorthIt()
	if w.filter != nil && w.filter.readsRow {
		w.filter.judged.Reset()
		w.filter.barred.Reset()
		w.balls[Left].empty()
		w.balls[Right].empty()
	}
	w.length.refresh()
	most = min(max(w.length.most, 0), w.entities)
	for i := range w.limits {
		w.limits[i].refresh()
		if w.limits[i].most < 0 {
			most = 0
		}
	}
	return most, w.plain && w.length.passesAllUpTo(most)
}

func (w *Walker) centre(side Side, e graph.Entity) *ball {
	b := &w.balls[side]
	if b.labels == nil {
		b.labels = make([]int32, w.entities)
	}
	b.centreOn(e)
	return b
}

// Between yields the paths between two entities, of which one counts as the far end.
// It returns false if it was told to stop.
func (w *Walker) Between(left, right graph.Entity, far Side) bool {
	most, plain := w.begin()
	ends := [2]graph.Entity{left, right}
	return w.between(ends, ends[far], most, plain)
}

func (w *Walker) between(ends [2]graph.Entity, far graph.Entity, most int, plain bool) bool {
	least := w.least(ends, most)
	if least == unreachable {
		return true
	}
	if plain && w.host.BreadthFirst {
		return w.host.Yield(far, nil)
	}
	found, more := false, true
	yield := func(graph.Entity) bool {
		found = true
		if w.host.EndsOnly {
			more = w.host.Yield(far, nil)
			return false
		}
		more = w.host.Yield(far, w.found())
		return more
	}
	length := most
	if w.path.Shortest || w.host.EndsOnly {
		length = least
	}
	for ; ; length++ {
		w.searchTowards(ends, length, length == least && ends[Left] != ends[Right], yield)
		if found || !w.dfs.cut || length >= most {
			return more
		}
	}
}

// least returns a lower bound on the length of a path, which is exact for a plain one.
func (w *Walker) least(ends [2]graph.Entity, most int) int {
	if ends[Left] == ends[Right] {
		return w.shortestCycle(ends[Left], most)
	}
	w.centre(Left, ends[Left])
	w.centre(Right, ends[Right])
	return w.distance(most)
}

// searchTowards lists the paths of at most some length, from the end with the smaller ball, guided by the other.
func (w *Walker) searchTowards(ends [2]graph.Entity, length int, shortest bool, yield func(graph.Entity) bool) {
	side := Left
	if len(w.centre(Left, ends[Left]).members) > len(w.centre(Right, ends[Right]).members) {
		side = Right
	}
	goal := &w.balls[1-side]
	if shortest {
		w.markShortest(side, length)
	}
	for !shortest && 2*goal.radius+1 < length && !goal.complete() {
		goal.grow(w.spend)
	}
	w.dfs.onlyUseful = shortest
	w.dfs.search(w, side, ends[side], ends[1-side], length, yield)
	w.dfs.onlyUseful, w.dfs.cut = false, w.dfs.cut || shortest
}

// found returns the relationships of the path.
func (w *Walker) found() []graph.Rel {
	if !w.merges {
		return w.leftToRight(&w.ordered, w.dfs.rels)
	}
	w.ordered = w.ordered[:0]
	for _, h := range w.dfs.hops {
		for at := h.at; at < h.end && h.Neighbours[at] == h.Neighbours[h.at]; at++ {
			w.ordered = append(w.ordered, h.Rel(at))
		}
	}
	w.spend(len(w.ordered))
	return w.ordered
}

// leftToRight returns part of the path in the pattern's order, in a buffer if it must be turned round.
func (w *Walker) leftToRight(buffer *[]graph.Rel, rels []graph.Rel) []graph.Rel {
	if w.dfs.side == Left {
		return rels
	}
	*buffer = append((*buffer)[:0], rels...)
	slices.Reverse(*buffer)
	return *buffer
}
