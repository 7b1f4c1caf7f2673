package search

import (
	"math"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// expander makes batches of the neighbours of a batch's rows, one adjacency list after another.
// A row of its own is a position in the list; the neighbour and the relationship there are read when asked for.
type expander struct {
	*move
	edge    *edge
	in, out *batch
	meter   meter
	nears   func() []uint32
	cut     func() // narrows the runs to the move's pins and order
	band    *band
	consume func()

	lists    []adjlist.List // the edge's as they were when it was compiled, which another move may sift later
	list     *adjlist.List
	earlier  []adjlist.List
	los, his []uint32 // the run of each row of in

	from, places   []uint32 // rows that are yet to be shown
	pending        int
	relsTested     bool   // whether those have passed the set of relationships
	repeatsAllowed bool   // whether a neighbour may come again, because to pass it on costs less than to notice
	last           uint64 // the latest row and neighbour, where each neighbour comes once

	taken                int
	quota                uint32 // how many positions it usually takes to find a match
	active, rowOf, spare []uint32
}

// expands reports whether an expander serves a move.
func (w *Worker) expands(m *move) bool {
	if m.method != expansion {
		return false
	}
	w.prepareLookups(m)
	e, r := m.edges[0], m.rangeJoin
	// Few candidates are better sought among a hub's neighbours, and a range join must sort a large hub's.
	const largeHub = 1 << 14
	seeks := m.domain.set != nil && m.domain.size <= fewMembers && e.greatest() > float64(4*m.domain.size) &&
		w.may(SeekNeighbours)
	return len(e.lists) <= manyTables && !seeks &&
		(r == nil || r.fan == nil && (e.greatest() <= largeHub || w.bandColumn(m) != nil))
}

func (b *batch) expander(m *move, varying plan.Vars, next sink) *expander {
	if b.w.bandColumn(m) == nil {
		b.sift(m)
	}
	w, e, out := b.w, m.edges[0], b.after(m)
	x := &expander{move: m, edge: e, lists: e.lists, in: b, out: out, meter: w.meter(m), quota: 1}
	x.nears = b.column(e.near)
	if len(e.lists) == 1 && e.lists[0].Table != nil && !e.lists[0].Along && !e.lists[0].Sifted {
		out.inbound = x
	}
	x.band = b.band(x)
	places := out.hold()
	var fars, rels []uint32
	out.columns[m.to] = perBatch(out, func() []uint32 {
		return vector.Gather(&fars, x.list.Neighbours, out.held[places])
	})
	if m.bindRel {
		out.columns[e.link.Rel] = perBatch(out, func() []uint32 { return x.rels(&rels, out.held[places]) })
	}
	if len(m.pins)+len(m.order) > 0 {
		warm, each := b.warm(m.edges), b.eachRow(m.reads())
		visit := func(row int) {
			lo, hi := x.list.Within(w.IDs[e.near], w.window(m))
			x.los[row], x.his[row] = lo, max(lo, hi)
		}
		x.cut = func() {
			warm()
			each(visit)
		}
	}
	var tests []func() vector.Mask
	if r := m.rangeJoin; r != nil { // a band only narrows the runs
		out.fansOut = out.fansOut || x.band == nil
		tests = append(tests, out.cond(r.item.factor.Origin(), r.Compare, varying))
	}
	passes, consume := out.keeper(tests), next(out)
	x.consume = func() {
		if passes() {
			consume()
		}
	}
	return x
}

// inboundCopy returns a column by the positions of the move's In list, if it will read enough of that to repay a copy.
func (x *expander) inboundCopy(c column) (_ column, ok bool) {
	const fewest = 1.0 / 8
	w, table := x.in.w, x.lists[0].Table
	read := x.in.expected * x.edge.degree
	if x.rangeJoin == nil {
		read *= x.edge.rels.share() * x.domain.share()
	}
	if read < fewest*float64(table.Rels.Len()) || !c.rows.Has(table.Rels.Lo) ||
		table.InboundBytes(c.Column) > w.memory/4 || !w.may(InboundCopies) {
		return c, false
	}
	return column{table.Inbound(c.Column, c.rows.Lo), graph.Span{Hi: uint32(table.Rels.Len())}}, true
}

func (x *expander) rels(buffer *[]uint32, places []uint32) []uint32 {
	if !x.list.Along {
		return vector.Gather(buffer, x.list.Rels, places)
	}
	first := x.list.Table.Rels.Lo
	if first == 0 {
		return places
	}
	rels := vector.Room(buffer, len(places))
	for i, place := range places {
		rels[i] = first + place
	}
	return rels
}

// begin turns to one of the lists.
func (x *expander) begin(i int) {
	size := x.in.w.batchRows
	x.list, x.earlier, x.last = &x.lists[i], x.lists[:i], ^uint64(0)
	x.from, x.places = vector.Room(&x.from, size), vector.Room(&x.places, size)
	x.relsTested = x.edge.rels.set == nil || x.list.Sifted || x.list.Along && x.band == nil
}

func (x *expander) locate() {
	x.los, x.his = vector.Room(&x.los, x.in.rows), vector.Room(&x.his, x.in.rows)
	x.meter.spend(x.in.rows / 8)
	if x.cut != nil {
		x.cut()
		return
	}
	list, los, his := x.list, x.los, x.his
	for row, near := range x.nears() {
		los[row], his[row] = list.Run(near)
	}
}

// all shows every neighbour of every row.
func (x *expander) all() {
	for i := range x.lists {
		x.begin(i)
		if !x.sweep() {
			x.locate()
			x.takeRuns()
		}
		x.flush()
	}
}

func (x *expander) takeRuns() {
	if x.band != nil {
		x.band.takeRuns(x)
		return
	}
	x.takeSome(x.in.w.ascending[:x.in.rows], math.MaxUint32)
}

// takeSome takes up to so many positions from the start of some rows' runs.
func (x *expander) takeSome(rows []uint32, most uint32) {
	const short = 8 // so many are written whatever the run's length, which a branch could not foresee
	los, his, n := x.los, x.his, x.pending
	plain := !x.relsTested || !x.list.Along || x.edge.rels.set == nil
	for _, row := range rows {
		lo := los[row]
		length := min(his[row]-lo, most)
		los[row] = lo + length
		if !plain || n+int(length)+short > len(x.places) {
			x.pending = n
			x.take(row, lo, lo+length)
			n = x.pending
			continue
		}
		for done := 0; ; done += short {
			places, from, at := (*[short]uint32)(x.places[n+done:]), (*[short]uint32)(x.from[n+done:]), lo+uint32(done)
			places[0], places[1], places[2], places[3] = at, at+1, at+2, at+3
			places[4], places[5], places[6], places[7] = at+4, at+5, at+6, at+7
			from[0], from[1], from[2], from[3] = row, row, row, row
			from[4], from[5], from[6], from[7] = row, row, row, row
			if done+short >= int(length) {
				break
			}
		}
		n += int(length)
	}
	x.pending = n
}

// untilFound shows neighbours of each row until a mask has the row. It goes round the rows, with more positions
// of each every time, and starts with as many as it has lately taken to find a match.
//
// matches counts the rows that have passed all that follows.
func (x *expander) untilFound(found vector.Mask, matches *int) {
	const plenty = 6
	*matches, x.taken = 0, 0
	for i := range x.lists {
		x.begin(i)
		hasFew := x.edge.degree*x.edge.rels.share() < plenty/2
		switch {
		case (x.quota >= plenty || hasFew) && len(x.checks) == 0 && x.sweep():
		case x.band != nil && x.quota >= plenty:
			x.locate()
			x.takeRuns()
		default:
			x.locate()
			x.goRound(found)
		}
		x.flush()
	}
	x.quota = uint32(min(max((x.taken+1)/(*matches+1), 1), 4*plenty))
}

func (x *expander) goRound(found vector.Mask) {
	x.active = append(x.active[:0], x.in.w.ascending[:x.in.rows]...)
	active := x.active
	for quota := x.quota; ; quota = min(4*quota, 1<<28) {
		n := 0
		for _, row := range active {
			active[n] = row
			n += int(vector.Bit(x.los[row] < x.his[row]) &^ found[row])
		}
		active = active[:n]
		if n == 0 {
			return
		}
		x.takeSome(active, quota)
		x.flush()
	}
}

// take adds some positions of a row's run.
func (x *expander) take(row, lo, hi uint32) {
	var rels bitset.Set
	var first uint32
	if x.relsTested && x.list.Along && x.edge.rels.set != nil {
		rels, first = x.edge.rels.set, x.list.Table.Rels.Lo
	}
	for lo < hi {
		if x.pending == len(x.places) {
			x.flush()
		}
		places, from := x.places[x.pending:], x.from[x.pending:]
		n := min(len(places), int(hi-lo))
		if rels == nil {
			places, from = places[:n], from[:n]
			for i := range places {
				places[i], from[i] = lo+uint32(i), row
			}
			lo += uint32(n)
		} else {
			n, lo = rels.Fill(places, first+lo, first+hi)
			lo -= first
			for i := range n {
				places[i], from[i] = places[i]-first, row
			}
		}
		x.pending += n
	}
}

// sweep takes the runs of all rows in one pass over the relationships, and reports whether it could. That needs
// near ends that ascend, close enough together to repay passing over the relationships of those between them.
func (x *expander) sweep() bool {
	list, nears := x.list, x.nears()
	if !list.Along || x.cut != nil || x.band != nil || !x.in.w.may(Sweep) {
		return false
	}
	first, last := nears[0], nears[len(nears)-1]
	const costOfRun, sparsest = 3, 16
	between := float64(last-first) + 1 - float64(len(nears))
	if last < first || between > sparsest*float64(len(nears)) ||
		between*x.edge.degree*x.edge.rels.share() > costOfRun*float64(len(nears)) {
		return false
	}
	for row := 1; row < len(nears); row++ {
		if nears[row] <= nears[row-1] {
			return false
		}
	}
	lo, hi, dense := list.Runs(first, last)
	if !dense {
		return false
	}
	var rowOf []uint32
	if between > 0 {
		rowOf = vector.Filled(&x.rowOf, int(last-first)+1, Unbound)
		for row, near := range nears {
			rowOf[near-first] = uint32(row)
		}
	}
	base, sources := list.Table.Rels.Lo, list.Table.Sources
	for lo, hi = base+lo, base+hi; lo < hi; x.flush() {
		x.pending, lo = x.edge.rels.set.Fill(x.places, lo, hi)
		places, from := x.places[:x.pending], x.from[:x.pending]
		if rowOf == nil {
			for i, rel := range places {
				places[i], from[i] = rel-base, sources[rel-base]-first
			}
			continue
		}
		n := 0
		for _, rel := range places {
			row := rowOf[sources[rel-base]-first]
			places[n], from[n] = rel-base, row
			n += int(vector.Bit(row != Unbound))
		}
		x.pending = n
	}
	return true
}

// flush shows the pending rows that are candidates.
func (x *expander) flush() {
	list, from, places := x.list, x.from[:x.pending], x.places[:x.pending]
	x.meter.spend(x.pending)
	x.pending, x.taken = 0, x.taken+x.pending
	if rels := x.edge.rels.set; !x.relsTested {
		n := 0
		for i, rel := range x.rels(&x.spare, places) {
			from[n], places[n] = from[i], places[i]
			n += int(rels.Bit(rel))
		}
		from, places = from[:n], places[:n]
	}
	if fars, neighbours := x.domain.set, list.Neighbours; fars != nil {
		n := 0
		for i, place := range places {
			from[n], places[n] = from[i], place
			n += int(fars.Bit(neighbours[place]))
		}
		from, places = from[:n], places[:n]
	}
	if !x.bindRel && !x.repeatsAllowed && (list.Table == nil || list.Table.Parallel) {
		n, last := 0, x.last
		for i, place := range places {
			own := uint64(from[i])<<32 | uint64(list.Neighbours[place])
			from[n], places[n] = from[i], place
			n += int(vector.Bit(own != last))
			last = own
		}
		from, places, x.last = from[:n], places[:n], last
	}
	if repeats := !x.bindRel && !x.repeatsAllowed && x.edge.overlaps && len(x.earlier) > 0; repeats || list.SkipLoops {
		n, nears := 0, x.nears()
		for i, place := range places {
			near, far := nears[from[i]], list.Neighbours[place]
			from[n], places[n] = from[i], place
			n += int(vector.Bit(far != list.Skipped(near) && (!repeats || !x.edge.joinedWithin(x.earlier, near, far))))
		}
		from, places = from[:n], places[:n]
	}
	if len(from) > 0 {
		x.out.held[0] = places
		x.out.show(x.meter.at, from)
		x.consume()
	}
}
