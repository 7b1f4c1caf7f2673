package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/text/nearmatch"
)

func (c *checker) checkQuantifiers() {
	for _, n := range c.placed(ast.Quant, ast.HQuant) {
		e, kind := n.Element, n.Element.Quantifier.Kind
		first := n.places[0].parent.kind() == ast.Start || n.places[0].parent.kind() == ast.PathSeg
		if first && e.Wrapper.Optional() {
			c.fail(e.ID, "the quantifier that starts a pattern cannot be optional")
		}
		switch {
		case !slices.Contains(ast.QuantifierKinds, kind):
			c.fail(e.ID, "unknown quantifier %q%s", kind, nearmatch.Hint(string(kind), texts(ast.QuantifierKinds)))
		case first && kind == ast.None:
			c.failStructure(e.ID, "a pattern cannot start with the none quantifier")
		case e.Kind == ast.HQuant && kind == ast.All:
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

var quantifierRanges = map[ast.QuantifierKind]quantifierRange{
	ast.Exactly:  {1, 1, 0},
	ast.More:     {2, 0, 1},
	ast.AtLeast:  {2, 1, 0},
	ast.Fewer:    {2, 2, 0},
	ast.AtMost:   {2, 1, 0},
	ast.NotEqual: {2, 1, 0},
	ast.Range:    {2, 1, 1},
	ast.NotRange: {4, 2, 1},
}

func (c *checker) checkQuantifierRange(at ast.ID, q ast.Quantifier, b int) {
	allowed, numbered := quantifierRanges[q.Kind]
	switch {
	case q.Kind == ast.Some && b == 0, q.Kind == ast.NotAll && b < 2:
		c.warn(at, "this can never match: %s has too few counted branches", q.Kind)
	case !numbered:
	case b < allowed.fewestBranches:
		c.fail(at, "%s needs %d or more counted branches, and has %d (optional ones and expressions with no "+
			"constraint are not counted)",
			q.Kind, allowed.fewestBranches, b)
	case q.N < allowed.lowest || q.N > b-allowed.belowB:
		c.fail(at, "%d is out of range: with %d counted branches, %s takes %d to %d",
			q.N, b, q.Kind, allowed.lowest, b-allowed.belowB)
	case q.Kind.Numbers() == 2 && (q.M <= q.N || q.M > b):
		c.fail(at, "%d is out of range: with %d counted branches, a range from %d ends at %d to %d",
			q.M, b, q.N, q.N+1, b)
	}
}
