package stage

import (
	"cmp"
	"context"
	"slices"

	"striate/internal/load/eagergc"
	"striate/internal/store/graph"
	"striate/schema"
)

// Declare starts the types of a schema that is given, in its order.
func (s *Stage) Declare(given *schema.Schema) { s.groupsOf(given) }

// groupsOf starts a group for each of a schema's types, and returns them by their numbers.
func (s *Stage) groupsOf(given *schema.Schema) (entities, links map[int]*group) {
	s.adopted = cmp.Or(s.adopted, given)
	entities, links = map[int]*group{}, map[int]*group{}
	for _, t := range given.EntityTypes {
		group := s.group(t.Name, false, false)
		group.entityType, entities[t.Number] = cmp.Or(group.entityType, t), group
		for _, p := range t.Properties {
			group.named(p.Name).ifEmpty = p.Type
		}
	}
	for _, t := range given.RelationshipTypes {
		directed, chosen := s.mapping.Directed[t.Name]
		group := s.group(t.Name, true, chosen && !directed || !chosen && !t.Directional)
		group.linkType, links[t.Number] = cmp.Or(group.linkType, t), group
		for _, ends := range t.Pairs {
			group.pairs = append(group.pairs, pair{entities[ends.From], entities[ends.To]})
		}
		for _, p := range t.Properties {
			group.named(p.Name).ifEmpty = p.Type
		}
	}
	return entities, links
}

// BuildDeclared makes the graph with the very schema that was declared. It uses the stage up.
func (s *Stage) BuildDeclared(ctx context.Context, name string) (*graph.Graph, error) {
	if s.ledger.Loaded >= eagergc.LargeLoad {
		defer eagergc.Begin(ctx)()
	}
	if err := decideAll(ctx, slices.Concat(s.entityGroups, s.linkGroups)); err != nil {
		return nil, err
	}
	builder := graph.NewBuilder(name, s.adopted)
	if err := s.handOver(ctx, builder); err != nil {
		return nil, err
	}
	return builder.Build()
}
