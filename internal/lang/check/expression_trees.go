package check

import (
	"striate/internal/lang/expr"
)

// walk visits every node of an expression, which may be nil.
func walk(e *expr.Node, visit func(*expr.Node)) {
	if e == nil {
		return
	}
	visit(e)
	for _, arg := range e.Args {
		walk(arg, visit)
	}
}

func contains(e *expr.Node, kind expr.NodeKind) (found bool) {
	walk(e, func(part *expr.Node) { found = found || part.Kind == kind })
	return found
}

// typeTagIn returns the type tag that is the whole expression, if one is.
func typeTagIn(e *expr.Node) (valueTag, bool) {
	if e.Kind == expr.RelTypeTag {
		return valueTag{relTypeTag, e.Tag}, true
	}
	return valueTag{entityTypeTag, e.Tag}, e.Kind == expr.EntityTypeTag
}

// sameValue reports whether two compiled expression boxes are the same expression of the same owner.
func sameValue(a, b *node) bool {
	if !a.Expr.Equal(b.Expr) {
		return false
	}
	if !contains(a.Expr, expr.Property) {
		return true
	}
	x, y := a.owner(), b.owner()
	return x.node == y.node || x.variable != nil && x.variable == y.variable
}
