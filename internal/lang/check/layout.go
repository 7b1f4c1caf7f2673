package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
)

// MaxPlaces bounds a pattern's size once what follows each combiner is repeated in its branches.
const MaxPlaces = 5000

// layout is the pattern as a tree of places in nested scopes.
type layout struct {
	nodes  []*node
	byID   map[ast.ID]*node
	start  *node
	broken bool // the structure has a fault, so parts may be missing

	places    []*place
	variables []*variable
	byTag     map[string][]*variable
	definers  map[valueTag][]*place
}

// place is one occurrence of an element: what follows a combiner has one for each branch.
type place struct {
	*node
	parent   *place
	left     *place // the nearest entity on the left
	host     *place
	right    []*place
	scope    *scope
	variable *variable // of an entity
	relTypes []int     // of a relationship, while they are inferred

	value, filter, reference step
}

type scopeKind uint8

const (
	wholePattern scopeKind = iota
	optionalPart
	negativePart
	countedBranch
	horizontalBranch
	absentLink // the expressions under an N link
	pathPattern
)

type scope struct {
	kind    scopeKind
	parent  *scope
	opener  *place
	step    *step // what the scope is to the one around it
	depth   int
	hidden  bool
	element ast.ID // the link or quantifier that makes an optional part or a counted branch
	first   *node
}

// open starts a scope that is a step of its own or, given an opener, a part of the opener's step.
func (s *scope) open(kind scopeKind, opener *place) *scope {
	inner := &scope{kind: kind, parent: s, depth: s.depth + 1, opener: opener}
	inner.hidden = s.hidden || kind == negativePart
	if opener != nil {
		inner.step, inner.element = &opener.value, opener.id()
	} else {
		inner.step = &step{}
	}
	return inner
}

func (s *scope) encloses(inner *scope) bool {
	for inner.depth > s.depth {
		inner = inner.parent
	}
	return inner == s
}

// isBehind reports whether the other place is this one or on the way to it.
func (p *place) isBehind(other *place) bool {
	for p != nil && p != other {
		p = p.parent
	}
	return p == other
}

// rightEntity returns the entity right of a link, past any combiner, or nil.
func (p *place) rightEntity() *place {
	for len(p.right) > 0 {
		p = p.right[0]
		if p.kind().IsEntity() {
			return p
		}
	}
	return nil
}

func (c *checker) layOut() {
	if c.start == nil {
		return
	}
	c.placeRight(c.start, nil, &scope{})
	// Path patterns come after the pattern around them, whose tags they may use. The list grows meanwhile.
	for done := 0; done < len(c.places); {
		path := c.places[done]
		done++
		for _, segment := range path.segments {
			c.placeRight(segment, path, path.scope.open(pathPattern, path))
		}
	}
	if len(c.places) >= MaxPlaces {
		c.failStructure(0, "the combiners repeat the pattern to %d elements or more, which is the limit", MaxPlaces)
	}
}

func (c *checker) newPlace(n *node, parent *place, s *scope) *place {
	p := &place{node: n, parent: parent, scope: s}
	if parent != nil && n.kind() != ast.PathSeg {
		p.left = parent.left
		if parent.kind().IsEntity() {
			p.left = parent
		}
	}
	first := len(n.places) == 0
	if first && p.left != nil {
		n.LeftTag = p.left.Element.Tag
	}
	n.Hidden = s.hidden && (first || n.Hidden)
	n.places, c.places = append(n.places, p), append(c.places, p)
	return p
}

func (c *checker) placeRight(n *node, parent *place, s *scope) {
	if len(c.places) >= MaxPlaces {
		return
	}
	if s.first == nil {
		s.first = n
	}
	switch wrapper := n.Element.Wrapper; {
	case wrapper.Optional():
		s = s.open(optionalPart, nil)
		s.element, s.first = n.id(), n
	case wrapper.Negates():
		s = s.open(negativePart, nil)
	}
	p := c.newPlace(n, parent, s)
	if parent != nil && n.kind() != ast.PathSeg {
		parent.right = append(parent.right, p)
	}
	for _, below := range n.chained {
		if n.Element.Wrapper.Absent() {
			s = p.scope.open(absentLink, p)
		}
		c.placeBelow(below, p, p, s, nil)
	}
	for _, next := range n.next {
		c.placeRight(next, p, scopeRightOf(p, next))
	}
}

func scopeRightOf(p *place, next *node) *scope {
	if p.kind() != ast.Quant || next.Element.Wrapper.Optional() || next.kind() == ast.EExpr && next.Element.Con == nil {
		return p.scope
	}
	p.Branches = appendNew(p.Branches, next.id())
	switch p.Element.Quantifier.Kind {
	case ast.All:
		return p.scope
	case ast.None:
		return p.scope.open(negativePart, nil)
	default:
		return p.scope.open(countedBranch, p)
	}
}

// placeBelow lays out a chain, down to the combiner that ends the branch which it is in.
func (c *checker) placeBelow(n *node, above, host *place, s *scope, end *node) {
	if n == end || len(c.places) >= MaxPlaces {
		return
	}
	if n.kind().IsAggregator() && s.kind == absentLink {
		s = s.parent
	}
	p := c.newPlace(n, above, s)
	p.host, n.Host = host, host.id()
	if n.kind() != ast.HQuant {
		for _, below := range n.chained {
			c.placeBelow(below, p, host, s, end)
		}
		return
	}
	var join *node
	if len(n.combiners) > 0 {
		join = n.combiners[0]
		n.Join = join.id()
	}
	for _, branch := range n.chained {
		if constrains(branch, join) {
			n.Branches = appendNew(n.Branches, branch.id())
		}
		c.placeBelow(branch, p, host, s.open(horizontalBranch, p), join)
	}
	if join != nil {
		c.placeBelow(join, p, host, s, end)
	}
}

func constrains(stage, end *node) bool {
	return stage != end && (stage.Element.Con != nil || stage.kind() == ast.HQuant ||
		len(stage.chained) > 0 && constrains(stage.chained[0], end))
}

// placed lists the elements of some kinds that the start leads to.
func (l *layout) placed(kinds ...ast.Kind) []*node {
	return slice.Where(l.nodes, func(n *node) bool { return len(n.places) > 0 && slices.Contains(kinds, n.kind()) })
}
