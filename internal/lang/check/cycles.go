package check

import (
	"slices"
	"strconv"

	"striate/internal/lang/ast"
	"striate/internal/slice"
)

// step is something that a scope runs. A place has three: its value, its filter (which needs the value),
// and its reference, which stands for both, since the paper bars even a cycle of tags that could be run.
type step struct {
	waits []wait
	visit progress
}

type wait struct {
	on     *step
	reader ast.ID
}

// waitFor makes one place's step wait for another's. Each is seen from the scope that holds both,
// to which a whole inner scope is one step.
func waitFor(reader *place, waiting *step, source *place, needed *step) {
	shared := reader.scope
	for ; !shared.encloses(source.scope); shared = shared.parent {
		waiting = shared.step
	}
	for s := source.scope; s != shared; s = s.parent {
		needed = s.step
	}
	waiting.waitOn(needed, reader.id())
}

func (s *step) waitOn(other *step, reader ast.ID) {
	s.waits = append(s.waits, wait{other, reader})
}

func (c *checker) checkCycles() {
	for _, p := range c.places {
		c.findCycles(&p.reference, nil)
	}
	if !c.Valid() { // the same cycle would be found again
		return
	}
	for _, p := range c.places {
		if !p.kind().IsAggregator() {
			continue
		}
		for above := p.parent; above != p.host.parent; above = above.parent {
			waitFor(p, &p.value, above, &above.value)
			waitFor(p, &p.value, above, &above.filter)
		}
	}
	for _, p := range c.places {
		c.findCycles(&p.value, nil)
		if p.scope.step != nil {
			c.findCycles(p.scope.step, nil)
		}
	}
}

func (c *checker) findCycles(s *step, trail []wait) {
	if s.visit != unstarted {
		return
	}
	s.visit = underway
	for _, w := range s.waits {
		if w.on.visit != underway {
			c.findCycles(w.on, append(trail, w))
			continue
		}
		first := slices.IndexFunc(trail, func(earlier wait) bool { return earlier.on == w.on }) + 1
		c.failCycle(append(slices.Clone(trail[first:]), w))
	}
	s.visit = finished
}

func (c *checker) failCycle(cycle []wait) {
	readers := appendNew(nil, slice.Map(cycle, func(w wait) ast.ID { return w.reader })...)
	slices.Sort(readers)
	if len(readers) == 1 {
		c.fail(readers[0], "circular reference: it needs its own result")
		return
	}
	numbers := slice.Map(readers, func(id ast.ID) string { return strconv.Itoa(int(id)) })
	c.fail(readers[0], "circular reference: elements %s each wait for another's result", listed(numbers, "and"))
}
