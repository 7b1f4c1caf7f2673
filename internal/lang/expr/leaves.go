package expr

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/datatype"
	"striate/internal/lang/expr/internal/syntax"
	"striate/internal/lang/valuetext"
	"striate/internal/text/nearmatch"
	"striate/internal/text/unitext"
	"striate/schema"
)

// spelledTypes are those whose literals are a function of that name around a string.
var spelledTypes = map[string]*schema.Type{
	"date": schema.DateType, "datetime": schema.DateTimeType, "duration": schema.DurationType,
	"location": schema.LocationType,
}

var keywords = map[string]Node{
	"null": {Type: datatype.Null},
	"NaN":  {Type: schema.FloatType, Value: schema.NewFloat(math.NaN())},
	"INF":  {Type: schema.FloatType, Value: schema.NewFloat(math.Inf(1))},
}

func (n *Node) isTypeTag() bool { return n.Kind == EntityTypeTag || n.Kind == RelTypeTag }

func (c *compiler) leaf(n *syntax.Node) *Node {
	switch token := n.Token; token.Kind {
	case syntax.Int:
		return c.parsed(schema.IntType, token)
	case syntax.Float:
		return c.parsed(schema.FloatType, token)
	case syntax.String:
		text := Quote(token.Text)
		c.respell(n.Span, text, text, text)
		return &Node{Type: schema.StringType, Value: schema.NewString(unitext.Normal(token.Text))}
	case syntax.Date:
		return c.spelled(n, schema.DateType, token)
	case syntax.DateTime:
		return c.spelled(n, schema.DateTimeType, token)
	case syntax.Duration:
		return c.spelled(n, schema.DurationType, token)
	case syntax.Property:
		return c.numberedProperty(token)
	case syntax.Tag:
		return c.tag(token)
	case syntax.EntityTypeTag:
		return c.typeTag(n, EntityTypeTag, "⟨%d⟩")
	case syntax.RelTypeTag:
		return c.typeTag(n, RelTypeTag, "⟪%d⟫")
	case syntax.Category:
		return c.numberedCategory(token)
	case syntax.SubProperty:
		return c.fail(token.Span, "a sub-property follows its property and a dot, as in $(1).$(.%d)", token.Number)
	}
	return c.name(n)
}

func (c *compiler) parsed(t *schema.Type, token syntax.Token) *Node {
	v, err := valuetext.Parse(t, token.Text)
	switch {
	case err != nil:
		return c.fail(token.Span, "%v", err)
	case v.IsNull():
		return c.fail(token.Span, "empty text is not a %s", t)
	}
	return &Node{Type: t, Value: v}
}

// spelled compiles a date, datetime, duration or location, written bare or as a function of a string.
func (c *compiler) spelled(n *syntax.Node, t *schema.Type, token syntax.Token) *Node {
	node := c.parsed(t, token)
	if node == nil {
		return nil
	}
	canonical, _ := Literal(t, node.Value)
	if t == schema.DurationType && token.Kind == syntax.String && strings.Contains(token.Text, "P") {
		canonical = "duration(" + Quote(token.Text) + ")" // P1Y says more than the days that it comes to
	}
	shown := valuetext.Show(t, node.Value)
	named := shown
	if t == schema.LocationType || shown[0] == '-' || c.followedByDot(n.End) {
		named = canonical
	}
	c.respell(n.Span, canonical, named, shown)
	return node
}

func (c *compiler) followedByDot(at int) bool { return strings.HasPrefix(c.source[at:], ".") }

func (c *compiler) tag(token syntax.Token) *Node {
	shown := fmt.Sprintf("{%d}", token.Number)
	c.respell(token.Span, "$"+shown, shown, shown)
	if c.scope.Tag == nil {
		return c.fail(token.Span, "%s cannot be read here", shown)
	}
	t, units, err := c.scope.Tag(token.Number)
	if err != nil {
		return c.fail(token.Span, "%v", err)
	}
	return &Node{Kind: Tag, Type: t, Units: units, Tag: token.Number}
}

func (c *compiler) typeTag(n *syntax.Node, kind NodeKind, format string) *Node {
	text := fmt.Sprintf(format, n.Token.Number)
	c.respell(n.Span, text, text, text)
	if n != c.root || c.expected != nil {
		return c.fail(n.Span, "the type tag %s can only be a whole expression, as in distinct %s", text, text)
	}
	return &Node{Kind: kind, Type: schema.IntType, Tag: n.Token.Number}
}

func (c *compiler) numberedProperty(token syntax.Token) *Node {
	if i := datatype.PropertyNumbered(c.scope.Properties, token.Number); i >= 0 && token.Number != 0 {
		return c.property(token, i)
	}
	return c.fail(token.Span, "%s has no property %d", c.owner(), token.Number)
}

func (c *compiler) owner() string { return cmp.Or(c.scope.Owner, "this place") }

func (c *compiler) property(token syntax.Token, i int) *Node {
	p := c.scope.Properties[i]
	named, canonical := propertySpelling(c.scope.Properties, i), fmt.Sprintf("$(%d)", p.Number)
	if p.Number == 0 {
		canonical = Name(p.Name)
	}
	if _, shadowed := c.shadowingCategory(syntax.Unquote(named), p.Type); shadowed {
		named = canonical
	}
	c.respell(token.Span, canonical, named, p.Label())
	return &Node{Kind: Property, Type: p.Type, Units: p.Units, Property: p.Name}
}

// propertySpelling prefers the display name, unless that would be taken for another property. That of an
// attached one may be another's in the next session.
func propertySpelling(properties []schema.Property, i int) string {
	if p := properties[i]; p.Attached == "" && schema.PropertyNamed(properties, p.Label()) == i {
		return Name(p.Label())
	}
	return Name(properties[i].Name)
}

// name resolves a bare name: a keyword, a property, a categorical value or now.
func (c *compiler) name(n *syntax.Node) *Node {
	token := n.Token
	if keyword, ok := keywords[token.Text]; ok && token.Kind == syntax.Name {
		return &keyword
	}
	i := schema.PropertyNamed(c.scope.Properties, token.Text)
	if i >= 0 {
		if v, shadowed := c.shadowingCategory(token.Text, c.scope.Properties[i].Type); shadowed {
			return c.category(token, innermost(c.expected), v)
		}
		return c.property(token, i)
	}
	if t, v := c.categoryNamed(token.Text); t != nil {
		return c.category(token, t, v)
	}
	if token.Text == "now" {
		c.respell(token.Span, "now()", "now()", "now()")
		return &Node{Kind: Now, Type: schema.DateTimeType, Name: "now"}
	}
	return c.unknownName(token)
}

func (c *compiler) unknownName(token syntax.Token) *Node {
	known := datatype.PropertyNames(c.scope.Properties)
	if c.expected != nil && innermost(c.expected).Kind == schema.Categorical {
		return c.fail(token.Span, "%v", notAValue(token.Text, innermost(c.expected), known...))
	}
	hint := nearmatch.Hint(token.Text, known)
	if set, _ := datatype.SetOf((schema.Property{Name: token.Text})); set != token.Text && c.scope.OfEntity {
		return c.fail(token.Span, "there is no set %s, and %s has no property %s%s",
			quoted(set), c.owner(), quoted(token.Text), hint)
	}
	if hint == "" && c.expected != nil && innermost(c.expected).Kind == schema.String {
		hint = "; put text in 'quotes'"
	}
	return c.fail(token.Span, "%s has no property %s%s", c.owner(), quoted(token.Text), hint)
}

// shadowingCategory returns the value that a name means, in "color = white", even if a property of another type has it
// too.
func (c *compiler) shadowingCategory(name string, property *schema.Type) (value, bool) {
	if c.expected == nil || datatype.Same(innermost(c.expected), innermost(property)) {
		return null, false
	}
	return innermost(c.expected).CategoryNamed(name)
}

// categoryNamed looks in the expected type, and if that is not categorical, for the one type that has the name.
func (c *compiler) categoryNamed(name string) (found *schema.Type, v value) {
	types := c.scope.Schema.DataTypes
	if c.expected != nil {
		if expected := innermost(c.expected); expected.Kind == schema.Categorical || expected.Kind == schema.String {
			types = []*schema.Type{expected}
		}
	}
	for _, t := range types {
		if candidate, ok := t.CategoryNamed(name); ok {
			if found != nil {
				return nil, null
			}
			found, v = t, candidate
		}
	}
	return found, v
}

func (c *compiler) numberedCategory(token syntax.Token) *Node {
	t := c.scope.Schema.DataTypeNamed(token.Text)
	if c.expected != nil && innermost(c.expected).Name == token.Text {
		t = innermost(c.expected)
	}
	if t == nil || t.Kind != schema.Categorical {
		var known []string
		for _, t := range c.scope.Schema.DataTypes {
			if t.Kind == schema.Categorical {
				known = append(known, t.Name)
			}
		}
		return c.fail(token.Span, "there is no categorical type %s%s", quoted(token.Text),
			nearmatch.Hint(token.Text, known))
	}
	name := syntax.Unquote(token.Value)
	if val, err := strconv.ParseInt(token.Value, 10, 64); err == nil {
		if _, ok := t.CategoryName(val); ok {
			return c.category(token, t, schema.NewWhole(schema.Categorical, val))
		}
	} else if v, ok := t.CategoryNamed(name); ok {
		return c.category(token, t, v)
	}
	return c.fail(token.Span, "%v", notAValue(name, t))
}

func (c *compiler) category(token syntax.Token, t *schema.Type, v value) *Node {
	canonical, _ := Literal(t, v)
	shown := valuetext.Show(t, v)
	named := Name(shown)
	if found, _ := c.categoryNamed(shown); found != t || schema.PropertyNamed(c.scope.Properties, shown) >= 0 {
		named = "#" + Name(t.Name) + "(" + named + ")"
	}
	c.respell(token.Span, canonical, named, shown)
	return &Node{Type: t, Value: v}
}

// member compiles what follows a dot: a sub-property, or else a function of one argument.
func (c *compiler) member(n *syntax.Node) *Node {
	receiver, token := c.compile(n.Args[0]), n.Token
	if receiver == nil {
		return nil
	}
	composite := asFrame(receiver.Type)
	numbered := token.Kind == syntax.Property || token.Kind == syntax.SubProperty
	i := schema.PropertyNamed(composite.Fields, token.Text)
	if numbered {
		i = datatype.PropertyNumbered(composite.Fields, token.Number)
	}
	switch {
	case i >= 0:
		field := composite.Fields[i]
		c.respell(token.Span, fmt.Sprintf("$(.%d)", field.Number), propertySpelling(composite.Fields, i), field.Label())
		return c.field(c.coerce(receiver, composite), i)
	case numbered:
		return c.fail(token.Span, "%s has no sub-property %d", receiver.Type, token.Number)
	case len(composite.Fields) > 0 && lookup(token.Text) == nil:
		known := append(datatype.PropertyNames(composite.Fields), functionNames()...)
		return c.fail(token.Span, "%s has no sub-property or function %s%s", receiver.Type, quoted(token.Text),
			nearmatch.Hint(token.Text, known))
	}
	return c.call(n, []*Node{receiver})
}

func (c *compiler) field(composite *Node, i int) *Node {
	field := composite.Type.Fields[i]
	units := unitsOf(fixedUnits(cmp.Or(field.Units, composite.Units)), field.Type, nil)
	if composite.Kind == Property {
		return &Node{
			Kind: Property, Type: field.Type, Units: units, Property: composite.Property,
			Fields: append(slices.Clip(composite.Fields), i),
		}
	}
	return c.derived("."+field.Name, field.Type, units, composite)
}
