package expr

import (
	"slices"
	"strings"

	"striate/internal/lang/expr/internal/syntax"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Written is a value that is written out in an expression: a literal, a collection of them, or one such as days(3).
// Each end of an interval is one. An expression has the same ones, in the same order, however it is spelt.
type Written struct {
	Start, End int          // its bytes in the source
	Type       *schema.Type // that another value in its place may have
	Value      schema.Value // of that type
	// Op is how the left side of a constraint is compared with it. It is empty for a value inside a calculation.
	Op operator.Comparison
}

// WrittenValues lists the values of an expression, or none if it has a fault.
// For the right side of a constraint, left is the type of the other side.
func WrittenValues(source string, left *schema.Type, op operator.Comparison, scope Scope) []Written {
	c := newCompiler(source, left, scope)
	if spelled := OperatorsSpelled(string(op)); len(spelled) > 0 {
		op = spelled[0].Symbol
	}
	if kept := keptList(source); kept != nil && kept.isCollection {
		return []Written{c.writtenAs(syntax.Span{End: len(source)}, kept.node, op)}
	}
	c.compiled = map[*syntax.Node]*Node{}
	if c.parseAndCompile(); c.err != nil {
		return nil
	}
	return c.written(c.root, op)
}

func (c *compiler) written(n *syntax.Node, op operator.Comparison) (all []Written) {
	if c.isWritten(n) {
		return []Written{c.writtenAs(n.Span, c.compiled[n], op)}
	}
	for i, arg := range n.Args {
		var inner operator.Comparison
		if n.Kind == syntax.Group {
			inner = op
		} else if n.Kind == syntax.Interval && op != "" {
			inner = endOperators[n.Brackets[i]]
		}
		all = append(all, c.written(arg, inner)...)
	}
	return all
}

var endOperators = map[byte]operator.Comparison{
	'[': operator.AtLeast, '(': operator.More, ']': operator.AtMost, ')': operator.Less,
}

func (c *compiler) isWritten(n *syntax.Node) bool {
	node := c.compiled[n]
	if node == nil || node.Kind != Constant || node.Value.IsNull() {
		return false
	}
	computed := slices.ContainsFunc(n.Args, func(arg *syntax.Node) bool { return !c.isWritten(arg) })
	switch n.Kind {
	case syntax.Set, syntax.Bag, syntax.List:
		return len(n.Args) > 0 && !computed
	case syntax.Call, syntax.Member:
		return spelledTypes[node.Type.String()] != nil && !computed
	}
	return len(n.Args) == 0
}

// writtenAs gives a value the type of what it is compared with, so that 5 beside an amount may become 5.5.
func (c *compiler) writtenAs(at syntax.Span, node *Node, op operator.Comparison) Written {
	w := Written{at.Start, at.End, node.Type, node.Value, op}
	if op == "" || c.expected == nil {
		return w
	}
	wider := withCategories(node.Type, innermost(asInterval(c.expected)))
	if convert := converter(node.Type, wider); coercible(node.Type, wider) && convert != nil {
		w.Type, w.Value = wider, convert(node.Value)
	}
	return w
}

// Replace returns the source with another value of its type in a value's place.
func (w Written) Replace(source string, v schema.Value) string {
	literal, _ := Literal(w.Type, v) // only a composite has none, and none is ever written
	if strings.HasPrefix(source[w.End:], ".") && v.Kind() == schema.Float {
		literal = "(" + literal + ")"
	}
	return source[:w.Start] + literal + source[w.End:]
}

// ReadableWith is Readable with a label before some of the written values, which it has by their Start.
func ReadableWith(source string, expected *schema.Type, scope Scope, labels map[int]string) string {
	if kept := keptList(source); len(labels) == 0 || kept != nil && kept.isCollection {
		return labels[0] + Readable(source, expected, scope)
	}
	c := newCompiler(source, expected, scope)
	for start, label := range labels {
		c.respell(syntax.Span{Start: start, End: start}, "", "", label)
	}
	c.parseAndCompile()
	return c.spelledIn(readableStyle)
}
