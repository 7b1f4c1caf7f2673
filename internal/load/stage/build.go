package stage

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"striate/internal/load/eagergc"
	"striate/internal/load/infer"
	"striate/internal/load/mapping"
	"striate/internal/load/shape"
	"striate/internal/parallel"
	"striate/internal/store/graph"
)

// Build decides the schema and makes the graph. It uses the stage up. Binding is the part of the mapping that was
// named, in which a mutual link must be one that the data has.
func (s *Stage) Build(ctx context.Context, name string, binding *mapping.Mapping) (*graph.Graph, error) {
	if s.ledger.Loaded >= eagergc.LargeLoad {
		defer eagergc.Begin(ctx)()
	}
	s.linkGroups = slices.DeleteFunc(s.linkGroups, func(g *group) bool {
		return len(g.pieces)+len(g.pairs) == 0 && g.linkType == nil
	})
	s.warnOfDoubtfulIDs()
	s.warnOfTypesAlike(s.entityGroups)
	s.warnOfTypesAlike(s.linkGroups)
	s.keepDisputed()
	if len(s.linkGroups) == 0 {
		s.ledger.Warn("no links were found; a mapping file can say which columns hold them")
	}
	groups := slices.Concat(s.entityGroups, s.linkGroups)
	if err := s.checkChoices(groups, binding); err != nil {
		return nil, err
	}
	if err := decideAll(ctx, groups); err != nil {
		return nil, err
	}
	for _, g := range groups {
		s.addLocations(g)
	}
	made := s.makeSchema(name)
	builder := graph.NewBuilder(made.Name, made)
	builder.InferPairs = true
	if err := s.handOver(ctx, builder); err != nil {
		return nil, err
	}
	built, err := builder.Build()
	if err != nil {
		return nil, err
	}
	built.Disagreements = s.disagreements(built)
	return built, nil
}

// Splits warns of each type of link whose ends split the network. Only ends that no table lists can do so by
// mistake, and one party's records make a star in any case.
func (s *Stage) Splits(built *graph.Graph) (warnings []string) {
	for _, t := range built.Tables {
		suspect := func(g *group) bool { return g.linkType.Number == t.Type && !g.oneParty }
		unlisted := func(g *group) bool { return g.entityType.Number == t.FromType && !g.listed }
		if !slices.ContainsFunc(s.linkGroups, suspect) || !slices.ContainsFunc(s.entityGroups, unlisted) {
			continue
		}
		if warning := shape.Split(built, t); warning != "" {
			warnings = append(warnings, warning)
		}
	}
	for _, g := range s.entityGroups {
		if g.listed || g.entityType == nil {
			continue
		}
		if warning := shape.Apart(built, g.entityType); warning != "" {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

func (g *group) segments(place int) (segments []*infer.Segment) {
	for _, p := range g.pieces {
		if place < len(p.segments) && p.segments[place] != nil {
			segments = append(segments, p.segments[place])
		}
	}
	return segments
}

// runAll runs every job, and returns the error of the first in order that has one.
func runAll(ctx context.Context, jobs []func() error) error {
	faults := make([]error, len(jobs))
	parallel.Each(len(jobs), func(i int) {
		if ctx.Err() == nil {
			faults[i] = jobs[i]()
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(faults...))
}

func decideAll(ctx context.Context, groups []*group) error {
	var jobs []func() error
	for _, g := range groups {
		for place, p := range g.properties {
			if p.spare {
				continue
			}
			segments := g.segments(place)
			for _, s := range segments {
				s.ShareFacts()
			}
			if len(segments) > 0 {
				jobs = append(jobs, func() (err error) {
					p.decision, err = infer.Decide(p.name, segments)
					return err
				})
			} else if p.ifEmpty != nil {
				p.decision = infer.Empty(p.ifEmpty)
			}
		}
	}
	return runAll(ctx, jobs)
}

// handOver gives the builder the entities, and then the links with their ends renumbered to match.
func (s *Stage) handOver(ctx context.Context, builder *graph.Builder) error {
	var pieces []*piece
	var jobs []func() error
	for _, g := range slices.Concat(s.entityGroups, s.linkGroups) {
		pieces = append(pieces, g.pieces...)
	}
	columns := make([][]*graph.ColumnBuilder, len(pieces))
	s.giveOrigins(builder)
	refs := s.refs()
	for i, p := range pieces {
		jobs = append(jobs, func() (err error) {
			renumber(p.from, refs)
			renumber(p.to, refs)
			columns[i], err = p.columns()
			return err
		})
	}
	err := runAll(ctx, jobs)
	for i := 0; i < len(pieces) && err == nil; i++ {
		if p := pieces[i]; p.group.links {
			err = builder.AddRels(p.group.linkType.Number, p.ids, p.from, p.to, columns[i])
			builder.RelOrigins(p.group.linkType.Number).AppendAll(&p.origins)
		} else {
			_, err = builder.AddEntities(p.group.entityType.Number, p.ids, columns[i])
		}
		*pieces[i] = piece{}
	}
	for _, g := range slices.Concat(s.entityGroups, s.linkGroups) {
		g.pieces, g.spaces, g.linkIDs, g.idsFrom = nil, nil, idSet{}, nil
	}
	s.spaces, s.entities = nil, nil
	return err
}

func (s *Stage) giveOrigins(builder *graph.Builder) {
	var last *group
	var origins *graph.Origins
	for number, e := range s.entities {
		if _, gone := s.merged[uint32(number)]; gone {
			continue
		}
		if e.piece.group != last {
			last, origins = e.piece.group, builder.EntityOrigins(e.piece.group.entityType.Number)
		}
		origins.Append(originOf(e.piece.layout, int(e.line)), 1)
	}
}

// refs returns the Ref that the builder will give each entity, or nil if that is its number here.
func (s *Stage) refs() []graph.Ref {
	var next graph.Ref
	for _, g := range s.entityGroups {
		for _, p := range g.pieces {
			p.first, next = next, next+graph.Ref(p.rows)
		}
	}
	refs := make([]graph.Ref, len(s.entities))
	for i := range s.entities {
		e := s.entities[s.survivor(uint32(i))]
		refs[i] = e.piece.first + e.row
	}
	if len(s.merged) == 0 && slices.IsSorted(refs) {
		return nil
	}
	return refs
}

func renumber(ends, refs []graph.Ref) {
	if refs == nil {
		return
	}
	for i, number := range ends {
		if number != graph.NullRef {
			ends[i] = refs[number]
		}
	}
}

// columns reads a piece's cells as the properties that were kept, and then the locations.
func (p *piece) columns() (columns []*graph.ColumnBuilder, err error) {
	locations := p.locations()
	for place, property := range p.group.properties {
		if property.decision == nil {
			continue
		}
		var column *graph.ColumnBuilder
		if place < len(p.segments) && p.segments[place] != nil {
			p.segments[place].Extend(p.rows)
			column, err = property.decision.Column(p.segments[place])
			if err != nil {
				return nil, fmt.Errorf("%s.%s: %w", p.group.name, property.name, err)
			}
		}
		columns = append(columns, column)
	}
	return append(columns, locations...), nil
}
