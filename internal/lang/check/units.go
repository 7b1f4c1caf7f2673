package check

import (
	"slices"

	"striate/internal/lang/expr"
)

// warnOfUnlikeUnits points out where kilograms meet pounds, or dollars euros. Nothing is ever converted.
func (c *checker) warnOfUnlikeUnits() {
	for _, n := range c.nodes {
		values := []*expr.Node{n.Expr}
		if n.Con != nil && n.Con.Right != nil {
			values = append(values, n.Con.Right)
			if _, units := n.valueType(); expr.UnitsDiffer(units, n.Con.Right.Units) {
				c.warn(n.id(), "this compares %s with %s as if they were the same units", units, n.Con.Right.Units)
			}
		}
		for _, value := range slices.Concat(values, n.Per.Exprs, n.Els.Exprs) {
			if a, b, mixed := value.MixedUnits(); mixed {
				c.warn(n.id(), "this mixes %s with %s as if they were the same units", a, b)
			}
		}
	}
}
