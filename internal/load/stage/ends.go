package stage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/layout"
	"striate/internal/store/graph"
)

// endReader turns the ids in a From or To column into entities.
type endReader struct {
	*reader
	column int
	target *target  // the properties that a row gives the entity
	only   *group   // the type of the entities, if there is just one
	spaces []*space // where they are looked for
	makes  *space   // where they are added, if no table lists them
	wanted string   // the types looked among, for messages
	mixed  bool     // the spaces also hold other types than only

	// Where a column gives each row's type, there is a reader for each type that it has named.
	typeColumn int
	byType     map[string]*endReader
	newOfType  func(name string) *endReader
}

func (r *reader) newEnd(e layout.End, idRole, propertyRole layout.Role, typeColumn int) *endReader {
	stage := r.stage
	reader := &endReader{reader: r, column: r.Find(idRole), typeColumn: typeColumn}
	if typeColumn >= 0 {
		reader.byType = map[string]*endReader{}
		reader.newOfType = func(name string) *endReader {
			return r.newEnd(layout.End{TypeName: cmp.Or(stage.listedAs(name), e.TypeName)}, idRole, propertyRole, -1)
		}
		return reader
	}
	listed := slices.DeleteFunc(slices.Clone(stage.entityGroups), func(g *group) bool { return !g.listed })
	named := slices.IndexFunc(listed, func(g *group) bool { return g.name == e.TypeName })
	if named < 0 {
		named = slices.IndexFunc(listed, func(g *group) bool { return strings.EqualFold(g.name, e.TypeName) })
	}
	switch {
	case e.Space != "" && len(listed) > 0:
		reader.spaces, reader.wanted = []*space{stage.space(e.Space)}, e.TypeName
	case named >= 0:
		reader.only, reader.spaces, reader.wanted = listed[named], listed[named].spaces, listed[named].name
		reader.mixed = slices.ContainsFunc(reader.spaces, func(sp *space) bool { return len(sp.types) > 1 })
	case e.TypeName == "" && len(listed) > 0:
		reader.searchAll(listed)
	default:
		reader.only = stage.group(cmp.Or(e.TypeName, layout.PlainEntity), false, false)
		reader.makes = stage.space(madeSpace(reader.only))
	}
	if len(reader.spaces) == 1 && len(reader.spaces[0].types) == 1 {
		reader.only = stage.group(reader.spaces[0].types[0], false, false)
	}
	if reader.only == nil {
		reader.target = r.newTarget("", propertyRole)
	} else {
		reader.target = r.newTarget(reader.only.name, propertyRole)
		r.attach(reader.target, false)
	}
	return reader
}

func (e *endReader) searchAll(groups []*group) {
	var names []string
	for _, g := range groups {
		names = append(names, g.name)
		for _, sp := range g.spaces {
			if !slices.Contains(e.spaces, sp) {
				e.spaces = append(e.spaces, sp)
			}
		}
	}
	const most = 12
	e.wanted = strings.Join(names, " or ")
	if len(names) > most {
		e.wanted = fmt.Sprintf("entity of any of the %d types", len(names))
	}
}

// forRow returns the reader of a row's end, or nil if the table names too many types. It runs in turn.
func (e *endReader) forRow(w *work, row int) *endReader {
	if e.typeColumn < 0 {
		return e
	}
	name := w.Cell(row, e.typeColumn)
	if e.byType[name] == nil && len(e.byType) < maxTypes {
		name = strings.Clone(name)
		e.byType[name] = e.newOfType(name)
	}
	return e.byType[name]
}

// lookUp finds the entities of a batch, and leaves graph.NullRef where there is none or it has yet to be made.
func (e *endReader) lookUp(w *work, found []graph.Ref) []graph.Ref {
	found = resize(found, w.Len())
	if e.lookUpNumbers(w, found) {
		return found
	}
	w.ids, w.spare = w.Column(e.column, w.ids), resize(w.spare, w.Len())
	for row := range found {
		found[row] = graph.NullRef
	}
	if e.typeColumn < 0 {
		e.lookUpRows(w, found, 0, w.Len())
		return found
	}
	for row := range found {
		if own := e.forRow(w, row); own != nil {
			own.lookUpRows(w, found, row, row+1)
		} else {
			w.fault(row, e.typeColumn, fmt.Sprintf("the column names more than the limit of %d types", maxTypes))
		}
	}
	return found
}

func (e *endReader) lookUpRows(w *work, found []graph.Ref, lo, hi int) {
	for _, sp := range e.spaces {
		e.lookIn(sp, w, found, lo, hi)
	}
	for row := lo; row < hi; row++ {
		switch {
		case w.targets[row] == nil:
			continue
		case w.ids[row] == "" && !e.UnknownEnds:
			w.fault(row, e.column, "the link's end is empty")
		case found[row] == graph.NullRef && w.ids[row] != "" && e.makes == nil:
			w.fault(row, e.column, fmt.Sprintf("dangling link: no %s has this id", e.wanted))
		}
		if len(e.target.checked) > 0 {
			w.check(row, e.target)
		}
	}
}

func (e *endReader) lookIn(sp *space, w *work, found []graph.Ref, lo, hi int) {
	entities := e.stage.entities
	sp.findAll(w.ids[lo:hi], w.spare[lo:hi])
	for row := lo; row < hi; row++ {
		switch number := w.spare[row]; {
		case number == graph.NotFound || w.targets[row] == nil:
		case e.mixed && entities[number].piece.group != e.only:
		case found[row] != graph.NullRef:
			a, b := entities[found[row]].piece, entities[number].piece
			problem := fmt.Sprintf("both %s and %s have this id; give fromType and toType in a mapping file",
				a.group.name, b.group.name)
			if a.group == b.group {
				problem = fmt.Sprintf("both %s and %s list a %s with this id; load only one of them",
					a.layout.Table.File.Name, b.layout.Table.File.Name, a.group.name)
			}
			w.clash(row, e.column, problem, a.layout, b.layout)
		default:
			found[row] = number
		}
	}
}

// settle makes the entity at the end of a sound row if it must, and gives it the row's values.
func (e *endReader) settle(w *work, row int, number *graph.Ref) {
	if e.settleNumber(w, row, number) {
		return
	}
	id := w.Text(row, e.column)
	if id == "" {
		e.unknown++
		for _, f := range e.target.fields {
			e.orphaned[f.column] = e.orphaned[f.column] || w.Cell(row, f.column) != ""
		}
		return
	}
	if e.makes != nil && *number == graph.NullRef {
		*number, _ = e.stage.enter(e.only, e.makes, id, e.Layout, w.Line(row))
	}
	if id == "1" && e.makes != nil && e.stage.entities[*number].piece.layout.Source != e.Source {
		e.sharesFirstID = e.stage.entities[*number].piece.layout
	}
	if len(e.target.fields) > 0 {
		e.describe(*number, e.target, w.Batch, row)
	}
}

func (e *endReader) needsSettling() bool {
	return e.typeColumn >= 0 || e.makes != nil || len(e.target.fields) > 0 || e.UnknownEnds
}

// madeSpace names the space of a type that no table lists.
func madeSpace(g *group) string { return "type " + g.name }

// listedAs takes Person in a cell for the type of a table people.csv. It returns any other name as it is.
func (s *Stage) listedAs(name string) string {
	for _, g := range s.entityGroups {
		if g.name == name {
			return name
		}
	}
	for _, g := range s.entityGroups {
		if g.listed && layout.Singular(layout.Plain(g.name)) == layout.Singular(layout.Plain(name)) {
			return g.name
		}
	}
	return name
}
