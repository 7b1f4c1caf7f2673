package expr

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"

	"striate/internal/lang/datatype"
	"striate/internal/lang/operator"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// Operators lists the constraint operators, the commonest first.
func Operators() []Operator { return slices.Clone(comparisons) }

// OperatorsFor lists the constraint operators that take a left side of that type.
func OperatorsFor(left *schema.Type) []Operator {
	return slices.DeleteFunc(Operators(), func(o Operator) bool { return !o.Unary && !anyStartsWith(o.forms, left) })
}

// OperatorsSpelled lists the operators that a symbol or an ASCII spelling may mean.
// Only "contains" means two: the types of the operands choose between ∋ and ⊇.
func OperatorsSpelled(op string) []Operator {
	op = strings.ToLower(strings.Join(strings.Fields(op), " "))
	var found []Operator
	for _, o := range comparisons {
		if string(o.Symbol) == op || slices.Contains(o.Spellings, op) {
			found = append(found, o)
		}
	}
	return found
}

func anyStartsWith(forms []*form, first *schema.Type) bool {
	return slices.ContainsFunc(forms, func(f *form) bool {
		if len(f.params) == 0 {
			return false
		}
		_, ok := f.bind([]*schema.Type{first})
		return ok
	})
}

// CompileConstraint types a constraint on a left side of that type. op may be in ASCII. Its error is an *Error.
func CompileConstraint(
	left *schema.Type, op operator.Comparison, right string, red bool, scope Scope,
) (*Constraint, error) {
	candidates := OperatorsSpelled(string(op))
	if len(candidates) == 0 {
		return nil, unknownOperator(string(op))
	}
	if o := candidates[0]; o.Unary {
		if strings.TrimSpace(right) != "" {
			return nil, wholeError(right, fmt.Sprintf("%q takes no right side", o.Symbol))
		}
		return &Constraint{Op: o.Symbol, Holds: Comparison{Op: o.Symbol}.Test()}, nil
	}
	if strings.TrimSpace(right) == "" {
		return nil, wholeError(right, string(candidates[0].Symbol)+" needs a right side")
	}
	c := newCompiler(right, left, scope)
	node := c.run()
	if c.err != nil {
		return nil, c.err
	}
	for _, o := range candidates {
		constraint, err := c.fit(o, left, node, red)
		if err != nil {
			return nil, wholeError(right, err.Error())
		}
		if constraint != nil {
			return constraint, nil
		}
	}
	return nil, wholeError(right, mismatch(candidates, left, node))
}

// fit makes the constraint if the operator has a form for the two sides, and otherwise returns nil.
func (c *compiler) fit(o Operator, left *schema.Type, right *Node, red bool) (*Constraint, error) {
	if spelledAsText(left, right) {
		t := withCategories(right.Type, innermost(left))
		if f, _ := resolve(o.forms, []*schema.Type{left, t}); f != nil {
			v, err := asCategories(right.Value, innermost(left))
			if err != nil {
				return nil, err
			}
			right = &Node{Type: t, Value: v}
		}
	}
	f, b := resolveOrName(o.forms, []*schema.Type{left, right.Type})
	if f == nil {
		return nil, nil
	}
	right = c.coerce(right, b.params[1])
	constraint := &Constraint{Op: o.Symbol, Right: right, Red: red, Holds: holds(o, f, left, b, red), left: left}
	return constraint, checkRegexp(o, right)
}

func holds(o Operator, f *form, left *schema.Type, b binding, red bool) func(left, right value) bool {
	compare, convert, negated := f.compare(), converter(left, b.params[0]), o.negated
	leftIsFrame, rightIsFrame := datatype.IsFrame(b.params[0]), datatype.IsFrame(b.params[1])
	return func(left, right value) bool {
		if convert != nil {
			left = convert(left)
		}
		if left.IsNull() || right.IsNull() || leftIsFrame && hasNullEnd(left) || rightIsFrame && hasNullEnd(right) {
			return red
		}
		holds, known := compare(left, right)
		if !known {
			return red
		}
		return holds != negated
	}
}

func checkRegexp(o Operator, right *Node) error {
	if o.Symbol != operator.Matches && o.Symbol != operator.NotMatches || right.Kind != Constant {
		return nil
	}
	_, err := wholeMatch(right.Value.Text())
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fmt.Errorf("not a valid regular expression: %s", fault.Code)
	}
	return err
}

func unknownOperator(op string) error {
	var spellings []string
	for _, o := range comparisons {
		spellings = append(spellings, o.Spellings...)
	}
	return wholeError(op, fmt.Sprintf("unknown operator %s%s", quoted(op), nearmatch.Hint(op, spellings)))
}

func mismatch(candidates []Operator, left *schema.Type, right *Node) string {
	symbol := candidates[len(candidates)-1].Symbol
	switch {
	case slices.ContainsFunc(candidates, func(o Operator) bool { return anyStartsWith(o.forms, left) }):
		return fmt.Sprintf("%s cannot compare %s with %s%s", symbol, left, right.Type, literalHint(left, right))
	case left.Kind == schema.Categorical && !left.Ordinal && anyStartsWith(candidates[0].forms, schema.IntType):
		return fmt.Sprintf("%s does not apply to %s, whose values have no order", symbol, left)
	}
	return fmt.Sprintf("%s does not apply to %s", symbol, left)
}

// literalHint says how to write a value of the left side's type, to someone who wrote a constant of another.
func literalHint(left *schema.Type, right *Node) string {
	wanted := innermost(asInterval(left))
	switch {
	case right.Kind != Constant:
		return ""
	case coercible(innermost(right.Type), wanted):
		return "; write a set like {1, 2} or {1,}, and an interval like [1 .. 5]"
	}
	return map[schema.Kind]string{
		schema.Categorical: "; write a value by its name",
		schema.String:      "; put text in 'quotes'",
		schema.Date:        "; write a date like 2020-01-31",
		schema.DateTime:    "; write a datetime like 2020-01-31 10:00",
		schema.Duration:    "; write a duration like 2h 30min or days(3)",
	}[wanted.Kind]
}
