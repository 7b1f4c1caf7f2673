package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// has reports whether any part of the element's expressions passes a test.
func (f *Facts) has(test func(*expr.Node) bool) (found bool) {
	trees := slices.Concat([]*expr.Node{f.Expr}, f.Per.Exprs, f.Els.Exprs)
	if f.Con != nil {
		trees = append(trees, f.Con.Right)
	}
	for _, tree := range trees {
		walk(tree, func(part *expr.Node) { found = found || test(part) })
	}
	return found
}

// Reads reports whether any of the element's expressions names a property.
func (f *Facts) Reads(property string) bool {
	return f.has(func(part *expr.Node) bool { return part.Kind == expr.Property && part.Property == property })
}

// SetTest reports whether the element only tests that its entity is in a named set, or that it is not.
func (f *Facts) SetTest() (set string, in, ok bool) {
	if f == nil || f.Expr == nil || f.Expr.Kind != expr.Property || f.Con == nil || f.Con.Right == nil {
		return "", false, false
	}
	set, ok = datatype.SetOf(schema.Property{Name: f.Expr.Property, Type: f.Expr.Type})
	op, right := f.Con.Op, f.Con.Right
	ok = ok && f.Element.Kind == ast.EExpr && (op == operator.Equal || op == operator.NotEqual) &&
		right.Kind == expr.Constant && !right.Value.IsNull()
	return set, ok && (right.Value.Whole() == 1) == (op == operator.Equal), ok
}

// ReadsValue reports whether any element reads {n}.
func (r *Report) ReadsValue(n int) bool {
	for _, facts := range r.Elements {
		if facts.has(func(part *expr.Node) bool { return part.Kind == expr.Tag && part.Tag == n }) {
			return true
		}
	}
	return false
}

// OwnerTypes returns the types of the entity or link whose properties an element may read.
func (r *Report) OwnerTypes(at ast.ID) []int {
	switch n := r.layout.byID[at]; {
	case n == nil || n.owner() == nil:
		return nil
	case n.ownerTypes != nil:
		return n.ownerTypes
	default:
		return n.owner().Types
	}
}

// AttachedRead lists the attached properties that the pattern reads, each once.
func (r *Report) AttachedRead() (read []schema.Property) {
	for _, t := range r.Schema.EntityTypes {
		for _, p := range t.Properties {
			if p.Attached == "" || slices.ContainsFunc(read, func(q schema.Property) bool { return q.Name == p.Name }) {
				continue
			}
			for _, facts := range r.Elements {
				if facts.Reads(p.Name) {
					read = append(read, p)
					break
				}
			}
		}
	}
	return read
}
