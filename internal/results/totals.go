package results

import (
	"context"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/store/graph"
	"striate/schema"
)

// mostGroups bounds the rows of the totals, which are all held in memory.
const mostGroups = 4_000_000

// group is the calculated values that belong to the same owners.
type group struct {
	per    []engine.Owner
	values [][]schema.Value // beside Result.Values
}

func isAggregation(result *engine.Result, tag int) bool {
	return definer(result.Report, tag).Element.Kind.IsAggregator()
}

// totalsSheet has a row for each group of an aggregator, with what it is per and its values.
func totalsSheet(ctx context.Context, result *engine.Result) (*Sheet, error) {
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
			return len(groups) <= mostGroups
		})
		if err != nil {
			return nil, err
		}
		if len(groups) > mostGroups {
			reason := fmt.Sprintf("it has more than %d groups, too many to list as totals; JSON holds them all", mostGroups)
			return nil, &engine.LimitError{Element: definer(result.Report, tag).Element.ID, Reason: reason}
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
			s.Columns = append(s.Columns, ownerColumn(s.Result, key, owner))
		}
	}
}

func (g *group) owner(label string) *engine.Owner {
	if i := slices.IndexFunc(g.per, func(o engine.Owner) bool { return o.Label == label }); i >= 0 {
		return &g.per[i]
	}
	return nil
}

// subject returns the entity with that tag among the group's owners, or else the first that is an entity.
func (g *group) subject(tag string) (string, graph.Entity) {
	if o := g.owner(tag); o != nil && o.Entity != graph.NoEntity {
		return tag, o.Entity
	}
	if i := slices.IndexFunc(g.per, func(o engine.Owner) bool { return o.Entity != graph.NoEntity }); i >= 0 {
		return g.per[i].Label, g.per[i].Entity
	}
	return "", graph.NoEntity
}

// ownerColumn shows one part of what the groups are per. It is headed as that part is among the matches.
func ownerColumn(result *engine.Result, key string, like engine.Owner) *Column {
	g, report := result.Graph, result.Report
	column := textColumn(key, key, func(row *Row) []schema.Value {
		switch owner := row.group.owner(like.Label); {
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
	if place := placeOf(report, like.Label); place != nil {
		column.Tag, column.Title, column.Element = like.Label, entityTitle(g, place), place.Element.ID
		column.entity = func(row *Row) graph.Entity {
			if owner := row.group.owner(like.Label); owner != nil {
				return owner.Entity
			}
			return graph.NoEntity
		}
	} else if tags := expr.Tags(like.Label); len(tags) == 1 && like.Label == valueKey(tags[0]) {
		column = valueColumn(report, tags[0], column.read)
		if box := definer(report, tags[0]); box.Element.Kind == ast.EExpr && box.LeftTag != "" && len(result.Tags) > 1 {
			column.Title += " of " + box.LeftTag // which no neighbouring column says here
		}
		column.Key = key
	} else if like.Type != nil {
		column.Type = like.Type
	}
	return column
}
