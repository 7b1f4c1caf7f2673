package load

import (
	"slices"

	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// implied holds the entities that a file names without listing them, as a matrix does those that have no link.
type implied struct {
	layouts []*layout.Layout
	known   map[string]bool
}

func (s sink) Imply(t *table.Table, ids []string) {
	if s.implied.known == nil {
		s.implied.known = map[string]bool{}
	}
	var rows table.Memory
	for _, id := range ids {
		if !s.implied.known[id] {
			s.implied.known[id] = true
			rows.Add(t.HeaderLine, []string{id})
		}
	}
	l := layout.New(rows.Table(t.File, []string{"id"}), "")
	l.Assign(0, layout.RoleID)
	l.TypeName, l.Table.Sheet, l.Table.Rows = layout.PlainEntity, t.Sheet, t.Rows
	s.implied.layouts = append(s.implied.layouts, l)
}

// addTo adds them, unless some table lists entities.
func (i implied) addTo(layouts []*layout.Layout) []*layout.Layout {
	if slices.ContainsFunc(layouts, func(l *layout.Layout) bool { return !l.IsLinks() }) {
		return layouts
	}
	return append(layouts, i.layouts...)
}
