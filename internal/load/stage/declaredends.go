package stage

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/layout"
	"striate/internal/store/graph"
	"striate/internal/text/safetext"
	"striate/schema"
)

// declaredLinks reads links whose schema says which types they may join. Their ids may repeat.
type declaredLinks struct {
	*reader
	sides [2]declaredEnd
	joins [][]bool // by a type of each side
}

// declaredEnd is the From or the To column of such links.
type declaredEnd struct {
	column, typeColumn int
	types              []*schema.EntityType
	spaces             []*space // beside types
}

func (r *reader) declaredLinks() *declaredLinks {
	d := &declaredLinks{reader: r}
	d.sides[0].column, d.sides[0].typeColumn = r.Find(layout.RoleFrom), r.Find(layout.RoleFromType)
	d.sides[1].column, d.sides[1].typeColumn = r.Find(layout.RoleTo), r.Find(layout.RoleToType)
	for side := range d.sides {
		var numbers []int
		for _, pair := range r.Joins.Pairs {
			ends := [2]int{pair.From, pair.To}
			numbers = append(numbers, ends[side])
			if !r.Joins.Directional {
				numbers = append(numbers, ends[1-side])
			}
		}
		slices.Sort(numbers)
		for _, number := range slices.Compact(numbers) {
			e, t := &d.sides[side], r.stage.adopted.Entity(number)
			e.types, e.spaces = append(e.types, t), append(e.spaces, r.stage.space(t.Name))
		}
	}
	for _, from := range d.sides[0].types {
		var row []bool
		for _, to := range d.sides[1].types {
			row = append(row, graph.Joins(r.Joins, from.Number, to.Number))
		}
		d.joins = append(d.joins, row)
	}
	return d
}

func (d *declaredLinks) stage(w *work) {
	for side, e := range d.sides {
		w.ids, w.ends[side] = w.Column(e.column, w.ids), resize(w.ends[side], w.Len())
		w.byType[side] = resize(w.byType[side], len(e.types))
		for i, sp := range e.spaces {
			w.byType[side][i] = resize(w.byType[side][i], w.Len())
			sp.findAll(w.ids, w.byType[side][i])
		}
	}
	var from, to []int
	for row := range w.Len() {
		from, to = d.typesAt(w, 0, row, from[:0]), d.typesAt(w, 1, row, to[:0])
		if len(from) > 0 && len(to) > 0 {
			d.choose(w, row, from, to)
		}
	}
	var shares []*share
	w.InOrder(func() {
		d.account(w)
		shares = d.shareOut(w)
	})
	for _, s := range shares {
		d.fill(w, s)
	}
}

// typesAt appends the types that have a row's id, by their places in the side's. It reports a fault if there is none.
func (d *declaredLinks) typesAt(w *work, side, row int, found []int) []int {
	e := &d.sides[side]
	id, typeName := w.Cell(row, e.column), ""
	if e.typeColumn >= 0 {
		typeName = w.Cell(row, e.typeColumn)
	}
	for i, t := range e.types {
		if t.Number == schema.NullEntity && id == "" {
			w.byType[side][i][row] = graph.NullRef
			return append(found, i)
		}
		if w.byType[side][i][row] != graph.NotFound && (typeName == "" || typeName == t.Name) {
			found = append(found, i)
		}
	}
	if len(found) == 0 {
		e.missing(w, row, id, typeName)
	}
	return found
}

func (e *declaredEnd) missing(w *work, row int, id, typeName string) {
	var searched []string
	for _, t := range e.types {
		if t.Number != schema.NullEntity && (typeName == "" || typeName == t.Name) {
			searched = append(searched, t.Name)
		}
	}
	switch {
	case id == "":
		w.fault(row, e.column, "it is empty, and the schema allows no Null entity here")
	case searched == nil && typeName != "":
		w.fault(row, e.typeColumn, "the schema does not allow this type here")
	case searched == nil:
		w.fault(row, e.column, "the schema allows no entity here")
	default:
		w.fault(row, e.column, fmt.Sprintf("dangling link: no %s has this id", strings.Join(searched, " or ")))
	}
}

// choose takes the one pair of a row's entities that the schema lets the link join.
func (d *declaredLinks) choose(w *work, row int, from, to []int) {
	chosen := [2]int{-1, -1}
	for _, i := range from {
		for _, j := range to {
			switch {
			case !d.joins[i][j]:
			case chosen[0] < 0:
				chosen = [2]int{i, j}
			case chosen[0] != i:
				d.sides[0].ambiguous(w, row, chosen[0], i, "from:type")
				return
			default:
				d.sides[1].ambiguous(w, row, chosen[1], j, "to:type")
				return
			}
		}
	}
	if chosen[0] < 0 {
		source := d.sides[0].types[from[0]].Name + " " + safetext.Quote(w.Cell(row, d.sides[0].column))
		w.fault(row, d.sides[1].column,
			fmt.Sprintf("the schema does not let %s join %s to a %s", d.TypeName, source, d.sides[1].types[to[0]].Name))
		return
	}
	for side, i := range chosen {
		w.ends[side][row] = w.byType[side][i][row]
	}
}

func (e *declaredEnd) ambiguous(w *work, row, a, b int, heading string) {
	w.fault(row, e.column, fmt.Sprintf("both a %s and a %s have this id; say which in a column %s",
		e.types[a].Name, e.types[b].Name, heading))
}
