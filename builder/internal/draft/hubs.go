package draft

import (
	"context"
	"slices"

	"striate/schema"
)

// HubBounds gives how many others an entity may be linked to before it is a hub: the greatest round number that is
// at most a third of the greatest degree over some links, and then the round numbers beside it.
func (g *Graph) HubBounds(ctx context.Context, links []*schema.RelationshipType) ([]int, error) {
	var greatest int64
	for _, kind := range g.Source.Catalog().Links {
		if slices.ContainsFunc(links, func(rel *schema.RelationshipType) bool { return rel.Number == kind.Type }) {
			out, in, err := g.Source.GreatestDegree(ctx, kind)
			if err != nil {
				return nil, err
			}
			greatest = max(greatest, out, in)
		}
	}
	round := []int{2, 5, 10}
	for int64(round[len(round)-1]) <= greatest/3 {
		round = append(round, 10*round[len(round)-3])
	}
	last := round[len(round)-3:]
	return []int{last[1], last[2], last[0]}, nil
}
