package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/engine/internal/lookups"
	"striate/internal/store/graph"
	"striate/schema"
)

func (s *cluster) Names(ctx context.Context, text string, types []int, limit int) ([]Found, error) {
	matches, err := s.lookups.Names(ctx, text, types, limit)
	found := make([]Found, len(matches))
	for i, m := range matches {
		entity := Entity{Ref: Ref(m.Ref), Name: m.Name}
		found[i] = Found{entity, m.Grade >= graph.ScoreExact, m.Grade >= graph.ScoreWords}
	}
	return found, err
}

// named is Describe without properties, which is mostly known already.
func (s *cluster) named(ctx context.Context, refs []Ref) ([]Entity, error) {
	found, err := s.lookups.Find(ctx, lookupRefs(refs))
	entities := make([]Entity, len(found))
	for i, e := range found {
		entities[i] = Entity{Ref: Ref(e.Ref), Name: e.Name}
	}
	return entities, err
}

func lookupRefs(refs []Ref) []lookups.Ref {
	converted := make([]lookups.Ref, len(refs))
	for i, ref := range refs {
		converted[i] = lookups.Ref(ref)
	}
	return converted
}

func (s *cluster) Degrees(ctx context.Context, refs []Ref) ([][]Degree, error) {
	counted, err := s.lookups.Degrees(ctx, lookupRefs(refs))
	degrees := make([][]Degree, len(counted))
	for i, all := range counted {
		for _, d := range all {
			degrees[i] = append(degrees[i], Degree{d.Type, d.In, d.Other, d.Count})
		}
	}
	return degrees, err
}

func (s *cluster) GreatestDegree(ctx context.Context, kind LinkCount) (out, in int64, err error) {
	for _, links := range s.tables.Links {
		if links.Type == kind.Type && links.FromType == kind.From && links.ToType == kind.To {
			return s.lookups.GreatestDegree(ctx, links)
		}
	}
	return 0, 0, nil
}

// attached returns the attachment that a property shows, or nil.
func (s *cluster) attached(p Property) *Attachment {
	for _, a := range s.catalog.Attached {
		if !p.Link && slices.Equal(p.Path, []string{a.Name}) && (a.Types == nil || slices.Contains(a.Types, p.Type)) {
			return a.Attachment
		}
	}
	return nil
}

// column returns what is known of a property's values, or can be asked.
func (s *cluster) column(p Property) (lookups.Column, error) {
	if a := s.attached(p); a != nil {
		var values []schema.Value
		for i, ref := range a.Refs {
			if ref.Type == p.Type {
				values = append(values, a.Value(i))
			}
		}
		return lookups.Known(a.Type, values, a.Otherwise(), s.catalog.Entities[p.Type]-int64(len(values))), nil
	}
	indexes := p.indexes(s.lookups.Tables.Schema)
	if indexes == nil {
		return nil, fmt.Errorf("type %d has no property %q", p.Type, strings.Join(p.Path, "."))
	}
	return s.lookups.Column(p.Link, p.Type, indexes), nil
}

func (s *cluster) Values(ctx context.Context, of Property, text string, limit int) ([]Frequency, error) {
	column, err := s.column(of)
	if err != nil {
		return nil, err
	}
	found, err := column.Values(ctx, text, limit)
	var values []Frequency
	for _, f := range found {
		values = append(values, Frequency(f))
	}
	return values, err
}

func (s *cluster) Bounds(ctx context.Context, of Property) (least, greatest schema.Value, err error) {
	column, err := s.column(of)
	if err != nil {
		return least, greatest, err
	}
	return column.Bounds(ctx)
}

func (s *cluster) Holds(ctx context.Context, of Property, values []schema.Value) ([]bool, error) {
	column, err := s.column(of)
	if err != nil {
		return nil, err
	}
	return column.Holds(ctx, values)
}
