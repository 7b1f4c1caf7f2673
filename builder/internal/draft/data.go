package draft

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/schema"
)

// Frequent returns the values of several columns that fit a text, with their counts added up.
func (g *Graph) Frequent(
	ctx context.Context, columns []engine.Property, text string, limit int,
) ([]engine.Frequency, error) {
	var all []engine.Frequency
	for _, column := range columns {
		values, err := g.Source.Values(ctx, column, text, limit)
		if err != nil {
			return nil, err
		}
		for _, found := range values {
			i := slices.IndexFunc(all, func(v engine.Frequency) bool { return schema.Equal(v.Value, found.Value) })
			if i >= 0 {
				all[i].Count += found.Count
				all[i].Estimate = all[i].Estimate || found.Estimate
			} else {
				all = append(all, found)
			}
		}
	}
	return all, nil
}

// MostLinks returns the greatest number of a link's relationships, of one kind, that an entity on its left has.
func (b *Base) MostLinks(ctx context.Context, link *ast.Element) (int64, error) {
	var most int64
	for _, kind := range b.Source.Catalog().Links {
		if link.Kind != ast.Rel || !slices.Contains(b.TypesOf(link), kind.Type) {
			continue
		}
		out, in, err := b.Source.GreatestDegree(ctx, kind)
		if err != nil {
			return 0, err
		}
		if link.Dir != ast.In {
			most = max(most, out)
		}
		if link.Dir != ast.Out {
			most = max(most, in)
		}
	}
	return most, nil
}
