package plan

import (
	"slices"

	"striate/internal/lang/ast"
)

// run lowers the scope made of some parts of the pattern.
func (f *frame) run(heads ...head) {
	if f.stopped() {
		return
	}
	s := &scope{lowering: f.lowering, seen: map[head]bool{}}
	for _, h := range heads {
		s.collect(h)
	}
	for _, st := range s.steps {
		f.describe(st)
	}
	f.runSteps(f.joinNegatives(s.steps))
}

// describe notes the names that a nested part binds, reads and mentions.
func (f *frame) describe(st *step) {
	if st.heads == nil {
		return
	}
	st.reads, st.binds = nil, nil
	var bindable []ast.ID
	for _, h := range st.heads {
		st.reads = append(st.reads, f.readWithin(f.reach([]ast.ID{h.id}, everything))...)
		if h.inside || !f.Elements[h.id].Element.Wrapper.Negates() {
			bindable = append(bindable, h.id)
		}
	}
	st.own = f.definedBy(f.reach(bindable, positive)...)
	if st.phase != negating {
		st.binds = st.own
		return
	}
	defined := f.definedBy(f.reach(idsOf(st.heads), everything)...)
	st.mentions = slices.DeleteFunc(defined, func(n name) bool { return n.kind != entityName })
}

// joinNegatives makes one part of the negative parts that share a free tag.
func (f *frame) joinNegatives(steps []*step) []*step {
	shareFreeTag := func(a, b *step) bool {
		return slices.ContainsFunc(a.own, func(n name) bool {
			_, outer := f.names[n]
			return !outer && n.kind == entityName && slices.Contains(b.own, n) && len(binders(steps, n)) == 0
		})
	}
	for i := 0; i < len(steps); i++ {
		for j := i + 1; j < len(steps) && steps[i].phase == negating; j++ {
			if steps[j].phase == negating && shareFreeTag(steps[i], steps[j]) {
				steps[i].heads = append(steps[i].heads, steps[j].heads...)
				f.describe(steps[i])
				steps, j = slices.Delete(steps, j, j+1), i
			}
		}
	}
	return steps
}

func binders(steps []*step, n name) (found []*step) {
	for _, st := range steps {
		if slices.Contains(st.binds, n) {
			found = append(found, st)
		}
	}
	return found
}

// runSteps lowers each step once those that it waits for have run, the earliest phase first.
func (f *frame) runSteps(steps []*step) {
	f.orderSteps(steps)
	for pending := slices.Clone(steps); len(pending) > 0 && !f.stopped(); {
		var batch []*step
		for _, st := range pending {
			switch {
			case slices.ContainsFunc(st.waits, func(other *step) bool { return !other.done }):
			case len(batch) == 0 || st.phase < batch[0].phase:
				batch = []*step{st}
			case st.phase == batch[0].phase:
				batch = append(batch, st)
			}
		}
		f.batchStart = len(f.factors)
		for _, st := range batch {
			f.stepStart = len(f.factors)
			st.lower(f)
			st.done = true
		}
		f.batchStart, f.stepStart = 0, 0
		pending = slices.DeleteFunc(pending, func(st *step) bool { return st.done })
	}
}

// orderSteps works out what waits for what. The weaker reasons come last, and yield where they would close a cycle.
func (f *frame) orderSteps(steps []*step) {
	sources := func(n name) []*step {
		if f.names[n].sure {
			return nil
		}
		all := binders(steps, n)
		if own := slices.DeleteFunc(slices.Clone(all), func(st *step) bool { return st.heads != nil }); len(own) > 0 {
			return own
		}
		return all
	}
	for _, st := range steps {
		st.waitFor(st.below...)
	}
	for _, st := range steps {
		for _, n := range st.reads {
			// Only an aggregator reads a value out of a counted branch.
			st.waitFor(slices.DeleteFunc(sources(n), func(other *step) bool {
				return other.phase == counting && st.phase != aggregating && !n.declared()
			})...)
		}
	}
	for _, st := range steps {
		for _, n := range st.mentions {
			for _, tied := range append(f.partners(n), n) {
				notEarlier := func(other *step) bool { return other.phase >= st.phase }
				st.waitFor(slices.DeleteFunc(sources(tied), notEarlier)...)
			}
		}
	}
	for _, st := range slices.Backward(steps) {
		if st.phase == aggregating {
			right := f.rightOf(st.facts.Host)
			elsewhere := func(other *step) bool { return !other.within(right) }
			st.waitFor(slices.DeleteFunc(slices.Clone(steps), elsewhere)...)
		}
	}
}

// rightOf returns what stands right of an aggregator's host. A quantifier counts as right of its own input.
func (l *lowering) rightOf(host ast.ID) map[ast.ID]bool {
	e := l.Elements[host].Element
	right := map[ast.ID]bool{host: e.Kind == ast.Quant}
	for _, facts := range l.reach(e.Next, everything) {
		right[facts.Element.ID] = true
	}
	return right
}

func (st *step) within(elements map[ast.ID]bool) bool {
	return elements[st.facts.Element.ID] || slices.ContainsFunc(st.heads, func(h head) bool { return elements[h.id] })
}

// waitFor makes a step wait for others, but for those that already wait for it.
func (st *step) waitFor(others ...*step) {
	if len(others) == 0 {
		return
	}
	later := map[*step]bool{}
	st.addWithLater(later)
	for _, other := range others {
		if !later[other] {
			st.waits, other.waitedFor = append(st.waits, other), append(other.waitedFor, st)
		}
	}
}

func (st *step) addWithLater(found map[*step]bool) {
	if !found[st] {
		found[st] = true
		for _, later := range st.waitedFor {
			later.addWithLater(found)
		}
	}
}
