package trinosql

import (
	"fmt"
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/tables"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// table is one table that a scan reads.
type table struct {
	tables.Rows
	typ        int
	properties []schema.Property
	name       string        // of an entity
	links      *tables.Links // nil for entities

	forward, backward bool // the ways in which its links are crossed
}

// scan is a step that reads some tables. It selects only what is asked of it.
type scan struct {
	*step
	owner   string
	tables  []table
	columns map[string]string // by the attribute's key
	rows    float64
}

// attribute is something that a table may tell of its rows.
type attribute struct {
	key, name string
	typ       *schema.Type
	of        func(table) string // empty where the table lacks it
}

func textAttribute(name string, of func(table) string) attribute {
	return attribute{name, name, schema.StringType, of}
}

var (
	idAttribute     = textAttribute("id", func(t table) string { return t.ID })
	nameAttribute   = textAttribute("name", func(t table) string { return t.name })
	originAttribute = textAttribute("origin", func(t table) string { return t.Origin })
)

// read gives a property, and then a field of it for each further index.
func (t table) read(indexes []int) (string, *schema.Type) {
	value, typ := "("+t.Properties[indexes[0]]+")", t.properties[indexes[0]].Type
	if plainColumn.MatchString(t.Properties[indexes[0]]) {
		value = t.Properties[indexes[0]]
	}
	for _, field := range indexes[1:] {
		if field >= len(typ.Fields) {
			return "", nil
		}
		value, typ = sqlform.Field(value, field), typ.Fields[field].Type
	}
	if typ.Elem != nil && typ.Elem.Kind == schema.Location { // SQL orders shapes by their text
		value = expr.CollectionSQL(typ, value)
	}
	return value, typ
}

func propertyAttribute(p plan.PropertyRef) attribute {
	return attribute{fmt.Sprint(".", p.Name, p.Fields, p.Type), p.Name, p.Type, func(t table) string {
		if p.Name == ast.IDProperty && t.typ != schema.NullEntity {
			return t.ID
		}
		i := slices.IndexFunc(t.properties, func(other schema.Property) bool { return other.Name == p.Name })
		if i < 0 {
			return ""
		}
		if value, typ := t.read(append([]int{i}, p.Fields...)); datatype.Same(typ, p.Type) {
			return value
		}
		return ""
	}}
}

// tablesOf lists the tables of some types of entity or of relationship.
func (c *compiler) tablesOf(kind plan.VarKind, types []int) (all []table) {
	s := c.Tables.Schema
	for _, t := range types {
		if kind == plan.EntityVar {
			e := c.Tables.Entities[t]
			all = append(all, table{Rows: e.Rows, typ: t, properties: s.Entity(t).Properties, name: e.Name})
			continue
		}
		for i, links := range c.Tables.Links {
			if links.Type == t {
				all = append(all, table{
					Rows: links.Rows, typ: t, properties: s.Relationship(t).Properties,
					links: &c.Tables.Links[i], forward: true,
				})
			}
		}
	}
	return all
}

// crossable lists the tables of a link with the ways in which each leads from a type to a type that is allowed.
func (c *compiler) crossable(types []int, allows func(rType int, backward bool, from, to int) bool) (all []table) {
	for _, t := range c.tablesOf(plan.RelVar, types) {
		t.forward = allows(t.typ, false, t.links.FromType, t.links.ToType)
		t.backward = allows(t.typ, true, t.links.ToType, t.links.FromType)
		if t.forward || t.backward {
			all = append(all, t)
		}
	}
	return all
}

// goes reports whether crossing a relationship one way fits a direction.
func (c *compiler) goes(rType int, backward bool, dir ast.Direction) bool {
	return dir == ast.Either || !c.Tables.Schema.Relationship(rType).Directional || backward == (dir == ast.In)
}

// backColumn says which way a link is crossed, in a table that is read once for both.
const backColumn = "striate_backward"

func (t table) rows() float64 {
	if t.forward && t.backward {
		return 2 * float64(t.Count)
	}
	return float64(t.Count)
}

func (c *compiler) newScan(kind, owner string, all []table) *scan {
	s := &scan{step: c.addStep(kind, ""), owner: owner, tables: all, columns: map[string]string{}}
	for _, t := range all {
		from := t.From
		if t.forward && t.backward {
			ways := "ARRAY[false, true]"
			if t.links.FromType == t.links.ToType { // a loop is the same either way
				ways = fmt.Sprintf("IF(%s = %s, ARRAY[false], %s)", t.links.Source, t.links.Target, ways)
			}
			from += "\nCROSS JOIN UNNEST(" + ways + ") AS ways (" + backColumn + ")"
		}
		s.selections, s.rows = append(s.selections, &selection{from: from}), s.rows+t.rows()
	}
	if len(all) == 0 {
		s.selections = []*selection{{where: []string{sqlform.False}}}
	}
	return s
}

// column returns the scan's column for an attribute.
func (c *compiler) column(s *scan, a attribute, owner string) string {
	if s.columns[a.key] != "" {
		return s.columns[a.key]
	}
	name := c.name(owner, a.name)
	for i, selection := range s.selections {
		value := ""
		if i < len(s.tables) {
			value = a.of(s.tables[i])
		}
		if value == "" {
			value = null(a.typ)
		} else if a.typ.Kind.IsCollection() {
			// Trino 434 fails a cross join on an empty array that is still encoded as it was in Parquet.
			value = sqlform.Fill("transform($1, #x -> #x)", value)
		}
		selection.columns = append(selection.columns, value+" AS "+name)
	}
	s.columns[a.key] = name
	return name
}

// own binds the entity or the relationship that each of a scan's rows is.
func (c *compiler) own(s *scan, kind plan.VarKind) binding {
	b := binding{kind: kind, name: s.owner, source: s}
	b.key = c.column(s, attribute{"key", "key", c.Tables.KeyType, func(t table) string { return t.Key }}, s.owner)
	types := sortedSet(slice.Map(s.tables, func(t table) int { return t.typ })...)
	if len(types) > 1 {
		number := func(t table) string { return strconv.Itoa(t.typ) }
		b.typ = c.column(s, attribute{"type", "type", schema.IntType, number}, s.owner)
	}
	return b.typed(types, b.typ)
}

// byWay gives one expression where a table's link is crossed forward, and another where backward.
func (t table) byWay(forward, backward string) string {
	switch {
	case !t.backward || forward == backward:
		return forward
	case !t.forward:
		return backward
	}
	return sqlform.Call("IF", backColumn, backward, forward)
}

// endTypes lists the types of entity that links are crossed from, or to.
func endTypes(all []table, far bool) (types []int) {
	for _, t := range all {
		if far && t.forward || !far && t.backward {
			types = append(types, t.links.ToType)
		}
		if far && t.backward || !far && t.forward {
			types = append(types, t.links.FromType)
		}
	}
	return sortedSet(types...)
}

// end binds the entity that each of a scan's links is crossed from, or to.
func (c *compiler) end(s *scan, name string, far bool) binding {
	pick := func(t table, source, target string) string {
		if far {
			return t.byWay(target, source)
		}
		return t.byWay(source, target)
	}
	b, types := binding{kind: plan.EntityVar, name: name}, endTypes(s.tables, far)
	b.key = c.column(s, attribute{fmt.Sprint("key", far), "key", c.Tables.KeyType, func(t table) string {
		return pick(t, t.links.Source, t.links.Target)
	}}, name)
	if len(types) > 1 {
		b.typ = c.column(s, attribute{fmt.Sprint("type", far), "type", schema.IntType, func(t table) string {
			return pick(t, strconv.Itoa(t.links.FromType), strconv.Itoa(t.links.ToType))
		}}, name)
	}
	return b.typed(types, b.typ)
}

// attribute reads something of an entity or a relationship, and joins its table if the rows do not come from there.
func (r *relation) attribute(v plan.Var, a attribute) string {
	r = r.holder(v)
	b := r.binding(v)
	if b.source == nil {
		s := r.newScan("about", b.name, r.tablesOf(b.kind, b.types))
		if !slices.ContainsFunc(s.tables, func(t table) bool { return a.of(t) != "" }) {
			return null(a.typ)
		}
		r.join(s.operand(), b.nullable, b.equals(r.own(s, b.kind)))
		b.source, b.through = s, nil
		r.bound[v] = b
	}
	column := r.column(b.source, a, b.name)
	for _, s := range b.through {
		column = r.pass(s, column, b.name, a.name)
	}
	return column
}

// storedEnd binds the entity that a relationship leaves, or arrives at, whichever way it was crossed.
func (r *relation) storedEnd(rel plan.Var, target bool) binding {
	b := r.binding(rel)
	name, side := "from", func(t table) (string, int) { return t.links.Source, t.links.FromType }
	if target {
		name, side = "to", func(t table) (string, int) { return t.links.Target, t.links.ToType }
	}
	end := binding{kind: plan.EntityVar, name: name, nullable: b.nullable}
	end.key = r.attribute(rel, attribute{name, name, r.Tables.KeyType, func(t table) string {
		key, _ := side(t)
		return key
	}})
	typ := r.attribute(rel, attribute{name + " type", name + " type", schema.IntType, func(t table) string {
		_, number := side(t)
		return strconv.Itoa(number)
	}})
	return end.typed(endTypes(r.tablesOf(plan.RelVar, b.types), target), typ)
}

func (s *scan) operand() joined { return joined{s.name, s.rows, len(s.tables)} }
