package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
)

// owners is what a value is a property of.
type owners struct {
	entities []string
	links    []*node
	other    bool    // a picked element, a type, or a value in a per
	totals   []*node // the A3s that it is, or is computed from
}

func (o *owners) merge(more *owners) {
	o.entities, o.links = appendNew(o.entities, more.entities...), appendNew(o.links, more.links...)
	o.other, o.totals = o.other || more.other, appendNew(o.totals, more.totals...)
}

func (o *owners) onlyEntities() bool { return len(o.entities) > 0 && len(o.links) == 0 && !o.other }

// ownersOf works on a pattern whose tags have no cycle.
func (c *checker) ownersOf(at *node, e *expr.Node) *owners {
	found := &owners{}
	walk(e, func(part *expr.Node) {
		switch part.Kind {
		case expr.Property:
			if at.kind() == ast.EExpr {
				found.entities = appendNew(found.entities, at.LeftTag)
			} else {
				found.links = appendNew(found.links, c.byID[at.Host])
			}
		case expr.Tag:
			found.merge(c.tagOwners(c.definers[valueTag{expressionTag, part.Tag}][0].node))
		case expr.Fan, expr.EntityTypeTag, expr.RelTypeTag:
			found.other = true
		}
	})
	return found
}

func (c *checker) tagOwners(n *node) *owners {
	switch {
	case n.belongsTo != nil:
	case n.kind().IsExpression():
		n.belongsTo = c.ownersOf(n, n.Expr)
	default:
		n.belongsTo = &owners{entities: n.Per.Tags, other: len(n.Per.Exprs) > 0}
		if n.kind() == ast.A3 {
			n.belongsTo.totals = []*node{n}
		}
	}
	return n.belongsTo
}

// checkAggregations applies the rules that end section 28 of the paper.
func (c *checker) checkAggregations() {
	totals := c.placed(ast.A3)
	for _, n := range totals {
		if n.Expr == nil {
			continue
		}
		of := c.ownersOf(n, n.Expr)
		varies := func(tag string) bool { return !slices.Contains(n.Per.Tags, tag) }
		if of.onlyEntities() && !slices.ContainsFunc(of.entities, varies) {
			c.fail(n.id(), "a property of %s cannot be aggregated per %[1]s: each group has only one value",
				of.entities[0])
		}
	}
	for _, n := range c.nodes {
		if len(totals) > 0 && n.kind().HasValueTag() && n.Con != nil && n.Con.Right != nil {
			left, right := c.tagOwners(n), c.ownersOf(n, n.Con.Right)
			c.checkTotalAgainstPart(n, left, right)
			c.checkTotalAgainstPart(n, right, left)
		}
	}
}

func (c *checker) checkTotalAgainstPart(at *node, whole, part *owners) {
	if !part.onlyEntities() || len(part.entities) != 1 {
		return
	}
	tag := part.entities[0]
	for _, total := range whole.totals {
		perAnother := len(total.Per.Tags) == 1 && len(total.Per.Exprs) == 0 && total.Per.Tags[0] != tag
		if perAnother && c.aggregatesOver(total, tag) {
			c.fail(at.id(), "{%d} is a property of %s that aggregates over %s, "+
				"so it cannot be compared with a property of %[3]s; match a second entity for the comparison",
				total.Element.ValueTag, total.Per.Tags[0], tag)
		}
	}
}

func (c *checker) aggregatesOver(total *node, tag string) bool {
	of := c.ownersOf(total, total.Expr)
	return slices.Contains(of.entities, tag) || slices.ContainsFunc(of.links, func(link *node) bool {
		ends := append(rightTags(link.places[0]), link.LeftTag)
		return slices.Contains(ends, tag) && slices.Contains(ends, total.Per.Tags[0])
	})
}
