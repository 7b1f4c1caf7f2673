package draft

import (
	"fmt"
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/text/unitext"
	"striate/schema"
)

// clash says why nothing can match, if the draft adds a condition that an earlier one on the same value rules out.
func (d *Draft) clash() string {
	for _, added := range d.Elements() {
		if !added.Kind.IsExpression() || added.Con == nil || d.Base.Tree.Has(added.ID) {
			continue
		}
		for _, earlier := range d.heldTogether(added) {
			if d.Base.Tree.Has(earlier.ID) && d.excludes(earlier, added) {
				return fmt.Sprintf("nothing can match this and %s: start the line with \"or\" if either will do",
					d.Base.Describe(d.Base.Tree.At(earlier.ID)))
			}
		}
	}
	return ""
}

// heldTogether lists elements that must hold whenever a box does.
func (d *Draft) heldTogether(box *ast.Element) []*ast.Element {
	var others []*ast.Element
	parent := d.Parent(box.ID)
	if edit.IsPlainAll(parent) {
		for _, id := range parent.Next {
			others = append(others, d.At(id))
		}
	}
	for ; parent.Kind == ast.RExpr; parent = d.Parent(parent.ID) {
		others = append(others, parent)
	}
	return others
}

func (d *Draft) excludes(a, b *ast.Element) bool {
	left, _ := Unfolded(a.Expr)
	right, _ := Unfolded(b.Expr)
	if a.Kind != b.Kind || left != right {
		return false
	}
	these, those := d.allowed(a), d.allowed(b)
	return these != nil && those != nil && !slices.ContainsFunc(these, func(s span) bool {
		return slices.ContainsFunc(those, s.mayOverlap)
	})
}

// span is the values from one to another, both included. A null end is unbounded.
type span struct{ low, high schema.Value }

func (s span) mayOverlap(other span) bool {
	isAbove := func(low, high schema.Value) bool {
		return !low.IsNull() && low.Kind() == high.Kind() && schema.Compare(low, high) > 0
	}
	return !isAbove(s.low, other.high) && !isAbove(other.low, s.high)
}

// allowed covers all that a box lets pass, in whatever case. It is nil where that is not plain to see.
func (d *Draft) allowed(box *ast.Element) []span {
	if box.Con == nil || box.Con.Red || box.Con.Expr == "" {
		return nil
	}
	text, _ := Unfolded(box.Con.Expr)
	node, err := expr.Compile(text, d.Report.Scope(box.ID))
	if err != nil || node.Kind != expr.Constant {
		return nil
	}
	switch v, op := node.Value, box.Con.Op; {
	case op == operator.Equal:
		return points(v)
	case op == operator.In && v.Kind() == schema.Set:
		return points(v.Items()...)
	case op == operator.In && v.Kind() == schema.Interval && len(v.Items()) == 2:
		return between(v.Items()[0], v.Items()[1])
	case op == operator.More || op == operator.AtLeast:
		return between(v, schema.Value{})
	case op == operator.Less || op == operator.AtMost:
		return between(schema.Value{}, v)
	}
	return nil
}

func points(values ...schema.Value) []span {
	var spans []span
	for _, v := range values {
		if v.Kind() == schema.String {
			v = schema.NewString(unitext.Fold(v.Text()))
		}
		spans = append(spans, span{v, v})
	}
	return spans
}

func between(low, high schema.Value) []span {
	if low.Kind() == schema.String || high.Kind() == schema.String {
		return nil // texts in one case are ordered otherwise
	}
	return []span{{low, high}}
}
