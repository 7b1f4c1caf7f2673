package stage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/infer"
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
}

func (r *reader) newEnd(e layout.End, idRole, propertyRole layout.Role) *endReader {
	stage := r.stage
	reader := &endReader{reader: r, column: r.Find(idRole)}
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
		reader.makes = stage.space("type " + reader.only.name)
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
	if e.wanted = strings.Join(names, " or "); len(names) > most {
		e.wanted = fmt.Sprintf("entity of any of the %d types", len(names))
	}
}

// lookUp finds the entities of a batch, and leaves graph.NullRef where there is none or it has yet to be made.
func (e *endReader) lookUp(w *work, found []graph.Ref) []graph.Ref {
	w.ids, w.spare, found = w.Column(e.column, w.ids), resize(w.spare, w.Len()), resize(found, w.Len())
	for row := range found {
		found[row] = graph.NullRef
	}
	for _, sp := range e.spaces {
		e.lookIn(sp, w, found)
	}
	for row, t := range w.targets {
		switch {
		case t == nil:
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
	return found
}

func (e *endReader) lookIn(sp *space, w *work, found []graph.Ref) {
	entities := e.stage.entities
	sp.findAll(w.ids, w.spare)
	for row, number := range w.spare {
		switch {
		case number == graph.NotFound || w.targets[row] == nil:
		case e.mixed && entities[number].piece.group != e.only:
		case found[row] != graph.NullRef:
			w.fault(row, e.column, fmt.Sprintf("both %s and %s have this id; give fromType and toType in a mapping file",
				entities[found[row]].piece.group.name, entities[number].piece.group.name))
		default:
			found[row] = number
		}
	}
}

// settle makes the entity at the end of a sound row if it must, and gives it the row's values.
func (e *endReader) settle(w *work, row int, number *graph.Ref) {
	id := w.Cell(row, e.column)
	if id == "" {
		e.unknown++
		return
	}
	if e.makes != nil {
		*number, _ = e.stage.enter(e.only, e.makes, id, e.Table, w.Line(row))
	}
	if len(e.target.fields) > 0 {
		e.describe(*number, e.target, w.Batch, row)
	}
}

func (e *endReader) needsSettling() bool {
	return e.makes != nil || len(e.target.fields) > 0 || e.UnknownEnds
}

// share is the rows of a batch that go to one target.
type share struct {
	target *target
	rows   []int32
	piece  *piece
}

func (r *reader) stageLinks(w *work) {
	lookUp := func() {
		for i, e := range r.ends {
			w.ends[i] = e.lookUp(w, w.ends[i])
		}
	}
	// Batches may look ids up at the same time only while none of them adds an entity.
	alone := (r.ends[0].makes != nil) != (r.ends[1].makes != nil)
	if !alone {
		lookUp()
	}
	var shares []*share
	w.InOrder(func() {
		if alone {
			lookUp()
		}
		r.admitLinks(w)
		r.account(w)
		shares = r.shareOut(w)
	})
	for _, s := range shares {
		r.fill(w, s)
	}
}

func (r *reader) admitLinks(w *work) {
	w.dropFaulty()
	settling := r.ends[0].needsSettling() || r.ends[1].needsSettling()
	if !settling && r.idColumn < 0 {
		return
	}
	for row, t := range w.targets {
		switch {
		case t == nil:
		case r.UnknownEnds && !r.Exact && w.Cell(row, r.ends[0].column) == "" && w.Cell(row, r.ends[1].column) == "":
			w.fault(row, r.ends[0].column, "both ends of the link are empty")
		case r.idColumn >= 0 && w.Cell(row, r.idColumn) != "" && !r.attach(t, true).linkIDs.add(w.Cell(row, r.idColumn)):
			w.fault(row, r.idColumn, fmt.Sprintf("duplicate id: an earlier link of type %q has it", t.name))
		case settling:
			r.ends[0].settle(w, row, &w.ends[0][row])
			r.ends[1].settle(w, row, &w.ends[1][row])
		}
	}
}

// shareOut starts a piece for each target of a batch.
func (r *reader) shareOut(w *work) (shares []*share) {
	var last *share
	byTarget := map[*target]*share{}
	for row, t := range w.targets {
		if t == nil {
			continue
		}
		if last == nil || last.target != t {
			if last = byTarget[t]; last == nil {
				last = &share{target: t, piece: &piece{group: r.attach(t, true)}}
				if len(shares) == 0 {
					last.rows = w.rows[:0]
				}
				t.group.pieces, shares, byTarget[t] = append(t.group.pieces, last.piece), append(shares, last), last
			}
		}
		last.rows = append(last.rows, int32(row))
	}
	if len(shares) > 0 {
		w.rows = shares[0].rows
	}
	return shares
}

func (r *reader) fill(w *work, s *share) {
	p := s.piece
	p.rows, p.from, p.to = len(s.rows), make([]graph.Ref, len(s.rows)), make([]graph.Ref, len(s.rows))
	for i, row := range s.rows {
		p.from[i], p.to[i] = w.ends[0][row], w.ends[1][row]
	}
	if r.idColumn >= 0 {
		p.ids = &graph.Texts{}
		p.ids.Grow(p.rows, p.rows*min(64, len(w.Cell(int(s.rows[p.rows-1]), r.idColumn))))
		for _, row := range s.rows {
			p.ids.Append(w.Cell(int(row), r.idColumn))
		}
	}
	for _, f := range s.target.fields {
		var segment *infer.Segment
		for i, row := range s.rows {
			text := w.Cell(int(row), f.column)
			if segment == nil && text != "" {
				segment = p.segment(f.place, f.origin, p.rows)
			}
			if text != "" {
				segment.Set(i, text)
			}
		}
	}
}
