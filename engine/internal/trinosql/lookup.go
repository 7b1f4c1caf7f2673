package trinosql

import (
	"cmp"
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/client"
	"striate/internal/cluster/sqlform"
	"striate/internal/slice"
	"striate/schema"
)

// Details is what a table says of an entity or a relationship.
type Details struct {
	Handle
	IsLink           bool
	ID, Name, Origin string
	From, To         Handle
	Properties       []schema.Value
}

// Wanted is some entities or relationships to look up.
type Wanted struct {
	Handles    []Handle
	Properties bool
}

// LookUp reads some entities and relationships by their keys, in one query. Each table's properties have a column of
// their own, which is null in the rows of the others.
func (l *Lowering) LookUp(entities, links Wanted) Query[Details] {
	const number, key, id, name, origin, source, target, properties = 0, 1, 2, 3, 4, 5, 6, 7
	c := l.compiler()
	var all []table
	var selections []*selection
	for kind, wanted := range []Wanted{plan.EntityVar: entities, plan.RelVar: links} {
		types := sortedSet(slice.Map(wanted.Handles, func(h Handle) int { return h.Type })...)
		for _, t := range c.tablesOf(plan.VarKind(kind), types) {
			columns := []string{
				strconv.Itoa(len(all)), t.Key, t.ID, cmp.Or(t.name, "NULL"), cmp.Or(t.Origin, "NULL"), "NULL", "NULL",
			}
			if t.links != nil {
				columns[source], columns[target] = t.links.Source, t.links.Target
			}
			if !wanted.Properties {
				t.properties = nil
			}
			keys := l.keyLiterals(slice.Where(wanted.Handles, func(h Handle) bool { return h.Type == t.typ }))
			s := &selection{columns: columns, from: t.From, where: []string{sqlform.In(t.Key, keys...)}}
			all, selections = append(all, t), append(selections, s)
		}
	}
	for i, s := range selections {
		s.columns = append(s.columns, slices.Repeat([]string{"NULL"}, len(all))...)
		if len(all[i].properties) > 0 {
			s.columns[properties+i] = sqlform.Call("ROW", all[i].Properties...)
		}
	}
	union := &step{selections: selections}
	return Query[Details]{SQL: union.body(), Read: func(row client.Row) (d Details, err error) {
		i := int(row.Int(number))
		t := all[i]
		handle := func(typ, at int) Handle {
			h := c.readHandle(row, at-1)
			h.Type = typ
			return h
		}
		d = Details{Handle: handle(t.typ, key), ID: row.Text(id), Name: row.Text(name), Origin: row.Text(origin)}
		if t.links != nil {
			d.IsLink, d.From, d.To = true, handle(t.links.FromType, source), handle(t.links.ToType, target)
		}
		d.Properties, err = row.Parts(properties+i).Values(0, t.properties)
		return d, err
	}}
}
