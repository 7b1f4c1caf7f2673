package trinosql

import (
	"fmt"
	"maps"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/engineapi"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Column is an engine.Column, whose Reader defines what its cells hold.
type Column struct {
	Field  engineapi.Field
	Link   bool
	Index  int
	Owner  string
	Places map[int][]int // of a property: for each type that has it, its index, and then that of each field
	Type   *schema.Type
}

func (c *Column) readsLink() bool {
	return c.Link && c.Owner == "" && c.Field != engineapi.FieldValue && c.Field != engineapi.FieldElements
}

// cell is what a column gives for a row: one value, or an array of values of the type.
type cell struct {
	expr.Operand
	many    bool
	applies string // where a single value is there at all, if only as a null
	named   string // the handle of the entity whose name it is, if any
}

func text(sql string) expr.Operand { return expr.Operand{SQL: sql, Type: schema.StringType} }

func textCell(sql string) cell { return cell{Operand: text(sql), applies: sqlform.True} }

func (c cell) array() string {
	switch {
	case c.many:
		return c.SQL
	case c.applies == sqlform.True:
		return sqlform.Array(c.SQL)
	}
	return sqlform.Call("IF", c.applies, sqlform.Array(c.SQL), "ARRAY[]")
}

// sortKey gives the first of the cell's values in an order. Text sorts whatever its case.
func (c cell) sortKey(descending bool) expr.Operand {
	key, t := func(v string) string { return v }, c.Type
	switch {
	case t.Kind == schema.String:
		key = func(v string) string { return sqlform.Call("lower", v) }
	case t.Kind == schema.Categorical && !t.Ordinal:
		key = func(v string) string { return sqlform.Call("lower", expr.CategoryNameSQL(c.Type, v)) }
		t = schema.StringType
	}
	if !c.many {
		return expr.Operand{SQL: key(c.SQL), Type: t}
	}
	sorted := expr.CollectionSQL(schema.Of(schema.Bag, t), sqlform.Call("transform", c.SQL, sqlform.Lambda(key, c.SQL)))
	return expr.Operand{SQL: sqlform.Call("element_at", sorted, either(descending, "-1", "1")), Type: t}
}

// byType gives a text for the type of an entity or a relationship, and null where it is unbound.
func byType(b binding, of func(typ int) string) string {
	if len(b.types) == 0 {
		return null(schema.StringType)
	}
	choice := "CASE " + b.typ
	for _, t := range b.types {
		choice += fmt.Sprintf(" WHEN %d THEN VARCHAR %s", t, sqltext.Text(of(t)))
	}
	return sqlform.If(b.bound(), choice+" END")
}

// typeName gives a type's name, or its label.
func (c *compiler) typeName(b binding, label bool) string {
	return byType(b, func(t int) string {
		switch s := c.Tables.Schema; {
		case b.kind == plan.EntityVar && label:
			return s.Entity(t).Label()
		case b.kind == plan.EntityVar:
			return s.Entity(t).Name
		case label:
			return s.Relationship(t).Label()
		default:
			return s.Relationship(t).Name
		}
	})
}

// entityName is cell.EntityName.
func (r *relation) entityName(v plan.Var) string {
	return sqlform.Fill(`IF($1 = $2 AND regexp_like($1, '\A[0-9]*\z'), concat($3, ' ', $1), $1)`,
		r.attribute(v, nameAttribute), r.attribute(v, idAttribute), r.typeName(r.binding(v), true))
}

func (r *relation) entityCell(v plan.Var, column *Column) cell {
	if column.Field != engineapi.FieldName {
		return r.ownCell(v, column)
	}
	c := textCell(r.entityName(v))
	c.applies, c.named = r.binding(v).bound(), r.binding(v).handle()
	return c
}

// ownCell reads what entities and relationships alike have.
func (r *relation) ownCell(v plan.Var, column *Column) cell {
	b := r.binding(v)
	c := cell{Operand: text(""), applies: b.bound()}
	switch column.Field {
	case engineapi.FieldType:
		c.SQL = r.typeName(b, true)
	case engineapi.FieldOrigin:
		c.SQL = "nullif(" + r.attribute(v, originAttribute) + ", '')"
	case engineapi.FieldProperty:
		read := func(t table) string {
			if column.Places[t.typ] == nil {
				return ""
			}
			value, _ := t.read(column.Places[t.typ])
			return value
		}
		c.SQL = r.attribute(v, attribute{fmt.Sprint(column.Places), "property", column.Type, read})
		c.Type, c.applies = column.Type, sqlform.And(c.applies, b.ofType(slices.Collect(maps.Keys(column.Places))))
		c.Shapes = slices.ContainsFunc(r.tablesOf(b.kind, b.types), func(t table) bool { return len(t.Shapes) > 0 })
	default:
		c.SQL = r.attribute(v, idAttribute)
	}
	return c
}

// matchCell reads a column of a link from the one match that a row has, or none.
func (r *relation) matchCell(link plan.Var, column *Column) cell {
	b := r.binding(link)
	number := func(n, applies string) cell {
		return cell{Operand: expr.Operand{SQL: "CAST(" + n + " AS bigint)", Type: schema.IntType}, applies: applies}
	}
	switch {
	case column.Field == engineapi.FieldMatches:
		return number("IF("+b.bound()+", 1, 0)", sqlform.True)
	case column.Field == engineapi.FieldLength:
		return number(sqlform.Call("cardinality", b.links()), b.bound())
	case b.kind == plan.PathVar:
		return r.pathCell(b, column)
	case column.Field == engineapi.FieldName:
		return cell{Operand: text(r.arrow(b, false)), applies: b.bound()}
	}
	return r.ownCell(link, column)
}

// arrow puts a relationship into words: "-owns->".
func (c *compiler) arrow(b binding, backward bool) string {
	return byType(b, func(number int) string {
		switch t := c.Tables.Schema.Relationship(number); {
		case !t.Directional:
			return "-" + t.Label() + "-"
		case backward:
			return "<-" + t.Label() + "-"
		default:
			return "-" + t.Label() + "->"
		}
	})
}

// pathCell gives each row once for each step of its path, and gathers the steps' values again in each of those.
func (r *relation) pathCell(path binding, column *Column) cell {
	if r.steppedAlong == nil {
		r.steppedAlong = map[string]pathStep{}
	}
	s, known := r.steppedAlong[path.key]
	if !known {
		s = r.stepAlong(path)
		r.steppedAlong[path.key] = s
	}
	var own cell
	if column.Field == engineapi.FieldName {
		forward := r.storedEnd(s.link, false).equals(r.binding(s.from))
		arrow := sqlform.Call("IF", forward, r.arrow(r.binding(s.link), false), r.arrow(r.binding(s.link), true))
		own = textCell(sqlform.Fill("IF($1 = 1, $2, concat($3, ' ', $2))", s.place, arrow, r.entityName(s.from)))
	} else {
		own = r.ownCell(s.link, column)
	}
	window := sqlform.Call("map_agg", s.place, own.array()) + over([]string{path.key, path.entities}, "")
	all := sqlform.Fill("IF($1 IS NULL, ARRAY[], flatten(transform(sequence(1, cardinality($1)), #i -> $2[#i])))",
		path.key, r.extend(window, "path", "steps"))
	switch column.Field {
	case engineapi.FieldName:
		steps := sqlform.If(path.bound(), sqlform.Call("array_join", all, "' '"))
		return cell{Operand: text(steps), applies: path.bound()}
	case engineapi.FieldType:
		all = "array_sort(array_distinct(" + all + "))"
	}
	own.SQL, own.many = all, true
	return own
}

// pathStep is a link of a path, and the entity that it is crossed from.
type pathStep struct {
	link, from plan.Var
	place      string
}

func (r *relation) stepAlong(path binding) pathStep {
	handle, place := r.enumerate(path.key, "path", "step")
	r.repeats = true
	link := ofHandle(plan.RelVar, "step", handle, r.typesAlong(path))
	from := ofHandle(plan.EntityVar, "via", sqlform.Call("element_at", path.entities, place), r.typesVisited(path))
	link.nullable, from.nullable = true, true
	return pathStep{r.define(link), r.define(from), place}
}
