package check

import (
	"math"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// warnOfUnsavedTypes is for patterns that the first release saved. It kept no types, so all that can be told is
// where an element looks as if it was made for another.
func (c *checker) warnOfUnsavedTypes() {
	for _, n := range c.nodes {
		e := n.Element
		if e.Saved == nil || e.Saved.Properties != nil || e.Saved.For != e.Fingerprint() {
			continue
		}
		if doubt := c.doubtAbout(n); doubt != "" {
			c.warn(e.ID, "%s. The pattern was saved without its types: if this is right, save it again", doubt)
		}
	}
}

func (c *checker) doubtAbout(n *node) string {
	e := n.Element
	aggregate := e.Op
	ranks := e.Kind.IsRank() || e.Kind == ast.A3 && (aggregate == operator.Min || aggregate == operator.Max)
	isMoment := func(value *expr.Node) bool { return c.readsAs(value, schema.DateTime) }
	switch {
	case isMoment(n.Expr) && c.takesWholeDay(n):
		return "a datetime is compared with a date, which stands for midnight and not for the whole day"
	case slices.ContainsFunc(slices.Concat(n.Per.Exprs, n.Els.Exprs), isMoment),
		isMoment(n.Expr) && aggregate == operator.Distinct:
		return "datetimes are told apart by their time of day, and not only by their date"
	case ranks && c.readsAs(n.Expr, schema.String):
		return "this ranks text, in which 9 comes after 10"
	case c.dividesByType(n):
		return "a division drops its fraction only if both sides are int, and a property's type may have changed"
	}
	return ""
}

// readsAs reports whether an expression, which may be nil, reads a property and has a value of that kind.
func (c *checker) readsAs(value *expr.Node, kind schema.Kind) bool {
	return c.readsProperty(value) && value.Type.Kind == kind
}

// readsProperty also looks in the definitions of the expression's tags.
func (c *checker) readsProperty(value *expr.Node) (found bool) {
	walk(value, func(part *expr.Node) {
		found = found || part.Kind == expr.Property
		if tag := c.Values[part.Tag]; part.Kind == expr.Tag && tag != nil {
			found = found || contains(c.Elements[tag.DefinedBy[0]].Expr, expr.Property)
		}
	})
	return found
}

// takesWholeDay reports whether the element's constraint has dates, and would treat a day unlike its midnight.
func (c *checker) takesWholeDay(n *node) bool {
	if n.Con == nil || n.Con.Right == nil || n.Con.Op == operator.Less || n.Con.Op == operator.AtLeast {
		return false
	}
	right, err := expr.Compile(n.Element.Con.Expr, c.Scope(n.id()))
	if err != nil {
		return false
	}
	return right.Type.Kind == schema.Date || right.Type.Elem != nil && right.Type.Elem.Kind == schema.Date
}

// dividesByType reports whether the outcome of a division hangs on whether a property is int or float.
func (c *checker) dividesByType(n *node) (found bool) {
	// A constant shows that it was written as a float by its fraction, or by making a float of the other side.
	isFloat := func(side, other *expr.Node) bool {
		hasFraction := side.Value.Kind() == schema.Float && side.Value.Float() != math.Trunc(side.Value.Float())
		return side.Kind == expr.Constant && (hasFraction || other.Name == "as float")
	}
	n.eachDivision(func(division *expr.Node) {
		left, right := division.Args[0], division.Args[1]
		found = found || c.readsProperty(division) && !isFloat(left, right) && !isFloat(right, left)
	})
	return found
}
