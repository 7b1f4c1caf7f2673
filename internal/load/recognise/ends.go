package recognise

import (
	"context"
	"errors"
	"slices"

	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// cellSet holds some cells of a table's first rows.
type cellSet map[string]bool

func (s cellSet) add(t *table.Table, columns ...int) cellSet {
	for _, column := range columns {
		for _, cell := range layout.SampleOf(t, column) {
			s[cell] = true
		}
	}
	return s
}

var errFound = errors.New("found")

// search calls found, in turn, with each cell of a table's column that is in the set, until it reports false.
func (s cellSet) search(ctx context.Context, t *table.Table, column int, found func(cell string) bool) error {
	err := t.Scan(ctx, func(b *table.Batch) (err error) {
		var rows []int
		for row := range b.Len() {
			if s[b.Cell(row, column)] {
				rows = append(rows, row)
			}
		}
		b.InOrder(func() {
			if slices.ContainsFunc(rows, func(row int) bool { return !found(b.Row(row)[column]) }) {
				err = errFound
			}
		})
		return err
	})
	if errors.Is(err, errFound) {
		return nil
	}
	return err
}

func entityLayouts(all []*layout.Layout) []*layout.Layout {
	return slices.DeleteFunc(slices.Clone(all), (*layout.Layout).IsLinks)
}

// checkEnds finds the link tables whose ends are no entity's id. Such a table is asked about, unless another
// column of the entities plainly holds what it names.
func (j Job) checkEnds(ctx context.Context, readings []*reading) error {
	all := j.layoutsOf(readings)
	entities := entityLayouts(all)
	var dangling []*reading
	ends := cellSet{}
	for _, r := range readings {
		if j.Samples || len(entities) == 0 || !r.isPlain(linkTable) || len(r.table.Sample) == 0 {
			continue
		}
		l := r.layouts[0]
		columns := []int{l.Find(layout.RoleFrom), l.Find(layout.RoleTo)}
		known, err := cellSet{}.add(r.table, columns...).anyIsAnID(ctx, entities)
		if err != nil {
			return err
		}
		if !known && l.Find(layout.RoleFromType) < 0 {
			dangling = append(dangling, r)
			ends.add(r.table, columns...)
		}
	}
	if len(dangling) > 0 && len(dangling) == len(all)-len(entities) && len(entities) == 1 {
		changed, err := j.changeKey(ctx, readings, ends)
		if changed || err != nil {
			return err
		}
	}
	for _, r := range dangling {
		if !nameOf(r.table).links {
			r.layouts, r.doubt = nil, "None of the ends in its first rows is the id of an entity in the other tables."
		}
	}
	return nil
}

func (s cellSet) anyIsAnID(ctx context.Context, entities []*layout.Layout) (known bool, err error) {
	for _, l := range entities {
		inSet := func(cell string) bool { return s[cell] }
		if slices.ContainsFunc(layout.SampleOf(l.Table, l.Find(layout.RoleID)), inSet) {
			return true, nil
		}
	}
	for i := 0; i < len(entities) && !known && err == nil; i++ {
		err = s.search(ctx, entities[i].Table, entities[i].Find(layout.RoleID), func(string) bool {
			known = true
			return false
		})
	}
	return known, err
}

// changeKey gives the one entity table the column that has every end, once each, as its ids.
func (j Job) changeKey(ctx context.Context, readings []*reading, ends cellSet) (changed bool, err error) {
	at := slices.IndexFunc(readings, func(r *reading) bool { return r.isPlain(entityTable) })
	if at < 0 {
		return false, nil
	}
	l := readings[at].layouts[0]
	const mostTried = 5
	for column := range min(len(l.Columns), mostTried) {
		if l.Columns[column].Role != layout.RoleProperty || !isKey(l.Table, column) {
			continue
		}
		seen, times := cellSet{}, 0
		err := ends.search(ctx, l.Table, column, func(cell string) bool {
			seen[cell] = true
			times++
			return true
		})
		if err != nil {
			return false, err
		}
		if len(seen) == len(ends) && times == len(ends) {
			old := layout.Heading(l.Table.Header, l.Find(layout.RoleID))
			l.Assign(column, layout.RoleID)
			j.Ledger.Warn("%s: the links name the column %q, so it is taken for the id, and %q is a property",
				l.Table.Name(), layout.Heading(l.Table.Header, column), old)
			return true, nil
		}
	}
	return false, nil
}

// learnIDs finds which cells of the first rows are the ids of entities in other tables, and of what type.
func (m *Mappable) learnIDs(ctx context.Context, all []*layout.Layout) error {
	cells, t := cellSet{}, layout.WithoutHeader(m.start)
	for column := range t.Header {
		cells.add(t, column)
	}
	m.typesByID = map[string]string{}
	for _, l := range all {
		if l.IsLinks() {
			m.learnEnds(l.Table, l.Find(layout.RoleFrom), l.From.TypeName)
			m.learnEnds(l.Table, l.Find(layout.RoleTo), l.To.TypeName)
		}
	}
	for _, l := range entityLayouts(all) {
		name := l.TypeName
		if l.Find(layout.RoleType) >= 0 {
			name = ""
		}
		err := cells.search(ctx, l.Table, l.Find(layout.RoleID), func(cell string) bool {
			m.typesByID[cell] = name
			return true
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// learnEnds passes over small numbers, which could be anything's.
func (m *Mappable) learnEnds(t *table.Table, column int, typeName string) {
	if column < 0 || typeName == "" || slices.Contains(m.listed, typeName) {
		return
	}
	for _, id := range layout.SampleOf(t, column) {
		if !smallNumber.MatchString(id) {
			m.typesByID[id] = typeName
		}
	}
}

// knownType returns the type that other tables give to the ids in a column. A type that a table lists has to have
// most of them, since the others would be faults. The name is empty if they are of several types.
func (m *Mappable) knownType(ids []string) (name string, known bool) {
	var listed []string
	for _, id := range ids {
		name, found := m.typesByID[id]
		if found && name != "" && !slices.Contains(m.listed, name) {
			return name, true
		}
		if found {
			listed = append(listed, name)
		}
	}
	if 10*len(listed) <= 9*len(ids) {
		return "", false
	}
	if layout.Distinct(listed) == 1 {
		return listed[0], true
	}
	return "", true
}
