package expr

import (
	"fmt"
	"testing"

	"striate/schema"
)

func TestEveryFormHasItsSQL(t *testing.T) {
	var all []*form
	for _, e := range entries {
		all = append(all, e.forms...)
	}
	for _, o := range comparisons {
		all = append(all, o.forms...)
	}
	for _, f := range all {
		if f.sql == nil && !f.isID && !f.isNow {
			t.Errorf("%s has no SQL", f.text)
		}
	}
}

// SQLCase is an expression for a cluster, and what it gives here.
type SQLCase struct {
	Name string
	Operand
	Want value
}

// lower writes a node whose tags have these values. Unless they are constants, it hides that from the lowering.
func lower(n *Node, tags []value, constants bool) (Operand, error) {
	if n.Kind == Constant {
		return ConstantSQL(n.Type, n.Value), nil
	}
	if n.Kind == Tag {
		o := ConstantSQL(n.Type, tags[n.Tag-1])
		if !constants {
			o = Operand{SQL: o.SQL, Type: o.Type, Shapes: o.Shapes}
		}
		return o, nil
	}
	args := make([]Operand, len(n.Args))
	for i, arg := range n.Args {
		var err error
		if args[i], err = lower(arg, tags, constants); err != nil {
			return Operand{}, err
		}
	}
	return n.Function().SQL(args)
}

// eachWay visits a case as it is written, with each argument null, and with its arguments as constants.
func eachWay(c tableCase, values []value, visit func(name string, values []value, constants bool)) {
	visit(c.line, values, false)
	visit(c.line+", of constants", values, true)
	for i := range values {
		visit(fmt.Sprintf("%s, with argument %d null", c.line, i+1), withNullAt(values, i), false)
	}
}

func FunctionCases(t *testing.T) (cases []SQLCase) {
	for _, c := range readCases(t, "testdata/functions.txt") {
		args, values := operands(t, c.args)
		node := mustCompile(t, c.source(), args...)
		eachWay(c, values, func(name string, values []value, constants bool) {
			want, err := evaluate(node, values...)
			if err != nil || node.Kind == Now {
				return
			}
			lowered, refusal := lower(node, values, constants)
			if refusal != nil {
				return
			}
			if node.Kind == Fan {
				lowered.Type = schema.Of(schema.Bag, node.Type)
				lowered.SQL = "coalesce(" + lowered.SQL + ", ARRAY[])"
				want = []value{schema.NewCollection(schema.Bag, want)}
			}
			cases = append(cases, SQLCase{name, lowered, want[0]})
		})
	}
	return cases
}

func ComparisonCases(t *testing.T) (cases []SQLCase) {
	for _, c := range readCases(t, "testdata/comparisons.txt") {
		sides, values := operands(t, c.args)
		for _, red := range []bool{false, true} {
			op := OperatorsSpelled(c.name)[0].Symbol
			constraint, err := CompileConstraint(sides[0].Type, op, "${2}", red, scopeWith(sides...))
			if err != nil {
				t.Fatal(err)
			}
			eachWay(c, values, func(name string, values []value, constants bool) {
				left, _ := lower(&Node{Kind: Tag, Tag: 1, Type: sides[0].Type}, values, false)
				right, _ := lower(constraint.Right, values, constants)
				holds, refusal := constraint.Comparison().SQL(left, right)
				given, _ := evaluate(constraint.Right, values...)
				want := map[bool]int{true: 1}[constraint.Holds(values[0], given[0])]
				if refusal == nil {
					lowered := Operand{SQL: "IF(" + holds + ", 1, 0)", Type: schema.IntType}
					cases = append(cases, SQLCase{name, lowered, count(want)})
				}
			})
		}
	}
	return cases
}
