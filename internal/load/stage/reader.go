package stage

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
	"striate/internal/store/graph"
)

// reader stages the rows of one table. Its batches are checked in parallel, and take turns to change the stage.
type reader struct {
	*layout.Layout
	stage         *Stage
	sources       []*infer.Column // beside the columns
	labelsOrigin  *infer.Origin
	idColumn      int
	typeColumn    int
	direction     int
	incoming      int // the column that marks the links that go from To to From
	links         bool
	attached      []*target     // of links, in the order of the file
	ends          [2]*endReader // of links
	varies        []bool        // by column: it gave one entity two values
	orphaned      []bool        // by column: it described an unknown party
	remarks       remarks
	rows          int
	total         int            // the line of the last row so far, if it looks like a total
	unknown       int            // ends left empty
	shared        int            // ids that another table had given
	sharesFirstID *layout.Layout // of another source that has the id 1 too

	mu      sync.Mutex
	targets map[targetKey]*target
}

// work is what is known of one batch. It is reused, to spare the collector.
type work struct {
	*table.Batch
	targets []*target // by row; nil if the row is faulty or belongs to another layout
	faults  []rowFault
	ids     []string
	ends    [2][]graph.Ref
	spare   []uint32
	byType  [2][][]uint32 // of declared links: for each end and type, the entity with each row's id
	rows    []int32
}

type rowFault struct {
	row, column  int
	problem      string
	sourcesClash bool
}

func resize[T any](items []T, n int) []T { return slices.Grow(items[:0], n)[:n] }

func (w *work) fault(row, column int, problem string) {
	w.faults = append(w.faults, rowFault{row, column, problem, false})
}

// clash is a fault that comes of an id which two entities have.
func (w *work) clash(row, column int, problem string, a, b *layout.Layout) {
	w.faults = append(w.faults, rowFault{row, column, problem, a.Source != b.Source})
}

// dropFaulty takes the rows with a fault out of the load.
func (w *work) dropFaulty() {
	for _, f := range w.faults {
		w.targets[f.row] = nil
	}
}

func (s *Stage) newReader(lay *layout.Layout) *reader {
	r := &reader{
		Layout: lay, stage: s, links: lay.IsLinks(),
		idColumn: lay.Find(layout.RoleID), typeColumn: lay.Find(layout.RoleType),
		direction: lay.Find(layout.RoleDirection), incoming: lay.Find(layout.RoleIncoming),
		varies: make([]bool, len(lay.Columns)), orphaned: make([]bool, len(lay.Columns)),
		targets: map[targetKey]*target{},
	}
	shared := &infer.Table{Name: r.Table.Name(), Delimiter: r.Table.Delimiter}
	answer := s.mapping.Answers[mapping.Absolute(r.Table.File.OnDisk)]
	for i, c := range r.Columns {
		chosen := infer.Conventions{
			Order: cmp.Or(c.Order, answer.DateOrder, s.mapping.DateOrder),
			Mark:  cmp.Or(answer.DecimalMark, s.mapping.DecimalMark),
		}
		heading := layout.Heading(r.Table.Header, i)
		r.sources = append(r.sources, &infer.Column{Table: shared, Name: heading, Chosen: chosen})
		r.sources[i].Stored, r.sources[i].Zone = r.Table.Column(i).Stored, r.Table.Column(i).Zone
	}
	r.labelsOrigin = &infer.Origin{Column: &infer.Column{Table: shared}, Type: labelsType}
	return r
}

func (s *Stage) read(ctx context.Context, lay *layout.Layout) error {
	lay.NumberRepeatedNames()
	r := s.newReader(lay)
	stageRows := r.stageEntities
	if r.Joins != nil {
		stageRows = r.declaredLinks().stage
	} else if r.links {
		r.ends[0] = r.newEnd(r.From, layout.RoleFrom, layout.RoleFromProperty, r.Find(layout.RoleFromType))
		r.ends[1] = r.newEnd(r.To, layout.RoleTo, layout.RoleToProperty, r.Find(layout.RoleToType))
		stageRows = r.stageLinks
	}
	r.declareType()
	works := sync.Pool{New: func() any { return &work{} }}
	err := r.Table.KeepingNumbers(r.storedColumns()).Scan(ctx, func(b *table.Batch) error {
		w := works.Get().(*work)
		defer works.Put(w)
		w.Batch, w.faults = b, w.faults[:0]
		if err := r.sift(w); err != nil {
			return err
		}
		stageRows(w)
		return nil
	})
	r.recordFeeds()
	r.summarise()
	return err
}

// declareType makes the type of a table that has only one, even if it has no rows.
func (r *reader) declareType() {
	if r.typeColumn >= 0 || r.direction >= 0 || r.PartOfTable {
		return
	}
	t, _ := r.target(targetKey{undirected: r.Undirected}) // the first is within the limit
	g := r.attach(t, r.links)
	if !r.links {
		g.listed = true
		g.use(r.stage.space(r.Space))
	} else if from, to := r.ends[0], r.ends[1]; r.Joins == nil && from.only != nil && to.only != nil {
		g.pairs = append(g.pairs, pair{from.only, to.only})
	}
}

// sift finds each row's target and checks its declared values.
func (r *reader) sift(w *work) (err error) {
	w.targets = resize(w.targets, w.Len())
	var last targetKey
	var t *target
	uniform := false
	for row := range w.targets {
		w.targets[row] = nil
		if r.PartOfTable && r.isLinkRow(w, row) != r.links {
			continue
		}
		if t != nil && uniform {
			w.targets[row] = t
			continue
		}
		if key := r.keyOf(w, row); t == nil || key != last {
			t, err = r.target(key)
			if err != nil {
				return err
			}
			last, uniform = key, r.typeColumn < 0 && r.direction < 0 && len(t.checked) == 0
		}
		w.targets[row] = t
		w.check(row, t)
	}
	return nil
}

func (r *reader) isLinkRow(w *work, row int) bool {
	return w.Cell(row, r.LinkRowsHave[0]) != "" || w.Cell(row, r.LinkRowsHave[1]) != ""
}

func (r *reader) keyOf(w *work, row int) targetKey {
	key := targetKey{undirected: r.Undirected}
	if r.typeColumn >= 0 {
		key.label = w.Cell(row, r.typeColumn)
	}
	if r.direction >= 0 {
		cell := w.Cell(row, r.direction)
		undirected, known := layout.ReadDirection(cell)
		key.undirected = key.undirected || undirected
		if !known && cell != "" {
			w.fault(row, r.direction, "neither Directed nor Undirected")
		}
	}
	return key
}

func (w *work) check(row int, t *target) {
	for _, f := range t.checked {
		if err := f.origin.Check(w.Cell(row, f.column)); err != nil {
			w.fault(row, f.column, err.Error())
		}
	}
}

func (r *reader) stageEntities(w *work) {
	for row, t := range w.targets {
		if t != nil && w.Cell(row, r.idColumn) == "" {
			w.fault(row, r.idColumn, "the id is empty")
		}
	}
	w.InOrder(func() {
		stage := r.stage
		sp := stage.space(r.Space)
		w.dropFaulty()
		for row, t := range w.targets {
			if t == nil {
				continue
			}
			g := r.attach(t, false)
			g.listed = true
			number, added := stage.enter(g, sp, w.Cell(row, r.idColumn), r.Layout, w.Line(row))
			switch first := stage.entities[number]; {
			case added:
				r.label(number, t.labels)
			case r.SharesIDs && first.piece.group != g:
				r.label(number, g.name)
				r.shared++
			default:
				earlier := first.piece.layout
				problem := fmt.Sprintf("duplicate id: it is already in %s, line %d", earlier.Table.Name(), first.line)
				w.clash(row, r.idColumn, problem, earlier, r.Layout)
				continue
			}
			r.describe(number, t, w.Batch, row)
		}
		r.account(w)
	})
}
