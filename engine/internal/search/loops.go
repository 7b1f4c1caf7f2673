package search

import (
	"striate/engine/internal/plan"
	"striate/internal/store/graph"
)

// source compiles the loop of a move.
func (w *Worker) source(m *move, varying plan.Vars, next func() bool) func() bool {
	if m.rangeJoin != nil && m.rangeJoin.overlaps {
		return w.joinByOverlap(m, varying, next)
	} else if m.rangeJoin != nil {
		return w.joinByRange(m, varying, next)
	}
	return w.loop(m, varying, next)
}

func (w *Worker) loop(m *move, varying plan.Vars, next func() bool) func() bool {
	w.prepareLookups(m)
	switch m.method {
	case entityScan:
		return w.scan(m, next)
	case relScan:
		return w.scanRels(m, next)
	case expansion:
		return w.expand(m, next)
	case intersection:
		return w.intersect(m, next)
	case relLookup:
		return w.join(m, next)
	case pathSearch:
		return w.walk(m, next)
	case unnest:
		return w.fan(m.item, w.meter(m), next)
	case coalesce:
		return w.merge(m.item.factor.(*plan.Merge), next)
	case optionalTest:
		return w.decide(m.item.factor.(*plan.Optional), varying, next)
	case leftJoin:
		return w.extend(m, varying, next)
	default:
		return next
	}
}

func (w *Worker) prepareLookups(m *move) {
	if m.method != relScan {
		w.mergeLists(m.edges...)
	}
}

// pin returns the only candidate that a move need try, or Unbound.
func (w *Worker) pin(m *move) uint32 {
	for _, v := range m.pins {
		if w.IDs[v] != Unbound {
			return w.IDs[v]
		}
	}
	return Unbound
}

// window returns the range of entities that a move's pins and order leave.
func (w *Worker) window(m *move) graph.Span {
	window := graph.Span{Hi: Unbound}
	if pin := w.pin(m); pin != Unbound {
		window = graph.Span{Lo: pin, Hi: pin + 1}
	}
	for _, pair := range m.order {
		strict := uint32(0)
		if pair.Op == plan.Before {
			strict = 1
		}
		if pair.B == m.to && w.IDs[pair.A] != Unbound {
			window.Lo = max(window.Lo, w.IDs[pair.A]+strict)
		} else if pair.A == m.to && w.IDs[pair.B] != Unbound {
			window.Hi = min(window.Hi, w.IDs[pair.B]+1-strict)
		}
	}
	return window
}

func (w *Worker) scan(m *move, next func() bool) func() bool {
	id, set, meter := &w.IDs[m.to], m.domain.set, w.meter(m)
	var window graph.Span
	visit := func(_ int, lo, hi uint32) bool {
		for e, hi := max(lo, window.Lo), min(hi, window.Hi); e < hi; e++ {
			if set != nil && !set.Has(e) {
				e = set.Next(e, hi)
				if e == hi {
					break
				}
			}
			*id = e
			meter.spend(1)
			if !next() {
				return false
			}
		}
		return true
	}
	spans := m.domain.scanned()
	return func() bool {
		window = w.window(m)
		return w.eachMorsel(m, spans, visit)
	}
}

func (w *Worker) fan(it *item, meter meter, next func() bool) func() bool {
	f := it.factor.(*plan.Fan)
	arg, values := w.value(f.Element, f.Arg), f.Function.Values()
	return func() bool {
		for value := range values(arg()) {
			w.IDs[f.Var], w.values[f.Var] = 0, value
			meter.spend(1 + len(value.Items()))
			if !next() {
				return false
			}
		}
		return true
	}
}

func (w *Worker) merge(f *plan.Merge, next func() bool) func() bool {
	return func() bool {
		w.IDs[f.Var] = Unbound
		for _, from := range f.From {
			if w.IDs[from.Var] != Unbound && w.IDs[from.Guard] != Unbound {
				w.Set(f.Var, &w.Row, from.Var)
				break
			}
		}
		return next()
	}
}

// decision returns the condition that an optional part has a match.
func (j *Job) decision(f *plan.Optional) *plan.Exists {
	if j.decisions[f] == nil {
		j.decisions[f] = plan.NewExists(f.Body)
	}
	return j.decisions[f]
}

func (w *Worker) decide(f *plan.Optional, varying plan.Vars, next func() bool) func() bool {
	matches := w.semiJoin(w.decision(f), varying)
	return func() bool {
		w.IDs[f.Flag] = Unbound
		if matches() {
			w.IDs[f.Flag] = 0
		}
		return next()
	}
}

func (w *Worker) extend(m *move, varying plan.Vars, next func() bool) func() bool {
	f, matched := m.item.factor.(*plan.Optional), false
	matches := w.each(m.inner, varying, func() bool {
		matched = true
		if f.Free {
			w.IDs[f.Flag] = 0
		}
		return next()
	})
	return func() bool {
		matched = false
		if !matches() {
			return false
		}
		if matched && !f.Free {
			return true
		}
		for _, v := range m.binds {
			w.IDs[v] = Unbound
		}
		return next()
	}
}

// optional plans an optional part's join, once for each goal.
func (j *Job) optional(f *plan.Optional, g goal) *step {
	key := optionalKey{f, planKey(nil, nil, g)}
	if j.optionals[key] == nil {
		j.optionals[key] = j.prepare(f.Body, f.Uses(), g.wanted).query(g, manyCalls)
	}
	return j.optionals[key]
}

type optionalKey struct {
	optional *plan.Optional
	goal     string
}
