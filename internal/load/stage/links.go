package stage

import (
	"fmt"
	"slices"

	"striate/internal/load/infer"
	"striate/internal/store/graph"
)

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
	from, to := r.ends[0], r.ends[1]
	alone := (from.makes != nil) != (to.makes != nil) || max(from.typeColumn, to.typeColumn) >= 0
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
	from, to := r.ends[0], r.ends[1]
	settling := from.needsSettling() || to.needsSettling()
	if !settling && r.idColumn < 0 {
		return
	}
	for i, e := range r.ends {
		if e.makes != nil { // most have been made already, and a batch finds them sooner than a row does
			w.ids = w.Column(e.column, w.ids)
			e.makes.findAll(w.ids, w.ends[i])
		}
	}
	for row, t := range w.targets {
		switch {
		case t == nil:
		case r.UnknownEnds && !r.Exact && w.IsEmpty(row, from.column) && w.IsEmpty(row, to.column):
			w.fault(row, from.column, "both ends of the link are empty")
		case r.idColumn >= 0 && !r.takeID(t, w.Cell(row, r.idColumn)):
			problem := fmt.Sprintf("duplicate id: an earlier link of type %q has it", t.name)
			w.clash(row, r.idColumn, problem, t.group.idsFrom, r.Layout)
		case settling:
			from.forRow(w, row).settle(w, row, &w.ends[0][row])
			to.forRow(w, row).settle(w, row, &w.ends[1][row])
		}
	}
}

// takeID reports false if another link of the type has the id.
func (r *reader) takeID(t *target, id string) bool {
	if id == "" {
		return true
	}
	g := r.attach(t, true)
	if g.idsFrom == nil {
		g.idsFrom = r.Layout
	}
	return g.linkIDs.add(id)
}

func (r *reader) isIncoming(w *work, row int) bool {
	return r.incoming >= 0 && w.Cell(row, r.incoming) != ""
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
			last = byTarget[t]
			if last == nil {
				last = &share{target: t, piece: &piece{group: r.attach(t, true)}}
				if len(shares) == 0 {
					last.rows = w.rows[:0]
				}
				t.group.pieces = append(t.group.pieces, last.piece)
				shares, byTarget[t] = append(shares, last), last
			}
		}
		last.rows = append(last.rows, int32(row))
		if r.isIncoming(w, row) {
			t.rows[1]++
		} else {
			t.rows[0]++
		}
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
		if r.isIncoming(w, int(row)) {
			p.from[i], p.to[i] = p.to[i], p.from[i]
		}
	}
	r.recordOrigins(w, s)
	if r.idColumn >= 0 {
		p.ids = &graph.Texts{}
		p.ids.Grow(p.rows, p.rows*min(64, len(w.Cell(int(s.rows[p.rows-1]), r.idColumn))))
		for _, row := range s.rows {
			p.ids.Append(w.Cell(int(row), r.idColumn))
		}
	}
	for _, f := range s.target.fields {
		if stored := w.Numbers(f.column); stored != nil {
			if slices.ContainsFunc(s.rows, func(row int32) bool { return !stored.IsNull(int(row)) }) {
				p.segment(f.place, f.origin, p.rows).SetStored(stored, s.rows)
			}
			continue
		}
		var segment *infer.Segment
		for i, row := range s.rows {
			if f.takes != allRows && r.isIncoming(w, int(row)) != (f.takes == incomingRows) {
				continue
			}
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

func (r *reader) recordOrigins(w *work, s *share) {
	for first := 0; first < len(s.rows); {
		line, rows := w.Line(int(s.rows[first])), 1
		for r.Origin == nil && first+rows < len(s.rows) && w.Line(int(s.rows[first+rows])) == line+rows {
			rows++
		}
		s.piece.origins.Append(originOf(r.Layout, line), rows)
		first += rows
	}
}
