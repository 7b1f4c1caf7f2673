package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
)

// node is an element with its sound pointers: those that dangle, loop or break the grammar are left out.
type node struct {
	Facts
	next, chained, segments []*node
	places                  []*place
	visit                   progress

	combiners  []*node // the HCombs that every way down from here passes
	compiling  progress
	ownerTypes []int // of an entity's expression: those that the entity may have there
	belongsTo  *owners
}

type progress uint8

const (
	unstarted progress = iota
	underway
	finished
)

func (n *node) id() ast.ID     { return n.Element.ID }
func (n *node) kind() ast.Kind { return n.Element.Kind }

func (c *checker) failStructure(at ast.ID, format string, args ...any) {
	c.broken = true
	c.fail(at, format, args...)
}

// connect follows the pointers from the start.
func (c *checker) connect() {
	start := c.byID[0]
	switch {
	case len(c.Pattern.Elements) > ast.MaxElements:
		c.failStructure(0, "the pattern has %d elements; the limit is %d", len(c.Pattern.Elements), ast.MaxElements)
	case start == nil || start.kind() != ast.Start:
		c.failStructure(0, "a pattern begins with a Start element whose number is 0")
	default:
		c.start = start
		c.follow(start, false)
	}
	if c.broken { // what a bad pointer cut off is no fault of its own
		return
	}
	for _, n := range c.nodes {
		if n.visit == unstarted {
			c.failStructure(n.id(), "nothing leads from the start to this element")
		}
	}
}

// follow connects a node to those that it points at. afterEntity says whether an entity stands to its left.
func (c *checker) follow(n *node, afterEntity bool) {
	e := n.Element
	n.visit = underway
	c.checkPointerCounts(e)
	afterEntity = afterEntity || e.Kind.IsEntity()
	for _, id := range e.Chained {
		if target := c.reach(n, id, "below", allowedBelow(e.Kind)); target != nil {
			n.chained = append(n.chained, c.enter(target, n.Segment, afterEntity))
		}
	}
	for _, row := range e.Segments {
		for _, id := range row.Patterns {
			if target := c.reach(n, id, "in the table of", []ast.Kind{ast.PathSeg}); target != nil {
				n.segments = append(n.segments, c.enter(target, id, false))
			}
		}
	}
	for _, id := range e.Next {
		if target := c.reach(n, id, "right of", allowedRight(e.Kind, afterEntity)); target != nil {
			n.next = append(n.next, c.enter(target, n.Segment, afterEntity))
		}
	}
	n.combiners = sharedCombiners(n)
	n.visit = finished
}

func (c *checker) enter(n *node, segment ast.ID, afterEntity bool) *node {
	if n.visit == unstarted {
		n.Segment = segment
		c.follow(n, afterEntity)
	}
	return n
}

func (c *checker) checkPointerCounts(e *ast.Element) {
	if len(e.Next) > 1 && e.Kind != ast.Quant {
		c.failStructure(e.ID, "only a quantifier has several elements on its right")
	}
	if len(e.Chained) > 1 && e.Kind != ast.HQuant {
		c.failStructure(e.ID, "only a horizontal quantifier has several elements below it")
	}
	switch {
	case len(e.Next) > 0:
	case e.Kind == ast.Start:
		c.failStructure(e.ID, "the pattern is empty: add an entity")
	case e.Kind.IsLink() || e.Kind == ast.Comb || e.Kind == ast.PathSeg:
		c.failStructure(e.ID, "%s needs an entity on its right", noun(e.Kind))
	}
}

// reach returns the node that a pointer leads to, if it may.
func (c *checker) reach(from *node, id ast.ID, where string, allowed []ast.Kind) *node {
	switch target := c.byID[id]; {
	case target == nil:
		c.failStructure(from.id(), "it points to element %d, which does not exist", id)
	case target.visit == underway:
		c.failStructure(from.id(), "it points back to element %d, which makes a cycle; to return to an entity, "+
			"repeat its tag",
			id)
	case noun(target.kind()) == "": // reported as unknown
	case !slices.Contains(allowed, target.kind()):
		c.failStructure(id, "%s cannot stand %s %s (element %d)%s",
			noun(target.kind()), where, noun(from.kind()), from.id(), expecting(allowed))
	case target.visit == finished && target.kind() != ast.Comb && target.kind() != ast.HComb:
		c.failStructure(id, "several elements point to it; branches meet only at a combiner")
	case target.visit == finished && target.Segment != from.Segment:
		c.failStructure(id, "a combiner cannot join a path pattern to what is outside it")
	default:
		return target
	}
	return nil
}

func expecting(allowed []ast.Kind) string {
	if len(allowed) == 0 {
		return ""
	}
	return "; expected " + alternatives(appendNew(nil, slice.Map(allowed, noun)...))
}

var (
	entities    = slice.Where(ast.Kinds, ast.Kind.IsEntity)
	aggregators = slice.Where(ast.Kinds, ast.Kind.IsAggregator)

	rightOfStart  = slices.Concat(entities, []ast.Kind{ast.Quant, ast.EExpr})
	rightOfEntity = []ast.Kind{ast.Rel, ast.Path, ast.Quant, ast.EExpr}
	rightOfLink   = slices.Concat(entities, []ast.Kind{ast.Comb})

	belowHQuant = []ast.Kind{ast.RExpr, ast.HQuant}
	belowRel    = slices.Concat(belowHQuant, aggregators)
	belowStage  = slices.Concat(belowRel, []ast.Kind{ast.HComb})
)

func allowedRight(kind ast.Kind, afterEntity bool) []ast.Kind {
	switch {
	case kind.IsEntity(), kind == ast.Quant && afterEntity:
		return rightOfEntity
	case kind == ast.Start, kind == ast.PathSeg, kind == ast.Quant:
		return rightOfStart
	case kind.IsLink(), kind == ast.Comb:
		return rightOfLink
	default:
		return nil
	}
}

func allowedBelow(kind ast.Kind) []ast.Kind {
	switch {
	case kind == ast.Rel:
		return belowRel
	case kind == ast.RExpr, kind == ast.HComb:
		return belowStage
	case kind == ast.HQuant:
		return belowHQuant
	case kind == ast.Start, kind == ast.Quant, kind == ast.Path, kind.IsAggregator():
		return aggregators
	default:
		return nil
	}
}

func sharedCombiners(n *node) []*node {
	var shared []*node
	for i, below := range n.chained {
		if i == 0 {
			shared = below.combiners
		} else {
			shared = slice.Where(shared, func(n *node) bool { return slices.Contains(below.combiners, n) })
		}
	}
	if n.kind() == ast.HComb {
		return append([]*node{n}, shared...)
	}
	return shared
}
