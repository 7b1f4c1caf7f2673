package results

import (
	"context"
	"fmt"
	"slices"

	"striate/internal/engine"
	"striate/internal/expr"
	"striate/internal/graph"
	"striate/internal/schema"
)

// group is the calculated values that belong to the same owners.
type group struct {
	per    []engine.Owner
	values [][]schema.Value // beside Result.Values
}

func isAggregation(result *engine.Result, tag int) bool {
	return definer(result.Report, tag).Element.Kind.IsAggregator()
}

// numbersSheet lays out a pattern that reports no entity: a row for each group, with what it is per and its values.
func numbersSheet(ctx context.Context, result *engine.Result) (*Sheet, error) {
	sheet := &Sheet{Result: result}
	var groups []*group
	var valueColumns []*Column
	byOwners := map[string]*group{}
	for i, tag := range result.Values {
		wanted := false
		err := result.Calculated(ctx, tag, func(c engine.Calculated) bool {
			if wanted = isAggregation(result, tag) || len(c.Per) == 0; !wanted {
				return false
			}
			key := ownersKey(c.Per)
			if byOwners[key] == nil {
				byOwners[key] = &group{slices.Clone(c.Per), make([][]schema.Value, len(result.Values))}
				groups = append(groups, byOwners[key])
				sheet.addOwnerColumns(c.Per)
			}
			byOwners[key].values[i] = append(byOwners[key].values[i], c.Value)
			return true
		})
		if err != nil {
			return nil, err
		}
		if wanted || isAggregation(result, tag) {
			valueColumns = append(valueColumns, valueColumn(result.Report, tag, func(row *Row) []schema.Value { return row.group.values[i] }))
		}
	}
	sheet.Columns = append(sheet.Columns, valueColumns...)
	sheet.source = members{numbered(len(groups), func(i uint32) *Row { return &Row{group: groups[i]} })}
	return sheet, nil
}

func ownersKey(owners []engine.Owner) string {
	var key []byte
	for _, o := range owners {
		key = fmt.Appendf(key, "%q %d ", o.Label, o.Entity)
		if o.Rel != nil {
			key = fmt.Append(key, *o.Rel)
		}
		key = o.Value.AppendKey(key)
	}
	return string(key)
}

func (s *Sheet) addOwnerColumns(owners []engine.Owner) {
	for _, owner := range owners {
		if key := "per " + owner.Label; s.Column(key) == nil {
			column := ownerColumn(s.Result.Graph, key, owner)
			if tags := expr.Tags(owner.Label); len(tags) == 1 && owner.Label == fmt.Sprintf("{%d}", tags[0]) {
				column.Title += " " + valueTitle(s.Result.Report, tags[0])
			}
			s.Columns = append(s.Columns, column)
		}
	}
}

func ownerColumn(g *graph.Graph, key string, like engine.Owner) *Column {
	find := func(row *Row) *engine.Owner {
		if i := slices.IndexFunc(row.group.per, func(o engine.Owner) bool { return o.Label == like.Label }); i >= 0 {
			return &row.group.per[i]
		}
		return nil
	}
	column := textColumn(key, key, func(row *Row) []schema.Value {
		switch owner := find(row); {
		case owner == nil:
			return nil
		case owner.Entity != graph.NoEntity:
			return oneText(EntityName(g, owner.Entity))
		case owner.Rel != nil:
			return oneText(relTypeLabel(g, *owner.Rel) + " " + g.RelID(*owner.Rel))
		default:
			return []schema.Value{owner.Value}
		}
	})
	if like.Type != nil {
		column.Type = like.Type
	}
	return column
}
