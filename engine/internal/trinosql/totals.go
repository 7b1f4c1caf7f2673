package trinosql

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/engineapi"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// calculated is a {n} in a relation's rows.
type calculated struct {
	labels []string
	owners []plan.Var
	value  plan.Var
}

func (c *compiler) readByValues(values []plan.Calculation) (vars plan.Vars) {
	for _, value := range values {
		vars = vars.With(c.readBy(value.Term)...)
		for _, owner := range value.Owners {
			vars = vars.With(c.readBy(owner.Term)...)
		}
	}
	return vars
}

func (r *relation) calculate(value plan.Calculation) calculated {
	r.at = value.Element
	c := calculated{value: r.define(valueBinding(fmt.Sprint("value", value.Tag), r.term(value.Term)))}
	for _, owner := range value.Owners {
		v := r.variable(owner.Term, "per")
		if owner.Term.Kind == plan.TypeOf {
			v = r.define(valueBinding("per", text(r.typeName(r.binding(owner.Term.Var), false))))
		}
		c.labels, c.owners = append(c.labels, owner.Label), append(c.owners, v)
	}
	return c
}

// owners reads what a value belongs to.
func (o *output) owners(c calculated) func(*record) []Owner {
	var readers []func(*record) Owner
	for i, v := range c.owners {
		b, label := o.binding(v), c.labels[i]
		if b.kind == plan.ValueVar {
			read := o.value(v)
			readers = append(readers, func(r *record) Owner {
				return Owner{Label: label, Type: b.value, Value: read(r)}
			})
			continue
		}
		read := o.handle(v)
		readers = append(readers, func(r *record) Owner {
			if b.kind == plan.EntityVar {
				return Owner{Label: label, Entity: read(r)}
			}
			return Owner{Label: label, Link: read(r)}
		})
	}
	return func(r *record) []Owner { return readAll(r, readers) }
}

// calculation reads a value as a row with one of Values.
func (o *output) calculation(c calculated) func(*record) Row {
	per, value := o.owners(c), o.value(c.value)
	return func(r *record) Row { return Row{Per: per(r), Values: [][]schema.Value{{value(r)}}} }
}

// Calculated lists each distinct value of one of the plan's Values, with what it belongs to.
func (l *Lowering) Calculated(i int) (Query[Row], error) {
	compiler := l.compiler()
	r := compiler.rowsOf(l.Plan.Rows, compiler.readByValues(l.Plan.Values[i:i+1]))
	c := r.calculate(l.Plan.Values[i])
	r.filter(r.allBound(c.owners...))
	r.project(plan.NewVars(c.owners...).With(c.value), "values", "")
	o := &output{relation: r}
	read := o.calculation(c)
	return queryOf(o, window(r.orderOf(append(slices.Clone(c.owners), c.value)), 0, 0), read)
}

func (r *relation) orderOf(vars []plan.Var) (order []string) {
	for _, v := range vars {
		if b := r.binding(v); b.kind == plan.ValueVar {
			order = append(order, sortKeys(b.operand())...)
		} else {
			order = append(order, b.identity()...)
		}
	}
	return order
}

// Fact is one thing that the answer's union holds. Slots count the plan's Tags, then its Links, then its Values.
type Fact struct {
	Slot  int
	Thing Handle
	Row   // of a value, as Calculated gives it
}

// Union lists up to some number of facts, in no order. It gives a last slot, too, if the pattern has a match.
func (l *Lowering) Union(limit int) (Query[Fact], error) {
	compiler, things := l.compiler(), slices.Concat(tagVars(l.Plan), linkVars(l.Plan))
	r := compiler.rowsOf(l.Plan.Rows, compiler.readByValues(l.Plan.Values).With(things...))
	values := slice.Map(l.Plan.Values, r.calculate)
	last := len(things) + len(values)
	slot := r.eachSlot(last + 1)
	thing := r.define(r.takeApart(slot, things))
	number := r.binding(slot).key
	kept, holds := plan.NewVars(slot, thing), []string{r.binding(thing).bound(), fmt.Sprint(number, " = ", last)}
	for i := range values {
		c := &values[i]
		holds = append(holds, sqlform.And(fmt.Sprint(number, " = ", len(things)+i), r.allBound(c.owners...)))
		own := func(v plan.Var) plan.Var {
			return r.define(r.bySlot(slot, map[int]binding{len(things) + i: r.binding(v)}))
		}
		c.owners, c.value = slice.Map(c.owners, own), own(c.value)
		kept = kept.With(c.value).With(c.owners...)
	}
	r.filter(sqlform.Or(holds...))
	r.repeats = true
	r.project(kept, "facts", "")
	o := &output{relation: r}
	at, taken, readers := o.add(r.binding(slot).key), o.handle(thing), slice.Map(values, o.calculation)
	return queryOf(o, window(nil, 0, limit), func(r *record) Fact {
		f := Fact{Slot: int(r.Int(at)), Thing: taken(r)}
		if i := f.Slot - len(things); i >= 0 && i < len(readers) {
			f.Row = readers[i](r)
		}
		return f
	})
}

// totals has a row for each group. Values whose owners are labelled alike share their rows.
func (c *compiler) totals(listed []int) *sheet {
	calculations := slice.Map(listed, func(i int) plan.Calculation { return c.Plan.Values[i] })
	r := c.rowsOf(c.Plan.Rows, c.readByValues(calculations))
	values := slice.Map(calculations, r.calculate)
	slot := r.eachSlot(len(values))
	number := r.binding(slot).key
	groups := map[int]calculated{} // by the first slot of each
	firsts, holds := map[int]binding{}, []string(nil)
	for i, value := range values {
		first := slices.IndexFunc(values, func(v calculated) bool { return slices.Equal(v.labels, value.labels) })
		firsts[i] = binding{kind: plan.FlagVar, key: strconv.Itoa(first)}
		holds = append(holds, sqlform.And(fmt.Sprint(number, " = ", i), r.allBound(value.owners...)))
		if first == i {
			groups[i] = r.sharedOwners(slot, values, value.labels)
		}
	}
	r.filter(sqlform.Or(holds...))
	group := r.define(r.bySlot(slot, firsts))
	m := &items{relation: r, key: plan.Vars{group}}
	order := []plan.Var{group}
	for i := range values {
		m.key, order = m.key.With(groups[i].owners...), append(order, groups[i].owners...)
	}
	taken := make([]held, len(c.Plan.Values))
	for i, value := range values {
		taken[listed[i]] = m.hold(value.value, plan.Vars{slot}, func(of binding) string {
			return fmt.Sprintf("array_distinct(array_agg(%s) FILTER (WHERE %s = %d))", of.key, r.binding(slot).key, i)
		}, slot)
	}
	r.repeats = true
	m.gather()
	s := &sheet{relation: r, order: r.orderOf(order)}
	s.cell = func(column *Column) cell { return r.totalCell(column, groups, taken) }
	s.read = func(o *output) func(*record) Row { return readTotal(o, group, groups, taken) }
	return s
}

// sharedOwners binds the owners of the values that have some labels, in those values' slots.
func (r *relation) sharedOwners(slot plan.Var, values []calculated, labels []string) calculated {
	shared := calculated{labels: labels}
	for n := range labels {
		choices := map[int]binding{}
		for i, value := range values {
			if slices.Equal(value.labels, labels) {
				choices[i] = r.binding(value.owners[n])
			}
		}
		shared.owners = append(shared.owners, r.define(r.bySlot(slot, choices)))
	}
	return shared
}

func readTotal(o *output, group plan.Var, groups map[int]calculated, taken []held) func(*record) Row {
	at, per := o.add(o.binding(group).key), map[int]func(*record) []Owner{}
	for i := range taken {
		if c, ok := groups[i]; ok {
			per[i] = o.owners(c)
		}
	}
	values := slice.Map(taken, func(h held) func(*record) []schema.Value {
		if h.Var == plan.Always {
			return func(*record) []schema.Value { return nil }
		}
		return o.values(h)
	})
	return func(r *record) Row { return Row{Per: per[int(r.Int(at))](r), Values: readAll(r, values)} }
}

func (r *relation) totalCell(column *Column, groups map[int]calculated, taken []held) cell {
	if column.Owner == "" && taken[column.Index].Var != plan.Always {
		c := r.heldCell(taken[column.Index])
		c.SQL = sqlform.Call("coalesce", c.SQL, "ARRAY[]")
		return c
	}
	c := cell{Operand: expr.ConstantSQL(column.Type, schema.Value{}), applies: sqlform.False}
	for i := range taken {
		n := slices.Index(groups[i].labels, column.Owner)
		if n < 0 {
			continue
		}
		v := groups[i].owners[n]
		b := r.binding(v)
		own := cell{Operand: b.operand()}
		switch b.kind {
		case plan.EntityVar:
			own = r.entityCell(v, &Column{Field: engineapi.FieldName})
			c.named = sqlform.Call("coalesce", sqlform.If(b.bound(), own.named), cmp.Or(c.named, "NULL"))
		case plan.RelVar:
			own = textCell(sqlform.Call("concat", r.typeName(b, true), "' '", r.attribute(v, idAttribute)))
		}
		c.SQL, c.applies = sqlform.Call("coalesce", own.SQL, c.SQL), sqlform.Or(c.applies, b.bound())
	}
	return c
}
