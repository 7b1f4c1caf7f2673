package sheet

import (
	"cmp"
	"context"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// addTotalColumns adds what the groups are per, and then their values. A tag's first group shows what all are per.
func (s *Sheet) addTotalColumns(ctx context.Context) error {
	var values []*Column
	for _, tag := range s.Values {
		isTotal := outline.IsAggregation(s.Report, tag)
		err := s.Answer.Calculated(ctx, tag, func(per []engine.Owner, _ schema.Value) bool {
			isTotal = isTotal || len(per) == 0
			for _, owner := range per {
				if key := "per " + owner.Label; isTotal && s.Column(key) == nil {
					s.Columns = append(s.Columns, s.ownerColumn(key, owner))
				}
			}
			return false
		})
		if err != nil {
			return err
		}
		if isTotal {
			values = append(values, s.valueColumn(tag))
		}
	}
	s.Columns = append(s.Columns, values...)
	return nil
}

// ownerColumn shows one part of what the groups are per. It is headed as that part is among the matches.
func (s *Sheet) ownerColumn(key string, like engine.Owner) *Column {
	c := &Column{Title: key}
	c.Field, c.Type = engine.FieldValue, cmp.Or(like.Type, schema.StringType)
	entity, tags := outline.Entity(s.Report, like.Label), expr.Tags(like.Label)
	switch {
	case entity != nil:
		c.Tag, c.Title, c.Element = like.Label, s.entityTitle(entity), entity.Element.ID
	case len(tags) == 1 && like.Label == outline.ValueLabel(tags[0]):
		c = s.valueColumn(tags[0])
		box := outline.Definer(s.Report, tags[0])
		if box.Element.Kind == ast.EExpr && box.LeftTag != "" && len(s.Tags) > 1 {
			c.Title += " of " + box.LeftTag // which no neighbouring column says here
		}
	}
	c.Key, c.Owner = key, like.Label
	return c
}
