package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
)

// The limits on the lines of one path pattern, and on the links that are tried to find them.
const (
	maxLines      = 64
	maxLineTrials = 100_000
)

// findLines works out which links of a path pattern may be the stretch of a path that it matches.
func (c *checker) findLines(segment *place) {
	e := segment.Element
	own := slice.Where(c.places, func(p *place) bool { return p.Segment == e.ID && p.matchesWith(segment.scope) })
	for _, tag := range []string{e.Left, e.Right} {
		if !slices.ContainsFunc(own, func(p *place) bool { return p.variable != nil && p.Element.Tag == tag }) {
			c.fail(e.ID, "the terminal %q must be an entity of this path pattern, outside any X or none", tag)
			return
		}
	}
	if e.Left == e.Right {
		return
	}
	search := lineSearch{goal: e.Right, places: map[ast.ID][]*place{}, from: map[string][]hop{}}
	for _, p := range own {
		if p.kind().IsLink() && !p.Element.Wrapper.Absent() {
			search.add(p)
		}
	}
	search.extend(nil, []string{e.Left})
	switch {
	case search.gaveUp():
		c.fail(e.ID, "links lead from the terminal %s to %s in more than %d ways", e.Left, e.Right, maxLines)
	case len(search.found) == 0:
		c.fail(e.ID, "no links lead from the terminal %s to %s for the path to follow", e.Left, e.Right)
	default:
		segment.Lines = slice.Where(search.found, func(line Line) bool { return !search.isSideCondition(line) })
	}
}

// matchesWith reports whether a place is in a scope, and the scope's rows may bind it.
func (p *place) matchesWith(outer *scope) bool {
	s := p.scope
	for s != outer && (s.kind == optionalPart || s.kind == countedBranch) {
		s = s.parent
	}
	return s == outer
}

// lineSearch lists the lines to an entity tag that pass no tag twice.
type lineSearch struct {
	goal   string
	places map[ast.ID][]*place
	from   map[string][]hop
	found  []Line
	trials int
}

type hop struct {
	Crossing
	to string
}

func (s *lineSearch) add(link *place) {
	s.places[link.id()] = append(s.places[link.id()], link)
	if len(s.places[link.id()]) == 1 {
		left, right := link.left.Element.Tag, link.rightEntity().Element.Tag
		s.from[left] = append(s.from[left], hop{Crossing{link.id(), false}, right})
		s.from[right] = append(s.from[right], hop{Crossing{link.id(), true}, left})
	}
}

func (s *lineSearch) gaveUp() bool { return len(s.found) > maxLines || s.trials > maxLineTrials }

func (s *lineSearch) extend(line Line, passed []string) {
	for _, next := range s.from[passed[len(passed)-1]] {
		s.trials++
		switch {
		case s.gaveUp():
			return
		case next.to == s.goal:
			s.found = append(s.found, append(slices.Clone(line), next.Crossing))
		case !slices.Contains(passed, next.to):
			s.extend(append(line, next.Crossing), append(passed, next.to))
		}
	}
}

// isSideCondition reports whether a line that doubles back only says more about terminals which a shorter line joins,
// as the two links to an owned horse do in "a parent and a child who own one horse".
func (s *lineSearch) isSideCondition(line Line) bool {
	accompanies := func(other Line) bool {
		mayLack := func(c Crossing) bool { return !s.implies(line, c.Link) }
		return len(other) < len(line) && !slices.ContainsFunc(other, mayLack)
	}
	doublesBack := slices.ContainsFunc(line, func(c Crossing) bool { return c.Backward })
	return doublesBack && slices.ContainsFunc(s.found, accompanies)
}

// implies reports whether every row that binds a line binds a link too.
func (s *lineSearch) implies(line Line, link ast.ID) bool {
	alone := func(p *place) bool {
		return !slices.ContainsFunc(s.places[link], func(q *place) bool { return q.scope.encloses(p.scope) })
	}
	return slices.ContainsFunc(line, func(c Crossing) bool { return !slices.ContainsFunc(s.places[c.Link], alone) })
}
