package search

import (
	"cmp"
	"math"
	"slices"

	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/schema"
)

// overlapIndex narrows a move's candidates to some that may pass a comparison with the row.
type overlapIndex interface {
	add() bool // gives the row's candidate the next number, unless it can never pass
	Sort()
	search(yield func(number int) bool)
}

// joinByOverlap indexes a move's candidates by their extents, when they are asked for a second time.
func (w *Worker) joinByOverlap(m *move, varying plan.Vars, next func() bool) func() bool {
	join, meter := m.rangeJoin, w.meter(m)
	at := join.item.factor.Origin()
	holds, account := w.cond(at, join.Compare, varying), w.Account(at)
	ids := [3]*uint32{&w.IDs[m.to], new(uint32), new(uint32)}
	if m.method == relScan {
		ids[1], ids[2] = &w.IDs[m.edges[0].near], &w.IDs[m.edges[0].link.Rel]
	}
	var index overlapIndex
	if join.near != nil {
		index = w.placeIndex(join)
	} else {
		index = &windowIndex{ends: w.terms(at, join.own.Args), known: w.value(at, join.known)}
	}
	var candidates [][3]uint32
	var indexBytes budget.Gauge
	gather := w.loop(m, varying, func() bool {
		if index.add() {
			const mostForEach = 32
			indexBytes.Add(account, mostForEach)
			candidates = budget.Append(account, candidates, [3]uint32{*ids[0], *ids[1], *ids[2]})
		}
		return true
	})
	unindexed, calls := w.loop(m, varying, func() bool { return !holds() || next() }), 0
	goOn := true
	try := func(n int) bool {
		*ids[0], *ids[1], *ids[2] = candidates[n][0], candidates[n][1], candidates[n][2]
		meter.spend(1)
		goOn = !holds() || next()
		return goOn
	}
	return func() bool {
		calls++
		switch calls {
		case 1:
			return unindexed()
		case 2:
			gather()
			index.Sort()
		}
		meter.spend(1)
		goOn = true
		index.search(try)
		return goOn
	}
}

// windowIndex finds the candidates whose windows may hold the row's value: those that start at most the widest
// window's width before it.
type windowIndex struct {
	ends    []func() schema.Value
	known   func() schema.Value
	windows []window
	widest  int64
	kind    schema.Kind
	mixed   bool // the ends are not all small whole values of that kind, so every candidate is tried
}

type window struct {
	start  int64
	number int
}

func (x *windowIndex) fits(v schema.Value) bool {
	const large = math.MaxInt64 / 4
	return v.Kind() == x.kind && isWhole(x.kind) && -large < v.Whole() && v.Whole() < large
}

func (x *windowIndex) add() bool {
	a, b := x.ends[0](), x.ends[1]()
	if a.IsNull() || b.IsNull() {
		return false
	}
	if len(x.windows) == 0 {
		x.kind = a.Kind()
	}
	start, end := min(a.Whole(), b.Whole()), max(a.Whole(), b.Whole())
	x.windows, x.widest = append(x.windows, window{start, len(x.windows)}), max(x.widest, end-start)
	x.mixed = x.mixed || !x.fits(a) || !x.fits(b)
	return true
}

func (x *windowIndex) Sort() {
	slices.SortStableFunc(x.windows, func(a, b window) int { return cmp.Compare(a.start, b.start) })
}

func (x *windowIndex) search(yield func(int) bool) {
	first, last := 0, int64(math.MaxInt64)
	if v := x.known(); !x.mixed && x.fits(v) {
		last = v.Whole()
		first, _ = slices.BinarySearchFunc(x.windows, last-x.widest, func(w window, start int64) int {
			return cmp.Compare(w.start, start)
		})
	}
	for _, w := range x.windows[first:] {
		if w.start > last || !yield(w.number) {
			return
		}
	}
}
