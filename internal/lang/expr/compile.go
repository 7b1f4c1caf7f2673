package expr

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr/internal/syntax"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// ErrTooLarge says that a value would exceed the size limit, as the set of a vast interval would.
var ErrTooLarge = errors.New("the value is too large")

// Scope is what an expression may name.
type Scope struct {
	Schema     *schema.Schema
	Properties []schema.Property // of the owner; Number is 0 where its possible types number one differently
	Owner      string            // how messages name the owner, such as "Horse"
	OfEntity   bool              // the owner is an entity, and so has an id
	// Tag gives the type and units of {n}, or says why it cannot be read here.
	Tag func(n int) (*schema.Type, string, error)
}

// Compile parses and types an expression, folding constants. Its error is an *Error.
func Compile(source string, scope Scope) (*Node, error) {
	c := newCompiler(source, nil, scope)
	node := c.run()
	if c.err != nil {
		return nil, c.err
	}
	return node, nil
}

// compiler types a tree. It keeps the first fault but visits every node, so that all names are respelled.
// Its methods return nil for a node that has a fault.
type compiler struct {
	source     string
	expected   *schema.Type // may be nil
	scope      Scope
	root       *syntax.Node
	err        *Error
	spellings  []spelling
	properties []propertyUse
	kept       *longList              // may be nil
	compiled   map[*syntax.Node]*Node // nil unless the written values are wanted
	folded     int                    // items and bytes of the constants computed so far
}

func newCompiler(source string, expected *schema.Type, scope Scope) *compiler {
	if scope.Schema == nil {
		scope.Schema = &schema.Schema{}
	}
	return &compiler{source: source, expected: expected, scope: scope}
}

func (c *compiler) run() *Node {
	c.kept = keptList(c.source)
	if c.kept != nil {
		return c.kept.node
	}
	node := c.parseAndCompile()
	c.keep(node)
	return node
}

func (c *compiler) parseAndCompile() *Node {
	tree, err := syntax.Parse(c.source)
	if err != nil {
		return c.fail(err.Span, "%s", err.Message)
	}
	c.root = tree
	return c.compile(tree)
}

func (c *compiler) fail(at syntax.Span, format string, args ...any) *Node {
	if c.err == nil {
		c.err = &Error{c.source, at.Start, at.End, fmt.Sprintf(format, args...)}
	}
	return nil
}

func (c *compiler) compile(n *syntax.Node) *Node {
	node := c.compileByKind(n)
	if c.compiled != nil {
		c.compiled[n] = node
	}
	if node != nil && node.Kind == Property {
		c.properties = append(c.properties, propertyUse{n.Span, node})
	}
	return node
}

func (c *compiler) compileByKind(n *syntax.Node) *Node {
	switch n.Kind {
	case syntax.Group:
		return c.compile(n.Args[0])
	case syntax.Operation, syntax.Call:
		return c.call(n, c.operands(n))
	case syntax.Member:
		return c.member(n)
	case syntax.Set:
		return c.collection(n, schema.Set)
	case syntax.Bag:
		return c.collection(n, schema.Bag)
	case syntax.List:
		return c.collection(n, schema.List)
	case syntax.Interval:
		return c.interval(n)
	}
	return c.leaf(n)
}

func (c *compiler) operands(n *syntax.Node) []*Node {
	args := make([]*Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = c.compile(arg)
	}
	return args
}

func typesOf(args []*Node) []*schema.Type {
	types := make([]*schema.Type, len(args))
	for i, arg := range args {
		types[i] = arg.Type
	}
	return types
}

func (c *compiler) call(n *syntax.Node, args []*Node) *Node {
	e := lookup(n.Token.Text)
	if e == nil {
		return c.fail(n.Token.Span, "unknown function %s%s", quoted(n.Token.Text),
			nearmatch.Hint(n.Token.Text, functionNames()))
	}
	if slices.Contains(args, nil) {
		return nil
	}
	if t := spelledTypes[e.name]; t != nil && len(args) == 1 && n.Args[0].Kind == syntax.String {
		return c.spelled(n, t, n.Args[0].Token)
	}
	c.respell(n.Token.Span, e.name, e.name, e.name)
	if e.name == "el" && len(args) == 1 {
		args[0] = withoutListing(args[0])
	}
	f, b := resolveOrName(e.forms, typesOf(args))
	if f == nil {
		return c.fail(n.Token.Span, "%s", misfit(e, typesOf(args)))
	}
	node := &Node{Kind: Call, Type: b.result, Units: unitsOf(e.units, b.result, args), Name: e.name, Args: args}
	for i, arg := range args {
		args[i] = c.coerce(arg, b.params[i])
	}
	switch {
	case f.isNow:
		node.Kind = Now
	case f.isID && !c.scope.OfEntity:
		return c.fail(n.Token.Span, "id() can be read only on an entity")
	case f.isID:
		return &Node{Kind: Property, Type: schema.StringType, Property: ast.IDProperty}
	case f.fan != nil:
		node.Kind, node.Each = Fan, f.fan(b)
	default:
		node.Apply = f.build(b)
	}
	return c.fold(node)
}

// withoutListing returns the interval in set(interval), so that el steps through it and never holds it whole.
func withoutListing(n *Node) *Node {
	if n.Kind == Call && (n.Name == "set" || n.Name == "bag") && n.Args[0].Type.Kind == schema.Interval {
		return n.Args[0]
	}
	return n
}

func unitsOf(rule unitsRule, result *schema.Type, args []*Node) string {
	if rule == nil || !innermost(result).Kind.IsNumber() {
		return ""
	}
	return rule(args)
}

func misfit(e *entry, args []*schema.Type) string {
	const mostListed = 6
	given := make([]string, len(args))
	for i, arg := range args {
		given[i] = arg.String()
	}
	if slices.Contains(operators, e) {
		return fmt.Sprintf("%s does not apply to %s", e.name, strings.Join(given, " and "))
	}
	message := fmt.Sprintf("%s does not take (%s)", e.name, strings.Join(given[:min(len(given), mostListed)], ", "))
	if len(e.forms) > mostListed {
		return message
	}
	wanted := make([]string, len(e.forms))
	for i, f := range e.forms {
		wanted[i] = "(" + f.paramsText() + ")"
	}
	return message + "; it takes " + strings.Join(wanted, " or ")
}

// derived makes a call that is not in the table. See Function.
func (c *compiler) derived(name string, t *schema.Type, units string, args ...*Node) *Node {
	n := &Node{Kind: Call, Type: t, Units: units, Name: name, Args: args}
	n.Apply = n.Function().Evaluator()
	return c.fold(n)
}

func (c *compiler) coerce(n *Node, to *schema.Type) *Node {
	if converter(n.Type, to) != nil {
		return c.derived("as "+to.String(), to, n.Units, n)
	}
	return n
}

// fold computes a call of constants. A value that is too large is left for the run, which has limits of its own.
func (c *compiler) fold(n *Node) *Node {
	const budget = 2 * maxItems
	if n.Kind != Call || c.folded > budget {
		return n
	}
	args := make([]value, len(n.Args))
	for i, arg := range n.Args {
		if arg.Kind != Constant {
			return n
		}
		args[i] = arg.Value
	}
	v, err := n.Apply(args)
	if err != nil {
		return n
	}
	c.folded += len(v.Items()) + len(v.Text())
	return &Node{Type: n.Type, Units: n.Units, Value: v}
}

// unify compiles the items of a collection or interval, and coerces them to one type. That is nil after a fault.
func (c *compiler) unify(n *syntax.Node) ([]*Node, *schema.Type) {
	items, elem := c.operands(n), datatype.Null
	if slices.Contains(items, nil) {
		return nil, nil
	}
	for i, item := range items {
		both := common(elem, item.Type)
		if both == nil {
			c.fail(n.Args[i].Span, "%s cannot stand together with %s", item.Type, elem)
			return nil, nil
		}
		elem = both
	}
	for i, item := range items {
		items[i] = c.coerce(item, elem)
	}
	return items, elem
}

func (c *compiler) construct(name string, t *schema.Type, items []*Node) *Node {
	return c.derived(name, t, unitsOf(sameUnits, t, items), items...)
}

func (c *compiler) collection(n *syntax.Node, kind schema.Kind) *Node {
	items, elem := c.unify(n)
	if elem == nil {
		return nil
	}
	return c.construct(kind.String()+" of", schema.Of(kind, elem), items)
}

func (c *compiler) interval(n *syntax.Node) *Node {
	ends, elem := c.unify(n)
	if elem == nil {
		return nil
	}
	if !elem.Ordered() && elem.Kind != schema.Null {
		return c.fail(n.Span, "an interval needs ends that have an order, and %s has none", elem)
	}
	name := n.Brackets[:1] + ".." + n.Brackets[1:]
	return c.construct(name, schema.Of(schema.Interval, elem), ends)
}
