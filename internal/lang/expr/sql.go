package expr

import (
	"errors"
	"slices"
	"strings"

	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/datatype"
	"striate/internal/lang/geo"
	"striate/schema"
)

// Operand is an expression in Trino's SQL that needs no brackets around it. Its SQL type is sqltext.Type(Type).
type Operand struct {
	SQL    string
	Type   *schema.Type
	Value  schema.Value // if it is a constant
	Shapes bool         // it may hold locations other than points

	ends []string // of an interval whose openness is known, so that a test need not build it
	open schema.Openness
}

// ConstantSQL makes an operand of a value.
func ConstantSQL(t *schema.Type, v schema.Value) Operand {
	o := Operand{SQL: sqltext.Literal(t, v), Type: t, Value: v, Shapes: geo.HoldsShapes(v)}
	if v.Kind() == schema.Interval {
		o.ends = []string{sqltext.Literal(t.Elem, v.Items()[0]), sqltext.Literal(t.Elem, v.Items()[1])}
		o.open = v.Openness()
	}
	return o
}

// sqlCall is one use of a form, while its SQL is written.
type sqlCall struct {
	args    []Operand
	result  *schema.Type
	refusal error
}

// lowering writes a form in SQL. That of a multivalued function gives an array, and that of a constraint operator
// gives null for unknown.
type lowering = func(*sqlCall) string

// formList is some forms that share an evaluation.
type formList []*form

// sql gives the forms a template for sqlform.Fill.
func (forms formList) sql(template string) formList {
	return forms.sqlBy(func(c *sqlCall) string { return c.fill(template) })
}

func (forms formList) sqlBy(lower lowering) formList {
	for _, f := range forms {
		f.sql = lower
	}
	return forms
}

// ofFirst makes a lowering of a function of the first argument alone.
func ofFirst(f func(string) string) lowering {
	return func(c *sqlCall) string { return sqlform.Let(c.args[0].SQL, f) }
}

func swappedSQL(lower lowering) lowering {
	return func(c *sqlCall) string {
		c.args = []Operand{c.args[1], c.args[0]}
		return lower(c)
	}
}

// refused is the lowering of what SQL cannot do exactly.
func refused(what string) lowering { return func(c *sqlCall) string { return c.refuse(what) } }

func (c *sqlCall) refuse(what string) string {
	c.refusal = errors.New(what)
	return "NULL"
}

func (c *sqlCall) texts() []string {
	texts := make([]string, len(c.args))
	for i, arg := range c.args {
		texts[i] = arg.SQL
	}
	return texts
}

func (c *sqlCall) fill(template string) string { return sqlform.Fill(template, c.texts()...) }

// both computes the two arguments once.
func (c *sqlCall) both(body func(a, b string) string) string {
	return sqlform.Let(c.args[0].SQL, func(a string) string {
		return sqlform.Let(c.args[1].SQL, func(b string) string { return body(a, b) }, a)
	}, c.args[1].SQL)
}

// known is both, and gives null if either argument is.
func (c *sqlCall) known(body func(a, b string) string) string {
	return c.both(func(a, b string) string { return sqlform.If(sqlform.Known(a, b), body(a, b)) })
}

func (c *sqlCall) kind() schema.Kind { return c.args[0].Type.Kind }

func (c *sqlCall) elem() *schema.Type { return c.args[0].Type.Elem }

// SQL is Evaluator in SQL, or Values as an array. The error says what cannot be computed there.
func (f Function) SQL(args []Operand) (Operand, error) {
	c := &sqlCall{args: slices.Clone(args), result: f.Result}
	out := Operand{Type: f.Result, Shapes: slices.ContainsFunc(args, func(o Operand) bool { return o.Shapes })}
	open, isInterval := f.Brackets()
	name, isField := strings.CutPrefix(f.Name, ".")
	switch {
	case isInterval:
		out.SQL = intervalSQL(f.Result, args[0].SQL, args[1].SQL, open)
		low, high := "least($1, $2)", "greatest($1, $2)"
		if f.Result.Elem.Kind == schema.Float { // a NaN is the lower end, and nothing is above it
			low = "(" + low + " + IF(is_nan($1) OR is_nan($2), nan(), 0))"
		}
		out.ends, out.open = []string{c.fill(low), c.fill(high)}, open
	case isField:
		isIt := func(field schema.Property) bool { return field.Name == name }
		out.SQL = sqlform.Field(args[0].SQL, slices.IndexFunc(f.Params[0].Fields, isIt))
	case strings.HasPrefix(f.Name, "as "):
		out.SQL = convertSQL(f.Params[0], f.Result, args[0].SQL)
	case strings.HasSuffix(f.Name, " of"):
		out.SQL = CollectionSQL(f.Result, sqlform.Array(c.texts()...))
	default:
		form, _ := resolveOrName(lookup(f.Name).forms, f.Params)
		out.SQL = form.sql(c)
	}
	return out, c.refusal
}

// SQL is Test in SQL. The condition may be null where it does not hold.
func (c Comparison) SQL(left, right Operand) (string, error) {
	o := comparisons[slices.IndexFunc(comparisons, func(o Operator) bool { return o.Symbol == c.Op })]
	switch {
	case o.Unary && o.negated:
		return left.SQL + " IS NOT NULL", nil
	case o.Unary:
		return left.SQL + " IS NULL", nil
	}
	form, b := resolveOrName(o.forms, []*schema.Type{c.Left, c.Right})
	if converter(c.Left, b.params[0]) != nil || c.Left.Kind == schema.Null {
		left = Operand{SQL: convertSQL(c.Left, b.params[0], left.SQL), Shapes: left.Shapes}
	}
	call := &sqlCall{args: []Operand{left, right}}
	for i := range call.args {
		arg := &call.args[i]
		arg.Type = b.params[i]
		if datatype.IsFrame(arg.Type) {
			arg.SQL = sqlform.Fill("IF($1[1] IS NOT NULL AND $1[2] IS NOT NULL, $1)", arg.SQL)
		}
	}
	holds := form.sql(call)
	if o.negated {
		holds = "NOT (" + holds + ")"
	}
	if c.Red {
		holds = sqlform.Call("coalesce", holds, sqlform.True)
	}
	return holds, call.refusal
}

func rowSQL(t *schema.Type, fields ...string) string {
	return "CAST(" + sqlform.Call("ROW", fields...) + " AS " + sqltext.Type(t) + ")"
}

func intervalSQL(t *schema.Type, low, high string, open schema.Openness) string {
	swap, openness := "$2 < $1", intSQL(int64(open))
	if t.Elem.Kind == schema.Float {
		swap = "$2 < $1 OR is_nan($2)"
	}
	return sqlform.Fill("CASE WHEN $1 IS NULL OR $2 IS NULL THEN NULL WHEN "+swap+" THEN "+
		rowSQL(t, "$2", "$1", openness)+" ELSE "+rowSQL(t, "$1", "$2", openness)+" END", low, high)
}

// convertSQL is converter in SQL.
func convertSQL(from, to *schema.Type, v string) string {
	switch {
	case datatype.Same(from, to):
		return v
	case from.Kind == schema.Null:
		return sqltext.Literal(to, null)
	case from.Kind == schema.Categorical:
		return CategoryNameSQL(from, v)
	case from.Kind.IsCollection():
		each := func(item string) string { return convertSQL(from.Elem, to.Elem, item) }
		return CollectionSQL(to, sqlform.Call("transform", v, sqlform.Lambda(each, v)))
	case from.Kind < schema.Composite:
		return "CAST(" + v + " AS " + sqltext.Type(to) + ")"
	}
	return sqlform.Let(v, func(v string) string {
		end := func(i int) string { return convertSQL(asInterval(from).Elem, asInterval(to).Elem, sqlform.Field(v, i)) }
		switch {
		case datatype.IsFrame(to):
			return sqlform.If(sqlform.Known(v), rowSQL(to, end(0), end(1)))
		case datatype.IsFrame(from):
			return intervalSQL(to, end(0), end(1), schema.Closed)
		}
		return sqlform.If(sqlform.Known(v), rowSQL(to, end(0), end(1), sqlform.Field(v, 2)))
	})
}

// CategoryNameSQL gives the name of a categorical value.
func CategoryNameSQL(t *schema.Type, v string) string {
	if len(t.Categories) == 0 {
		return sqltext.Literal(schema.StringType, null)
	}
	var values, names []string
	for _, c := range t.Categories {
		values, names = append(values, intSQL(int64(c.Val))), append(names, sqltext.Text(c.Display))
	}
	return "element_at(CAST(" + sqlform.Call("MAP", sqlform.Array(values...), sqlform.Array(names...)) +
		" AS map(bigint, varchar)), " + v + ")"
}
