package trinosql

import (
	"errors"
	"fmt"
)

// Trino's own recursion stops at ten levels and cannot end early, so a path is written out link by link. Where the
// pattern does not say how far, the cluster is asked: a depth is enough once no path can be longer.
const (
	unasked = 6  // a limit up to this is written out as it is
	deepest = 32 // no path is followed further
	sample  = 4  // how far a path is written out when there is no cluster to ask
)

// depth returns how many links the longest path that counts may have, and a remark on that.
func (w *walk) depth() (int, string) {
	limit, bounded := greatest(w.Length)
	left, right := w.bound[w.Left].concrete, w.bound[w.Right].concrete
	seeks := left != nil && right != nil && w.Shortest && len(w.Table)+len(w.readByPath(w.Path)) == 0
	switch {
	case bounded && limit <= unasked && (!seeks || w.Ask == nil):
		return max(limit, 1), "its paths"
	case w.Ask == nil:
		return sample, fmt.Sprintf("ONLY its paths of up to %d links; a run first asks how many are needed", sample)
	}
	tried := 0
	for depth := either(seeks, 2, 4); depth <= deepest && w.err == nil; depth = deeper(depth, seeks) {
		if bounded && limit <= depth {
			return limit, "its paths"
		}
		if seeks {
			if found := w.shortestFound(depth); found > 0 {
				return found, fmt.Sprintf("its paths; the cluster found that the shortest has %d links", found)
			}
		}
		if (!seeks || depth >= unasked) && w.endsBefore(depth, seeks) {
			return depth - 1, fmt.Sprintf("its paths; the cluster found that none needs %d links", depth)
		}
		if w.err == nil {
			tried = depth
		}
	}
	if _, tooLarge := errors.AsType[*Refusal](w.err); w.err == nil || tooLarge && tried > 0 {
		w.err = &TooDeep{w.Element, fmt.Sprintf("its paths go on past %d links, which is as far as one query can "+
			"follow them here; limit their length, or the types along them", tried)}
	}
	return 1, ""
}

// deeper goes on slowly where each step is cheap to end at, and quickly where the search must run out.
func deeper(depth int, seeks bool) int {
	switch {
	case depth < 4: // between hubs, each link too many multiplies the paths by their degree
		return depth + 1
	case seeks || depth < 8:
		return depth + 2
	}
	return depth + 4
}

// shortestFound returns the length of the shortest path that passes, or 0 if none within a depth does.
func (w *walk) shortestFound(depth int) int {
	paths := w.met(depth) // paths from one end alone could end anywhere
	counts := w.counts(paths)
	for i, b := range w.tested() {
		paths.filter(paths.meets(paths.binding(counts[i]).operand(), b))
	}
	return w.ask(paths, fmt.Sprint("shortest ", depth), "min("+paths.binding(counts[0]).key+")")
}

// endsBefore reports whether no path that counts has so many links. Between two given entities it is enough that the
// paths from either of them run out.
func (w *walk) endsBefore(depth int, seeks bool) bool {
	runsOut := func(towardsLeft bool, hops int) bool {
		shortest := hops
		if w.prunes() { // the shorter paths are what shows that a longer one is needless
			shortest = 1
		}
		h := w.spread(towardsLeft, hops, 2*deepest, shortest)
		if w.prunes() {
			w.prune(h)
		}
		return w.ask(h, fmt.Sprint("longest ", towardsLeft, hops), "max(cardinality("+h.binding(h.path).key+"))") < hops
	}
	if seeks {
		return runsOut(false, depth/2) || runsOut(true, depth/2)
	}
	return runsOut(w.starts(w.Right) < w.starts(w.Left), depth)
}

func (w *walk) ask(h *half, question, column string) int {
	query, err := h.finish(h.open(column))
	if err != nil {
		return 0
	}
	key := query
	if w.startsAreFixed(h) { // then it is the same question in every statement, whatever the steps are named
		key = fmt.Sprint(w.Path.Path, question, w.left, w.right)
	}
	n, err := w.Ask(key, query)
	if err != nil {
		w.fail(err)
	}
	return int(n)
}

func (w *walk) startsAreFixed(h *half) bool {
	return w.bound[either(h.towardsLeft, w.Right, w.Left)].concrete != nil
}
