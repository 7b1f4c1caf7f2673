package load

import (
	"context"
	"fmt"
	"slices"

	"striate/internal/lang/words"
	"striate/internal/resolve/merges"
	"striate/internal/store/graph"
)

// Merge applies decisions about duplicates. It returns g itself if they merge nothing, and else a graph that does not
// depend on g. The warnings name the accepted pairs that were not merged.
func Merge(ctx context.Context, g *graph.Graph, decisions merges.Decisions) (*graph.Graph, []string, error) {
	groups, stopped := decisions.Groups()
	var warnings []string
	if len(stopped) > 0 {
		warnings = append(warnings, stopped[0].String()+andMore(len(stopped)))
	}
	var found [][]graph.Entity
	var missing []string
	parts := 0
	err := g.Guard(func() error {
		taken := map[graph.Entity]bool{} // in a graph that was merged before, several ids are one entity
		for _, group := range groups {
			var members []graph.Entity
			for _, id := range group.IDs {
				if e, ok := find(g, group.Type, id); !ok {
					missing = append(missing, fmt.Sprintf("%s %q", group.Type, id))
				} else if !taken[e] {
					members, taken[e] = append(members, e), true
				}
			}
			if len(members) > 1 {
				found, parts = append(found, members), parts+len(members)
			}
		}
		return nil
	})
	if len(missing) > 0 {
		warnings = append(warnings, "a merge names the "+missing[0]+", which the graph lacks"+andMore(len(missing)))
	}
	if err != nil || found == nil {
		return g, warnings, err
	}
	merged, err := g.Merged(ctx, found)
	if err != nil {
		return nil, nil, fmt.Errorf("merging duplicates: %w", err)
	}
	note := fmt.Sprintf("%s entities are merged into %s", words.Figure(parts), words.Figure(len(found)))
	merged.Notes = slices.Concat(merged.Notes, []string{note}, warnings)
	return merged, warnings, nil
}

func find(g *graph.Graph, typeName, id string) (graph.Entity, bool) {
	if t := g.Schema.EntityNamed(typeName); t != nil {
		return g.Find(t.Number, id)
	}
	return graph.NoEntity, false
}

func andMore(all int) string {
	if all == 1 {
		return ""
	}
	return fmt.Sprintf(" (and %s more like it)", words.Figure(all-1))
}
