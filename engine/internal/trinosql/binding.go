package trinosql

import (
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// binding is a variable as expressions over a relation's columns.
type binding struct {
	kind plan.VarKind
	name string
	// key is null where the variable is unbound. It is the key of an entity or a relationship, the array of a path's
	// relationships, or a value.
	key      string
	nullable bool

	types    []int   // of an entity or a relationship
	typ      string  // a literal unless there are several
	entities string  // the array of all that a path visits, with its ends
	crosses  []table // the links that a path may take; nil if any
	value    *schema.Type
	shapes   bool
	concrete *plan.IsEntity // which it is in every row

	source  *scan        // where its attributes can be had without a further join, if anywhere
	through []*selection // those since, which must pass them on
}

func valueBinding(name string, o expr.Operand) binding {
	return binding{kind: plan.ValueVar, name: name, key: o.SQL, value: o.Type, shapes: o.Shapes, nullable: true}
}

func (b binding) operand() expr.Operand {
	return expr.Operand{SQL: b.key, Type: b.value, Shapes: b.shapes}
}

func (b binding) bound() string {
	if !b.nullable {
		return sqlform.True
	}
	return sqlform.Known(b.key)
}

// identity lists what tells one binding of the variable from another.
func (b binding) identity() []string {
	switch {
	case b.kind == plan.ValueVar:
		return []string{hashable(b.operand())}
	case len(b.types) > 1:
		return []string{b.typ, b.key}
	}
	return []string{b.key}
}

// hashable gives what Trino can join and sort by, and is equal just where the values are the same datum.
func hashable(o expr.Operand) string {
	switch {
	case o.Type.Kind == schema.Float:
		return "to_ieee754_64(" + o.SQL + " + 0e0)"
	case o.Type.Kind >= schema.Composite:
		return "json_format(CAST(" + o.SQL + " AS json))"
	}
	return o.SQL
}

// handle makes one value of an entity or a relationship, as the arrays of a path hold them.
func (b binding) handle() string { return sqlform.Call("ROW", b.typ, b.key) }

// links gives a path's array, or a relationship as a path of one step.
func (b binding) links() string {
	if b.kind == plan.PathVar {
		return b.key
	}
	return sqlform.If(b.bound(), sqlform.Array(b.handle()))
}

// ofHandle undoes handle.
func ofHandle(kind plan.VarKind, name, handle string, types []int) binding {
	b := binding{kind: kind, name: name, key: sqlform.Field(handle, 1)}
	return b.typed(types, sqlform.Field(handle, 0))
}

// typed sets the types, and what tells them apart if there are several.
func (b binding) typed(types []int, typ string) binding {
	b.types, b.typ = types, typ
	if len(types) <= 1 {
		b.typ = strconv.Itoa(append(slices.Clone(types), -1)[0])
	}
	return b
}

// ofType holds where the variable has one of some types. It may also hold where it is unbound.
func (b binding) ofType(types []int) string {
	possible := among(b.types, types)
	if len(possible) == len(b.types) {
		return sqlform.True
	}
	return sqlform.In(b.typ, slice.Map(possible, strconv.Itoa)...)
}

// equals holds where both are bound to one thing, and may be null elsewhere.
func (b binding) equals(other binding) string {
	switch {
	case b.kind == plan.ValueVar:
		return hashable(b.operand()) + " = " + hashable(other.operand())
	case b.kind == plan.PathVar || b.kind == plan.FlagVar:
	case !overlaps(b.types, other.types):
		return sqlform.False
	case len(b.types) > 1 || len(other.types) > 1:
		return sqlform.And(b.typ+" = "+other.typ, b.key+" = "+other.key)
	}
	return b.key + " = " + other.key
}

// same is equals for two copies of one variable, and holds where both are unbound too. Trino cannot hash a join on
// IS NOT DISTINCT FROM, so keys are compared with a stand-in for null.
func (c *compiler) same(a, b binding) string {
	switch {
	case a.kind == plan.PathVar:
		return sqlform.And(a.key+" IS NOT DISTINCT FROM "+b.key, a.entities+" IS NOT DISTINCT FROM "+b.entities)
	case a.kind == plan.ValueVar || a.kind == plan.FlagVar:
		return a.key + " IS NOT DISTINCT FROM " + b.key
	case !a.nullable:
		return a.equals(b)
	}
	zero := "''"
	if c.Tables.KeyType.Kind == schema.Int {
		zero = "0"
	}
	return sqlform.Fill("coalesce($1, $5) = coalesce($2, $5) AND IF($1 IS NULL, -1, $3) = IF($2 IS NULL, -1, $4)",
		a.key, b.key, a.typ, b.typ, zero)
}

var keyNames = [...]string{
	plan.FlagVar: "flag", plan.EntityVar: "key", plan.RelVar: "key", plan.PathVar: "links", plan.ValueVar: "value",
}

// carry takes a binding through a selection that lists its columns.
func (c *compiler) carry(b binding, s *selection) binding {
	if len(b.types) > 1 {
		b.typ = c.pass(s, b.typ, b.name, "type")
	}
	b.key = c.pass(s, b.key, b.name, keyNames[b.kind])
	if b.kind == plan.PathVar {
		b.entities = c.pass(s, b.entities, b.name, "entities")
	}
	b.through = append(slices.Clip(b.through), s)
	return b
}

// typesAlong lists the types of relationship that a path may take.
func (c *compiler) typesAlong(path binding) []int {
	if path.crosses == nil {
		return c.relationshipTypes()
	}
	return sortedSet(slice.Map(path.crosses, func(t table) int { return t.typ })...)
}

// typesVisited lists the types of entity that a path may visit.
func (c *compiler) typesVisited(path binding) []int {
	if path.crosses == nil {
		return c.entityTypes()
	}
	return sortedSet(slices.Concat(endTypes(path.crosses, false), endTypes(path.crosses, true))...)
}

func null(t *schema.Type) string { return sqltext.Literal(t, schema.Value{}) }
