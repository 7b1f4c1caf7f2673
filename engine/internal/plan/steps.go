package plan

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// phase orders the steps of a scope.
type phase uint8

const (
	placing phase = iota
	linking
	filtering
	walking // paths with patterns, whose aggregators see the rest of the join
	counting
	extending
	negating
	aggregating
)

// head is where a part of a pattern starts.
type head struct {
	id     ast.ID
	left   *ast.Element // the entity on its left, if any
	inside bool         // the element's own X or O has been dealt with
}

// step is one thing that a scope does.
type step struct {
	phase phase
	facts *check.Facts
	heads []head // of a nested part
	lower func(*frame)

	binds, reads, mentions []name
	own                    []name  // what a nested part binds within itself, outside any further negation
	below                  []*step // the stages above it in its chain
	waits, waitedFor       []*step // those that it waits for, and those that wait for it
	done                   bool
}

// scope is the steps of one scope, left to right.
type scope struct {
	*lowering
	steps []*step
	seen  map[head]bool
}

func (s *scope) add(phase phase, facts *check.Facts, lower func(*frame)) *step {
	st := &step{phase: phase, facts: facts, lower: lower}
	s.steps = append(s.steps, st)
	return st
}

func (s *scope) nest(phase phase, facts *check.Facts, heads []head, lower func(*frame, *step)) {
	st := s.add(phase, facts, nil)
	st.heads, st.lower = heads, func(f *frame) { lower(f, st) }
}

func (s *scope) collect(h head) {
	facts := s.Elements[h.id]
	e := facts.Element
	if e.Kind.IsEntity() {
		h.left = nil // a combiner's entity is one place, whichever link leads to it
	}
	if s.seen[h] {
		return
	}
	s.seen[h] = true
	switch {
	case !h.inside && e.Wrapper.Negates():
		s.nest(negating, facts, []head{{h.id, h.left, true}}, (*frame).negate)
	case !h.inside && e.Wrapper.Optional():
		s.nest(extending, facts, []head{{h.id, h.left, true}}, (*frame).extend)
	case e.Kind.IsEntity():
		s.add(placing, facts, func(f *frame) { f.place(facts) }).binds = s.definedBy(facts)
		s.typeTest(facts)
		s.collectAll(e.Next, e)
	case e.Kind.IsLink():
		s.link(facts, h.left)
		s.collectAll(e.Next, h.left)
	case e.Kind == ast.EExpr:
		s.expression(facts)
		s.collectAll(e.Next, h.left)
	case e.Kind == ast.Quant:
		s.chain(e.Chained, nil, true)
		s.quantifier(facts, h.left)
	default:
		s.chain(e.Chained, nil, true)
		s.collectAll(e.Next, h.left)
	}
}

func (s *scope) collectAll(ids []ast.ID, left *ast.Element) {
	for _, id := range ids {
		s.collect(head{id: id, left: left})
	}
}

func (s *scope) quantifier(facts *check.Facts, left *ast.Element) {
	var counted []head
	for _, id := range facts.Element.Next {
		switch h := (head{id: id, left: left}); {
		case facts.Element.Quantifier.Kind == ast.All || !slices.Contains(facts.Branches, id):
			s.collect(h)
		case facts.Element.Quantifier.Kind == ast.None:
			s.nest(negating, s.Elements[id], []head{h}, (*frame).negate)
		default:
			counted = append(counted, h)
		}
	}
	if kind := facts.Element.Quantifier.Kind; kind != ast.All && kind != ast.None {
		s.nest(counting, facts, counted, (*frame).quantify)
	}
}

func (s *scope) link(facts *check.Facts, left *ast.Element) {
	e := facts.Element
	if e.Wrapper.Absent() {
		st := s.add(walking, facts, func(f *frame) { f.absentLink(facts, left) })
		st.reads = s.readWithin(slices.Concat(s.parts(facts), s.filters(e.Chained, 0)))
		s.chain(e.Chained, []*step{st}, false)
		return
	}
	st := s.add(linking, facts, func(f *frame) { f.link(facts, left) })
	st.binds, st.reads = s.definedBy(facts), s.readWithin(s.parts(facts))
	if len(e.Segments) > 0 {
		st.phase = walking
	}
	if e.Kind == ast.Rel {
		st.reads = nil // its type tags are a step of their own
		s.typeTest(facts)
	}
	s.chain(e.Chained, []*step{st}, true)
}

func (s *scope) typeTest(facts *check.Facts) {
	if len(facts.Element.TypeTags) > 0 {
		s.add(filtering, facts, func(f *frame) { f.typeTest(facts) }).reads = s.readBy(facts)
	}
}

func (s *scope) expression(facts *check.Facts) *step {
	// A value fans rows out as soon as it can be worked out, even if its constraint has to wait.
	value := s.add(filtering, facts, func(f *frame) { f.value(facts) })
	value.binds, value.reads = s.definedBy(facts), s.readBy(&check.Facts{Element: facts.Element, Expr: facts.Expr})
	st := s.add(filtering, facts, func(f *frame) { f.expression(facts) })
	st.below, st.reads = []*step{value}, s.readBy(facts)
	return st
}

// chain collects what hangs below an element. Without filters it takes the aggregators alone.
func (s *scope) chain(ids []ast.ID, above []*step, filters bool) {
	for _, id := range ids {
		if s.seen[head{id: id}] {
			continue
		}
		s.seen[head{id: id}] = true
		facts := s.Elements[id]
		var st *step
		below, filtersBelow := facts.Element.Chained, filters
		switch kind := facts.Element.Kind; {
		case kind.IsAggregator():
			st = s.add(aggregating, facts, func(f *frame) { f.aggregate(facts) })
			st.binds, st.reads, st.below = s.definedBy(facts), s.readBy(facts), above
		case !filters || kind == ast.HComb:
		case kind == ast.HQuant:
			var stages []*step
			stages, below, filtersBelow = s.horizontal(facts)
			above = append(slices.Clone(above), stages...)
		default:
			st = s.expression(facts)
		}
		if st != nil {
			above = append(slices.Clone(above), st)
		}
		s.chain(below, above, filtersBelow)
	}
}
