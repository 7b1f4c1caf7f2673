package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
)

// Counts, unions and aggregators run on batches of rows, a column at a time. Whatever has no loop over a batch
// (a path search, a function of texts) is compiled as it is for a single row, and called for each.

// mostRows is the size of a batch: its columns fit in the processor's nearest caches.
const mostRows = 1024

// batchRows gives a small graph small batches, which take less to set up.
func batchRows(g *graph.Graph) int { return min(max((g.EntityCount()+g.RelCount())/16, 4), mostRows) }

// batch is some rows. It holds what one move binds, and for each row the one in the batch above that it extends.
// The batch above stays as it is for as long as this one is in use.
type batch struct {
	w    *Worker
	up   *batch // nil at the top, whose one row is the worker's
	rows int
	from []uint32
	held [][]uint32 // columns that are kept in step with the rows

	binds    plan.Vars
	columns  map[plan.Var]func() []uint32
	inbound  *expander // the move, if its positions are those of a table's whole In list
	grains   map[grainKey]func() vector.Vector
	version  int     // changes with the rows
	fansOut  bool    // whether it tends to have more rows than the batch above
	expected float64 // about how many rows it will have in all

	buffers        [][]uint32
	spare, passing []uint32
	paid           bool
}

func (w *Worker) topBatch() *batch {
	return &batch{w: w, rows: 1, version: 1, expected: 1, columns: map[plan.Var]func() []uint32{}}
}

// below returns a batch whose rows extend some of these.
func (b *batch) below(binds plan.Vars) *batch {
	return &batch{w: b.w, up: b, binds: binds, expected: b.expected, columns: map[plan.Var]func() []uint32{}}
}

// hold adds a column that the batch's move writes, and returns its number.
func (b *batch) hold() int {
	b.held, b.buffers = append(b.held, nil), append(b.buffers, nil)
	return len(b.held) - 1
}

// holdVar is hold for the bindings of a variable.
func (b *batch) holdVar(v plan.Var) int {
	i := b.hold()
	b.columns[v] = func() []uint32 { return b.held[i] }
	return i
}

// show makes these the batch's rows. It does not change them, or what is held.
func (b *batch) show(at ast.ID, from []uint32) {
	if !b.paid {
		const bytesPerRow = 96 // about what its columns and those of its terms take
		b.paid = true
		b.w.Hold(at, bytesPerRow*int64(b.w.batchRows))
	}
	b.from, b.rows = from, len(from)
	b.version++
}

// showAll gives the batch one row for each of those above.
func (b *batch) showAll(at ast.ID) { b.show(at, b.w.ascending[:b.up.rows]) }

// keep drops the rows that are not in a mask, and reports whether any is left.
func (b *batch) keep(mask vector.Mask) bool {
	if vector.All(mask) {
		return b.rows > 0
	}
	return b.keepOnly(vector.Places(&b.passing, mask, 1))
}

func (b *batch) keepOnly(places []uint32) bool {
	if len(places) < b.rows {
		b.from, b.rows = vector.Gather(&b.spare, b.from, places), len(places)
		for i, column := range b.held {
			b.held[i] = vector.Gather(&b.buffers[i], column, places)
		}
		b.version++
	}
	return b.rows > 0
}

// perBatch compiles something that is worked out once for as long as the rows stay the same.
// What it returns must not be changed.
func perBatch[T any](b *batch, compute func() T) func() T {
	var value T
	known := 0
	return func() T {
		if known != b.version {
			value, known = compute(), b.version
		}
		return value
	}
}

// column compiles the bindings of a variable.
func (b *batch) column(v plan.Var) func() []uint32 {
	if b.columns[v] != nil {
		return b.columns[v]
	}
	if b.up == nil {
		return func() []uint32 { return b.w.IDs[v : v+1] }
	}
	var buffer []uint32
	above := b.up.column(v)
	b.columns[v] = perBatch(b, func() []uint32 { return vector.Gather(&buffer, above(), b.from) })
	return b.columns[v]
}

// bound lists the variables of the rows.
func (b *batch) bound() plan.Vars {
	if b == nil {
		return nil
	}
	return b.up.bound().With(b.binds...)
}

// origins compiles, for each row, the one that it extends in a batch some way above.
func (b *batch) origins(in *batch) func() []uint32 {
	if b.up == in {
		return func() []uint32 { return b.from }
	}
	var buffer []uint32
	above := b.up.origins(in)
	return func() []uint32 { return vector.Gather(&buffer, above(), b.from) }
}

// eachRow compiles a loop that puts some variables of each row in the worker's row in turn.
func (b *batch) eachRow(vars plan.Vars) func(visit func(row int)) {
	var readers []func() []uint32
	for _, v := range vars {
		readers = append(readers, b.column(v))
	}
	columns, ids := make([][]uint32, len(vars)), b.w.IDs
	return func(visit func(row int)) {
		for i, read := range readers {
			columns[i] = read()
		}
		for row := range b.rows {
			for i, v := range vars {
				ids[v] = columns[i][row]
			}
			visit(row)
		}
	}
}

// testEachRow compiles a test of the worker's row for all rows.
func (b *batch) testEachRow(vars plan.Vars, test func() bool) func() vector.Mask {
	var buffer, mask vector.Mask
	each, visit := b.eachRow(vars), func(row int) { mask[row] = vector.Bit(test()) }
	return func() vector.Mask {
		mask = vector.Room(&buffer, b.rows)
		each(visit)
		return mask
	}
}

// warm compiles loads of what searches from single rows are about to read along some edges.
// Made together they overlap, where one at a time each would wait for memory.
func (b *batch) warm(edges []*edge) func() {
	bound := b.bound()
	edges = slices.DeleteFunc(slices.Clone(edges), func(e *edge) bool {
		return !bound.Has(e.near) || len(e.lists) > manyTables || e.ends.whole <= cached || !b.w.may(Prefetch)
	})
	var nears []func() []uint32
	for _, e := range edges {
		nears = append(nears, b.column(e.near))
	}
	var starts []uint32
	return func() {
		for i, e := range edges {
			for l := range e.lists {
				list, starts := &e.lists[l], vector.Room(&starts, b.rows)
				for row, near := range nears[i]() {
					starts[row], _ = list.Run(near)
				}
				for _, start := range starts {
					b.w.warmed += list.Neighbours[min(int(start), len(list.Neighbours)-1)]
				}
			}
		}
	}
}
