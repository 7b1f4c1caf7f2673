package check

import (
	"slices"

	"striate/internal/nearmatch"
	"striate/internal/pattern"
)

func (c *checker) checkQuantifiers() {
	for _, n := range c.placed(pattern.Quant, pattern.HQuant) {
		e, kind := n.Element, n.Element.Quantifier.Kind
		first := n.places[0].parent.kind() == pattern.Start || n.places[0].parent.kind() == pattern.PathSeg
		if first && e.Wrapper.Optional() {
			c.fail(e.ID, "the quantifier that starts a pattern cannot be optional")
		}
		switch {
		case !slices.Contains(pattern.QuantifierKinds, kind):
			c.fail(e.ID, "unknown quantifier %q%s", kind, nearmatch.Hint(string(kind), texts(pattern.QuantifierKinds)))
		case first && kind == pattern.None:
			c.failStructure(e.ID, "a pattern cannot start with the none quantifier")
		case e.Kind == pattern.HQuant && kind == pattern.All:
			c.fail(e.ID, "there is no horizontal all: chain the expressions instead")
		case !c.broken:
			c.checkQuantifierRange(e.ID, e.Quantifier, len(n.Branches))
		}
	}
}

// quantifierRange is what the paper allows of a quantifier with b counted branches.
type quantifierRange struct {
	fewestBranches int
	lowest, belowB int // lowest ≤ n ≤ b - belowB
}

var quantifierRanges = map[pattern.QuantifierKind]quantifierRange{
	pattern.Exactly:  {1, 1, 0},
	pattern.More:     {2, 0, 1},
	pattern.AtLeast:  {2, 1, 0},
	pattern.Fewer:    {2, 2, 0},
	pattern.AtMost:   {2, 1, 0},
	pattern.NotEqual: {2, 1, 0},
	pattern.Range:    {2, 1, 1},
	pattern.NotRange: {4, 2, 1},
}

func (c *checker) checkQuantifierRange(at pattern.ID, q pattern.Quantifier, b int) {
	allowed, numbered := quantifierRanges[q.Kind]
	switch {
	case q.Kind == pattern.Some && b == 0, q.Kind == pattern.NotAll && b < 2:
		c.warn(at, "this can never match: %s has too few counted branches", q.Kind)
	case !numbered:
	case b < allowed.fewestBranches:
		c.fail(at, "%s needs %d or more counted branches, and has %d (optional ones and expressions with no constraint are not counted)",
			q.Kind, allowed.fewestBranches, b)
	case q.N < allowed.lowest || q.N > b-allowed.belowB:
		c.fail(at, "%d is out of range: with %d counted branches, %s takes %d to %d", q.N, b, q.Kind, allowed.lowest, b-allowed.belowB)
	case q.Kind.Numbers() == 2 && (q.M <= q.N || q.M > b):
		c.fail(at, "%d is out of range: with %d counted branches, a range from %d ends at %d to %d", q.M, b, q.N, q.N+1, b)
	}
}
