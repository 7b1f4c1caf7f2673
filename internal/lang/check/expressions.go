package check

import (
	"errors"
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// role says which part of an element a text is.
type role uint8

const (
	asValue role = iota
	asConstraint
)

// reading is the compiling of one text of an element.
type reading struct {
	expr.Scope
	excused bool // it failed for a fault that is reported elsewhere
}

func (c *checker) read(n *node, as role) *reading {
	r := &reading{Scope: c.propertyScope(n)}
	if owner := n.owner(); owner != nil && len(owner.Types) == 0 {
		r.excused = true
	}
	if as == asConstraint && n.kind().IsAggregator() { // it tests a group, which has no properties
		r.Scope = expr.Scope{Schema: c.Schema}
	}
	r.Tag = func(number int) (*schema.Type, string, error) {
		value, err := c.readTag(n, as, valueTag{expressionTag, number})
		if err != nil {
			r.excused = r.excused || c.broken || errors.Is(err, errUntyped)
			return nil, "", err
		}
		return value.Type, value.Units, nil
	}
	return r
}

func (c *checker) readTag(n *node, as role, tag valueTag) (*ValueFacts, error) {
	if tag.number == n.Element.ValueTag && (as == asConstraint || !n.OnlyConstrains) {
		return nil, fmt.Errorf("%s refers to itself", tag)
	}
	for _, p := range n.places {
		sources, err := c.sources(p, tag)
		if err != nil {
			return nil, err
		}
		waiting := &p.value
		if as == asConstraint && n.kind().IsExpression() {
			waiting = &p.filter
		}
		for _, source := range sources {
			p.reference.waitOn(&source.reference, n.id())
			waitFor(p, waiting, source, &source.value)
		}
	}
	c.compileValue(c.definers[tag][0].node)
	if value := c.Values[tag.number]; value.Type != nil {
		return value, nil
	}
	return nil, errUntyped
}

// passed reports a failure to compile, and whether there was none.
func (c *checker) passed(n *node, r *reading, err error) bool {
	if err != nil && !r.excused {
		in, _ := errors.AsType[*expr.Error](err)
		c.add(Problem{Element: n.id(), Message: err.Error(), In: in})
	}
	return err == nil
}

func (c *checker) compile(n *node, source string) *expr.Node {
	r := c.read(n, asValue)
	compiled, err := expr.Compile(source, r.Scope)
	if !c.passed(n, r, err) {
		return nil
	}
	return compiled
}

func (c *checker) constraint(n *node, left *schema.Type, con *ast.Constraint) *expr.Constraint {
	if con == nil || left == nil {
		return nil
	}
	r := c.read(n, asConstraint)
	compiled, err := expr.CompileConstraint(left, con.Op, con.Expr, con.Red, r.Scope)
	if !c.passed(n, r, err) {
		return nil
	}
	c.refuseTypeTags(n, compiled.Right)
	return compiled
}

func (c *checker) compileExpressions() {
	nodes := c.placed(slices.Concat(aggregators, []ast.Kind{ast.EExpr, ast.RExpr})...)
	for _, n := range nodes {
		c.compileValue(n)
	}
	for _, n := range nodes {
		e := n.Element
		if e.Kind.IsAggregator() {
			n.Per.Exprs, n.Els.Exprs = c.compileKey(n, e.Per), c.compileKey(n, e.Els)
		}
		if e.Kind.HasValueTag() {
			left, _ := n.valueType()
			n.Con = c.constraint(n, left, e.Con)
			c.checkSharedTag(n)
		}
		if e.Kind == ast.EExpr && e.Con != nil && n.isOfConcreteEntity() {
			c.fail(e.ID, "an expression of a concrete entity takes no constraint: make %s a typed entity, "+
				"or constrain the other side",
				n.LeftTag)
		}
	}
}

// compileValue types an element's own value. It runs early if another element reads the tag.
func (c *checker) compileValue(n *node) {
	if n.compiling != unstarted {
		return
	}
	n.compiling = underway
	e := n.Element
	if e.Kind.IsExpression() || e.Kind == ast.A3 || e.Kind == ast.M3 || e.Kind == ast.R1 {
		n.Expr = c.compile(n, e.Expr)
	}
	if n.Expr != nil {
		c.checkValue(n)
	}
	if value := c.Values[e.ValueTag]; value != nil && value.DefinedBy[0] == e.ID {
		value.Type, value.Units = n.valueType()
	}
	n.compiling = finished
}

func (c *checker) checkValue(n *node) {
	e := n.Element
	if tag, found := typeTagIn(n.Expr); found && e.Kind == ast.A3 && e.Op == operator.Distinct {
		c.readTypeTagAt(n, tag)
	} else {
		c.refuseTypeTags(n, n.Expr)
	}
	if e.Kind == ast.A3 {
		aggregation, err := expr.CompileAggregation(e.Op, n.Expr)
		if c.passed(n, &reading{}, err) {
			n.Aggregation = aggregation
		}
	}
	if e.Kind.IsRank() && !n.Expr.Type.Ordered() {
		c.fail(e.ID, "values of type %s have no order to rank by", n.Expr.Type)
	}
	if e.Kind == ast.R1 && !contains(n.Expr, expr.Property) {
		c.fail(e.ID, "R1 ranks by an expression that reads a property of its relationship")
	}
}

// valueType is nil where the value has a fault.
func (n *node) valueType() (t *schema.Type, units string) {
	switch kind := n.kind(); {
	case kind == ast.A1, kind == ast.A2:
		return schema.IntType, ""
	case n.Aggregation != nil:
		return n.Aggregation.Type, n.Aggregation.Units
	case kind.IsExpression() && n.Expr != nil:
		return n.Expr.Type, n.Expr.Units
	default:
		return nil, ""
	}
}

func (c *checker) compileKey(n *node, key ast.Key) []*expr.Node {
	var parts []*expr.Node
	for _, source := range key.Exprs {
		part := c.compile(n, source)
		if part == nil {
			continue
		}
		if _, found := typeTagIn(part); !found {
			c.refuseTypeTags(n, part)
		}
		if contains(part, expr.Fan) {
			c.fail(n.id(), "to group or rank by a multivalued expression, give it a tag of its own and name that")
		}
		parts = append(parts, part)
	}
	for _, number := range key.EntityTypes {
		parts = append(parts, &expr.Node{Kind: expr.EntityTypeTag, Type: schema.IntType, Tag: number})
	}
	for _, number := range key.RelTypes {
		parts = append(parts, &expr.Node{Kind: expr.RelTypeTag, Type: schema.IntType, Tag: number})
	}
	for _, part := range parts {
		if tag, found := typeTagIn(part); found {
			c.readTypeTagAt(n, tag)
		}
	}
	return parts
}

func (c *checker) readTypeTagAt(n *node, tag valueTag) {
	for _, p := range n.places {
		c.readTypeTag(p, tag)
	}
}

func (c *checker) refuseTypeTags(n *node, e *expr.Node) {
	walk(e, func(part *expr.Node) {
		if tag, found := typeTagIn(part); found {
			c.fail(n.id(), "%s can be used only in a type constraint, in per, among what is ranked, "+
				"or alone after distinct",
				tag)
		}
	})
}

func (c *checker) checkSharedTag(n *node) {
	definers := c.definers[valueTag{expressionTag, n.Element.ValueTag}]
	if n.OnlyConstrains || len(definers) == 0 || definers[0].node == n {
		return
	}
	first := definers[0].node
	expressions := first.kind().IsExpression() && n.kind().IsExpression()
	if !expressions || first.Expr != nil && n.Expr != nil && !sameValue(first, n) {
		c.fail(n.id(), "{%d} is already defined by element %d; only the same expression of the same owner "+
			"may share a tag",
			n.Element.ValueTag, first.id())
	}
}

func (n *node) isOfConcreteEntity() bool {
	owner := n.owner()
	readsOnlyOwner := contains(n.Expr, expr.Property) && !contains(n.Expr, expr.Tag)
	return owner != nil && owner.kind() == ast.Concrete && readsOnlyOwner
}
