package search

import (
	"math"
	"math/bits"
	"slices"

	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
)

// A search is compiled to closures that call the next one for each binding, and return false to stop.

// through compiles a step's moves around next.
func (w *Worker) through(s *step, varying plan.Vars, next func() bool) func() bool {
	var resets []func()
	for i, m := range slices.Backward(s.moves) {
		if m.item != nil {
			w.poll(m.item.factor.Origin())
		}
		if m.dedupe != nil {
			var reset func()
			next, reset = w.once(m, next)
			resets = append(resets, reset)
		}
		before := w.varyingAfter(s.moves[:i], varying)
		next = w.source(m, before, w.tested(m, w.varyingAfter(s.moves[i:i+1], before), next))
	}
	if len(resets) == 0 {
		return next
	}
	return func() bool {
		for _, reset := range resets {
			reset()
		}
		return next()
	}
}

// varyingAfter adds the entities and values that some moves bind in more than one way.
// Of two entities, one that follows from the other is left out.
func (w *Worker) varyingAfter(moves []*move, varying plan.Vars) plan.Vars {
	for _, m := range moves {
		if m.method == expansion && m.edges[0].toOne() {
			continue
		} else if m.method == expansion && m.edges[0].fromOne() {
			varying = varying.Without(m.edges[0].near)
		}
		for _, v := range m.binds {
			single := v == m.to && m.domain.size <= 1
			entityOrValue := w.kind(v) == plan.EntityVar || w.kind(v) == plan.ValueVar
			if entityOrValue && !single && m.method != coalesce {
				varying = varying.With(v)
			}
		}
	}
	return varying
}

func (w *Worker) tested(m *move, varying plan.Vars, next func() bool) func() bool {
	var tests []func() bool
	for _, test := range m.tests {
		tests = append(tests, w.cond(test.factor.Origin(), test.cond(), varying))
	}
	for _, check := range m.checks {
		tests = append(tests, w.exists(check, varying))
	}
	if len(tests) == 0 {
		return next
	}
	passes := every(tests)
	return func() bool { return !passes() || next() }
}

// once lets each binding of a move's dedupe variables through one time between two resets.
func (w *Worker) once(m *move, next func() bool) (filter func() bool, reset func()) {
	at := m.item.factor.Origin()
	if len(m.dedupe) == 1 && w.isEntityOrRel(m.dedupe[0]) {
		room := w.room(m.dedupe[0])
		w.Hold(at, int64(room/4))
		id, seen := &w.IDs[m.dedupe[0]], keys.NewMarks(room+1)
		return func() bool { return !seen.Mark(min(*id, uint32(room))) || next() }, seen.Reset
	}
	seen := keys.NewTable(w.Account(at))
	var key []byte
	return func() bool {
		key = w.appendBindings(key[:0], m.dedupe)
		_, isNew := seen.Add(key)
		return !isNew || next()
	}, seen.Reset
}

// exists compiles whether a step has a match.
func (w *Worker) exists(s *step, varying plan.Vars) func() bool {
	return w.memoizedTest(s, existing, varying, func(varying plan.Vars) func() bool {
		inner := w.varyingAfter(s.moves, varying)
		var parts []func() bool
		for _, part := range s.parts {
			parts = append(parts, w.exists(part, inner))
		}
		all := every(parts)
		if s.moves[0].alone {
			return all
		}
		search := w.through(s, varying, func() bool { return !all() })
		return func() bool { return !search() }
	})
}

// each compiles a listing of a step's bindings.
func (w *Worker) each(s *step, varying plan.Vars, next func() bool) func() bool {
	inner := w.varyingAfter(s.moves, varying)
	var alive []func() bool
	for _, part := range w.deadEnds(s, inner) {
		alive = append(alive, w.exists(part, inner))
	}
	for i, part := range slices.Backward(s.parts) {
		if i > 0 {
			next = w.each(part, inner.With(s.parts[0].moves[0].binds...), next)
		} else {
			next = w.each(part, inner, next)
		}
	}
	if len(alive) > 0 {
		all, list := every(alive), next
		next = func() bool { return !all() || list() }
	}
	return w.through(s, varying, next)
}

// deadEnds returns the parts of a step that are asked for one match before the parts in front of them are listed.
func (w *Worker) deadEnds(s *step, varying plan.Vars) []*step {
	if len(s.parts) == 0 {
		return nil
	}
	first := s.parts[0]
	if w.repeats(first, varying) && len(first.inputs) == 1 || w.repeatsAtHubs(first, existing, varying) {
		return s.parts
	}
	return s.parts[1:]
}

// tooMany is where counts stop growing. It is an error only if it reaches an answer.
const tooMany = math.MaxInt64

func plus(a, b int64) int64 {
	if sum := a + b; sum >= 0 {
		return sum
	}
	return tooMany
}

func times(a, b int64) int64 {
	if hi, lo := bits.Mul64(uint64(a), uint64(b)); hi == 0 && lo < tooMany {
		return int64(lo)
	}
	return tooMany
}

// count compiles the number of a step's bindings.
func (w *Worker) count(s *step, varying plan.Vars) func() int64 {
	return w.remember(s, counting, varying, func(varying plan.Vars) func() int64 {
		if s.difference != nil {
			return w.subtract(s.difference, varying)
		} else if leaf := w.countLeaf(s, varying); leaf != nil {
			return leaf
		} else if byClass := w.countByClass(s, varying); byClass != nil {
			return byClass
		} else if s.atHubs != nil {
			return w.byHub(s, w.sum(s, varying), w.subtract(s.atHubs, varying))
		}
		return w.sum(s, varying)
	})
}

// sum compiles the sum, over the bindings of a step's moves, of the product of its parts.
func (w *Worker) sum(s *step, varying plan.Vars) func() int64 {
	product := w.product(s.parts, w.varyingAfter(s.moves, varying))
	if m := s.moves[0]; m.method == noLoop && len(m.tests)+len(m.checks) == 0 {
		return product
	}
	total := new(int64)
	search := w.through(s, varying, func() bool { *total = plus(*total, product()); return true })
	return func() int64 {
		*total = 0
		search()
		return *total
	}
}

func cheapestFirst(a, b *step) int { return int(a.cost - b.cost) }

func (w *Worker) product(parts []*step, varying plan.Vars) func() int64 {
	var counts []func() int64
	for _, part := range slices.SortedStableFunc(slices.Values(parts), cheapestFirst) {
		counts = append(counts, w.count(part, varying))
	}
	if len(counts) == 1 {
		return counts[0]
	}
	return func() int64 {
		product := int64(1)
		for i := 0; i < len(counts) && product != 0; i++ {
			product = times(product, counts[i]())
		}
		return product
	}
}

// mark compiles a search that adds the wanted bindings of every match to the worker's marks,
// and reports whether there was one.
func (w *Worker) mark(s *step, varying, wanted plan.Vars) func() bool {
	return w.memoizedTest(s, marking, varying, func(varying plan.Vars) func() bool {
		if leaf := w.markLeaf(s, varying, wanted); leaf != nil {
			return leaf
		}
		inner := w.varyingAfter(s.moves, varying)
		var tests []func() bool
		for _, part := range s.parts[min(1, len(s.parts)):] {
			tests = append(tests, w.exists(part, inner))
		}
		for _, part := range s.parts {
			tests = append(tests, w.mark(part, inner, wanted))
		}
		all, record, found := every(tests), w.recorder(s.moves[0].binds.Among(wanted)), false
		search := w.through(s, varying, func() bool {
			if all() {
				record()
				found = true
			}
			return true
		})
		return func() bool {
			found = false
			search()
			return found
		}
	})
}

func (w *Worker) recorder(vars plan.Vars) func() {
	if len(vars) == 0 {
		return func() {}
	}
	v, rest := vars[0], w.recorder(vars[1:])
	id, set, isPath := &w.IDs[v], w.marksOf(v), w.kind(v) == plan.PathVar
	return func() {
		switch {
		case *id == Unbound:
		case isPath:
			for _, rel := range w.paths[v] {
				set.Add(rel)
			}
		default:
			set.Add(*id)
		}
		rest()
	}
}
