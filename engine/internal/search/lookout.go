package search

import (
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// lookout is a probe in the hands of one worker.
type lookout struct {
	shelf
	own, known           func() schema.Value
	sought               func() (graph.Range, sought)
	gather               func() bool
	anchor               *uint32 // what the candidates depend on
	nearID, relID, farID *uint32
	fanned               []schema.Value // beside the shelf's items, if the probe has a fan
}

func (w *Worker) lookout(m *move, varying plan.Vars) *lookout {
	at, unused := m.probe.item.factor.Origin(), new([3]uint32)
	l := &lookout{own: w.value(at, m.probe.own), known: w.steady(at, m.probe.known)}
	l.anchor, l.nearID, l.relID, l.farID = &unused[0], &unused[1], &unused[2], &w.IDs[m.to]
	if m.way != scanning {
		l.nearID, l.relID = &w.IDs[m.arms[0].near], &w.IDs[m.arms[0].link.Rel]
	}
	if m.way == expanding {
		l.anchor = l.nearID
	}
	l.sought = w.sought(m.probe, l.known)
	var held int64
	l.gather = w.candidates(m, varying, func() bool {
		if value := l.own(); !value.IsNull() {
			l.items = append(l.items, candidate{value, *l.nearID, *l.relID, *l.farID})
			if m.probe.fan != nil {
				l.fanned = append(l.fanned, w.values[m.probe.fan.binds[0]])
			}
			w.holdAll(at, &held, shelfBytes*int64(cap(l.items))+valueBytes*int64(cap(l.fanned)))
		}
		return true
	})
	return l
}

// candidates compiles the loop of a move with a probe, before that has been applied.
func (w *Worker) candidates(m *move, varying plan.Vars, next func() bool) func() bool {
	if m.probe.fan != nil {
		next = w.fan(m.probe.fan, w.meter(m), next)
	}
	return w.loop(m, varying, next)
}

func (l *lookout) stock() {
	l.items, l.fanned = l.items[:0], l.fanned[:0]
	l.gather()
	l.sort()
}

// sought compiles the range that a probe looks for. An interval that is written out is never built.
func (w *Worker) sought(p *probe, known func() schema.Value) func() (graph.Range, sought) {
	if open, isWritten := p.known.Node.Brackets(); isWritten && p.op == operator.In {
		ends := w.terms(p.item.factor.Origin(), p.known.Args)
		return func() (graph.Range, sought) {
			low, high := ends[0](), ends[1]()
			if low.IsNull() || high.IsNull() {
				return graph.Range{}, nothing
			} else if compare(high, low) < 0 {
				low, high = high, low
			}
			return graph.Range{Low: low, High: high, Open: open}, oneRange
		}
	}
	return func() (graph.Range, sought) {
		if value := known(); value.IsNull() {
			return graph.Range{}, nothing
		} else if r, simple := rangeOf(p.op, value); simple {
			return r, oneRange
		}
		return graph.Range{}, anything
	}
}

func (w *Worker) probed(m *move, varying plan.Vars, next func() bool) func() bool {
	l, meter, quick := w.lookout(m, varying), w.meter(m), quickly(m.probe.Constraint)
	holds := quick
	if m.probe.own != m.probe.Left {
		holds = func(own, known schema.Value) bool { return quick(known, own) }
	}
	var known schema.Value
	unsorted := w.candidates(m, varying, func() bool { return !holds(l.own(), known) || next() })
	// Sorting starts at the second call with one anchor, or at the first if the anchor before had several.
	last, calls, ready, eager := Unbound, 0, false, false
	return func() bool {
		if *l.anchor != last {
			last, calls, ready, eager = *l.anchor, 0, false, calls > 1
		}
		if calls++; calls == 1 && !eager {
			known = l.known()
			return unsorted()
		}
		if !ready {
			l.stock()
			ready = true
		}
		lo, hi, exact := l.stretch(l.sought())
		if meter.spend(hi - lo); !exact {
			known = l.known()
		}
		for i := lo; i < hi; i++ {
			if c := l.at(i); exact || holds(c.value, known) {
				if fan := m.probe.fan; fan != nil {
					w.IDs[fan.binds[0]], w.values[fan.binds[0]] = 0, l.fanned[l.order[i]]
				}
				if *l.nearID, *l.relID, *l.farID = c.near, c.rel, c.far; !next() {
					return false
				}
			}
		}
		return true
	}
}

// mostFound compiles a number of candidates that a move with a probe does not exceed.
func (w *Worker) mostFound(m *move, varying plan.Vars) func() int64 {
	l, last := w.lookout(m, varying), Unbound
	return func() int64 {
		if *l.anchor != last {
			last = *l.anchor
			l.stock()
		}
		lo, hi, _ := l.stretch(l.sought())
		return int64(hi - lo)
	}
}
