package check

import (
	"slices"

	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/schema"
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

func sameTree(a, b *expr.Node) bool {
	return a.Kind == b.Kind && a.Name == b.Name && a.Property == b.Property && a.Tag == b.Tag &&
		datatype.Same(a.Type, b.Type) && slices.Equal(a.Fields, b.Fields) &&
		schema.Equal(a.Value, b.Value) && slices.EqualFunc(a.Args, b.Args, sameTree)
}

// sameValue reports whether two compiled expression boxes are the same expression of the same owner.
func sameValue(a, b *node) bool {
	if !sameTree(a.Expr, b.Expr) {
		return false
	}
	if !contains(a.Expr, expr.Property) {
		return true
	}
	x, y := a.owner(), b.owner()
	return x.node == y.node || x.variable != nil && x.variable == y.variable
}
