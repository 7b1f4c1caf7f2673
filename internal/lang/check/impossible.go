package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/slice"
)

// warnOfImpossible looks for the commoner ways in which a valid pattern, or a part of it, can never match.
func (c *checker) warnOfImpossible() {
	if !c.Valid() {
		return
	}
	c.warnOfPairs()
	var tagged []*place
	for i, p := range c.places {
		switch e := p.Element; {
		case e.Kind.IsExpression() && p.Con != nil:
			c.warnOfContradiction(p, c.places[:i])
		case e.Kind.IsAggregator() && p.Con != nil:
			c.warnOfZeroCount(p)
		case e.Kind == ast.Rel && e.Wrapper != "":
			c.warnOfDeniedLink(p)
		}
		if p.Element.TypeTag > 0 || len(p.Element.TypeTags) > 0 {
			tagged = append(tagged, p)
		}
	}
	c.warnOfTypeTags(tagged)
}

func (c *checker) warnNever(p *place, format string, args ...any) {
	c.warn(p.id(), "this can never match: "+format, args...)
}

// together returns a place of the tag b that is bound only in rows that also bind a, or the other way round.
func (c *checker) together(a, b string) *place {
	for _, x := range c.tagged(a) {
		for _, y := range c.tagged(b) {
			switch p, q := x.places[0], y.places[0]; {
			case p.scope.encloses(q.scope):
				return q
			case q.scope.encloses(p.scope):
				return p
			}
		}
	}
	return nil
}

func (c *checker) warnOfPairs() {
	for _, pair := range slices.Concat(c.Pattern.Nonidentical, c.Pattern.Order) {
		if p := c.together(pair.A, pair.B); p != nil && !pair.OrEqual {
			a, b := c.variableAt(p, pair.A), c.variableAt(p, pair.B)
			if a != nil && b != nil && a.isSameConcrete(b) {
				c.warnNever(p, "%s and %s are the same concrete entity, yet must differ", pair.A, pair.B)
			}
		}
	}
	for _, pair := range c.Pattern.Order {
		p := c.together(pair.A, pair.B)
		if p != nil && !pair.OrEqual && c.precedes(p, pair.B, pair.A, map[string]bool{}) {
			c.warnNever(p, "the order puts %s both before and after %s", pair.A, pair.B)
			return
		}
	}
}

func (v *variable) isSameConcrete(other *variable) bool {
	id := v.places[0].Element.EntityID
	return id != "" && id == other.places[0].Element.EntityID && slices.Equal(v.types, other.types)
}

// precedes follows the order through the tags that every row at a place binds.
func (c *checker) precedes(at *place, from, to string, seen map[string]bool) bool {
	v := c.variableAt(at, from)
	if seen[from] || v == nil || !v.places[0].scope.encloses(at.scope) {
		return false
	}
	seen[from] = true
	return from == to || slices.ContainsFunc(c.Pattern.Order, func(pair ast.TagPair) bool {
		return pair.A == from && c.precedes(at, pair.B, to, seen)
	})
}

func (c *checker) warnOfContradiction(p *place, earlier []*place) {
	constants := p.Expr.Kind == expr.Constant && p.Con.Right != nil && p.Con.Right.Kind == expr.Constant
	if constants && !p.Con.Holds(p.Expr.Value, p.Con.Right.Value) {
		c.warnNever(p, "the constraint is always false")
	}
	if !p.comparesWithConstant() || contains(p.Expr, expr.Fan) {
		return
	}
	for _, q := range earlier {
		if q.scope == p.scope && q.kind().IsExpression() && q.comparesWithConstant() && sameValue(p.node, q.node) &&
			(excludes(p.Con, q.Con) || excludes(q.Con, p.Con)) {
			c.warnNever(p, "no value passes both this constraint and that of element %d", q.id())
			return
		}
	}
}

func (n *node) comparesWithConstant() bool {
	if n.Con == nil || n.Con.Red || n.Con.Right == nil {
		return false
	}
	return n.Con.Right.Kind == expr.Constant && datatype.Same(n.Con.Right.Type, n.Expr.Type)
}

// excludes reports whether a's constant is the value that comes nearest to passing b, and fails it.
func excludes(a, b *expr.Constraint) bool {
	floor := func(con *expr.Constraint) bool { return con.Op == operator.More || con.Op == operator.AtLeast }
	ceiling := func(con *expr.Constraint) bool { return con.Op == operator.Less || con.Op == operator.AtMost }
	nearest := a.Op == operator.Equal || floor(a) && ceiling(b) || ceiling(a) && floor(b)
	return nearest && !b.Holds(a.Right.Value, b.Right.Value)
}

func (c *checker) warnOfZeroCount(p *place) {
	if p.kind() == ast.A3 && p.Element.Op != operator.Distinct {
		return
	}
	op, right := p.Con.Op, p.Con.Right
	switch {
	case op == operator.Less && isConstant(right, 1),
		(op == operator.Less || op == operator.AtMost) && isConstant(right, 0):
		c.warnNever(p, "a count of zero passes no constraint but = 0")
	case op == operator.Equal && isConstant(right, 0) && p.kind() != ast.A3 && c.alwaysCounts(p):
		c.warnNever(p, "what it counts is in every row; to ask for none, use X, or count an optional part")
	}
}

func (c *checker) alwaysCounts(p *place) bool {
	around := func(other *place) bool { return other.scope.encloses(p.scope) }
	unbound := func(tag string) bool { return !slices.ContainsFunc(c.variableAt(p, tag).places, around) }
	inEveryRow := func(link ast.ID) bool { return slices.ContainsFunc(c.byID[link].places, around) }
	return slices.ContainsFunc(p.Links, inEveryRow) ||
		slices.ContainsFunc(p.Counted, func(product []string) bool { return !slices.ContainsFunc(product, unbound) })
}

// warnOfDeniedLink finds a relationship that a scope both requires and forbids.
func (c *checker) warnOfDeniedLink(p *place) {
	e, right, required := p.Element, p.rightEntity(), p.scope
	if e.Wrapper == ast.X && len(right.right) == 0 {
		required = p.scope.parent
	} else if e.Wrapper != ast.N {
		return
	}
	for _, q := range c.places {
		other := q.Element
		if q.scope == required && other.Kind == ast.Rel && !other.Wrapper.Absent() && q != p && len(e.Chained) == 0 &&
			e.Type != nil && slices.Equal(p.Types, q.Types) && (e.Dir == other.Dir || e.Dir == ast.Either) &&
			q.left.variable == p.left.variable && q.rightEntity().variable == right.variable {
			c.warnNever(p, "it forbids the relationship that element %d requires", q.id())
		}
	}
}

// warnOfTypeTags searches each scope for types that satisfy its type tags, and gives up on a long search.
func (c *checker) warnOfTypeTags(tagged []*place) {
	for _, s := range appendNew(nil, slice.Map(tagged, func(p *place) *scope { return p.scope })...) {
		around := slice.Where(tagged, func(p *place) bool { return p.scope.encloses(s) })
		search := typeSearch{places: around, budget: 10_000}
		if !search.succeeds(nil) {
			c.warnNever(search.places[len(search.places)-1], "there are too few types to satisfy the type tags")
			return
		}
	}
}

type typeSearch struct {
	places []*place
	budget int
}

func (s *typeSearch) succeeds(chosen []int) bool {
	if len(chosen) == len(s.places) {
		s.budget--
		return s.budget < 0 || s.satisfied(chosen)
	}
	return slices.ContainsFunc(s.places[len(chosen)].Types, func(t int) bool { return s.succeeds(append(chosen, t)) })
}

func (s *typeSearch) satisfied(chosen []int) bool {
	for i, p := range s.places {
		e, named := p.Element, slices.Contains(p.Listed, chosen[i])
		for _, number := range e.TypeTags {
			defines := func(q *place) bool { return typeTagOf(q.Element, q.Element.TypeTag) == typeTagOf(e, number) }
			j := slices.IndexFunc(s.places, defines)
			named = named || j >= 0 && chosen[j] == chosen[i]
		}
		if len(e.TypeTags) > 0 && named == e.Exclude {
			return false
		}
	}
	return true
}
