package search

import (
	"slices"
	"sync/atomic"

	"striate/engine/internal/budget"
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
)

type operation uint8

const (
	existing operation = iota
	counting
	marking
)

type memoKey struct {
	step      *step
	operation operation
}

const pageSize = 1024

// paged holds a number for each entity, at first zero. Workers share it, and it takes memory only where it is used.
type paged struct {
	pages []atomic.Pointer[[pageSize]atomic.Uint32]
}

func newPaged(entities int) *paged {
	return &paged{make([]atomic.Pointer[[pageSize]atomic.Uint32], entities/pageSize+1)}
}

func (p *paged) get(e uint32) uint32 {
	if page := p.pages[e/pageSize].Load(); page != nil {
		return page[e%pageSize].Load()
	}
	return 0
}

func (p *paged) set(e, n uint32) {
	page := &p.pages[e/pageSize]
	if page.Load() == nil {
		page.CompareAndSwap(nil, new([pageSize]atomic.Uint32))
	}
	page.Load()[e%pageSize].Store(n)
}

// repeats reports whether a step will be called with the same inputs again, and costs more than remembering does.
func (w *Worker) repeats(s *step, varying plan.Vars) bool {
	const keyCost = 3
	isLink := func(v plan.Var) bool { return w.kind(v) == plan.RelVar || w.kind(v) == plan.PathVar }
	return !varying.Within(s.inputs) && s.cost > keyCost*float64(len(s.inputs)*len(s.inputs)) &&
		!slices.ContainsFunc(s.inputs, isLink) && w.may(Memoization)
}

// repeatsAtHubs reports whether a step, however cheap on average, may be called with one hub again and again.
func (w *Worker) repeatsAtHubs(s *step, op operation, varying plan.Vars) bool {
	return len(s.inputs) == 1 && !varying.Within(s.inputs) && s.mayMeetHub() && !s.ignoresDegree(op) &&
		w.may(Memoization)
}

// A compiler compiles a step, given the variables that differ from one call of it to the next.
type compiler[T bool | int64] func(varying plan.Vars) func() T

func (w *Worker) memoizedTest(s *step, op operation, varying plan.Vars, compile compiler[bool]) func() bool {
	if !w.repeats(s, varying) && !w.repeatsAtHubs(s, op, varying) {
		return compile(varying)
	}
	outcome := w.remember(s, op, varying, func(varying plan.Vars) func() int64 {
		holds := compile(varying)
		return func() int64 {
			if holds() {
				return 1
			}
			return 0
		}
	})
	return func() bool { return outcome() != 0 }
}

// remember compiles a step so that it is searched once for each binding of its inputs, where that pays.
func (w *Worker) remember(s *step, op operation, varying plan.Vars, compile compiler[int64]) func() int64 {
	if w.repeats(s, varying) {
		return w.memoize(s, op, compile(s.inputs.Among(varying)))
	}
	compute := compile(varying)
	if w.repeatsAtHubs(s, op, varying) {
		return w.byHub(s, compute, w.memoize(s, op, compute))
	}
	return compute
}

func (r *Run) ofOneEntity(s *step) bool {
	return len(s.inputs) == 1 && r.kind(s.inputs[0]) == plan.EntityVar
}

// tooLargeToPage stands in a paged memo for an outcome that does not fit.
const tooLargeToPage = ^uint32(0)

func pagedOutcome(n int64) uint32 { return uint32(min(n, int64(tooLargeToPage)-1)) + 1 }

func (w *Worker) memoize(s *step, op operation, compute func() int64) func() int64 {
	hashed := w.rememberHashed(s, compute)
	if !w.ofOneEntity(s) {
		return hashed
	}
	id, memo := &w.IDs[s.inputs[0]], w.pagedMemo(s, op)
	return func() int64 {
		if *id == Unbound {
			return hashed()
		}
		switch known := memo.get(*id); known {
		case 0:
			n := compute()
			memo.set(*id, pagedOutcome(n))
			return n
		case tooLargeToPage:
			return hashed()
		default:
			return int64(known) - 1
		}
	}
}

func (w *Worker) pagedMemo(s *step, op operation) *paged {
	key := memoKey{s, op}
	if w.memos[key] == nil {
		w.Hold(s.origin(), 4*int64(w.domainOf(s.inputs[0]).whole))
		w.memos[key] = newPaged(w.graph.EntityCount())
	}
	return w.memos[key]
}

func (s *step) origin() ast.ID {
	for _, m := range s.moves {
		if m.item != nil {
			return m.item.factor.Origin()
		}
	}
	if rest := slices.Concat(s.parts, s.moves[0].checks); len(rest) > 0 {
		return rest[0].origin()
	}
	return 0
}

// rememberHashed keeps a bounded number of outcomes, and pauses while they are seldom asked for again.
func (w *Worker) rememberHashed(s *step, compute func() int64) func() int64 {
	const most, trial, pause = 1 << 18, 1 << 12, 1 << 16
	account := w.Account(s.origin())
	known := keys.NewTable(account)
	var outcomes []int64
	var key []byte
	var hits, misses, paused int
	return func() int64 {
		if paused > 0 {
			paused--
			return compute()
		}
		key = w.appendBindings(key[:0], s.inputs)
		if i, ok := known.Find(key); ok {
			hits++
			return outcomes[i]
		}
		misses++
		if misses == trial {
			if hits*int(min(s.cost, trial)) < 8*trial {
				paused = pause
			}
			hits, misses = 0, 0
		}
		if known.Len() == most {
			known.Reset()
			outcomes = outcomes[:0]
		}
		n := compute()
		known.Add(key)
		outcomes = budget.Append(account, outcomes, n)
		return n
	}
}
