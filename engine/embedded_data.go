package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/engine/internal/adjacent"
	"striate/internal/store/graph"
	"striate/schema"
)

func (s *embedded) Names(ctx context.Context, text string, types []int, limit int) ([]Found, error) {
	return reading(ctx, s, func() ([]Found, error) {
		if text == "" {
			return s.firstEntities(types, limit), nil
		}
		// Within a grade the store prefers short names, which says nothing, so more are fetched than are wanted.
		const spare = 8
		matches := s.graph.SearchNames(text, types, spare*min(limit, s.graph.EntityCount()))
		grade := func(m graph.NameMatch) int { return m.Score / graph.ScoreScattered }
		slices.SortFunc(matches, func(a, b graph.NameMatch) int {
			return cmp.Or(grade(b)-grade(a), cmp.Compare(a.Entity, b.Entity))
		})
		var found []Found
		for _, m := range matches[:min(len(matches), max(limit, 0))] {
			found = append(found, Found{s.named(m.Entity), m.Score >= graph.ScoreExact, m.Score >= graph.ScoreWords})
		}
		return found, nil
	})
}

// firstEntities does without the index of names, which is slow to make.
func (s *embedded) firstEntities(types []int, limit int) (found []Found) {
	for _, t := range s.graph.Schema.EntityTypes {
		if types != nil && !slices.Contains(types, t.Number) {
			continue
		}
		span := s.graph.Entities(t.Number)
		for e := span.Lo; e < span.Hi && len(found) < limit; e++ {
			found = append(found, Found{Entity: s.named(e)})
		}
	}
	return found
}

func (s *embedded) Describe(ctx context.Context, refs []Ref) ([]Entity, error) {
	return reading(ctx, s, func() ([]Entity, error) {
		entities, all := make([]Entity, len(refs)), everything()
		for i, ref := range refs {
			if e, ok := s.find(ref); ok {
				entities[i] = s.entity(e, all)
			}
		}
		return entities, nil
	})
}

// find is graph.Find, and also takes back the ids that the store makes up for unknown parties.
func (s *embedded) find(ref Ref) (graph.Entity, bool) {
	if ref.Type != schema.NullEntity {
		return s.graph.Find(ref.Type, ref.ID)
	}
	_, digits, _ := strings.Cut(ref.ID, "#")
	number, _ := strconv.ParseUint(digits, 10, 32) // zero if it is none, which is not in the span
	span := s.graph.Entities(schema.NullEntity)
	e := span.Lo + graph.Entity(number) - 1
	return e, span.Has(e) && s.graph.EntityID(e) == ref.ID
}

func (s *embedded) groupsOf(ref Ref) []*adjacent.Group {
	e, ok := s.find(ref)
	if !ok {
		return nil
	}
	return adjacent.Groups(s.graph, e)
}

func (s *embedded) Degrees(ctx context.Context, refs []Ref) ([][]Degree, error) {
	return reading(ctx, s, func() ([][]Degree, error) {
		degrees := make([][]Degree, len(refs))
		for i, ref := range refs {
			for _, group := range s.groupsOf(ref) {
				degrees[i] = append(degrees[i], Degree{group.Type, group.In, group.Other, int64(group.Count)})
			}
		}
		return degrees, nil
	})
}

func (s *embedded) Neighbours(ctx context.Context, of Ref, kind Degree, from int64, n int) ([]Link, error) {
	return reading(ctx, s, func() (links []Link, _ error) {
		all := everything()
		for _, group := range s.groupsOf(of) {
			if group.Kind != (adjacent.Kind{Type: kind.Type, In: kind.In, Other: kind.Other}) {
				continue
			}
			for i := max(from, 0); i < int64(group.Count) && len(links) < n; i++ {
				links = append(links, s.link(group.At(int(i)), all, s.named))
			}
		}
		return links, nil
	})
}

func (s *embedded) GreatestDegree(ctx context.Context, kind LinkCount) (out, in int64, err error) {
	most, err := reading(ctx, s, func() (most [2]int, _ error) {
		for _, t := range s.graph.Tables {
			if t.Type == kind.Type && t.FromType == kind.From && t.ToType == kind.To {
				most = [2]int{t.GreatestDegree(false), t.GreatestDegree(true)}
			}
		}
		return most, nil
	})
	return int64(most[0]), int64(most[1]), err
}

// readingColumn is reading for a use of one property's column.
func readingColumn[T any](ctx context.Context, s *embedded, p Property, use func(*graph.Column) T) (T, error) {
	return reading(ctx, s, func() (none T, _ error) {
		column := s.column(p)
		if column == nil {
			return none, fmt.Errorf("type %d has no property %q", p.Type, strings.Join(p.Path, "."))
		}
		return use(column), nil
	})
}

// column returns nil if there is no such property.
func (s *embedded) column(p Property) *graph.Column {
	indexes := p.indexes(s.graph.Schema)
	if indexes == nil {
		return nil
	}
	column := s.graph.EntityColumn(p.Type, p.Path[0])
	if p.Link {
		column = s.graph.RelColumn(p.Type, p.Path[0])
	}
	for _, field := range indexes[1:] {
		column = column.Fields[field]
	}
	return column
}

func (s *embedded) Values(ctx context.Context, of Property, text string, limit int) ([]Frequency, error) {
	return readingColumn(ctx, s, of, func(c *graph.Column) (values []Frequency) {
		for _, found := range c.Frequent(text, limit) {
			values = append(values, Frequency{Value: found.Value, Count: int64(found.Count)})
		}
		return values
	})
}

func (s *embedded) Bounds(ctx context.Context, of Property) (least, greatest schema.Value, err error) {
	ends, err := readingColumn(ctx, s, of, (*graph.Column).Bounds)
	return ends[0], ends[1], err
}

func (s *embedded) Holds(ctx context.Context, of Property, values []schema.Value) ([]bool, error) {
	return readingColumn(ctx, s, of, func(c *graph.Column) []bool {
		held := make([]bool, len(values))
		for i, v := range values {
			held[i] = c.Holds(v)
		}
		return held
	})
}
