package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// source compiles the batches of a move before a sink. If ordered is set, their rows come in the order of these.
func (b *batch) source(m *move, varying plan.Vars, ordered bool, next sink) func() {
	if m.item != nil {
		b.w.poll(m.item.factor.Origin())
	}
	opens := len(b.bound()) == 0 && m.rangeJoin == nil && len(m.pins)+len(m.order) == 0
	switch {
	case m.method == noLoop:
		out := b.below(nil)
		consume := next(out)
		return func() {
			out.showAll(0)
			consume()
		}
	case m.method == optionalTest:
		return b.decide(m, varying, next)
	case m.method == entityScan && opens:
		return b.scan(m, 0, next)
	case m.method == relScan && opens:
		return b.scanRels(m, next)
	case b.w.expands(m) && (!ordered || len(m.edges[0].lists) == 1):
		return b.expander(m, varying, next).all
	default:
		return b.collectRows(m, varying, next)
	}
}

func (b *batch) after(m *move) *batch {
	out := b.below(m.binds)
	out.expected, out.fansOut = b.expected*m.fanout, m.fanout > 1
	return out
}

// scan lists an entity's candidates under the top's one row. With a reach, a batch's entities are less than
// that far apart.
func (b *batch) scan(m *move, reach uint32, next sink) func() {
	w, out := b.w, b.after(m)
	column, meter := out.holdVar(m.to), w.meter(m)
	consume, spans := next(out), m.domain.scanned()
	var buffer []uint32
	visit := func(_ int, lo, hi uint32) bool {
		for lo < hi {
			end := hi
			if reach > 0 {
				end = lo + min(hi-lo, reach)
			}
			ids := vector.Room(&buffer, min(w.batchRows, m.domain.size))
			var n int
			n, lo = m.domain.set.Fill(ids, lo, end)
			meter.spend(n)
			if n > 0 {
				out.held[column], w.IDs[m.to] = ids[:n], ids[0] // a forecast goes by the row
				out.show(meter.at, w.zeros[:n])
				consume()
			}
		}
		return true
	}
	return func() { w.eachMorsel(m, spans, visit) }
}

// scanRels lists a link's relationships under the top's one row. Their ends are read only when they are asked for.
func (b *batch) scanRels(m *move, next sink) func() {
	w, out, e := b.w, b.after(m), m.edges[0]
	column, meter, spans := out.holdVar(e.link.Rel), w.meter(m), e.relSpans()
	var table int
	for i, v := range []plan.Var{e.near, m.to} {
		var buffer []uint32
		out.columns[v] = perBatch(out, func() []uint32 {
			nears, fars := e.tables[table].Ends()
			return gatherAscending(&buffer, [2][]uint32{nears, fars}[i], out.held[column], spans[table].Lo)
		})
	}
	tests := []func() vector.Mask{out.among(e.near, e.ends.set), out.among(m.to, m.domain.set)}
	if m.domain.size < e.ends.size {
		slices.Reverse(tests)
	}
	admitted := out.keeper(slices.DeleteFunc(tests, func(test func() vector.Mask) bool { return test == nil }))
	noLoops := out.pair(&plan.Pair{A: e.near, B: m.to, Op: plan.Differ})
	consume := next(out)
	var buffer []uint32
	visit := func(i int, lo, hi uint32) bool {
		for table = i; lo < hi; {
			rels := vector.Room(&buffer, w.batchRows)
			var n int
			n, lo = e.rels.set.Fill(rels, lo, hi)
			meter.spend(n)
			out.held[column], w.IDs[e.link.Rel] = rels[:n], lo-1
			out.show(meter.at, w.zeros[:n])
			if n > 0 && admitted() && (!e.tables[i].SkipLoops || out.keep(noLoops())) {
				consume()
			}
		}
		return true
	}
	return func() { w.eachMorsel(m, spans, visit) }
}

// gatherAscending returns items[place-first] for some places that ascend. Where they have no gaps, it copies nothing.
func gatherAscending(buffer *[]uint32, items, places []uint32, first uint32) []uint32 {
	if n := len(places); n > 0 && int(places[n-1]-places[0]) == n-1 {
		return items[places[0]-first:][:n:n]
	}
	out := vector.Room(buffer, len(places))
	for i, place := range places {
		out[i] = items[place-first]
	}
	return out
}

// among compiles which rows bind a variable to a member of a set, or returns nil for a nil set.
func (b *batch) among(v plan.Var, set bitset.Set) func() vector.Mask {
	if set == nil {
		return nil
	}
	var buffer vector.Mask
	column := b.column(v)
	return func() vector.Mask {
		ids := column()
		mask := vector.Room(&buffer, b.rows)[:len(ids)]
		for row, id := range ids {
			mask[row] = uint8(set.Bit(id))
		}
		return mask
	}
}

func (b *batch) decide(m *move, varying plan.Vars, next sink) func() {
	f, out := m.item.factor.(*plan.Optional), b.after(m)
	matches, column := b.exists(b.w.nestedStep(b.w.decision(f)), varying), out.holdVar(f.Flag)
	consume := next(out)
	var buffer []uint32
	return func() {
		flags := vector.Room(&buffer, b.rows)
		for row, matched := range matches() {
			flags[row] = uint32(matched) - 1 // zero, or Unbound
		}
		out.held[column] = flags
		out.showAll(f.Element)
		consume()
	}
}

// collectRows makes batches of what a move finds from one row at a time.
func (b *batch) collectRows(m *move, varying plan.Vars, next sink) func() {
	w, out, at := b.w, b.after(m), m.item.factor.Origin()
	for _, v := range m.binds {
		out.holdVar(v)
	}
	consume, columns, saved := next(out), make([][]uint32, len(m.binds)), newRow(0)
	var from []uint32
	flush := func() {
		saved.copyFrom(&w.Row) // the move is under way, and what follows it uses the row too
		copy(out.held, columns)
		out.show(at, from)
		consume()
		w.copyFrom(&saved)
		from = from[:0]
		for i := range columns {
			columns[i] = columns[i][:0]
		}
	}
	var origin uint32
	b.sift(m)
	search := w.source(m, varying, func() bool {
		from = append(from, origin)
		for i, v := range m.binds {
			columns[i] = append(columns[i], w.IDs[v])
		}
		if len(from) == w.batchRows {
			flush()
		}
		return true
	})
	warm, each := b.warm(m.edges), b.eachRow(m.reads().Among(b.bound()))
	visit := func(row int) {
		origin = uint32(row)
		search()
	}
	return func() {
		warm()
		each(visit)
		if len(from) > 0 {
			flush()
		}
	}
}

// reads lists the variables that a move's loop reads.
func (m *move) reads() plan.Vars {
	vars := m.pins
	for _, it := range m.takes {
		if it != nil {
			vars = vars.With(it.uses...)
		}
	}
	for _, e := range m.edges {
		vars = vars.With(e.near)
	}
	return vars.Except(m.binds)
}

// scanned returns spans that hold the domain: for a few members, just those.
func (d *domain) scanned() (spans []graph.Span) {
	if d.set == nil || d.size > sampleSize {
		return d.spans
	}
	for _, e := range d.sample() {
		spans = append(spans, graph.Span{Lo: e, Hi: e + 1})
	}
	return spans
}
