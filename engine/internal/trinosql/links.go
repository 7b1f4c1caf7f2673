package trinosql

import (
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/engineapi"
	"striate/internal/slice"
)

// asPaths binds each slot's match with the entities along it, those of a relationship in the way that it is stored.
func (r *relation) asPaths(slot plan.Var, vars []plan.Var) binding {
	paths := map[int]binding{}
	for i, v := range vars {
		b := r.binding(v)
		if b.kind == plan.RelVar {
			ends := sqlform.Array(r.storedEnd(v, false).handle(), r.storedEnd(v, true).handle())
			b = binding{kind: plan.PathVar, name: b.name, key: b.links(), entities: ends, nullable: b.nullable}
		}
		paths[i] = b
	}
	return r.bySlot(slot, paths)
}

func (c *compiler) links(wholePaths bool, columns []*Column) *sheet {
	vars := linkVars(c.Plan)
	var pathSlots []string
	for i, v := range vars {
		if wholePaths && c.vars[v].Kind == plan.PathVar {
			pathSlots = append(pathSlots, strconv.Itoa(i))
		}
	}
	take := (*relation).takeApart
	if pathSlots != nil {
		take = (*relation).asPaths
	}
	m := c.membersOf(vars, take)
	// A path is listed for each element that takes it, and after all the relationships.
	slot := m.binding(m.slot).key
	pathSlot := sqlform.Call("IF", sqlform.In(slot, pathSlots...), slot, "-1")
	apart := m.define(binding{kind: plan.FlagVar, name: "path", key: pathSlot})
	slots := m.once(len(vars), apart)

	kept, cells := plan.NewVars(m.thing, slots, apart), map[*Column]func() cell{}
	for _, column := range slice.Where(columns, (*Column).readsLink) {
		own := m.matchCell(m.thing, column)
		if column.Field == engineapi.FieldProperty && pathSlots != nil {
			own.SQL = sqlform.Fill("IF($1 < 0, $2, ARRAY[])", m.binding(apart).key, own.SQL)
		}
		cells[column] = m.keepCell(own, &kept)
	}
	if m.repeats {
		m.project(kept, "members", "")
	}
	s := &sheet{relation: m.relation, slots: m.binding(slots).key}
	s.order = m.inSlotOrder(s.slots)
	if pathSlots != nil {
		s.order = slices.Concat([]string{m.binding(apart).key}, s.order, []string{m.binding(m.thing).entities})
	}
	s.cell = func(column *Column) cell {
		if column.Link {
			return cells[column]()
		}
		return m.entityCell(m.endOf(column.Index == 1), column)
	}
	s.read = func(o *output) func(*record) Row { return m.readLink(o, s.slots, apart) }
	return s
}

// endOf binds an end of the listed relationship or path.
func (m members) endOf(far bool) plan.Var {
	b := m.binding(m.thing)
	if b.kind != plan.PathVar {
		return m.define(m.storedEnd(m.thing, far))
	}
	end := sqlform.Call("element_at", b.entities, either(far, "-1", "1"))
	return m.define(ofHandle(plan.EntityVar, "end", end, m.typesVisited(b)))
}

// readLink leaves the ends to the look-up of the relationships, but for the one that a path starts from.
func (m members) readLink(o *output, slots string, apart plan.Var) func(*record) Row {
	taken, isPath := each(o, slots, true, readSlot), o.add(m.binding(apart).key+" >= 0")
	if m.binding(m.thing).kind != plan.PathVar {
		link := o.handle(m.thing)
		return func(r *record) Row { return Row{Links: [][][]Handle{{{link(r)}}}, Slots: taken(r)} }
	}
	start, match := o.handle(m.endOf(false)), each(o, m.binding(m.thing).key, false, o.readPath)
	return func(r *record) Row {
		return Row{Entities: []Handle{start(r)}, Links: [][][]Handle{match(r)}, Slots: taken(r), IsPath: r.Bool(isPath)}
	}
}
