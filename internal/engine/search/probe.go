package search

import (
	"slices"

	"striate/internal/engine/plan"
	"striate/internal/graph"
	"striate/internal/schema"
)

// probe is a comparison between a value of a move's candidates and one that is known before the move.
// When the same candidates are asked for again, they are sorted by that value and searched.
type probe struct {
	*plan.Compare
	item       *item
	own, known *plan.Term
	op         string // as in "own op known"
}

var mirrored = map[string]string{"=": "=", "<": ">", "≤": "≥", ">": "<", "≥": "≤"}

// withProbe lets a move take over the most selective comparison that it can search by.
func (p *problem) withProbe(m *move, items []*item, bound plan.Vars) *move {
	if m.way != scanning && m.way != expanding && m.way != listing || len(m.pins)+len(m.order) > 0 {
		return m
	}
	var anchor plan.Vars
	if m.way == expanding {
		anchor = plan.Vars{m.arms[0].near}
	}
	for _, it := range items {
		c, ok := it.cond().(*plan.Compare)
		if !ok || c.Red || mirrored[c.Op] == "" && c.Op != "∈" {
			continue
		}
		found := &probe{c, it, c.Left, c.To, c.Op}
		if !c.Left.Uses().Meets(m.binds) {
			found = &probe{c, it, c.To, c.Left, mirrored[c.Op]}
		}
		own, known := found.own.Uses(), found.known.Uses()
		fits := found.op != "" && len(own) > 0 && own.Within(m.binds) && known.Within(bound) && !known.Within(anchor)
		if fits && (m.probe == nil || testShare(it) < testShare(m.probe.item)) {
			m.probe = found
		}
	}
	if m.probe != nil {
		m.takes = append(slices.Clone(m.takes), m.probe.item)
		m.fanout *= testShare(m.probe.item)
		m.work = min(m.work*testCost(m.probe.item), searchCost+m.fanout)
	}
	return m
}

// lookout is a probe in the hands of one worker.
type lookout struct {
	shelf
	own, known           func() schema.Value
	sought               func() (graph.Range, sought)
	gather               func() bool
	anchor               *uint32 // what the candidates depend on
	nearID, relID, farID *uint32
}

func (w *Worker) lookout(m *move, varying plan.Vars) *lookout {
	at, unused := m.probe.item.factor.Origin(), new([3]uint32)
	l := &lookout{own: w.Term(at, m.probe.own), known: w.steady(at, m.probe.known)}
	l.anchor, l.nearID, l.relID, l.farID = &unused[0], &unused[1], &unused[2], &w.IDs[m.to]
	if m.way != scanning {
		l.nearID, l.relID = &w.IDs[m.arms[0].near], &w.IDs[m.arms[0].link.Rel]
	}
	if m.way == expanding {
		l.anchor = l.nearID
	}
	l.sought = w.sought(m.probe, l.known)
	var held int64
	l.gather = w.loop(m, varying, func() bool {
		if value := l.own(); !value.IsNull() {
			l.items = append(l.items, candidate{value, *l.nearID, *l.relID, *l.farID})
			w.holdAll(at, &held, shelfBytes*int64(cap(l.items)))
		}
		return true
	})
	return l
}

func (l *lookout) stock() {
	l.items = l.items[:0]
	l.gather()
	l.sort()
}

// sought compiles the range that a probe looks for. An interval that is written out is never built.
func (w *Worker) sought(p *probe, known func() schema.Value) func() (graph.Range, sought) {
	if open, isWritten := p.known.Node.Brackets(); isWritten && p.op == "∈" {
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
	unsorted := w.loop(m, varying, func() bool { return !holds(l.own(), known) || next() })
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
