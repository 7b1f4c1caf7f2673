package trinosql

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// termAs is term where the type is known, which the plan's own constants leave open.
func (r *relation) termAs(t *plan.Term, typ *schema.Type) expr.Operand {
	if typ != nil && (t.Kind == plan.Constant && t.Type == nil || t.Kind == plan.Choice && len(t.Args) == 0) {
		return expr.ConstantSQL(typ, t.Value)
	}
	return r.term(t)
}

func (r *relation) term(t *plan.Term) expr.Operand {
	switch t.Kind {
	case plan.Identity:
		return r.binding(t.Var).operand()
	case plan.Property:
		return r.property(t)
	case plan.TypeOf:
		b := r.binding(t.Var)
		return expr.Operand{SQL: "CAST(" + sqlform.If(b.bound(), b.typ) + " AS bigint)", Type: schema.IntType}
	case plan.Now:
		return expr.ConstantSQL(schema.DateTimeType, r.Now)
	case plan.Lookup:
		return r.binding(r.groups[t.Aggregate].value).operand()
	case plan.Choice:
		return r.choice(t)
	case plan.Call:
		args := make([]expr.Operand, len(t.Args))
		for i, arg := range t.Args {
			args[i] = r.termAs(arg, t.Function.Params[i])
		}
		result, err := t.Function.SQL(args)
		r.refuse(err)
		return result
	}
	switch {
	case t.Type != nil:
		return expr.ConstantSQL(t.Type, t.Value)
	case t.Property.Type != nil: // of an owner that these rows do not bind
		return expr.ConstantSQL(t.Property.Type, t.Value)
	case t.Value.IsNull():
		return expr.Operand{SQL: "NULL", Type: datatype.Null}
	}
	return expr.ConstantSQL(schema.IntType, t.Value)
}

func (r *relation) property(t *plan.Term) expr.Operand {
	b := r.binding(t.Var)
	shapes := slices.ContainsFunc(r.tablesOf(b.kind, b.types), func(of table) bool {
		return slices.Contains(of.Shapes, t.Property.Name)
	})
	return expr.Operand{SQL: r.attribute(t.Var, propertyAttribute(t.Property)), Type: t.Property.Type, Shapes: shapes}
}

func (r *relation) choice(t *plan.Term) expr.Operand {
	if len(t.Args) == 0 {
		return r.term(&plan.Term{})
	}
	out := expr.Operand{SQL: "CASE"}
	for i, arg := range t.Args {
		value := r.termAs(arg, out.Type)
		if out.Type == nil || out.Type.Kind == schema.Null {
			out.Type = value.Type
		}
		out.Shapes = out.Shapes || value.Shapes
		out.SQL += " WHEN " + r.binding(t.Guards[i]).bound() + " THEN " + value.SQL
	}
	out.SQL += " END"
	return out
}

// cond writes a condition. Unless it must be definite, it may be null where it does not hold.
func (r *relation) cond(c plan.Cond, definite bool) string {
	var holds string
	switch c := c.(type) {
	case *plan.IsBound:
		return r.binding(c.Var).bound()
	case *plan.Exists:
		return r.exists(c.Body, definite)
	case *plan.Quantified:
		return r.quantified(c, definite)
	case *plan.Compare:
		holds = r.meets(r.termAs(c.Left, c.Bound.Left), &c.Bound)
	case *plan.Pair:
		holds = r.pair(c)
	case *plan.OfType:
		holds = sqlform.And(r.binding(c.Var).bound(), r.binding(c.Var).ofType(c.Types))
	case *plan.IsEntity:
		holds = r.isEntity(c.Var, c)
	case *plan.SameValue:
		a := r.term(c.A)
		b := r.termAs(c.B, a.Type)
		holds = a.SQL + " IS NOT DISTINCT FROM " + b.SQL
		if !c.OrNull {
			holds = a.SQL + " = " + b.SQL
		}
	case *plan.Kept:
		holds = r.binding(r.groups[c.Aggregate].kept).key
	}
	if definite && holds != sqlform.True && holds != sqlform.False {
		return sqlform.Call("coalesce", holds, sqlform.False)
	}
	return holds
}

// meets holds where a value meets a constraint, which may be nil.
func (r *relation) meets(left expr.Operand, b *plan.Bound) string {
	if b == nil {
		return sqlform.True
	}
	var right expr.Operand
	if b.To != nil {
		right = r.termAs(b.To, b.Right)
	}
	holds, err := b.SQL(left, right)
	r.refuse(err)
	if len(holds) > r.longest.length {
		r.longest.element, r.longest.length = r.at, len(holds)
	}
	return holds
}

func (r *relation) isEntity(v plan.Var, concrete *plan.IsEntity) string {
	b := r.binding(v)
	key, known := r.Keys[Concrete{concrete.Type, concrete.ID}]
	switch literal := sqltext.Literal(r.Tables.KeyType, key); {
	case !known:
		return sqlform.And(b.ofType([]int{concrete.Type}), r.attribute(v, idAttribute)+" = "+sqltext.Text(concrete.ID))
	case key.IsNull():
		return sqlform.False
	case b.key == literal:
		return b.ofType([]int{concrete.Type})
	default:
		return sqlform.And(b.ofType([]int{concrete.Type}), b.key+" = "+literal)
	}
}

func (r *relation) pair(c *plan.Pair) string {
	a, b := r.binding(c.A), r.binding(c.B)
	var holds string
	switch c.Op {
	case plan.Identical:
		return a.equals(b)
	case plan.Agree:
		holds = a.equals(b)
	case plan.Differ:
		holds = not(a.equals(b))
	case plan.Before:
		holds = r.precedes(a, b, " < ")
	case plan.NotAfter:
		holds = r.precedes(a, b, " <= ")
	}
	return sqlform.Or(not(a.bound()), not(b.bound()), holds)
}

// precedes orders entities by their types, as the schema lists them with Null last, and then by their keys.
func (c *compiler) precedes(a, b binding, order string) string {
	if len(a.types) == 1 && a.typ == b.typ {
		return a.key + order + b.key
	}
	numberOf := func(t *schema.EntityType) string { return strconv.Itoa(t.Number) }
	numbers := slice.Map(c.Tables.Schema.EntityTypes, numberOf)
	types := sqlform.Array(append(numbers, strconv.Itoa(schema.NullEntity))...)
	return sqlform.Fill("IF($1 = $2, $3"+order+"$4, array_position($5, $1) < array_position($5, $2))",
		a.typ, b.typ, a.key, b.key, types)
}

func not(condition string) string {
	column, isKnown := strings.CutSuffix(condition, " IS NOT NULL")
	switch {
	case condition == sqlform.True:
		return sqlform.False
	case condition == sqlform.False:
		return sqlform.True
	case isKnown && identifier.MatchString(column):
		return column + " IS NULL"
	}
	return "NOT (" + condition + ")"
}

func (r *relation) quantified(c *plan.Quantified, definite bool) string {
	n := len(c.Branches)
	var passing []string
	for matched := range n + 1 {
		if c.Quantifier.Passes(matched, n) {
			passing = append(passing, strconv.Itoa(matched))
		}
	}
	branches := func(definite bool) []string {
		return slice.Map(c.Branches, func(branch plan.Cond) string { return r.cond(branch, definite) })
	}
	switch {
	case c.Quantifier.Kind == ast.None:
		return sqlform.And(slice.Map(branches(true), not)...)
	case slices.Equal(passing, []string{strconv.Itoa(n)}):
		return sqlform.And(branches(definite)...)
	case len(passing) == n && n > 0 && passing[0] == "1":
		return sqlform.Or(branches(definite)...)
	}
	ones := slice.Map(branches(false), func(holds string) string { return fmt.Sprintf("IF(%s, 1, 0)", holds) })
	return sqlform.In("("+strings.Join(append(ones, "0")[:max(n, 1)], " + ")+")", passing...)
}
