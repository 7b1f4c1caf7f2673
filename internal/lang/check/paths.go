package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/slice"
	"striate/schema"
)

// resolvePaths resolves the type lists of paths, and the terminals of path patterns.
func (c *checker) resolvePaths() {
	for _, n := range c.placed(ast.Path) {
		n.PathRels = c.resolveItems(n, n.Element.PathRels, true)
		n.PathEntities = c.resolveItems(n, n.Element.PathEntities, false)
	}
	for _, n := range c.placed(ast.PathSeg) {
		if !c.broken {
			c.findLines(n.places[0])
		}
	}
	for _, p := range c.places {
		if p.variable != nil && p.variable.segment != p.Segment {
			if !p.borrow(p.variable) {
				c.fail(p.id(), "%s is also an entity outside this path pattern, where the path cannot see it: "+
					"use another tag",
					p.variable.tag)
			}
		} else if p.variable != nil && p.Segment != 0 {
			c.borrowPartners(p)
		}
	}
}

func (c *checker) resolveItems(path *node, given []ast.PathItem, ofRel bool) []PathItem {
	var items []PathItem
	for _, item := range given {
		number, found := c.resolveType(path.id(), item.Type, ofRel)
		if !found {
			continue
		}
		resolved := PathItem{Type: number, Dir: ast.Either, given: item.Con}
		switch {
		case !ofRel && number == schema.NullEntity:
			c.fail(path.id(), "a path cannot pass through a Null entity, so its list cannot name that type")
		case !ofRel && item.Dir != "":
			c.fail(path.id(), "an entity type along a path has no direction")
		case item.Dir != "":
			c.checkDirection(path.id(), item.Dir)
			if c.Schema.Relationship(number).Directional {
				resolved.Dir = item.Dir
			}
		}
		items = append(items, resolved)
	}
	return items
}

// borrow makes a path wait for an entity of the pattern around it, and reports whether its path pattern can see that.
func (p *place) borrow(v *variable) bool {
	outer := *v
	outer.places = slice.Where(outer.places, func(other *place) bool { return other.Segment == outer.segment })
	sources := bindings(p, &outer)
	for _, source := range sources {
		waitFor(p, &p.value, source, &source.value)
		p.Borrows = appendNew(p.Borrows, v.tag)
	}
	return len(sources) > 0
}

func (c *checker) borrowPartners(p *place) {
	for _, pair := range slices.Concat(c.Pattern.Nonidentical, c.Pattern.Order) {
		for own, other := range map[string]string{pair.A: pair.B, pair.B: pair.A} {
			if v := c.variableAt(p, other); own == p.Element.Tag && v != nil && v.segment != p.Segment {
				p.borrow(v)
			}
		}
	}
}

func (c *checker) checkPaths() {
	for _, n := range c.placed(ast.Path) {
		e := n.Element
		if e.Shortest && (e.Wrapper.Negates() || e.Wrapper.Absent()) {
			c.fail(e.ID, "a negated path cannot be shortest: bound its length instead")
		}
		c.checkLength(n)
		for _, items := range [][]PathItem{n.PathRels, n.PathEntities} {
			for i := range items {
				items[i].Con = c.constraint(n, schema.IntType, items[i].given)
			}
		}
		for _, row := range e.Segments {
			n.Segments = append(n.Segments, c.constraint(n, schema.IntType, row.Con))
			if len(row.Patterns) == 0 {
				c.fail(e.ID, "a row of the path pattern table has no pattern")
			}
		}
		covers := func(segment *node) bool { return len(segment.Lines) > 0 }
		if c.Valid() && len(n.segments) > 0 && !e.Other && !slices.ContainsFunc(n.segments, covers) {
			c.warn(e.ID, "this path can never match: \"other\" is off, and no path pattern covers a relationship")
		}
	}
}

var boundingOperators = []operator.Comparison{operator.Equal, operator.Less, operator.AtMost, operator.In}

func (c *checker) checkLength(n *node) {
	e := n.Element
	n.Con = c.constraint(n, schema.IntType, e.Con)
	switch {
	case e.Con != nil && n.Con == nil: // reported
	case !e.Shortest && (n.Con == nil || n.Con.Red || !slices.Contains(boundingOperators, n.Con.Op)):
		c.fail(e.ID, "a path needs an upper bound on its length (a blue %s), or must be shortest",
			alternatives(boundingOperators))
	case n.Con != nil && n.Con.Right != nil && !positiveWholes(n.Con.Right):
		c.fail(e.ID, "a path's length is compared with whole numbers of 1 or more")
	case n.Con != nil && n.Con.Op == operator.Less && isConstant(n.Con.Right, 1):
		c.warn(e.ID, "this path can never match: a path has at least one relationship")
	}
}

func positiveWholes(bound *expr.Node) bool {
	t, values := bound.Type, []schema.Value{bound.Value}
	if t.Elem != nil {
		t, values = t.Elem, bound.Value.Items()
	}
	belowOne := func(v schema.Value) bool { return v.Whole() < 1 }
	return t.Kind == schema.Int && (bound.Kind != expr.Constant || !slices.ContainsFunc(values, belowOne))
}

func isConstant(e *expr.Node, n int64) bool {
	return e != nil && e.Kind == expr.Constant && schema.Equal(e.Value, schema.NewInt(n))
}
