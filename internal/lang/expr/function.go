package expr

import (
	"iter"
	"slices"
	"strings"

	"striate/internal/lang/operator"
	"striate/schema"
)

// Function is one form of a function or operator, by name and types alone, so that any back end can read it.
//
// Besides the names of the table there are "as T", a coercion; ".name", a sub-property; "set of", "bag of" and
// "list of", which collect their arguments; and "[..]", "(..]", "[..)" and "(..)", which make an interval.
type Function struct {
	Name   string
	Params []*schema.Type
	Result *schema.Type
}

// Function returns what a Call or a Fan applies.
func (n *Node) Function() Function { return Function{n.Name, typesOf(n.Args), n.Type} }

// Brackets returns which ends are left out, if the function makes an interval of its two arguments.
func (f Function) Brackets() (_ schema.Openness, ok bool) {
	open, ok := brackets[f.Name]
	return open, ok
}

// Evaluator returns what Node.Apply does.
func (f Function) Evaluator() func(args []schema.Value) (schema.Value, error) {
	if open, ok := f.Brackets(); ok {
		return func(args []value) (value, error) { return schema.NewInterval(args[0], args[1], open), nil }
	}
	if name, ok := strings.CutPrefix(f.Name, "."); ok {
		i := slices.IndexFunc(f.Params[0].Fields, func(field schema.Property) bool { return field.Name == name })
		return nullSafe(func(v value) value { return v.Items()[i] })
	}
	switch {
	case strings.HasPrefix(f.Name, "as "):
		return nullSafe(converter(f.Params[0], f.Result))
	case strings.HasSuffix(f.Name, " of"):
		return func(args []value) (value, error) { return schema.NewCollection(f.Result.Kind, slices.Clone(args)), nil }
	}
	form, b := resolveOrName(lookup(f.Name).forms, f.Params)
	return form.build(b)
}

// Values returns what Node.Each does.
func (f Function) Values() func(arg schema.Value) iter.Seq[schema.Value] {
	form, b := resolveOrName(lookup(f.Name).forms, f.Params)
	return form.fan(b)
}

// Comparison is a constraint's operator with the types of its sides, as plain as a Function.
type Comparison struct {
	Op          operator.Comparison
	Red         bool
	Left, Right *schema.Type // both nil where the operator takes no right side
}

// Comparison returns what the constraint tests.
func (c *Constraint) Comparison() Comparison {
	if c.Right == nil {
		return Comparison{Op: c.Op}
	}
	return Comparison{c.Op, c.Red, c.left, c.Right.Type}
}

// Test returns what Constraint.Holds does.
func (c Comparison) Test() func(left, right schema.Value) bool {
	o := comparisons[slices.IndexFunc(comparisons, func(o Operator) bool { return o.Symbol == c.Op })]
	if o.Unary {
		return func(left, _ value) bool { return left.IsNull() != o.negated }
	}
	form, b := resolveOrName(o.forms, []*schema.Type{c.Left, c.Right})
	return holds(o, form, c.Left, b, c.Red)
}
