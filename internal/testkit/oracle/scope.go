package oracle

import (
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
)

// phase is a step's turn in its scope.
type phase int

const (
	pinning phase = iota // concrete entities: part of the join, and first only to keep it small
	joining
	counting
	optional
	negative
	aggregating
)

// step is one thing that a scope does to its rows.
type step struct {
	phase    phase
	elements []ast.ID
	reads    []name
	binds    []name
	// prepare sees all the rows so far, and returns what becomes of a row that is, or extends, one of them.
	prepare func(rows []*row) func(r, base *row) []*row

	prefers []name   // of a negative part: it waits for these, but the scope around need not
	above   []ast.ID // of an aggregator: the earlier stages of its chain; of an N link: its right end
	right   []ast.ID // of an aggregator: everything to its right
}

func eachRow(do func(*row) []*row) func([]*row) func(r, base *row) []*row {
	return func([]*row) func(r, base *row) []*row {
		return func(r, _ *row) []*row { return do(r) }
	}
}

type scope struct {
	steps []*step
	fixed []name // what the scopes around it bind
}

// run takes the steps phase by phase. All the ready steps of a later phase see the same rows.
func (s *scope) run(rows []*row) []*row {
	pending, known := slices.Clone(s.steps), map[name]bool{}
	for _, n := range s.fixed {
		known[n] = n.kind == entityTag
	}
	mayBeKnown := maps.Clone(known)
	for len(pending) > 0 && len(rows) > 0 {
		batch := waiting{pending, known, false}.nextBatch()
		if batch == nil {
			batch = waiting{pending, known, true}.nextBatch()
		}
		if batch == nil { // a part that may bind a tag again waits for one that reads the tag
			batch = waiting{pending, mayBeKnown, true}.nextBatch()
		}
		if batch == nil {
			panic("the steps of a valid pattern wait for each other")
		}
		actions := slice.Map(batch, func(st *step) func(r, base *row) []*row { return st.prepare(rows) })
		rows = flatMap(rows, func(base *row) []*row {
			extended := []*row{base}
			for _, act := range actions {
				extended = flatMap(extended, func(r *row) []*row { return act(r, base) })
			}
			return extended
		})
		for _, st := range batch {
			for _, n := range st.binds {
				known[n] = known[n] || st.phase <= joining || st.phase == aggregating
				mayBeKnown[n] = true
			}
		}
		pending = slices.DeleteFunc(pending, func(st *step) bool { return slices.Contains(batch, st) })
	}
	return rows
}

type waiting struct {
	pending []*step
	known   map[name]bool
	stuck   bool // aggregators in different branches each wait for what is right of the other
}

func (w waiting) nextBatch() (batch []*step) {
	for turn := pinning; turn <= aggregating && batch == nil; turn++ {
		for _, st := range w.pending {
			if st.phase == turn && w.ready(st) {
				batch = append(batch, st)
				if turn <= joining {
					break
				}
			}
		}
	}
	return batch
}

func (w waiting) ready(st *step) bool {
	return !slices.ContainsFunc(w.pending, func(other *step) bool {
		return w.needs(st, other) || w.follows(st, other) && !w.leadsTo(other, st, map[*step]bool{})
	})
}

// needs reports whether a step reads a tag of another, or stands below it in a chain.
func (w waiting) needs(st, other *step) bool {
	reads := st.reads
	if other.phase == counting && st.phase != aggregating { // only an aggregator reads a value out of a counted branch
		reads = slices.DeleteFunc(slices.Clone(reads), func(n name) bool { return n.kind >= valueTag })
	}
	return st != other && (w.awaits(reads, other) || overlap(st.above, other.elements))
}

// follows reports whether a step lets another go first, unless that one waits for it.
func (w waiting) follows(st, other *step) bool {
	return st != other && (w.awaits(st.prefers, other) || overlap(st.right, other.elements))
}

func (w waiting) awaits(names []name, other *step) bool {
	return slices.ContainsFunc(names, func(n name) bool { return !w.known[n] && slices.Contains(other.binds, n) })
}

// leadsTo reports whether one step waits for another, through tags or through what that other lets go first.
func (w waiting) leadsTo(from, to *step, seen map[*step]bool) bool {
	if from == to || seen[from] {
		return from == to
	}
	seen[from] = true
	yields := w.stuck || w.follows(to, from)
	return slices.ContainsFunc(w.pending, func(next *step) bool {
		return (w.needs(from, next) || yields && w.follows(from, next)) && w.leadsTo(next, to, seen)
	})
}

func overlap[T comparable](a, b []T) bool {
	return slices.ContainsFunc(a, func(item T) bool { return slices.Contains(b, item) })
}

func (s *scope) binds() []name { return flatMap(s.steps, func(st *step) []name { return st.binds }) }

// reads lists what the scope needs from the one around it.
func (s *scope) reads() []name {
	own, all := s.binds(), flatMap(s.steps, func(st *step) []name { return st.reads })
	return slices.DeleteFunc(all, func(n name) bool { return slices.Contains(own, n) })
}

// matches runs the scope on rows, and files its results under the row that each extends.
func (s *scope) matches(rows []*row) map[*row][]*row {
	found := make(map[*row][]*row, len(rows))
	var distinct []*row
	for _, r := range rows {
		if _, seen := found[r]; !seen {
			found[r], distinct = nil, append(distinct, r)
		}
	}
	for _, match := range s.run(distinct) {
		for base := match; ; base = base.rest {
			if others, isBase := found[base]; isBase {
				found[base] = append(others, match)
				break
			}
		}
	}
	return found
}
