package trinosql

import (
	"fmt"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/cluster/client"
	"striate/internal/cluster/sqlform"
	"striate/internal/engineapi"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// items is the rows of a pattern while they are gathered into one for each choice of entities, or of links too.
type items struct {
	*relation
	key      plan.Vars
	same     plan.Vars // what the key leaves no choice of
	gathered []gathering
}

// gathering is something that an item may have several of.
type gathering struct {
	into  plan.Var
	reads plan.Vars
	fold  func() string // an aggregate over the rows
}

// held is a variable of an item, which is an array if the item may have several.
type held struct {
	plan.Var
	many bool
}

func tagVars(p *plan.Plan) []plan.Var {
	return slice.Map(p.Tags, func(o plan.Output[string]) plan.Var { return o.Var })
}

func linkVars(p *plan.Plan) (vars []plan.Var) {
	for _, link := range p.Links {
		vars = append(vars, link.Var)
	}
	return vars
}

func (c *compiler) matches(v *View, whole bool, columns []*Column) *sheet {
	tags, links := tagVars(c.Plan), linkVars(c.Plan)
	key := slices.Clone(tags)
	if v.Listing == engineapi.Assignments {
		key = append(key, links...)
	}
	wanted := plan.NewVars(key...)
	readsValue := func(i int) bool {
		isIt := func(of *Column) bool { return of.Field == engineapi.FieldValue && of.Index == i }
		return whole || slices.ContainsFunc(columns, isIt)
	}
	for i, value := range c.Plan.Values {
		if readsValue(i) {
			wanted = wanted.With(c.readBy(value.Term)...)
		}
	}
	linkColumns := slice.Where(columns, (*Column).readsLink)
	for i, link := range links {
		if whole && v.ReadsLinks || slices.ContainsFunc(linkColumns, func(of *Column) bool { return of.Index == i }) {
			wanted = wanted.With(link)
		}
	}

	m := &items{relation: c.rowsOf(c.Plan.Listed, wanted), key: plan.NewVars(key...)}
	values, matches, cells := make([]held, len(c.Plan.Values)), []held(nil), map[*Column]func() cell{}
	for i, value := range c.Plan.Values {
		if readsValue(i) {
			values[i] = m.values(value)
		}
	}
	for _, column := range linkColumns {
		cells[column] = m.linkCell(links[column.Index], column)
	}
	if whole && v.ReadsLinks {
		matches = slice.Map(links, m.matchesOf)
	}
	m.gather()

	s := &sheet{relation: m.relation, order: m.identity(key...)}
	s.cell = func(column *Column) cell {
		switch {
		case column.Owner != "":
			return cell{Operand: expr.ConstantSQL(column.Type, schema.Value{}), applies: sqlform.False}
		case column.Field == engineapi.FieldValue:
			return m.heldCell(values[column.Index])
		case column.Link:
			return cells[column]()
		}
		return m.entityCell(tags[column.Index], column)
	}
	s.read = func(o *output) func(*record) Row { return readItem(o, tags, matches, values) }
	return s
}

func readItem(o *output, tags []plan.Var, matches, values []held) func(*record) Row {
	entities := slice.Map(tags, o.handle)
	links := slice.Map(matches, func(h held) func(*record) [][]Handle {
		read := each(o, o.binding(h.Var).key, h.many, o.readPath)
		return func(r *record) [][]Handle {
			return slice.Where(read(r), func(path []Handle) bool { return len(path) > 0 })
		}
	})
	taken := slice.Map(values, o.values)
	return func(r *record) Row {
		return Row{Entities: readAll(r, entities), Links: readAll(r, links), Values: readAll(r, taken)}
	}
}

func (o *output) values(h held) func(*record) []schema.Value {
	b := o.binding(h.Var)
	t := b.value
	if h.many {
		t = t.Elem
	}
	return each(o, b.key, h.many, func(r *record, row client.Row, i int) schema.Value { return r.value(row, i, t) })
}

func (r *relation) heldCell(h held) cell {
	c := cell{Operand: r.binding(h.Var).operand(), many: h.many, applies: sqlform.True}
	if h.many {
		c.Type = c.Type.Elem
	}
	return c
}

// hold keeps a variable for each item: as it is if the key decides it, and otherwise as an array that fold makes.
func (m *items) hold(v plan.Var, decidedBy plan.Vars, fold func(of binding) string, reads ...plan.Var) held {
	if decidedBy.Within(m.determined(m.key)) {
		m.same = m.same.With(v)
		return held{Var: v}
	}
	b := m.binding(v)
	if b.value != nil {
		b.value = schema.Of(schema.List, b.value)
	}
	g := gathering{m.define(b), plan.NewVars(reads...).With(v), func() string { return fold(m.binding(v)) }}
	m.gathered = append(m.gathered, g)
	return held{g.into, true}
}

func (m *items) values(value plan.Calculation) held {
	m.at = value.Element
	v := m.define(valueBinding(fmt.Sprint("value", value.Tag), m.term(value.Term)))
	return m.hold(v, value.Term.Uses(), func(of binding) string { return "array_distinct(array_agg(" + of.key + "))" })
}

func (m *items) matchesOf(link plan.Var) held {
	b := m.binding(link)
	v := m.define(binding{kind: plan.FlagVar, name: b.name + " match", key: b.links(), nullable: true})
	return m.hold(v, plan.Vars{link}, func(of binding) string { return "array_distinct(array_agg(" + of.key + "))" })
}

// linkCell prepares a column of a link, and returns how to read it once the rows are items.
func (m *items) linkCell(link plan.Var, column *Column) func() cell {
	own := m.matchCell(link, column)
	if m.key.Has(link) {
		return m.keepCell(own, &m.same)
	}
	v := m.define(valueBinding("cell", expr.Operand{SQL: own.array(), Type: own.Type, Shapes: own.Shapes}))
	h := m.hold(v, plan.Vars{link}, func(of binding) string {
		each := "array_distinct(array_agg(" + sqlform.Call("ROW", m.binding(link).links(), of.key) + "))"
		return sqlform.Fill("flatten(transform($1, #m -> #m[2]))", each)
	}, link)
	return func() cell {
		c := m.heldCell(h)
		switch column.Field {
		case engineapi.FieldMatches:
			c.SQL, c.many = sqlform.Fill("reduce($1, BIGINT '0', (#s, #n) -> #s + #n, #s -> #s)", c.SQL), false
		case engineapi.FieldName, engineapi.FieldType:
			c.SQL = sqlform.Call("array_distinct", c.SQL)
		}
		return c
	}
}

// keepCell gives a cell variables, which it adds to some that a projection will keep.
func (r *relation) keepCell(c cell, kept *plan.Vars) func() cell {
	value := r.define(valueBinding("cell", c.Operand))
	applies := r.define(binding{kind: plan.FlagVar, name: "cell", key: "(" + c.applies + ")"})
	*kept = kept.With(value, applies)
	return func() cell {
		c.SQL, c.applies = r.binding(value).key, r.binding(applies).key
		return c
	}
}

func (m *items) gather() {
	const remark = "one row for each item"
	by := m.key.With(m.same...)
	if len(m.gathered) == 0 {
		if !m.uniqueOn(by) {
			m.project(by, "items", remark)
		}
		return
	}
	all := by
	for _, g := range m.gathered {
		all = all.With(g.reads...)
	}
	into := slice.Map(m.gathered, func(g gathering) binding { return m.binding(g.into) })
	m.plainColumns(all)
	s := m.open()
	s.grouped = true
	for i, g := range m.gathered {
		into[i].key = m.add(s, g.fold(), into[i].name, "all")
	}
	m.rows = m.distinctRows(m.key)
	m.keep(by, s)
	m.close(s, "items", remark)
	for i, g := range m.gathered {
		m.bound[g.into] = into[i]
	}
}

// plainColumns makes a column of each of some variables that is an expression, since a grouping is by columns.
func (r *relation) plainColumns(vars plan.Vars) {
	if slices.ContainsFunc(vars, func(v plan.Var) bool { return !identifier.MatchString(r.binding(v).key) }) {
		s := r.open()
		r.keep(vars, s)
		r.close(s, "rows", "")
	}
}
