package search

import (
	"striate/internal/engine/plan"
)

// source compiles the loop of a move.
func (w *Worker) source(m *move, varying plan.Vars, next func() bool) func() bool {
	switch m.way {
	case scanning:
		return w.scan(m, next)
	case listing:
		return w.list(m, next)
	case expanding:
		return w.expand(m, m.arms[0], next)
	case meeting:
		return w.meet(m, next)
	case joining:
		return w.join(m, next)
	case walking:
		return w.walk(m, next)
	case fanning:
		return w.fan(m, next)
	case merging:
		return w.merge(m.item.factor.(*plan.Merge), next)
	case deciding:
		return w.decide(m.item.factor.(*plan.Optional), varying, next)
	case extending:
		return w.extend(m, varying, next)
	default:
		return next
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

func (w *Worker) scan(m *move, next func() bool) func() bool {
	id, set, meter := &w.IDs[m.to], m.domain.set, w.meter(m)
	visit := func(_ int, lo, hi uint32) bool {
		for e := lo; e < hi; e++ {
			if set != nil && !set.Has(e) {
				if e = set.Next(e, hi); e == hi {
					break
				}
			}
			*id = e
			if meter.spend(1); !next() {
				return false
			}
		}
		return true
	}
	if m.domain.set != nil && m.domain.size <= 32 && w.root != m {
		members := m.domain.sample()
		return func() bool {
			for _, e := range members {
				if !visit(0, e, e+1) {
					return false
				}
			}
			return true
		}
	}
	return func() bool {
		if pin := w.pin(m); pin != Unbound {
			return !m.domain.has(pin) || visit(0, pin, pin+1)
		}
		return w.eachShare(m, m.domain.spans, visit)
	}
}

func (w *Worker) fan(m *move, next func() bool) func() bool {
	f := m.item.factor.(*plan.Fan)
	arg, meter := w.Term(f.Element, f.Arg), w.meter(m)
	return func() bool {
		for value := range f.Node.Each(arg()) {
			w.IDs[f.Var], w.values[f.Var] = 0, value
			if meter.spend(1 + len(value.Items())); !next() {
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

func (w *Worker) decide(f *plan.Optional, varying plan.Vars, next func() bool) func() bool {
	body := plan.NewExists(f.Body)
	body.Shadows = true
	if known := w.decisions[f]; known != nil {
		body = known
	}
	w.decisions[f] = body
	matches := w.semiJoin(body, varying)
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
		if matched = true; f.Free {
			w.IDs[f.Flag] = 0
		}
		return next()
	})
	return func() bool {
		if matched = false; !matches() {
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
