package engine

import (
	"context"
	"fmt"
	"iter"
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

// named is Describe without properties. A pattern's entities mostly come from what the user has been shown, and then
// it asks nothing. Otherwise its query outlives a caller who gives up, so that the next edit need not wait again.
func (s *cluster) named(ctx context.Context, refs []Ref) ([]Entity, error) {
	var names []string
	done := make(chan error, 1)
	go func() {
		var err error
		names, err = s.lookups.NamesOf(context.WithoutCancel(ctx), lookupRefs(refs))
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		entities := make([]Entity, len(names))
		for i, name := range names {
			if name != "" {
				entities[i] = Entity{Ref: refs[i], Name: name}
			}
		}
		return entities, err
	}
}

// remember keeps the names of entities that are being shown, for named.
func (s *cluster) remember(entities iter.Seq[Entity]) {
	names := map[lookups.Ref]string{}
	for e := range entities {
		if e.ID != "" {
			names[lookups.Ref(e.Ref)] = e.Name
		}
	}
	s.lookups.Shown.Keep(names)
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
func (s *cluster) attached(p Property) *Attached {
	for _, a := range s.catalog.Attached {
		if !p.Link && slices.Equal(p.Path, []string{a.Name}) && (a.Types == nil || slices.Contains(a.Types, p.Type)) {
			return &a
		}
	}
	return nil
}

// column returns what is known of a property's values, or can be asked.
func (s *cluster) column(p Property) (lookups.Column, error) {
	if a := s.attached(p); a != nil {
		var values []schema.Value
		missing := map[Ref]bool{}
		for _, ref := range a.Missing {
			missing[ref] = true
		}
		for i, ref := range a.Refs {
			if ref.Type == p.Type && !missing[ref] {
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
