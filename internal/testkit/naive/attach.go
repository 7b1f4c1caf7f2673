package naive

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/store/graph"
)

func (s *source) With(_ context.Context, attachments []*engine.Attachment) (engine.Source, error) {
	catalog, err := s.catalog.With(attachments)
	if err != nil {
		return nil, err
	}
	columns := map[string]graph.Attached{}
	for i, a := range attachments {
		var entities []graph.Entity
		for _, ref := range a.Refs {
			e, found := s.graph.Find(ref.Type, ref.ID)
			entities = append(entities, e)
			if !found {
				catalog.Attached[i].Missing = append(catalog.Attached[i].Missing, ref)
			}
		}
		var types []int
		for _, t := range catalog.Schema.EntityTypes {
			if a.Types == nil || slices.Contains(a.Types, t.Number) {
				types = append(types, t.Number)
			}
		}
		if columns[a.Name], err = s.graph.NewAttached(a.Type, types, entities, a.Value, a.Otherwise()); err != nil {
			return nil, err
		}
	}
	with := New(s.graph.With(catalog.Schema, columns)).(*source)
	with.catalog, with.data = *catalog, s.data
	return with, nil
}
