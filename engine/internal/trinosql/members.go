package trinosql

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/slice"
	"striate/schema"
)

// members is what some places of a pattern take in any row: each thing once for each place, whose number is its slot.
type members struct {
	*relation
	slot, thing plan.Var
}

// eachSlot gives each row once for each of n slots, and binds the number.
func (r *relation) eachSlot(n int) plan.Var {
	slot := binding{kind: plan.FlagVar, name: "slot", key: "0"}
	switch {
	case n == 0:
		r.filter(sqlform.False)
	case n > 1:
		numbers := make([]string, n)
		for i := range numbers {
			numbers[i] = strconv.Itoa(i)
		}
		slot.key = r.unnest(sqlform.Array(numbers...), false, "slot", "number")
		r.repeats = true
		r.grow(r.rows * float64(n))
	}
	return r.define(slot)
}

// bySlot binds, in each row, what its slot stands for. Slots that stand for nothing leave it unbound.
func (r *relation) bySlot(slot plan.Var, choices map[int]binding) binding {
	var chosen binding
	var types []int
	key, typ, entities := "", "", ""
	for _, i := range slices.Sorted(maps.Keys(choices)) {
		b, when := choices[i], fmt.Sprintf(" WHEN %d THEN ", i)
		if r.binding(slot).key == "0" {
			return b
		}
		key, typ, entities = key+when+b.key, typ+when+b.typ, entities+when+b.entities
		chosen.kind, chosen.value, chosen.shapes = b.kind, b.value, chosen.shapes || b.shapes
		types = append(types, b.types...)
	}
	choose := func(whens string) string { return "CASE " + r.binding(slot).key + whens + " END" }
	chosen.name, chosen.nullable, chosen.key, chosen.entities = "taken", true, choose(key), choose(entities)
	if len(choices) == 0 {
		chosen.kind, chosen.key = plan.RelVar, null(r.Tables.KeyType)
	}
	return chosen.typed(sortedSet(types...), choose(typ))
}

// takeApart binds what each slot stands for among entities and relationships. A path stands for its relationships.
func (r *relation) takeApart(slot plan.Var, vars []plan.Var) binding {
	things, paths := map[int]binding{}, map[int]binding{}
	for i, v := range vars {
		if b := r.binding(v); b.kind == plan.PathVar {
			paths[i] = b
		} else {
			things[i] = b
		}
	}
	if len(paths) > 0 {
		path := r.bySlot(slot, paths)
		step := r.unnestAny(path.key, true, "path", "step")
		r.repeats = true
		link := ofHandle(plan.RelVar, "step", step, r.typesAlong(path))
		link.nullable = true
		for i := range paths {
			things[i] = link
		}
	}
	return r.bySlot(slot, things)
}

// membersOf reads the rows once for all the places. But rows can be far more than what they are made of, so where
// that saves much, it reads them for each place by itself, with the rest as semi-joins.
func (c *compiler) membersOf(vars []plan.Var, take func(*relation, plan.Var, []plan.Var) binding) members {
	const worthMoreScans, saving = 1e6, 4
	of := func(vars []plan.Var) members {
		r := c.rowsOf(c.Plan.Rows, plan.NewVars(vars...))
		m := members{relation: r, slot: r.eachSlot(len(vars))}
		thing := take(r, m.slot, vars)
		r.filter(thing.bound())
		thing.nullable = false
		m.thing = r.define(thing)
		if len(vars) == 1 && r.uniqueOn(vars) && r.binding(vars[0]).kind != plan.PathVar {
			r.grain = plan.Vars{m.thing}
		}
		r.project(plan.NewVars(m.slot, m.thing), "taken", "each thing once for each element")
		return m
	}
	together := of(vars)
	if len(vars) < 2 || together.work < worthMoreScans || c.err != nil || together.scans*len(vars) > mostScans/2 {
		return together
	}
	apart := c.unite(slice.Map(vars, func(v plan.Var) members { return of([]plan.Var{v}) }))
	if apart.work*saving > together.work {
		return together
	}
	return apart
}

// unite makes one relation of the members of single places.
func (c *compiler) unite(parts []members) members {
	r := c.newRelation()
	slot, thing := c.name("slot", "number"), binding{name: "taken", key: c.name("taken", "key")}
	typ, entities := c.name("taken", "type"), c.name("taken", "entities")
	var selections []*selection
	var types []int
	for i, m := range parts {
		b := m.binding(m.thing)
		s := m.open(fmt.Sprint(i, " AS ", slot), b.key+" AS "+thing.key, b.typ+" AS "+typ)
		if b.kind == plan.PathVar {
			s.columns[2] = b.entities + " AS " + entities
		}
		selections, types, thing.kind = append(selections, s), append(types, b.types...), b.kind
		r.rows, r.work, r.scans = r.rows+m.rows, r.work+m.work, r.scans+m.scans
	}
	r.from, thing.entities = c.addStep("taken", "", selections...).name, entities
	m := members{relation: r, slot: r.define(binding{kind: plan.FlagVar, name: "slot", key: slot})}
	m.thing = r.define(thing.typed(sortedSet(types...), typ))
	r.grain = plan.NewVars(m.slot, m.thing)
	return m
}

// once leaves one row for each thing and each binding of some more variables, and returns the array of its slots.
func (m members) once(places int, more ...plan.Var) plan.Var {
	slots := binding{kind: plan.FlagVar, name: "slots", key: "ARRAY[0]"}
	if places > 1 {
		by := plan.NewVars(more...).With(m.thing)
		m.plainColumns(by.With(m.slot))
		s := m.open()
		s.grouped = true
		slots.key = m.add(s, "array_sort(array_agg("+m.binding(m.slot).key+"))", "taken", "slots")
		m.keep(by, s)
		m.close(s, "members", "")
		m.grain, m.repeats = by, false
	}
	return m.define(slots)
}

func (c *compiler) entities() *sheet {
	m := c.membersOf(tagVars(c.Plan), (*relation).takeApart)
	slots := m.binding(m.once(len(c.Plan.Tags))).key
	s := &sheet{relation: m.relation, slots: slots, order: m.inSlotOrder(slots)}
	s.cell = func(column *Column) cell { return m.entityCell(m.thing, column) }
	s.read = func(o *output) func(*record) Row {
		entity, taken := o.handle(m.thing), each(o, slots, true, readSlot)
		return func(r *record) Row { return Row{Entities: []Handle{entity(r)}, Slots: taken(r)} }
	}
	return s
}

func (m members) inSlotOrder(slots string) []string {
	if identifier.MatchString(slots) {
		return append([]string{slots + "[1]"}, m.identity(m.thing)...)
	}
	return m.identity(m.thing)
}

// Tally is how many things of one type one of some places takes.
type Tally struct {
	Slot, Type int
	Count      int64
}

// Tallies counts the entities or the relationships that each of some variables takes.
func (l *Lowering) Tallies(vars []plan.Var) (Query[Tally], error) {
	m := l.compiler().membersOf(vars, (*relation).takeApart)
	o := &output{m.relation, []string{m.binding(m.slot).key, m.binding(m.thing).typ, "count(*)"}}
	return queryOf(o, "GROUP BY 1, 2", func(r *record) Tally { return Tally{int(r.Int(0)), int(r.Int(1)), r.Int(2)} })
}

// Tags gives the rows of the Entities listing for some entities, and perhaps a few more.
func (l *Lowering) Tags(of []Handle) (Query[Row], error) {
	s := l.compiler().entities()
	o := &output{relation: s.relation}
	read := s.read(o)
	s.filter(sqlform.In(o.columns[1], l.keyLiterals(of)...))
	return queryOf(o, "", read)
}

func (l *Lowering) keyLiterals(handles []Handle) []string {
	return slice.Map(handles, func(h Handle) string {
		if l.Tables.KeyType.Kind == schema.String {
			return sqltext.Text(h.Text)
		}
		return strconv.FormatInt(h.Whole, 10)
	})
}
