package choices

import (
	"striate/builder/internal/draft"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// tests lists the boxes that test a property against something.
func tests(b *draft.Base) []*ast.Element {
	var all []*ast.Element
	for _, e := range b.Tree.Elements() {
		if !e.Kind.IsExpression() || e.Con == nil || e.Con.Expr == "" {
			continue
		}
		if _, isProperty := b.PropertyOf(e); isProperty {
			all = append(all, e)
		}
	}
	return all
}

// unknownValues finds the tests that rule one value out, and with it whatever has no value.
func unknownValues(b *draft.Base) []Choice {
	var all []Choice
	for _, box := range tests(b) {
		if !rulesOut(box) {
			continue
		}
		passing := func(red bool) func(*draft.Draft) {
			return func(d *draft.Draft) { d.At(box.ID).Con.Red = red }
		}
		all = append(all, switched(box.ID, box.Con.Red,
			reading{b.Describe(box) + " fails where it is unknown", passing(false)},
			reading{b.Describe(box) + " passes where it is unknown", passing(true)}))
	}
	return all
}

// longestRespelled bounds the lists that are tried in any case, since choices are listed after every edit.
const longestRespelled = 4 << 10

// letterCase finds the tests against a written text.
func letterCase(b *draft.Base) []Choice {
	var all []Choice
	for _, box := range tests(b) {
		t, _ := draft.ValueType(b.Report, box)
		right := b.Report.Elements[box.ID].Con.Right
		if t.Kind != schema.String || len(expr.Tags(box.Con.Expr)) > 0 || b.Tree.IsRead(box) {
			continue
		}
		_, ignores := draft.Unfolded(box.Expr)
		isList := right.Type.Kind != schema.String
		if isList && (ignores || len(box.Con.Expr) > longestRespelled) {
			continue // one that ignores case has not kept its spelling
		}
		exact := *box
		draft.MindCase(&exact)
		all = append(all, switched(box.ID, ignores,
			reading{b.Describe(&exact) + ", exactly so", func(d *draft.Draft) { draft.MindCase(d.At(box.ID)) }},
			reading{b.Describe(&exact) + draft.AnyCase, func(d *draft.Draft) {
				if !draft.IgnoreCase(d.At(box.ID)) {
					d.Refuse("the test is not against a written text")
				}
			}}))
	}
	return all
}
