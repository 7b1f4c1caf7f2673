package engine

import (
	"context"
	"maps"
	"slices"

	"striate/internal/store/graph"
)

func (s *embedded) With(ctx context.Context, attachments []*Attachment) (Source, error) {
	return reading(ctx, s, func() (Source, error) {
		catalog, err := s.catalog.With(attachments)
		if err != nil {
			return nil, err
		}
		columns := map[string]graph.Attached{}
		with := &embedded{catalog: *catalog, opened: s.opened, columns: map[*Attachment]graph.Attached{}}
		for i, a := range attachments {
			shown := &with.catalog.Attached[i]
			if at := slices.IndexFunc(s.catalog.Attached, func(b Attached) bool { return b.Attachment == a }); at >= 0 {
				with.columns[a], *shown = s.columns[a], s.catalog.Attached[at]
			} else if with.columns[a], shown.Missing, err = s.columnsOf(a); err != nil {
				return nil, err
			}
			if columns[a.Name] == nil {
				columns[a.Name] = graph.Attached{}
			}
			maps.Copy(columns[a.Name], with.columns[a])
		}
		with.graph = s.graph.With(catalog.Schema, columns)
		return with, ctx.Err()
	})
}

func (s *embedded) columnsOf(a *Attachment) (columns graph.Attached, missing []Ref, err error) {
	entities := make([]graph.Entity, len(a.Refs))
	for i, ref := range a.Refs {
		var found bool
		if entities[i], found = s.graph.Find(ref.Type, ref.ID); !found {
			missing = append(missing, ref)
		}
	}
	types := a.Types
	if types == nil {
		for _, t := range s.graph.Schema.EntityTypes {
			types = append(types, t.Number)
		}
	}
	columns, err = s.graph.NewAttached(a.Type, types, entities, a.Value, a.Otherwise())
	return columns, missing, err
}
