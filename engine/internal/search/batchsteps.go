package search

import (
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
)

// A sink compiles what is done with each batch of a search. It may drop rows.
type sink func(*batch) func()

// fitsBatches reports whether a batch can hold all that a step's moves bind: it has no room for values or paths.
func (r *Run) fitsBatches(s *step) bool {
	tooLarge := func(v plan.Var) bool { return r.kind(v) == plan.ValueVar || r.kind(v) == plan.PathVar }
	return !slices.ContainsFunc(s.moves, func(m *move) bool { return slices.ContainsFunc(m.binds, tooLarge) })
}

// listsInBatches reports whether batch.each can list a step.
func (r *Run) listsInBatches(s *step) bool {
	return r.fitsBatches(s) && !slices.ContainsFunc(s.parts, func(part *step) bool { return !r.listsInBatches(part) })
}

// through compiles a step's moves before a sink.
func (b *batch) through(s *step, varying plan.Vars, last sink) func() {
	calls, ordered := 0, slices.ContainsFunc(s.moves, func(m *move) bool { return m.dedupe != nil })
	var compile func(in *batch, moves []*move, varying plan.Vars) func()
	compile = func(in *batch, moves []*move, varying plan.Vars) func() {
		if len(moves) == 0 {
			return last(in)
		}
		m, after := moves[0], b.w.varyingAfter(moves[:1], varying)
		return in.source(m, varying, ordered, func(out *batch) func() {
			passes, once := out.tested(m, after), out.once(m, b, &calls)
			next := compile(out, moves[1:], after)
			return func() {
				if passes() && once() {
					next()
				}
			}
		})
	}
	search := compile(b, s.moves, varying)
	return func() {
		calls++
		search()
	}
}

// tested compiles a move's tests and checks, which drop rows. It reports whether any is left.
func (b *batch) tested(m *move, varying plan.Vars) func() bool {
	var tests []func() vector.Mask
	for _, test := range m.tests {
		tests = append(tests, b.cond(test.factor.Origin(), test.cond(), varying))
		b.expected *= testShare(test)
	}
	for _, check := range m.checks {
		tests = append(tests, b.exists(check, varying))
	}
	return b.keeper(tests)
}

func (b *batch) keeper(tests []func() vector.Mask) func() bool {
	return func() bool {
		for _, test := range tests {
			if !b.keep(test()) {
				return false
			}
		}
		return true
	}
}

// once lets each binding of a move's dedupe variables through one time for each row of in, in each call.
// Rows must come in the order of in's.
func (b *batch) once(m *move, in *batch, calls *int) func() bool {
	if m.dedupe == nil {
		return func() bool { return true }
	}
	origins, call, origin := b.origins(in), 0, Unbound
	var buffer vector.Mask
	if v := m.dedupe[0]; len(m.dedupe) == 1 && b.w.isEntityOrRel(v) {
		room := b.w.room(v)
		b.w.Hold(m.item.factor.Origin(), int64(room/4))
		column, seen := b.column(v), keys.NewMarks(room+1)
		return func() bool {
			mask, ids := vector.Room(&buffer, b.rows), column()
			for row, own := range origins() {
				if own != origin || call != *calls {
					origin, call = own, *calls
					seen.Reset()
				}
				mask[row] = vector.Bit(seen.Mark(min(ids[row], uint32(room))))
			}
			return b.keep(mask)
		}
	}
	repeated, reset := b.w.once(m, func() bool { return false })
	each := b.eachRow(m.dedupe)
	return func() bool {
		mask, origins := vector.Room(&buffer, b.rows), origins()
		each(func(row int) {
			if origins[row] != origin || call != *calls {
				origin, call = origins[row], *calls
				reset()
			}
			mask[row] = vector.Bit(!repeated())
		})
		return b.keep(mask)
	}
}

// each compiles a listing of a step's bindings, for which listsInBatches must hold.
func (b *batch) each(s *step, varying plan.Vars, last sink) func() {
	inner := b.w.varyingAfter(s.moves, varying)
	var list func(in *batch, i int) func()
	list = func(in *batch, i int) func() {
		if i == len(s.parts) {
			return last(in)
		}
		varying := inner
		if i > 0 {
			varying = inner.With(s.parts[0].moves[0].binds...)
		}
		return in.each(s.parts[i], varying, func(out *batch) func() { return list(out, i+1) })
	}
	return b.through(s, varying, func(out *batch) func() {
		var tests []func() vector.Mask
		for _, part := range b.w.deadEnds(s, inner) {
			tests = append(tests, out.exists(part, inner))
		}
		alive, next := out.keeper(tests), list(out, 0)
		return func() {
			if alive() {
				next()
			}
		}
	})
}

// byRows reports whether a step is left to the search of single rows, which alone remembers several inputs.
func (b *batch) byRows(s *step, varying plan.Vars) bool {
	w := b.w
	return !w.may(Batches) || !w.fitsBatches(s) || w.repeats(s, varying) && !w.ofOneEntity(s)
}

func (b *batch) testByRows(s *step, test func() bool) func() vector.Mask {
	warm, each := b.warm(s.moves[0].edges), b.testEachRow(s.inputs, test)
	return func() vector.Mask {
		warm()
		return each()
	}
}

// exists compiles which rows a step has a match for. The caller may change the mask, as it may any test's.
func (b *batch) exists(s *step, varying plan.Vars) func() vector.Mask {
	w, m := b.w, s.moves[0]
	if m.method == noLoop && len(m.tests)+len(s.parts) == 0 && len(m.checks) == 1 && w.may(Batches) {
		return b.exists(m.checks[0], varying)
	}
	if b.byRows(s, varying) || len(s.moves) > 1 || m.method != noLoop && m.method != optionalTest && !w.expands(m) {
		b.sift(m)
		return b.testByRows(s, w.exists(s, varying))
	}
	return remembered(b, s, existing, varying, func(in *batch, varying plan.Vars) func() vector.Mask {
		var buffer, found vector.Mask
		if m.method == expansion && s.ignoresDegree(existing) && w.may(Degrees) {
			degrees := in.degrees(m)
			return func() vector.Mask {
				found := vector.Room(&buffer, in.rows)
				for row, degree := range degrees() {
					found[row] = vector.Bit(degree > 0)
				}
				return found
			}
		}
		inner, matches := w.varyingAfter(s.moves, varying), 0
		record := func(out *batch) func() {
			var tests []func() vector.Mask
			passes := out.tested(m, inner)
			for _, part := range s.parts {
				tests = append(tests, out.exists(part, inner))
			}
			all := out.keeper(tests)
			return func() {
				if passes() && all() {
					out.markOrigins(found)
					matches += out.rows
				}
			}
		}
		var search func()
		if m.method == expansion {
			x := in.expander(m, varying, record)
			x.repeatsAllowed = len(m.checks)+len(s.parts) == 0
			search = func() { x.untilFound(found, &matches) }
		} else {
			search = in.source(m, varying, false, record)
		}
		return func() vector.Mask {
			found = vector.Filled(&buffer, in.rows, 0)
			search()
			return found
		}
	})
}

// markOrigins marks the rows above that these extend.
func (b *batch) markOrigins(mask vector.Mask) {
	for _, row := range b.from[:min(b.rows, b.rows*(len(mask)-1)+1)] { // one will do for one
		mask[row] = 1
	}
}

// degrees compiles how many positions each row has in the lists of an expansion.
func (b *batch) degrees(m *move) func() []int64 {
	b.w.prepareLookups(m)
	return b.degreesIn(m.edges[0].lists, m.edges[0].near, b.w.meter(m))
}

func (b *batch) degreesIn(lists []adjlist.List, near plan.Var, meter meter) func() []int64 {
	var buffer []int64
	nears := b.column(near)
	return func() []int64 {
		degrees := vector.Filled(&buffer, b.rows, 0)
		for i := range lists {
			list := &lists[i]
			for row, near := range nears() {
				lo, hi := list.Run(near)
				degrees[row] += int64(hi - lo)
			}
			meter.spend(b.rows)
		}
		return degrees
	}
}

// mark compiles a search that adds the wanted bindings of every match to the worker's marks,
// and tells which rows had one.
func (b *batch) mark(s *step, varying, wanted plan.Vars) func() vector.Mask {
	w, m := b.w, s.moves[0]
	if b.byRows(s, varying) || s.bare() != nil && m.method == entityScan {
		return b.testByRows(s, w.mark(s, varying, wanted))
	}
	return remembered(b, s, marking, varying, func(in *batch, varying plan.Vars) func() vector.Mask {
		var buffer, found vector.Mask
		if s.bare() != nil && m.alone {
			mark := in.mark(m.inner, varying, wanted)
			return func() vector.Mask {
				mark()
				return vector.Filled(&buffer, in.rows, 1)
			}
		}
		inner := w.varyingAfter(s.moves, varying)
		search := in.through(s, varying, func(out *batch) func() {
			var tests []func() vector.Mask
			for _, part := range s.parts[min(1, len(s.parts)):] {
				tests = append(tests, out.exists(part, inner))
			}
			for _, part := range s.parts {
				tests = append(tests, out.mark(part, inner, wanted))
			}
			all, record := out.keeper(tests), out.recorder(m.binds.Among(wanted))
			return func() {
				if all() {
					record()
					out.markOrigins(found)
				}
			}
		})
		return func() vector.Mask {
			found = vector.Filled(&buffer, in.rows, 0)
			search()
			return found
		}
	})
}

func (b *batch) recorder(vars plan.Vars) func() {
	if len(vars) == 0 {
		return func() {}
	}
	column, set, rest := b.column(vars[0]), b.w.marksOf(vars[0]), b.recorder(vars[1:])
	return func() {
		for _, id := range column() {
			if id != Unbound {
				set.Add(id)
			}
		}
		rest()
	}
}

// remembered compiles a step so that it is searched once for each entity that is its input, where that pays.
func remembered[T uint8 | int64](
	b *batch, s *step, op operation, varying plan.Vars, compile func(*batch, plan.Vars) func() []T,
) func() []T {
	w := b.w
	if !w.ofOneEntity(s) || !w.repeats(s, varying) && !w.repeatsAtHubs(s, op, varying) {
		return compile(b, varying)
	}
	at, memo, column, unbound := s.origin(), w.pagedMemo(s, op), b.column(s.inputs[0]), uint32(w.graph.EntityCount())
	firsts := b.below(nil)
	firsts.expected = min(b.expected, float64(w.domainOf(s.inputs[0]).whole))
	compute, numbering := compile(firsts, s.inputs.Among(varying)), vector.Numbering{Account: w.Account(at)}
	var buffer []T
	var missed, numbers, places, rows []uint32
	var entities []int64
	var isFirst vector.Mask
	return func() []T {
		outcomes, ids := vector.Room(&buffer, b.rows), column()
		missed, entities, n := vector.Room(&missed, b.rows), vector.Room(&entities, b.rows), 0
		for row, id := range ids {
			known := memo.get(min(id, unbound))
			outcomes[row], missed[n], entities[n] = T(known-1), uint32(row), int64(id)
			n += int(vector.Bit(known == 0) | vector.Bit(known == tooLargeToPage))
		}
		if n == 0 {
			return outcomes
		}
		numbers, isFirst := vector.Room(&numbers, n), vector.Room(&isFirst, n)
		numbering.Reset()
		numbering.Number(numbers, entities[:n])
		vector.Firsts(isFirst, numbers, 0)
		firsts.show(at, vector.Gather(&rows, missed, vector.Places(&places, isFirst, 1)))
		computed := compute()
		for i, outcome := range computed {
			memo.set(min(uint32(numbering.Keys[i]), unbound), pagedOutcome(int64(outcome)))
		}
		for i, number := range numbers {
			outcomes[missed[i]] = computed[number]
		}
		return outcomes
	}
}
